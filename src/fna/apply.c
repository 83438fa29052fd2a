/* Applying a pass. As on a device, the bound shaders and the registers belong to the backend, so a
 * pass with no vertex shader draws with the one that another effect left, and its constants. */
#include "effect.h"

#include <string.h>

struct register_file {
    float *floats;
    int32_t *ints;
    uint8_t *bools;
};

static void copy_ints_or_bools(const dx9spv_registers *from, const dx9spv_register_range *range,
                               const struct register_file *file)
{
    for (size_t n = range->first; n < range->first + range->count; n++) {
        if (range->register_set == DX9SPV_REGISTER_SET_INT && n < FNA_INT_REGISTERS)
            memcpy(file->ints + 4 * n, from->ints + 4 * n, sizeof(int32_t[4]));
        else if (range->register_set == DX9SPV_REGISTER_SET_BOOL && n < FNA_BOOL_REGISTERS)
            file->bools[n] = from->bools[n] != 0;
    }
}

static inline void copy_registers(const dx9spv_applied_stage *stage,
                                  const struct register_file *file)
{
    _Static_assert(DX9SPV_MAX_EFFECT_REGISTERS <= FNA_FLOAT_REGISTERS, "all floats fit");
    for (uint32_t i = 0; i < stage->filled_range_count; i++) {
        const dx9spv_register_range *range = &stage->filled_ranges[i];
        const size_t first = 4 * (size_t)range->first;
        const float *floats = stage->registers->floats;
        if (range->register_set != DX9SPV_REGISTER_SET_FLOAT)
            copy_ints_or_bools(stage->registers, range, file);
        else if (range->count == 4) /* a sprite's matrix; a known size needs no call */
            memcpy(file->floats + first, floats + first, sizeof(float[4][4]));
        else
            memcpy(file->floats + first, floats + first, range->count * sizeof(float[4]));
    }
}

/* FNA has no fixed-function pipeline, so a null shader leaves the bound one too. */
static void bind_shaders(const struct family *family, const dx9spv_applied_pass *applied)
{
    const struct fna_backend *backend = &family->backend;
    const dx9spv_effect_shader *vertex = applied->vertex->shader;
    const dx9spv_effect_shader *pixel = applied->pixel->shader;
    void *old_vertex = NULL;
    void *old_pixel = NULL;
    if (!vertex || !pixel)
        backend->get_bound(backend->context, &old_vertex, &old_pixel);
    backend->bind(backend->context, vertex ? family->shaders[vertex->index] : old_vertex,
                  pixel ? family->shaders[pixel->index] : old_pixel);
}

static struct fna_slots list_slots(const struct effect *effect, const dx9spv_applied_stage *stage,
                                   struct fna_slot *slots)
{
    uint32_t count = 0;
    for (uint32_t number = 0; stage->slot_mask >> number; number++) {
        const dx9spv_parameter *sampler = stage->samplers[number];
        const struct fna_value *view = sampler ? find_sampler_view(effect, sampler) : NULL;
        if (!view)
            continue;
        update_state_views(view->data, sampler->states, view->count);
        slots[count++] = (struct fna_slot){view->name, number, view->count, view->data};
    }
    return (struct fna_slots){count, slots};
}

static void list_changes(struct effect *effect, const dx9spv_applied_pass *applied)
{
    const struct fna_pass *pass = effect->pass_view;
    update_state_views(pass->states, applied->pass->states, pass->state_count);
    effect->last_changes = (struct fna_changes){
        pass->state_count,
        pass->states,
        list_slots(effect, applied->pixel, effect->pixel_slots),
        list_slots(effect, applied->vertex, effect->vertex_slots),
    };
}

/* The registers are copied even if no parameter changed: FNA's video player draws with an effect of
 * its own in the middle of a pass. */
static void apply_pass(struct effect *effect, bool is_new)
{
    const dx9spv_applied_pass *applied;
    if (!effect->pass || dx9spv_effect_apply(effect->source, effect->pass, &applied) != DX9SPV_OK) {
        if (effect->changes)
            *effect->changes = (struct fna_changes){0};
        return;
    }
    if (applied->changes & DX9SPV_CHANGED_STATES)
        list_changes(effect, applied);
    if (is_new || applied->changes & DX9SPV_CHANGED_STATES)
        bind_shaders(effect->family, applied);
    if (effect->changes)
        *effect->changes = effect->last_changes;

    const struct fna_backend *backend = &effect->family->backend;
    struct register_file vertex;
    struct register_file pixel;
    backend->map_registers(backend->context, &vertex.floats, &vertex.ints, &vertex.bools,
                           &pixel.floats, &pixel.ints, &pixel.bools);
    copy_registers(applied->vertex, &vertex);
    copy_registers(applied->pixel, &pixel);
    backend->unmap_registers(backend->context);
}

void MOJOSHADER_effectSetTechnique(struct fna_effect *view, const struct fna_technique *technique)
{
    const uintptr_t index =
        ((uintptr_t)technique - (uintptr_t)view->techniques) / sizeof(*technique);
    if (index < view->technique_count)
        view->technique = &view->techniques[index];
}

void MOJOSHADER_effectBegin(struct fna_effect *view, uint32_t *pass_count, int restore,
                            struct fna_changes *changes)
{
    struct effect *effect = (struct effect *)view;
    *pass_count = view->technique ? view->technique->pass_count : 0;
    if (!effect->source) {
        *changes = (struct fna_changes){0};
        return;
    }
    const struct fna_backend *backend = &effect->family->backend;
    effect->changes = changes;
    effect->restores = restore;
    if (restore)
        backend->get_bound(backend->context, &effect->saved_vertex, &effect->saved_pixel);
}

void MOJOSHADER_effectBeginPass(struct fna_effect *view, uint32_t pass)
{
    struct effect *effect = (struct effect *)view;
    const struct fna_technique *technique = view->technique;
    if (technique && pass < technique->pass_count) {
        effect->pass = effect->source->techniques[technique - view->techniques]->passes[pass];
        effect->pass_view = &technique->passes[pass];
    }
    apply_pass(effect, true);
}

void MOJOSHADER_effectCommitChanges(struct fna_effect *view)
{
    apply_pass((struct effect *)view, false);
}

void MOJOSHADER_effectEndPass(struct fna_effect *view)
{
    struct effect *effect = (struct effect *)view;
    if (effect->source)
        effect->pass = NULL;
}

void MOJOSHADER_effectEnd(struct fna_effect *view)
{
    struct effect *effect = (struct effect *)view;
    if (!effect->restores)
        return;
    const struct fna_backend *backend = &effect->family->backend;
    backend->bind(backend->context, effect->saved_vertex, effect->saved_pixel);
    effect->restores = false;
}
