/* How D3DX converts numbers, and the copies that take parameters to registers. */
#ifndef DX9SPV_EFFECT_REGISTERS_H
#define DX9SPV_EFFECT_REGISTERS_H

#include "effect/effect.h"

/* Cuts toward zero. What does not fit becomes INT32_MIN, as on x86. */
static inline int32_t to_integer(double value)
{
    return value > INT32_MIN && value < -(double)INT32_MIN ? (int32_t)value : INT32_MIN;
}

/* A boolean is true when any of its bits is set, so -0.0 is true. */
static inline uint32_t convert_word(uint32_t word, dx9spv_base_type from, dx9spv_base_type to)
{
    if (from == DX9SPV_TYPE_BOOL || to == DX9SPV_TYPE_BOOL)
        word = word != 0;
    if (to == DX9SPV_TYPE_FLOAT && (from == DX9SPV_TYPE_INT || from == DX9SPV_TYPE_BOOL))
        return float_bits((float)(int32_t)word);
    if (to == DX9SPV_TYPE_INT && from == DX9SPV_TYPE_FLOAT)
        return (uint32_t)to_integer(float_from_bits(word));
    return word;
}

/* The enums list bool, int and float in the same order. */
static inline dx9spv_base_type type_of_set(dx9spv_register_set set)
{
    return (dx9spv_base_type)(set + DX9SPV_TYPE_BOOL);
}

static inline uint32_t registers_for_words(dx9spv_register_set set, uint32_t word_count)
{
    return (word_count + register_width(set) - 1) / register_width(set);
}

/* Fills whole registers from the lines. A register takes one row of a value, or one column if the
 * constant table says so, and zero in its other lanes. A boolean register takes one number. */
struct register_copy {
    uint32_t parameter; /* the index of the root that it reads */
    uint32_t from;      /* in words of the lines */
    uint32_t to;        /* in words of the registers */
    uint32_t word_count;
    uint8_t set;
    bool is_plain; /* the lines are as the registers want them, so the rest does not matter */
    uint8_t type;  /* of the numbers */
    bool needs_loop_step;
    uint8_t length;      /* of a row or column; 0 only clears the registers */
    uint8_t stride;      /* from one row or column to the next */
    uint8_t number_step; /* from one number in it to the next */
};

void convert_to_registers(const struct register_copy *copy, const uint32_t *from, uint32_t *to);

/* Most copies are of a vector or a matrix, for which a call would cost more than the work. */
enum { FEW_WORDS = 4 * LINE_LANES };

static inline void copy_few_lines(uint32_t *to, const uint32_t *from, uint32_t word_count)
{
    UNROLLED
    for (size_t at = 0; at < FEW_WORDS; at += LINE_LANES) {
        memcpy(to + at, from + at, LINE_SIZE);
        if (at + LINE_LANES == word_count)
            break;
    }
}

/* `registers` is the first word of the copy's set. */
static inline void copy_to_registers(const struct register_copy *copy, const uint32_t *lines,
                                     uint32_t *registers)
{
    if (copy->is_plain && copy->word_count <= FEW_WORDS)
        copy_few_lines(registers + copy->to, lines + copy->from, copy->word_count);
    else if (copy->is_plain)
        memcpy(registers + copy->to, lines + copy->from, (size_t)copy->word_count * WORD_SIZE);
    else
        convert_to_registers(copy, lines + copy->from, registers + copy->to);
}

#endif
