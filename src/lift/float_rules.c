#include "lift/float_rules.h"

#include <float.h>

static ir_ref bound(struct lifter *lifter, enum bound which)
{
    /* FLT_MAX itself would overflow as soon as a game adds two such results. */
    static const float values[BOUND_COUNT] = {-FLT_MAX, -FLT_MAX / 2, FLT_MAX / 2, FLT_MAX};
    if (!lifter->tables.bounds[which])
        lifter->tables.bounds[which] = ir_float(lifter->ir, values[which]);
    return lifter->tables.bounds[which];
}

static bool is_finite_and_not_zero(const struct ir *ir, ir_ref value)
{
    if (!(value & IR_IS_CONSTANT) || !(value & IR_IS_FINITE))
        return false;
    for (uint32_t lane = 0; lane < ir_width(value); lane++) {
        const float number = float_from_bits(ir_constant_bits(ir, value, lane));
        if (number > -FLT_MIN && number < FLT_MIN)
            return false;
    }
    return true;
}

static bool needs_zero_rule(const struct ir *ir, ir_ref a, ir_ref b)
{
    return a != b && !(a & b & IR_IS_FINITE) && a != ir_zero(ir_width(a)) &&
           b != ir_zero(ir_width(b)) && !is_finite_and_not_zero(ir, a) &&
           !is_finite_and_not_zero(ir, b);
}

static ir_ref zero_where_other_is(struct ir *ir, ir_ref factor, ir_ref other)
{
    const ir_ref zero = ir_zero(ir_width(factor));
    return ir_select(ir, ir_compare(ir, IR_EQUAL, other, zero), zero, factor);
}

/* Drivers know this shape, and make one instruction of it where the hardware has one. A negation
 * inside would hide it from them. */
ir_ref strict_product(struct ir *ir, ir_ref a, ir_ref b)
{
    if (!needs_zero_rule(ir, a, b))
        return ir_multiply(ir, a, b);
    const bool is_negated = (a ^ b) & IR_IS_NEGATION;
    const uint32_t width = ir_width(a) > ir_width(b) ? ir_width(a) : ir_width(b);
    a = ir_widen(ir, a & IR_IS_NEGATION ? ir_negate(ir, a) : a, width);
    b = ir_widen(ir, b & IR_IS_NEGATION ? ir_negate(ir, b) : b, width);
    const ir_ref first = zero_where_other_is(ir, a, b);
    const ir_ref product = ir_multiply(ir, first, zero_where_other_is(ir, b, a));
    return is_negated ? ir_negate(ir, product) : product;
}

/* The order of a mul and mad chain, so that the bits agree. */
ir_ref strict_dot(struct ir *ir, ir_ref a, ir_ref b)
{
    const ir_ref products = strict_product(ir, a, b);
    ir_ref sum = ir_extract(ir, products, 0);
    for (uint32_t lane = 1; lane < ir_width(a); lane++)
        sum = ir_add(ir, ir_extract(ir, products, lane), sum);
    return sum;
}

ir_ref interpolate(struct lifter *lifter, ir_ref from, ir_ref to, ir_ref amount)
{
    if (!lifter->is_strict)
        return ir_mix(lifter->ir, from, to, amount);
    return multiply_add(lifter, amount, ir_subtract(lifter->ir, to, from), from);
}

static ir_ref rotate(struct ir *ir, ir_ref vector, uint32_t steps)
{
    struct ir_lanes lanes = {{0}};
    for (uint32_t lane = 0; lane < 3; lane++)
        lanes.lane[lane] = ir_lane(ir, vector, (lane + steps) % 3);
    return ir_gather(ir, &lanes, 3);
}

static ir_ref rotated_product(struct ir *ir, ir_ref a, ir_ref b)
{
    const ir_ref first = rotate(ir, a, 1);
    return strict_product(ir, first, rotate(ir, b, 2));
}

ir_ref cross(struct lifter *lifter, ir_ref a, ir_ref b)
{
    struct ir *ir = lifter->ir;
    if (!lifter->is_strict)
        return ir_combine(ir, IR_CROSS, a, b);
    const ir_ref forward = rotated_product(ir, a, b);
    return ir_subtract(ir, forward, rotated_product(ir, b, a));
}

ir_ref reciprocal(struct lifter *lifter, ir_ref x)
{
    const uint32_t facts = x & IR_IS_UNSIGNED ? IR_IS_POSITIVE_FACTS : 0;
    return ir_binary(lifter->ir, IR_DIVIDE, IR_FLOAT | facts, IR_ONE, x);
}

ir_ref exponential(struct lifter *lifter, ir_ref x)
{
    return ir_unary(lifter->ir, IR_EXP2, IR_FLOAT | IR_IS_POSITIVE_FACTS, x);
}

ir_ref inverse_root(struct lifter *lifter, ir_ref x)
{
    return ir_unary(lifter->ir, IR_INVERSE_ROOT, IR_FLOAT | IR_IS_POSITIVE_FACTS,
                    ir_abs(lifter->ir, x));
}

ir_ref keep_finite(struct lifter *lifter, ir_ref x)
{
    struct ir *ir = lifter->ir;
    if (lifter->is_strict)
        return x;
    if (x & IR_IS_NOT_BELOW_ZERO)
        return ir_binary(ir, IR_MIN, IR_FLOAT | IR_IS_FINITE | (x & IR_RANGE_FACTS), x,
                         bound(lifter, HUGE_POSITIVE));
    const ir_ref lowest = bound(lifter, HUGE_NEGATIVE);
    return ir_ternary(ir, IR_CLAMP, IR_FLOAT | IR_IS_FINITE, x, lowest,
                      bound(lifter, HUGE_POSITIVE));
}

static ir_ref without_sign(struct ir *ir, ir_ref x)
{
    return x & IR_IS_NOT_BELOW_ZERO ? x : ir_abs(ir, x);
}

/* SPIR-V leaves the logarithm of 0 open, and some drivers give a mere -127. */
static ir_ref unless_of_zero(struct lifter *lifter, ir_ref x, ir_ref logarithm_of_x)
{
    const ir_ref is_zero = ir_compare(lifter->ir, IR_EQUAL, x, IR_ZERO);
    return ir_select(lifter->ir, is_zero, bound(lifter, MOST_NEGATIVE), logarithm_of_x);
}

ir_ref logarithm(struct lifter *lifter, ir_ref x)
{
    struct ir *ir = lifter->ir;
    ir_ref value = ir_apply(ir, IR_LOG2, without_sign(ir, x));
    const ir_ref lowest = bound(lifter, MOST_NEGATIVE);
    if (!lifter->is_strict)
        value = ir_ternary(ir, IR_CLAMP, IR_FLOAT | IR_IS_FINITE, value, lowest,
                           bound(lifter, MOST_POSITIVE));
    return unless_of_zero(lifter, x, value);
}

/* SPIR-V's own Pow leaves a base of 0 open unless the exponent is above 0, and drivers that go by
 * the logarithm above need it well above 0 to come near the right result. */
static bool suits_plain_power(const struct ir *ir, ir_ref exponent)
{
    return (exponent & IR_IS_CONSTANT) && (exponent & IR_IS_FINITE) &&
           float_from_bits(ir_constant_bits(ir, exponent, 0)) >= 0.25F;
}

/* The product's zero rule makes an exponent of 0 give 1 for every base. */
ir_ref power(struct lifter *lifter, ir_ref x, ir_ref exponent)
{
    struct ir *ir = lifter->ir;
    const ir_ref base = without_sign(ir, x);
    if (suits_plain_power(ir, exponent))
        return ir_binary(ir, IR_POWER, IR_FLOAT | IR_IS_POSITIVE_FACTS, base, exponent);
    const ir_ref logged = unless_of_zero(lifter, base, ir_apply(ir, IR_LOG2, base));
    return exponential(lifter, strict_product(ir, logged, exponent));
}
