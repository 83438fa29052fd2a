/* What the state does to a pixel after its shader: fog, the alpha test and clipping. */
#ifndef DX9SPV_LIFT_PIXEL_STATE_H
#define DX9SPV_LIFT_PIXEL_STATE_H

#include "lift/lifter.h"

/* Takes and gives red, green and blue. */
ir_ref fogged_color(struct lifter *lifter, ir_ref color);

void apply_alpha_test(struct lifter *lifter, ir_ref alpha);

/* For a device without clip distances. */
ir_ref is_clipped(struct lifter *lifter);

#endif
