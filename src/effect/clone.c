/* Cloning. A clone has its own copy of whatever can change, and of whatever leads to that. It never
 * points into the effect that it was made from, only into what they share. */
#include "effect/storage.h"

/* A list like `originals`, of copies. NULL when there is no memory. */
static void *clone_list(struct effect *clone, const void *originals, uint32_t count,
                        size_t item_size)
{
    uint8_t *items = arena_allocate(&clone->arena, count, item_size + sizeof(void *));
    if (!items)
        return NULL;
    /* The items of every list lie in a row. */
    if (count)
        memcpy(items, *(const void *const *)originals, count * item_size);
    return list_items(items, count, item_size);
}

/* Gives a copy its own elements or members. */
static bool clone_children(struct effect *clone, dx9spv_parameter *copy)
{
    const uint32_t count = child_count(copy);
    if (count == 0)
        return true;
    const dx9spv_parameter *const **children = copy->elements ? &copy->elements : &copy->members;
    *children = clone_list(clone, *children, count, sizeof(*copy));
    if (!*children)
        return false;
    const uint32_t *words = copy->words;
    for (uint32_t i = 0; i < count; i++) {
        dx9spv_parameter *child = writable((*children)[i]);
        child->parent = copy;
        child->words = words;
        if (child->word_count)
            words += child->word_count;
        if (!clone_children(clone, child))
            return false;
    }
    return true;
}

static bool clone_value(struct effect *clone, dx9spv_parameter *copy)
{
    if (copy->word_count) {
        uint32_t *words = arena_allocate(&clone->arena, copy->word_count, WORD_SIZE);
        if (!words)
            return false;
        copy->words = memcpy(words, copy->words, (size_t)copy->word_count * WORD_SIZE);
    }
    return clone_children(clone, copy);
}

static const dx9spv_effect_state *clone_state(struct effect *clone,
                                              const dx9spv_effect_state *original)
{
    if (original->source == DX9SPV_SOURCE_CONSTANT)
        return original;
    if (original->source == DX9SPV_SOURCE_EXPRESSION) {
        struct state *copy = arena_allocate(&clone->arena, 1, sizeof(*copy));
        if (!copy)
            return NULL;
        *copy = *(const struct state *)original;
        copy->view.value = &copy->own_value.view;
        return clone_value(clone, &copy->own_value.view) ? &copy->view : NULL;
    }
    dx9spv_effect_state *copy = arena_allocate(&clone->arena, 1, sizeof(*copy));
    if (!copy)
        return NULL;
    *copy = *original;
    copy->parameter = counterpart(clone, original->parameter);
    copy->value = original->source == DX9SPV_SOURCE_PARAMETER ? copy->parameter : NULL;
    return copy;
}

/* Replaces `*states` by the clone's own list. */
static bool clone_states(struct effect *clone, const dx9spv_effect_state *const **states,
                         uint32_t count)
{
    if (count == 0)
        return true;
    const dx9spv_effect_state **copies = arena_allocate(&clone->arena, count, sizeof(void *));
    for (uint32_t i = 0; copies && i < count; i++) {
        copies[i] = clone_state(clone, (*states)[i]);
        if (!copies[i])
            return false;
    }
    *states = copies;
    return copies != NULL;
}

static bool clone_parameters(struct effect *clone, const struct effect *original)
{
    dx9spv_effect *view = &clone->view;
    view->parameters =
        clone_list(clone, view->parameters, view->parameter_count, sizeof(struct root));
    if (!view->parameters)
        return false;
    memcpy(clone->own_lines, original->lines, view->storage_size);
    for (uint32_t i = 0; i < view->parameter_count; i++) {
        struct root *root = writable(view->parameters[i]);
        root->owner = clone;
        if (!clone_value(clone, &root->view))
            return false;
        if (uses_host_storage(original))
            lines_to_words(&root->view, clone->own_lines);
    }
    /* A file cannot give a source to the states of a sampler in a struct. */
    for (uint32_t i = 0; i < view->parameter_count; i++) {
        const dx9spv_parameter *samplers = view->parameters[i];
        for (uint32_t k = 0; is_sampler_type(samplers->base_type) && k < item_count(samplers);
             k++) {
            dx9spv_parameter *sampler = item_of(samplers, k);
            if (!clone_states(clone, &sampler->states, sampler->state_count))
                return false;
        }
    }
    return true;
}

static bool clone_passes(struct effect *clone, dx9spv_technique *technique)
{
    technique->passes =
        clone_list(clone, technique->passes, technique->pass_count, sizeof(struct pass));
    for (uint32_t i = 0; technique->passes && i < technique->pass_count; i++) {
        struct pass *pass = writable(technique->passes[i]);
        pass->owner = clone;
        if (!clone_states(clone, &pass->view.states, pass->view.state_count))
            return false;
    }
    return technique->passes != NULL;
}

static bool clone_techniques(struct effect *clone)
{
    dx9spv_effect *view = &clone->view;
    view->techniques =
        clone_list(clone, view->techniques, view->technique_count, sizeof(dx9spv_technique));
    for (uint32_t i = 0; view->techniques && i < view->technique_count; i++) {
        if (!clone_passes(clone, writable(view->techniques[i])))
            return false;
    }
    return view->techniques != NULL;
}

dx9spv_result dx9spv_effect_clone(const dx9spv_effect *effect, dx9spv_effect **clone)
{
    if (clone)
        *clone = NULL;
    if (!effect || !clone)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    const struct effect *original = (const struct effect *)effect;
    struct effect *own = effect_create(original->shared);
    if (!own)
        return DX9SPV_ERROR_OUT_OF_MEMORY;
    own->view = *effect;
    if (!effect_make_room(own) || !clone_parameters(own, original) || !clone_techniques(own)) {
        dx9spv_effect_destroy(&own->view);
        return DX9SPV_ERROR_OUT_OF_MEMORY;
    }
    *clone = &own->view;
    return DX9SPV_OK;
}
