/* Sets of small numbers, as arrays of 64-bit words. */
#ifndef DX9SPV_BASE_BIT_SET_H
#define DX9SPV_BASE_BIT_SET_H

#include "base/compiler_hints.h"

#include <stdbool.h>

#define BIT_SET_WORDS(count) (((count) + 63) / 64)

static inline bool has_bit(const uint64_t *set, uint32_t bit)
{
    return set[bit / 64] >> bit % 64 & 1;
}

static inline void set_bit(uint64_t *set, uint32_t bit)
{
    set[bit / 64] |= UINT64_C(1) << bit % 64;
}

/* The lowest member from `first` up to `end`, or `end`. */
static inline uint32_t next_bit(const uint64_t *set, uint32_t first, uint32_t end)
{
    for (uint32_t bit = first; bit < end; bit = (bit | 63) + 1) {
        const uint64_t rest = set[bit / 64] >> bit % 64;
        if (rest)
            return bit + lowest_bit(rest) < end ? bit + lowest_bit(rest) : end;
    }
    return end;
}

#endif
