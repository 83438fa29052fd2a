/* Setting parameters. Only a value that differs counts as a change. */
#include "effect/registers.h"
#include "effect/storage.h"

/* Returns whether any number changed. DX9SPV_TYPE_VOID stands for words that need no conversion. */
static bool store_numbers(const dx9spv_parameter *parameter, const uint8_t *values, uint32_t count,
                          dx9spv_base_type type)
{
    bool has_changed = false;
    if (parameter->type_class == DX9SPV_CLASS_STRUCT) {
        for (uint32_t i = 0; count; i++) {
            const dx9spv_parameter *child = child_of(parameter, i);
            const uint32_t share = child->word_count < count ? child->word_count : count;
            has_changed |= store_numbers(child, values, share, type);
            values += share * sizeof(uint32_t);
            count -= share;
        }
        return has_changed;
    }
    uint32_t *words = writable(parameter->words);
    if (type == DX9SPV_TYPE_VOID || (type == parameter->base_type && type != DX9SPV_TYPE_BOOL)) {
        const size_t size = (size_t)count * WORD_SIZE;
        if (size == 0 || memcmp(words, values, size) == 0)
            return false;
        memmove(words, values, size);
        return true;
    }
    for (uint32_t i = 0; i < count; i++) {
        uint32_t word;
        memcpy(&word, values + i * sizeof(word), sizeof(word));
        word = convert_word(word, type, parameter->base_type);
        has_changed |= words[i] != word;
        words[i] = word;
    }
    return has_changed;
}

static bool owns(const dx9spv_effect *effect, const dx9spv_parameter *parameter)
{
    return effect && parameter && root_of(parameter)->owner == (const struct effect *)effect;
}

NEVER_INLINE static dx9spv_result set_numbers(dx9spv_effect *effect,
                                              const dx9spv_parameter *parameter, const void *values,
                                              uint32_t count, dx9spv_base_type type)
{
    if (!owns(effect, parameter) || !values || count > parameter->word_count)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct effect *own = (struct effect *)effect;
    if (uses_host_storage(own))
        take_host_writes(own, parameter);
    if (!store_numbers(parameter, values, count, type))
        return DX9SPV_OK;
    words_to_lines(parameter, count, own->own_lines);
    mark_changed(own, root_of(parameter));
    const uint32_t first = first_line_word(parameter);
    if (uses_host_storage(own))
        memcpy(own->lines + first, own->own_lines + first, parameter->storage_size);
    return DX9SPV_OK;
}

/* The same for all of a parameter of a common shape, with no conversion and no host's storage. */
ALWAYS_INLINE dx9spv_result set_in_shape(struct effect *effect, const struct root *root,
                                         const void *values, uint32_t rows, uint32_t columns)
{
    const size_t size = (size_t)rows * columns * WORD_SIZE;
    uint32_t *words = writable(root->view.words);
    if (memcmp(words, values, size) == 0)
        return DX9SPV_OK;
    uint32_t *lines = effect->own_lines + first_line_word(&root->view);
    mark_changed(effect, root);
    memcpy(words, values, size);
    pad_value(lines, words, rows, columns, rows > 1);
    return DX9SPV_OK;
}

/* On its own, as a compiler would take these cases for rare ones behind all the checks. */
NEVER_INLINE static dx9spv_result set_whole_root(struct effect *effect, const struct root *root,
                                                 const float *values, uint32_t count)
{
    switch (root->float_shape) {
#define SET_SHAPE(rows, columns)                                                                   \
    case SHAPE_KEY(rows, columns):                                                                 \
        return set_in_shape(effect, root, values, rows, columns);
        COMMON_SHAPES(SET_SHAPE)
    default:
        return set_numbers(&effect->view, &root->view, values, count, DX9SPV_TYPE_FLOAT);
    }
}

dx9spv_result dx9spv_effect_set_floats(dx9spv_effect *effect, const dx9spv_parameter *parameter,
                                       const float *values, uint32_t count)
{
    struct effect *own = (struct effect *)effect;
    const struct root *root = (const struct root *)parameter;
    if (!effect || !parameter || !values || parameter->parent || root->owner != own ||
        count != parameter->word_count || uses_host_storage(own))
        return set_numbers(effect, parameter, values, count, DX9SPV_TYPE_FLOAT);
    return set_whole_root(own, root, values, count);
}

dx9spv_result dx9spv_effect_set_ints(dx9spv_effect *effect, const dx9spv_parameter *parameter,
                                     const int32_t *values, uint32_t count)
{
    return set_numbers(effect, parameter, values, count, DX9SPV_TYPE_INT);
}

dx9spv_result dx9spv_effect_set_bools(dx9spv_effect *effect, const dx9spv_parameter *parameter,
                                      const int32_t *values, uint32_t count)
{
    return set_numbers(effect, parameter, values, count, DX9SPV_TYPE_BOOL);
}

dx9spv_result dx9spv_effect_set_words(dx9spv_effect *effect, const dx9spv_parameter *parameter,
                                      const uint32_t *words, uint32_t count)
{
    return set_numbers(effect, parameter, words, count, DX9SPV_TYPE_VOID);
}

dx9spv_result dx9spv_effect_set_texture(dx9spv_effect *effect, const dx9spv_parameter *parameter,
                                        uint64_t texture)
{
    if (!owns(effect, parameter) || !is_texture_type(parameter->base_type) || parameter->elements)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    dx9spv_parameter *own = writable(parameter);
    if (own->texture != texture)
        ((struct effect *)effect)->changes_by_setters = DX9SPV_CHANGED_STATES;
    own->texture = texture;
    return DX9SPV_OK;
}
