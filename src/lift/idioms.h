/* Finds what HLSL's compiler spells out in several instructions. As one operation it is cheaper,
 * as it needs no bound or rounding on the way. */
#ifndef DX9SPV_LIFT_IDIOMS_H
#define DX9SPV_LIFT_IDIOMS_H

#include "lift/lifter.h"

/* The rcp of an rsq is a square root, which is finite for every finite input. Else 0. */
ir_ref square_root_if_inverse(struct lifter *lifter, ir_ref x);

/* The exp of a product with a log is a power. Else 0. */
ir_ref power_if_logarithm(struct lifter *lifter, ir_ref lane);

/* x >= 0. In fast mode, a test of a difference compares its two sides. */
ir_ref is_not_below_zero(struct lifter *lifter, ir_ref x);

#endif
