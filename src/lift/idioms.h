/* Finds what HLSL's compiler spells out in several instructions. As one operation it is cheaper,
 * as it needs no bound on the way. Each function gives 0 if its argument is anything else. */
#ifndef DX9SPV_LIFT_IDIOMS_H
#define DX9SPV_LIFT_IDIOMS_H

#include "lift/lifter.h"

/* The rcp of an rsq is a square root, which is finite for every finite input. */
ir_ref square_root_if_inverse(struct lifter *lifter, ir_ref x);

/* The exp of a product with a log is a power. */
ir_ref power_if_logarithm(struct lifter *lifter, ir_ref lane);

#endif
