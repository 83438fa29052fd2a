/* What a shader hands on when it ends, after the state has had its say. */
#ifndef DX9SPV_LIFT_OUTPUTS_H
#define DX9SPV_LIFT_OUTPUTS_H

#include "lift/lifter.h"

/* Gives the outputs of a vertex shader before model 3 the values that they have if unwritten. */
void prepare_legacy_outputs(struct lifter *lifter);

void write_vertex_outputs(struct lifter *lifter);
void write_pixel_outputs(struct lifter *lifter);

/* Discards the pixel where `condition` holds, while its neighbours can still take derivatives. */
void discard_if(struct lifter *lifter, ir_ref condition);

static inline void write_located_output(struct ir *ir, uint32_t location, uint32_t semantic,
                                        uint32_t mask, ir_ref value)
{
    struct ir_variable *output = ir_output(ir, value);
    output->tag = (uint16_t)(semantic | mask << TAG_MASK_SHIFT);
    output->io.location = location;
}

static inline bool has_feature(const struct lifter *lifter, dx9spv_feature feature)
{
    return lifter->options->features & feature;
}

#endif
