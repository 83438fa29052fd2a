/* The arithmetic that differs between the float modes.
 *
 * On Direct3D 9 hardware 0 times anything is 0. Strict mode says so at each product. Fast mode
 * keeps the usual sources of infinities finite instead, which is cheaper on most drivers.
 */
#ifndef DX9SPV_LIFT_FLOAT_RULES_H
#define DX9SPV_LIFT_FLOAT_RULES_H

#include "lift/lifter.h"

ir_ref strict_product(struct ir *ir, ir_ref a, ir_ref b);
ir_ref strict_dot(struct ir *ir, ir_ref a, ir_ref b);

/* In these two, either factor may be a scalar. */
static inline ir_ref multiply(struct lifter *lifter, ir_ref a, ir_ref b)
{
    return lifter->is_strict ? strict_product(lifter->ir, a, b) : ir_multiply(lifter->ir, a, b);
}

static inline ir_ref multiply_add(struct lifter *lifter, ir_ref a, ir_ref b, ir_ref addend)
{
    const ir_ref product = ir_widen(lifter->ir, multiply(lifter, a, b), ir_width(addend));
    return ir_add(lifter->ir, product, addend);
}

static inline ir_ref dot(struct lifter *lifter, ir_ref a, ir_ref b)
{
    return lifter->is_strict ? strict_dot(lifter->ir, a, b) : ir_dot(lifter->ir, a, b);
}

ir_ref interpolate(struct lifter *lifter, ir_ref from, ir_ref to, ir_ref amount);
ir_ref cross(struct lifter *lifter, ir_ref a, ir_ref b);

/* These take scalars, and may give an infinity. All but the first two drop the sign of `x`. */
ir_ref reciprocal(struct lifter *lifter, ir_ref x);
ir_ref exponential(struct lifter *lifter, ir_ref x);
ir_ref inverse_root(struct lifter *lifter, ir_ref x);
ir_ref power(struct lifter *lifter, ir_ref x, ir_ref exponent);

/* In fast mode, makes a result of the four above finite. */
ir_ref keep_finite(struct lifter *lifter, ir_ref x);

/* It is -FLT_MAX for 0, in both modes. */
ir_ref logarithm(struct lifter *lifter, ir_ref x);

#endif
