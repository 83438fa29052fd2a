#include "effect/storage.h"

uint32_t lay_out_lines(dx9spv_parameter *parameter, uint32_t offset)
{
    parameter->storage_offset = offset;
    for (uint32_t i = 0; i < child_count(parameter); i++)
        offset = lay_out_lines(child_of(parameter, i), offset);
    if (child_count(parameter) == 0)
        offset += (is_matrix(parameter) ? parameter->columns : parameter->rows) * LINE_SIZE;
    parameter->storage_size = offset - parameter->storage_offset;
    return offset;
}

/* Each of these two moves the values of a numeric array, or the one value, that hold the first
 * `count` words. */
ALWAYS_INLINE void pad_values(uint32_t *restrict lines, const uint32_t *restrict words,
                              uint32_t count, uint32_t rows, uint32_t columns, bool by_columns)
{
    if (!by_columns && columns == LINE_LANES) {
        memcpy(lines, words, (size_t)count * WORD_SIZE);
        return;
    }
    for (const uint32_t *end = words + count; words < end; words += (size_t)rows * columns) {
        pad_value(lines, words, rows, columns, by_columns);
        lines += (size_t)(by_columns ? columns : rows) * LINE_LANES;
    }
}

static void unpad_values(uint32_t *words, const uint32_t *lines, uint32_t count, uint32_t rows,
                         uint32_t columns, bool by_columns)
{
    for (const uint32_t *end = words + count; words < end;) {
        for (uint32_t row = 0; row < rows; row++) {
            for (uint32_t column = 0; column < columns; column++)
                *words++ =
                    lines[by_columns ? column * LINE_LANES + row : row * LINE_LANES + column];
        }
        lines += (size_t)(by_columns ? columns : rows) * LINE_LANES;
    }
}

void words_to_lines(const dx9spv_parameter *parameter, uint32_t count, uint32_t *all_lines)
{
    if (count == 0)
        return;
    if (parameter->type_class == DX9SPV_CLASS_STRUCT) {
        for (uint32_t i = 0; i < child_count(parameter); i++)
            words_to_lines(child_of(parameter, i), child_of(parameter, i)->word_count, all_lines);
        return;
    }
    uint32_t *lines = all_lines + first_line_word(parameter);
    switch (shape_key(parameter)) {
#define PAD_SHAPE(rows, columns)                                                                   \
    case SHAPE_KEY(rows, columns):                                                                 \
        pad_values(lines, parameter->words, count, rows, columns, (rows) > 1);                     \
        break;
        COMMON_SHAPES(PAD_SHAPE)
    default:
        pad_values(lines, parameter->words, count, parameter->rows, parameter->columns,
                   is_matrix(parameter));
    }
}

void lines_to_words(const dx9spv_parameter *parameter, const uint32_t *all_lines)
{
    if (parameter->type_class == DX9SPV_CLASS_STRUCT) {
        for (uint32_t i = 0; i < child_count(parameter); i++)
            lines_to_words(child_of(parameter, i), all_lines);
    } else if (parameter->word_count) {
        unpad_values(writable(parameter->words), all_lines + first_line_word(parameter),
                     parameter->word_count, parameter->rows, parameter->columns,
                     is_matrix(parameter));
    }
}

void take_host_writes(struct effect *effect, const dx9spv_parameter *parameter)
{
    const uint32_t first = first_line_word(parameter);
    if (memcmp(effect->own_lines + first, effect->lines + first, parameter->storage_size) == 0)
        return;
    memcpy(effect->own_lines + first, effect->lines + first, parameter->storage_size);
    lines_to_words(parameter, effect->own_lines);
    mark_changed(effect, root_of(parameter));
}

dx9spv_result dx9spv_effect_use_storage(dx9spv_effect *effect, void *storage)
{
    struct effect *own = (struct effect *)effect;
    if (!effect || (uintptr_t)storage % WORD_SIZE != 0)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    for (uint32_t i = 0; uses_host_storage(own) && i < effect->parameter_count; i++)
        take_host_writes(own, effect->parameters[i]);
    own->lines = storage ? memcpy(storage, own->own_lines, effect->storage_size) : own->own_lines;
    own->is_arranged = false;
    own->only_copies = false;
    return DX9SPV_OK;
}
