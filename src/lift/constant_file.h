/* What the lifter keeps of the c#, i# and b# registers. */
#ifndef DX9SPV_LIFT_CONSTANT_FILE_H
#define DX9SPV_LIFT_CONSTANT_FILE_H

#include "ir/vectors.h"
#include "lift/constant_layout.h"

/* The defs, for indexed reads to look up. */
struct definition_table {
    ir_ref rows;   /* 0 for no table */
    ir_ref marker; /* the x of a row that is no def */
    uint32_t first;
    uint32_t span;
};

struct constant_file {
    struct constant_layout layout;
    ir_ref block;
    ir_ref integer_block;      /* only where the constants are split */
    uint32_t float_end;        /* past the highest float register that is read */
    uint32_t comparison_count; /* of indexed reads with definitions */
    bool reads_ints;
    bool reads_bools;
    bool needs_software;       /* the shader names a register that hardware lacks */
    struct buffer loads;       /* the ir_ref of each IR_LOAD from the two blocks */
    struct buffer definitions; /* of dx9spv_definition */
    struct buffer indexed_definitions;
    struct definition_table table;
    /* By key, in `key_memory`. No register is both read from the application and defined. */
    uint64_t *read;
    uint64_t *defined;
    uint16_t *places; /* among the definitions, or in a packed block */
    struct buffer key_memory;
};

static inline size_t load_count(const struct constant_file *file)
{
    return file->loads.size / sizeof(ir_ref);
}

static inline struct ir_lanes defined_floats(struct ir *ir, const uint32_t words[4])
{
    struct ir_lanes lanes;
    for (uint32_t i = 0; i < 4; i++)
        lanes.lane[i] = ir_float_from_bits(ir, words[i]);
    return lanes;
}

#endif
