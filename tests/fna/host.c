#include "fna/host.h"

#include <dx9spv/module.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(int size, void *context)
{
    const dx9spv_allocator *allocator = context;
    return allocator->allocate(allocator->context, (size_t)size);
}

static void release(void *memory, void *context)
{
    const dx9spv_allocator *allocator = context;
    allocator->release(allocator->context, memory);
}

struct fna_allocator counted_allocator(struct counting_allocator *counter)
{
    counting_allocator_init(counter);
    return (struct fna_allocator){allocate, release, &counter->allocator};
}

static void *compile(void *context, const char *entry_point, const void *bytecode, uint32_t size,
                     const void *swizzles, uint32_t swizzle_count, const void *sampler_types,
                     uint32_t sampler_type_count)
{
    struct host *host = context;
    if (!entry_point || swizzles || swizzle_count || sampler_types || sampler_type_count)
        abort();
    if (size == host->refused_size)
        return NULL;
    host->live_shaders++;
    return memcpy(malloc(size), bytecode, size);
}

static void release_shader(void *context, void *shader)
{
    ((struct host *)context)->live_shaders--;
    free(shader);
}

static void bind_shaders(void *context, void *vertex, void *pixel)
{
    struct host *host = context;
    host->bound[DX9SPV_STAGE_VERTEX] = vertex;
    host->bound[DX9SPV_STAGE_PIXEL] = pixel;
}

static void get_bound(void *context, void **vertex, void **pixel)
{
    const struct host *host = context;
    *vertex = host->bound[DX9SPV_STAGE_VERTEX];
    *pixel = host->bound[DX9SPV_STAGE_PIXEL];
}

static void map_registers(void *context, float **vertex_floats, int32_t **vertex_ints,
                          uint8_t **vertex_bools, float **pixel_floats, int32_t **pixel_ints,
                          uint8_t **pixel_bools)
{
    struct host *host = context;
    *vertex_floats = (float *)host->floats[DX9SPV_STAGE_VERTEX];
    *vertex_ints = (int32_t *)host->ints[DX9SPV_STAGE_VERTEX];
    *vertex_bools = host->bools[DX9SPV_STAGE_VERTEX];
    *pixel_floats = (float *)host->floats[DX9SPV_STAGE_PIXEL];
    *pixel_ints = (int32_t *)host->ints[DX9SPV_STAGE_PIXEL];
    *pixel_bools = host->bools[DX9SPV_STAGE_PIXEL];
}

static void unmap_registers(void *context)
{
    (void)context;
}

static const char *get_error(void *context)
{
    (void)context;
    return "the backend refuses it";
}

struct host *create_host(void)
{
    struct host *host = calloc(1, sizeof(*host));
    if (!host)
        abort();
    host->backend = (struct fna_backend){
        .compile = compile,
        .release = release_shader,
        .bind = bind_shaders,
        .get_bound = get_bound,
        .map_registers = map_registers,
        .unmap_registers = unmap_registers,
        .get_error = get_error,
        .context = host,
        .allocator = counted_allocator(&host->counter),
    };
    return host;
}

void apply_afresh(struct fna_effect *effect, uint32_t pass, struct fna_changes *changes)
{
    uint32_t pass_count;
    MOJOSHADER_effectEndPass(effect);
    MOJOSHADER_effectEnd(effect);
    MOJOSHADER_effectBegin(effect, &pass_count, 0, changes);
    MOJOSHADER_effectBeginPass(effect, pass);
}

struct fna_value *find_value(const struct fna_effect *effect, const char *name)
{
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        if (strcmp(effect->parameters[i].value.name, name) == 0)
            return &effect->parameters[i].value;
    }
    return NULL;
}

const char *texture_of(const struct fna_effect *effect, const struct fna_slot *slot)
{
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        const struct fna_value *value = &effect->parameters[i].value;
        if (value->name != slot->name || value->type.base_type < DX9SPV_TYPE_SAMPLER ||
            value->type.base_type > DX9SPV_TYPE_SAMPLER_CUBE)
            continue;
        const struct fna_state *states = value->data;
        for (uint32_t k = 0; k < value->count; k++) {
            if (states[k].value.type.base_type == DX9SPV_TYPE_TEXTURE)
                return effect->objects[*(const uint32_t *)states[k].value.data].named.text;
        }
    }
    return NULL;
}
