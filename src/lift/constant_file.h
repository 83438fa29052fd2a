/* What the lifter keeps of the c#, i# and b# registers. */
#ifndef DX9SPV_LIFT_CONSTANT_FILE_H
#define DX9SPV_LIFT_CONSTANT_FILE_H

#include "ir/ir.h"
#include "lift/constant_layout.h"

struct constant_file {
    struct constant_layout layout;
    ir_ref block;
    ir_ref integer_block;      /* only where the constants are split */
    uint32_t float_end;        /* past the highest float register that is read */
    uint32_t comparison_count; /* of indexed reads with definitions */
    bool reads_ints;
    bool reads_bools;
    bool needs_software;       /* the shader names a register that hardware lacks */
    struct buffer definitions; /* of dx9spv_definition */
    struct buffer indexed_definitions;
    /* By key, in `key_memory`. No register is both read from the application and defined. */
    uint64_t *read;
    uint64_t *defined;
    uint16_t *places; /* among the definitions, or in a packed block */
    struct buffer key_memory;
};

static inline bool is_constant_load(const struct constant_file *file, const struct ir_node *node)
{
    return ir_node_op(node) == IR_LOAD &&
           (node->operands[0] == file->block || node->operands[0] == file->integer_block);
}

#endif
