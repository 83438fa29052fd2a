/* Each lifts the instruction in hand, which is of its kind. */
#ifndef DX9SPV_LIFT_INSTRUCTIONS_H
#define DX9SPV_LIFT_INSTRUCTIONS_H

#include "lift/lifter.h"

void lift_declaration(struct lifter *lifter);

void lift_texture(struct lifter *lifter);

static inline bool is_arithmetic(const struct instruction *instruction)
{
    return opcode_table[instruction->opcode].kind == KIND_ARITHMETIC;
}

/* Lifts arithmetic from `next` on, up to `end` or another kind of instruction, and returns that. */
const struct instruction *lift_arithmetic(struct lifter *lifter, const struct instruction *next,
                                          const struct instruction *end);

/* bem and the texture instructions that ps_2_0 dropped or changed. The destination is aimed at. */
void lift_ps_1_x(struct lifter *lifter);

/* Returns the instruction that comes next, or NULL at the end of the shader. */
const struct instruction *lift_flow(struct lifter *lifter);

/* Gives dsx or dsy of the first source. */
ir_ref lift_derivative(struct lifter *lifter, enum ir_op op);

#endif
