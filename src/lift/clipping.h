/* The application's clip planes. */
#ifndef DX9SPV_LIFT_CLIPPING_H
#define DX9SPV_LIFT_CLIPPING_H

#include "lift/lifter.h"

/* The signed distances of a position from the planes that may be on, in any order, and 0 for one
 * that is off. Returns how many there are. */
uint32_t clip_distances(struct lifter *lifter, ir_ref position,
                        ir_ref distances[DX9SPV_CLIP_PLANE_COUNT]);

/* Whether any of them is below 0. */
ir_ref is_clipped(struct lifter *lifter, ir_ref position);

#endif
