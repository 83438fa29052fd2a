/* How D3DX converts numbers, and lays parameters out in registers. */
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

void registers_clear(const struct register_file *file);

/* These three write to a file that starts at register 0 and was made large enough. */
void registers_store_parameter(const struct register_file *file, const struct binding *binding);
void registers_store_words(const struct register_file *file, uint32_t first,
                           const dx9spv_parameter *value);
void registers_store_filled(const struct register_file *file, const struct register_file *from);

/* The way back: gives the parameter the value that the constant's default spells. */
void registers_load_default(const struct binding *binding);

#endif
