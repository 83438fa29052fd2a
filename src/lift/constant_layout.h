/* Which constants a shader reads, and where its block holds them. */
#ifndef DX9SPV_LIFT_CONSTANT_LAYOUT_H
#define DX9SPV_LIFT_CONSTANT_LAYOUT_H

#include "base/bit_set.h"

#include <dx9spv/module.h>

enum {
    HARDWARE_FLOAT_COUNT = 256,
    HARDWARE_INT_COUNT = 16, /* and as many booleans */
    SOFTWARE_FLOAT_COUNT = 8192,
    SOFTWARE_INT_COUNT = 2048,
    MAX_CONSTANT_KEYS = SOFTWARE_FLOAT_COUNT + 2 * SOFTWARE_INT_COUNT,
    BOOLS_PER_ELEMENT = 128,
};

struct constant_layout {
    uint32_t float_count; /* the registers that exist */
    uint32_t int_count;
    /* The block's three parts, in this order, in elements of four words. Where the constants are
     * split, the last two are a block of their own. */
    uint32_t float_elements;
    uint32_t int_elements;
    uint32_t bool_elements;
};

/* Keys number all constant registers in a row: floats, integers, booleans. */
static inline uint32_t first_key(const struct constant_layout *layout, dx9spv_register_set set)
{
    if (set == DX9SPV_REGISTER_SET_FLOAT)
        return 0;
    return layout->float_count + (set == DX9SPV_REGISTER_SET_BOOL ? layout->int_count : 0);
}

static inline uint32_t register_count(const struct constant_layout *layout, dx9spv_register_set set)
{
    return set == DX9SPV_REGISTER_SET_FLOAT ? layout->float_count : layout->int_count;
}

static inline uint32_t key_count(const struct constant_layout *layout)
{
    return layout->float_count + 2 * layout->int_count;
}

/* Which of b0 to b15 are in a set of keys. They lie within one of its words. */
static inline uint32_t hardware_bools(const struct constant_layout *layout, const uint64_t *keys)
{
    const uint32_t first = first_key(layout, DX9SPV_REGISTER_SET_BOOL);
    return (uint32_t)(keys[first / 64] >> first % 64) & ((1U << HARDWARE_INT_COUNT) - 1);
}

#endif
