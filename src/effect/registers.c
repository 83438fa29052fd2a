#include "effect/registers.h"

/* A walk over a parameter and, in step, over the registers that a constant table gives it. */
struct layout_walk {
    dx9spv_register_set set;
    uint32_t *words; /* of the next register */
    uint32_t registers_left;
    bool is_loading; /* from the registers to the parameter */
};

/* A register takes one row of a matrix, or one column if the table says so. A boolean register
 * takes one number of it. */
static void transfer_numbers(struct layout_walk *walk, const dx9spv_parameter *parameter,
                             bool by_columns)
{
    const uint32_t line_count = by_columns ? parameter->columns : parameter->rows;
    const uint32_t line_length = by_columns ? parameter->rows : parameter->columns;
    const uint32_t line_step = by_columns ? 1 : parameter->columns;
    const uint32_t number_step = by_columns ? parameter->columns : 1;
    const dx9spv_base_type register_type = type_of_set(walk->set);
    const bool is_boolean = walk->set == DX9SPV_REGISTER_SET_BOOL;
    uint32_t *numbers = writable(parameter->words);

    for (uint32_t line = 0; line < line_count && walk->registers_left; line++) {
        const bool is_cut = is_boolean && walk->registers_left < line_length;
        const uint32_t length = is_cut ? walk->registers_left : line_length;
        for (uint32_t i = 0; i < length; i++) {
            uint32_t *number = &numbers[line * line_step + i * number_step];
            if (walk->is_loading)
                *number = convert_word(walk->words[i], register_type, parameter->base_type);
            else
                walk->words[i] = convert_word(*number, parameter->base_type, register_type);
        }
        walk->words += is_boolean ? length : 4;
        walk->registers_left -= is_boolean ? length : 1;
    }
}

/* Every leaf uses up a register, so the table's count bounds the walk. */
static void transfer(struct layout_walk *walk, const dx9spv_parameter *parameter,
                     const dx9spv_type *type)
{
    if (child_count(parameter)) {
        for (uint32_t i = 0; i < child_count(parameter) && walk->registers_left; i++) {
            const bool is_member = !parameter->elements && i < type->member_count;
            transfer(walk, child_of(parameter, i), is_member ? type->members[i] : type);
        }
    } else if (parameter->word_count) {
        transfer_numbers(walk, parameter, type->type_class == DX9SPV_CLASS_MATRIX_COLUMNS);
    } else if (walk->registers_left) {
        walk->words += register_width(walk->set);
        walk->registers_left--;
    }
}

/* Zeroes the registers, so that lanes with no number are zero, and returns their words. */
static uint32_t *claim(const struct register_file *file, uint32_t first, uint32_t count)
{
    const size_t width = register_width(file->set);
    if (file->filled)
        memset(file->filled + first, 1, count);
    return memset(file->words + first * width, 0, count * width * sizeof(uint32_t));
}

void registers_clear(const struct register_file *file)
{
    if (file->count == 0)
        return;
    memset(file->words, 0, file->count * sizeof(uint32_t) * register_width(file->set));
    if (file->filled)
        memset(file->filled, 0, file->count);
}

void registers_store_parameter(const struct register_file *file, const struct binding *binding)
{
    const dx9spv_constant *constant = binding->constant;
    uint32_t *words = claim(file, constant->register_index, constant->register_count);
    for (uint32_t i = 0; binding->needs_loop_step && i < constant->register_count; i++)
        words[i * 4 + 2] = 1; /* unless the parameter has a number for it */
    struct layout_walk walk = {file->set, words, constant->register_count, false};
    transfer(&walk, binding->parameter, constant->type);
}

void registers_store_words(const struct register_file *file, uint32_t first,
                           const dx9spv_parameter *value)
{
    uint32_t *words = claim(file, first, registers_for_words(file->set, value->word_count));
    for (uint32_t i = 0; i < value->word_count; i++)
        words[i] = convert_word(value->words[i], value->base_type, type_of_set(file->set));
}

void registers_store_filled(const struct register_file *file, const struct register_file *from)
{
    const size_t width = register_width(file->set);
    for (uint32_t i = 0; i < from->count; i++) {
        if (!from->filled[i])
            continue;
        memcpy(file->words + (from->first + i) * width, from->words + i * width,
               width * sizeof(uint32_t));
        file->filled[from->first + i] = 1;
    }
}

void registers_load_default(const struct binding *binding)
{
    const dx9spv_constant *constant = binding->constant;
    const dx9spv_parameter *parameter = binding->parameter;
    if (!constant->default_words || parameter->word_count == 0)
        return;
    struct layout_walk walk = {
        .set = constant->register_set,
        .words = writable(constant->default_words),
        .registers_left = constant->register_count,
        .is_loading = true,
    };
    transfer(&walk, parameter, constant->type);
}
