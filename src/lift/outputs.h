/* What a shader hands on when it ends, after the state has had its say. */
#ifndef DX9SPV_LIFT_OUTPUTS_H
#define DX9SPV_LIFT_OUTPUTS_H

#include "lift/lifter.h"

/* Gives the outputs of a vertex shader before model 3 the values that they have if unwritten. */
void prepare_legacy_outputs(struct lifter *lifter);

void write_vertex_outputs(struct lifter *lifter);
void write_pixel_outputs(struct lifter *lifter);

/* The varyings by location. They hold where the locations are taken. */
struct varyings {
    struct ir_lanes lanes[DX9SPV_MAX_LOCATIONS];
    uint8_t masks[DX9SPV_MAX_LOCATIONS];
};

void add_varying(struct lifter *lifter, struct varyings *varyings, uint32_t semantic,
                 const struct ir_lanes *lanes, uint32_t mask);

/* Writes SLOT_POSITION, the point size and `varyings`, with defaults for those that are lacking.
 * `clipped` is the position that the clip planes apply to. */
void finish_vertex(struct lifter *lifter, struct varyings *varyings,
                   const struct ir_lanes *clipped);

/* e to the power of -x */
ir_ref natural_decay(struct ir *ir, ir_ref x);

/* Discards the pixel where `condition` holds. No derivative may follow. */
void discard_at_once(struct lifter *lifter, ir_ref condition);

/* The same, while its neighbours can still take derivatives. */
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
