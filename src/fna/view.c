/* Shows an effect in FNA's structures. When the pool fails, these functions leave things out, and
 * build_view says so at the end. */
#include "effect.h"

#include <string.h>

enum { LINE_WORDS = 4, LINE_SIZE = LINE_WORDS * sizeof(uint32_t) };

static bool is_matrix(const dx9spv_parameter *value)
{
    return value->type_class == DX9SPV_CLASS_MATRIX_ROWS ||
           value->type_class == DX9SPV_CLASS_MATRIX_COLUMNS;
}

static bool is_sampler(const dx9spv_parameter *value)
{
    return value->type_class == DX9SPV_CLASS_OBJECT && value->base_type >= DX9SPV_TYPE_SAMPLER &&
           value->base_type <= DX9SPV_TYPE_SAMPLER_CUBE;
}

static const dx9spv_parameter *first_element(const dx9spv_parameter *value)
{
    return value->element_count ? value->elements[0] : value;
}

/* Makes room for one more item in a list whose room is the next power of two. */
static void *grow(struct pool *pool, void *items, uint32_t count, size_t item_size)
{
    if (count & (count - 1))
        return items;
    void *grown = pool_take(pool, count ? 2 * (size_t)count : 1, item_size);
    return grown && count ? memcpy(grown, items, count * item_size) : grown;
}

static uint32_t add_object(struct effect *effect, dx9spv_base_type type, const char *text)
{
    struct fna_effect *view = &effect->view;
    union fna_object *objects =
        grow(&effect->pool, view->objects, view->object_count, sizeof(*objects));
    if (!objects)
        return 0;
    view->objects = objects;
    objects[view->object_count] = (union fna_object){.named = {type, text}};
    return view->object_count++;
}

/* ---- States ---- */

void update_state_views(const struct fna_state *views, const dx9spv_effect_state *const *states,
                        uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const dx9spv_parameter *value = states[i]->value;
        if (value && value->word_count && states[i]->kind != DX9SPV_EFFECT_STATE_TEXTURE)
            memcpy(views[i].value.data, value->words, sizeof(uint32_t));
    }
}

/* FNA reads one word of a state: its number, or the object that names its texture. */
static struct fna_state *show_states(struct effect *effect,
                                     const dx9spv_effect_state *const *states, uint32_t count)
{
    struct fna_state *views = pool_take(&effect->pool, count, sizeof(*views));
    uint32_t *words = pool_take(&effect->pool, count, sizeof(*words));
    if (!views || !words)
        return NULL;
    for (uint32_t i = 0; i < count; i++) {
        const dx9spv_effect_state *state = states[i];
        views[i] = (struct fna_state){
            state->number,
            {.type = {DX9SPV_CLASS_SCALAR, DX9SPV_TYPE_INT, 1, 1, 0, 0, NULL},
             .count = 1,
             .data = &words[i]},
        };
        if (state->kind == DX9SPV_EFFECT_STATE_TEXTURE) {
            views[i].value.type.type_class = DX9SPV_CLASS_OBJECT;
            views[i].value.type.base_type = DX9SPV_TYPE_TEXTURE;
            words[i] = add_object(effect, DX9SPV_TYPE_TEXTURE,
                                  state->parameter ? state->parameter->name : "");
        }
    }
    update_state_views(views, states, count);
    return views;
}

static struct fna_state *show_sampler_states(struct effect *effect, const dx9spv_parameter *sampler)
{
    struct fna_state *views = show_states(effect, sampler->states, sampler->state_count);
    for (uint32_t i = 0; views && i < sampler->state_count; i++) {
        const dx9spv_effect_state *state = sampler->states[i];
        if (state->kind == DX9SPV_EFFECT_STATE_TEXTURE)
            views[i].type = FNA_TEXTURE_STATE;
        else if (state->kind == DX9SPV_EFFECT_STATE_SAMPLER_STATE)
            views[i].type = FNA_TEXTURE_STATE + state->type;
    }
    return views;
}

/* ---- Values ---- */

static struct fna_type show_type(struct effect *effect, const dx9spv_parameter *value)
{
    const dx9spv_parameter *element = first_element(value);
    struct fna_type type = {
        .type_class = value->type_class,
        .base_type = value->base_type,
        .rows = is_matrix(value) ? value->columns : value->rows,
        .columns = is_matrix(value) ? value->rows : value->columns,
        .element_count = value->element_count,
    };
    if (value->type_class != DX9SPV_CLASS_STRUCT)
        return type;
    /* FNA steps from one element to the next by `columns` words. */
    type.rows = 1;
    type.columns = element->storage_size / sizeof(uint32_t);
    type.member_count = element->member_count;
    type.members = pool_take(&effect->pool, type.member_count, sizeof(*type.members));
    for (uint32_t i = 0; type.members && i < type.member_count; i++) {
        const dx9spv_parameter *member = element->members[i];
        type.members[i] = (struct fna_member){member->name, show_type(effect, member)};
    }
    return type;
}

/* Lays numbers out as dx9spv_effect_use_storage does, for the annotations that it leaves out.
 * Returns how many lines that takes; `lines` may be NULL. */
static uint32_t pad_numbers(const dx9spv_parameter *value, uint32_t (*lines)[LINE_WORDS])
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < value->element_count + value->member_count; i++)
        count += pad_numbers(value->element_count ? value->elements[i] : value->members[i],
                             lines ? lines + count : NULL);
    if (value->element_count || value->member_count || !value->word_count)
        return count;
    const uint32_t line_count = is_matrix(value) ? value->columns : 1;
    for (uint32_t i = 0; lines && i < value->word_count && i / line_count < LINE_WORDS; i++)
        lines[i % line_count][i / line_count] = value->words[i];
    return line_count;
}

static void show_objects(struct effect *effect, const dx9spv_parameter *value,
                         struct fna_value *view)
{
    view->count = value->element_count ? value->element_count : 1;
    uint32_t *indices = view->data = pool_take(&effect->pool, view->count, LINE_SIZE);
    for (uint32_t i = 0; indices && i < view->count; i++) {
        const char *string = (value->element_count ? value->elements[i] : value)->string;
        if (string)
            indices[i] = add_object(effect, DX9SPV_TYPE_STRING, string);
    }
}

/* `storage` is NULL for an annotation. */
static struct fna_value show_value(struct effect *effect, const dx9spv_parameter *value,
                                   uint8_t *storage)
{
    struct fna_value view = {
        .name = value->name,
        .semantic = *value->semantic ? value->semantic : NULL,
        .type = show_type(effect, value),
    };
    if (is_sampler(value)) {
        view.count = value->state_count;
        view.data = show_sampler_states(effect, value);
    } else if (!value->word_count) {
        show_objects(effect, value, &view);
    } else if (storage) {
        view.count = value->storage_size / sizeof(uint32_t);
        view.data = storage + value->storage_offset;
    } else {
        view.count = LINE_WORDS * pad_numbers(value, NULL);
        view.data = pool_take(&effect->pool, view.count, sizeof(uint32_t));
        pad_numbers(value, view.data);
    }
    return view;
}

static struct fna_annotations
show_annotations(struct effect *effect, const dx9spv_parameter *const *annotations, uint32_t count)
{
    struct fna_value *values = pool_take(&effect->pool, count, sizeof(*values));
    for (uint32_t i = 0; values && i < count; i++)
        values[i] = show_value(effect, annotations[i], NULL);
    return (struct fna_annotations){count, values};
}

/* ---- Parameters ---- */

static void add_inner_sampler(struct effect *effect, const dx9spv_parameter *sampler)
{
    const uint32_t count = effect->view.parameter_count - effect->source->parameter_count;
    const dx9spv_parameter **samplers =
        grow(&effect->pool, effect->inner_samplers, count, sizeof(const dx9spv_parameter *));
    if (!samplers)
        return;
    samplers[count] = sampler;
    effect->inner_samplers = samplers;
    effect->view.parameter_count++;
}

static void list_inner_samplers(struct effect *effect, const dx9spv_parameter *value, bool is_inner)
{
    if (value->type_class != DX9SPV_CLASS_STRUCT && !is_sampler(value))
        return;
    for (uint32_t i = 0; i < value->element_count; i++)
        list_inner_samplers(effect, value->elements[i], true);
    for (uint32_t i = 0; i < value->member_count; i++)
        list_inner_samplers(effect, value->members[i], true);
    if (is_inner && is_sampler(value) && !value->element_count)
        add_inner_sampler(effect, value);
}

const struct fna_value *find_sampler_view(const struct effect *effect,
                                          const dx9spv_parameter *sampler)
{
    const uint32_t own_count = effect->source->parameter_count;
    if (sampler->index < own_count && effect->source->parameters[sampler->index] == sampler)
        return &effect->view.parameters[sampler->index].value;
    for (uint32_t i = own_count; i < effect->view.parameter_count; i++) {
        if (effect->inner_samplers[i - own_count] == sampler)
            return &effect->view.parameters[i].value;
    }
    return NULL;
}

static void show_parameters(struct effect *effect, uint8_t *storage)
{
    const dx9spv_effect *source = effect->source;
    struct fna_effect *view = &effect->view;
    for (uint32_t i = 0; i < source->parameter_count; i++)
        list_inner_samplers(effect, source->parameters[i], false);
    view->parameters = pool_take(&effect->pool, view->parameter_count, sizeof(*view->parameters));
    if (!view->parameters)
        return;
    for (uint32_t i = 0; i < source->parameter_count; i++) {
        const dx9spv_parameter *parameter = source->parameters[i];
        view->parameters[i] = (struct fna_parameter){
            show_value(effect, parameter, storage),
            show_annotations(effect, parameter->annotations, parameter->annotation_count),
        };
    }
    for (uint32_t i = source->parameter_count; i < view->parameter_count; i++) {
        enum { NAME_SIZE = 64 };
        struct fna_value *value = &view->parameters[i].value;
        *value = show_value(effect, effect->inner_samplers[i - source->parameter_count], storage);
        /* Elements share their array's name, and FNA tells samplers apart by its address. */
        char *name = pool_take(&effect->pool, NAME_SIZE, 1);
        if (name)
            value->name = strncpy(name, value->name, NAME_SIZE - 1);
    }
}

/* ---- Techniques ---- */

static struct fna_pass show_pass(struct effect *effect, const dx9spv_pass *pass)
{
    for (uint32_t i = 0; i < pass->state_count; i++) {
        if (pass->states[i]->source == DX9SPV_SOURCE_CONSTANT && pass->states[i]->value)
            list_inner_samplers(effect, pass->states[i]->value, true);
    }
    struct fna_state *states = show_states(effect, pass->states, pass->state_count);
    return (struct fna_pass){pass->name, pass->state_count, states,
                             show_annotations(effect, pass->annotations, pass->annotation_count)};
}

static struct fna_technique show_technique(struct effect *effect, const dx9spv_technique *technique)
{
    struct fna_pass *passes = pool_take(&effect->pool, technique->pass_count, sizeof(*passes));
    for (uint32_t i = 0; passes && i < technique->pass_count; i++)
        passes[i] = show_pass(effect, technique->passes[i]);
    return (struct fna_technique){
        technique->name, technique->pass_count, passes,
        show_annotations(effect, technique->annotations, technique->annotation_count)};
}

bool build_view(struct effect *effect)
{
    dx9spv_effect *source = effect->source;
    struct fna_effect *view = &effect->view;
    uint8_t *storage = pool_take(&effect->pool, source->storage_size, 1);
    if (!storage || dx9spv_effect_use_storage(source, storage) != DX9SPV_OK)
        return false;
    add_object(effect, DX9SPV_TYPE_STRING, ""); /* for objects that have no text */
    view->parameter_count = source->parameter_count;
    view->technique_count = source->technique_count;
    view->techniques = pool_take(&effect->pool, view->technique_count, sizeof(*view->techniques));
    for (uint32_t i = 0; view->techniques && i < view->technique_count; i++)
        view->techniques[i] = show_technique(effect, source->techniques[i]);
    view->technique = view->technique_count ? view->techniques : NULL;
    show_parameters(effect, storage);
    return !effect->pool.failed;
}
