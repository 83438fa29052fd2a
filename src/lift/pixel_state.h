/* What the state does to a pixel after its shader: fog and the alpha test. */
#ifndef DX9SPV_LIFT_PIXEL_STATE_H
#define DX9SPV_LIFT_PIXEL_STATE_H

#include "lift/lifter.h"

/* Takes and gives red, green and blue. */
ir_ref fogged_color(struct lifter *lifter, ir_ref color);

void apply_alpha_test(struct lifter *lifter, ir_ref alpha);

#endif
