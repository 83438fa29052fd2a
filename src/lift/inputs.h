/* What a shader gets from the stage before it. */
#ifndef DX9SPV_LIFT_INPUTS_H
#define DX9SPV_LIFT_INPUTS_H

#include "lift/lifter.h"

/* The value of a slot from SLOT_INPUT up to SLOT_CONSTANT. */
struct ir_lanes read_input(struct lifter *lifter, uint32_t slot);

/* A pixel shader's input by its semantic. `mask` is for reflection. */
ir_ref read_varying(struct lifter *lifter, uint32_t semantic, uint32_t mask, bool is_centroid);

ir_ref read_builtin(struct lifter *lifter, enum ir_builtin builtin, uint32_t type);

/* What a pixel shader sees in the lanes that the vertex shader does not write. */
ir_ref unwritten_value(struct lifter *lifter, uint32_t semantic);

static inline struct ir_lanes unwritten_varying(struct lifter *lifter, uint32_t semantic)
{
    return ir_lanes_of(lifter->ir, unwritten_value(lifter, semantic));
}

/* As take_location, but running out of them is an error. */
uint32_t locate_varying(struct lifter *lifter, uint32_t semantic);

#endif
