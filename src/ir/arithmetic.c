/* Builds arithmetic: picks the cheapest form of each operation and works out its facts. */
#include "ir/builder.h"
#include "ir/vectors.h"

static bool is_fixed_constant(ir_ref ref)
{
    return ref < IR_FIRST_ORDINARY_REF;
}

static struct ir_node operation(const struct ir *ir, uint32_t head, ir_ref a, ir_ref b, ir_ref c)
{
    return (struct ir_node){head | ir->place, 0, {a, b, c}};
}

/* The rare cases stand apart, so that the usual one keeps nothing across a call. */
NEVER_INLINE static ir_ref reuse_or_make(struct ir *ir, uint32_t head, ir_ref a, ir_ref b, ir_ref c)
{
    return ir_intern(ir, 3, operation(ir, head, a, b, c));
}

NEVER_INLINE static ir_ref fold_or_make(struct ir *ir, uint32_t head, ir_ref a, ir_ref b, ir_ref c)
{
    const struct ir_node node = operation(ir, head, a, b, c);
    const ir_ref folded = ir_fold(ir, ir_node_op(&node), ir_type(head), a, b, c);
    return folded ? folded : reuse_or_make(ir, head, a, b, c);
}

ALWAYS_INLINE ir_ref make(struct ir *ir, bool may_fold, uint32_t head, ir_ref a, ir_ref b, ir_ref c)
{
    if (may_fold)
        return fold_or_make(ir, head, a, b, c);
    const struct ir_node node = operation(ir, head, a, b, c);
    const struct ir_probe probe = ir_probe(ir, 3, node);
    return ir_may_exist(probe) ? reuse_or_make(ir, head, a, b, c) : ir_insert(ir, probe, node);
}

ir_ref ir_unary(struct ir *ir, enum ir_op op, uint32_t traits, ir_ref a)
{
    return make(ir, a & IR_IS_CONSTANT, ir_head(op, 1, traits), a, 0, 0);
}

/* For operations that a 0 or a 1 can make needless. */
ALWAYS_INLINE ir_ref make_simplified(struct ir *ir, enum ir_op op, uint32_t traits, ir_ref a,
                                     ir_ref b)
{
    const bool may_fold = (a & b & IR_IS_CONSTANT) || is_fixed_constant(a < b ? a : b);
    return make(ir, may_fold, ir_head(op, 2, traits), a, b, 0);
}

ir_ref ir_binary(struct ir *ir, enum ir_op op, uint32_t traits, ir_ref a, ir_ref b)
{
    const bool simplifies =
        ir_kind(a) != IR_FLOAT && (is_fixed_constant(a) || is_fixed_constant(b));
    return make(ir, (a & b & IR_IS_CONSTANT) || simplifies, ir_head(op, 2, traits), a, b, 0);
}

ir_ref ir_ternary(struct ir *ir, enum ir_op op, uint32_t traits, ir_ref a, ir_ref b, ir_ref c)
{
    return make(ir, a & b & c & IR_IS_CONSTANT, ir_head(op, 3, traits), a, b, c);
}

ir_ref ir_subtract(struct ir *ir, ir_ref a, ir_ref b)
{
    return make(ir, (a & b & IR_IS_CONSTANT) || is_fixed_constant(b),
                ir_head(IR_SUBTRACT, 2, ir_type(a)), a, b, 0);
}

ir_ref ir_floats(struct ir *ir, float value, uint32_t width)
{
    return ir_widen(ir, ir_float(ir, value), width);
}

static ir_ref negated_value(const struct ir *ir, ir_ref negation)
{
    return ir_node(ir, negation)->operands[0];
}

ir_ref ir_negate(struct ir *ir, ir_ref a)
{
    if ((a & IR_IS_NEGATION) && ir->failure == DX9SPV_OK)
        return negated_value(ir, a);
    return ir_unary(ir, IR_NEGATE, ir_type(a) | (a & IR_IS_FINITE) | IR_IS_NEGATION, a);
}

ir_ref ir_abs(struct ir *ir, ir_ref a)
{
    if (a & IR_IS_UNSIGNED)
        return a;
    return ir_unary(ir, IR_ABS, ir_type(a) | (a & IR_IS_FINITE) | IR_IS_POSITIVE_FACTS, a);
}

NEVER_INLINE static ir_ref add_negation(struct ir *ir, ir_ref a, ir_ref b)
{
    return b & IR_IS_NEGATION ? ir_subtract(ir, a, ir_negate(ir, b))
                              : ir_subtract(ir, b, ir_negate(ir, a));
}

ir_ref ir_add(struct ir *ir, ir_ref a, ir_ref b)
{
    if ((a | b) & IR_IS_NEGATION)
        return add_negation(ir, a, b);
    return make_simplified(ir, IR_ADD, ir_type(a) | (a & b & IR_IS_POSITIVE_FACTS), a, b);
}

static uint32_t product_facts(ir_ref a, ir_ref b)
{
    return a == b ? IR_IS_POSITIVE_FACTS : 0;
}

ir_ref ir_multiply(struct ir *ir, ir_ref a, ir_ref b)
{
    if (ir_width(a) == ir_width(b))
        return make_simplified(ir, IR_MULTIPLY, ir_type(a) | product_facts(a, b), a, b);
    const ir_ref vector = ir_width(a) == 1 ? b : a;
    return make_simplified(ir, IR_SCALE, ir_type(vector), vector, a ^ b ^ vector);
}

/* The two ways round alike only where the product or the sum is exact, so nothing else is folded.
 */
ir_ref ir_fused_multiply_add(struct ir *ir, ir_ref a, ir_ref b, ir_ref c)
{
    if (is_fixed_constant(a) || is_fixed_constant(b) || c == ir_zero(ir_width(c)))
        return ir_add(ir, ir_multiply(ir, a, b), c);
    const uint32_t traits = ir_type(c) | (product_facts(a, b) & c);
    return make(ir, false, ir_head(IR_FUSED_MULTIPLY_ADD, 3, traits), a, b, c);
}

ir_ref ir_dot(struct ir *ir, ir_ref a, ir_ref b)
{
    return make_simplified(ir, IR_DOT, IR_FLOAT | product_facts(a, b), a, b);
}

ir_ref ir_min(struct ir *ir, ir_ref a, ir_ref b)
{
    return a == b ? a : ir_binary(ir, IR_MIN, ir_type(a) | (a & b & IR_RANGE_FACTS), a, b);
}

/* A lower bound holds only if it is no NaN, which max would pass over. */
static uint32_t lower_bound_fact(ir_ref bound)
{
    return bound & IR_IS_FINITE ? bound & IR_IS_NOT_BELOW_ZERO : 0;
}

ir_ref ir_max(struct ir *ir, ir_ref a, ir_ref b)
{
    const uint32_t facts = (a & b & IR_RANGE_FACTS) | lower_bound_fact(a) | lower_bound_fact(b);
    return a == b ? a : ir_binary(ir, IR_MAX, ir_type(a) | facts, a, b);
}

ir_ref ir_clamp(struct ir *ir, ir_ref a, float low, float high)
{
    const ir_ref lowest = ir_floats(ir, low, ir_width(a));
    const ir_ref highest = ir_floats(ir, high, ir_width(a));
    return ir_ternary(ir, IR_CLAMP, ir_type(a) | IR_IS_FINITE, a, lowest, highest);
}

ir_ref ir_saturate(struct ir *ir, ir_ref a)
{
    const uint32_t traits = ir_type(a) | IR_IS_FINITE | IR_IS_NOT_BELOW_ZERO;
    return ir_ternary(ir, IR_CLAMP, traits, a, ir_zero(ir_width(a)), ir_one(ir_width(a)));
}

ir_ref ir_any(struct ir *ir, ir_ref a)
{
    return ir_width(a) == 1 ? a : ir_unary(ir, IR_ANY, IR_BOOL, a);
}

/* With a constant condition, selecting only renames lanes. */
static ir_ref select_lanes(struct ir *ir, ir_ref condition, ir_ref if_true, ir_ref if_false)
{
    const uint32_t width = ir_width(if_true);
    uint32_t true_count = 0;
    struct ir_lanes lanes = ir_lanes_of(ir, if_false);
    for (uint32_t i = 0; i < width; i++) {
        if (ir_constant_bits(ir, condition, i)) {
            lanes.lane[i] = ir_lane(ir, if_true, i);
            true_count++;
        }
    }
    if (true_count == 0 || true_count == width)
        return true_count ? if_true : if_false;
    return ir_gather(ir, &lanes, width);
}

ir_ref ir_select(struct ir *ir, ir_ref condition, ir_ref if_true, ir_ref if_false)
{
    if (if_true == if_false)
        return if_true;
    if (condition & IR_IS_CONSTANT)
        return select_lanes(ir, condition, if_true, if_false);
    const uint32_t traits = ir_type(if_true) | (if_true & if_false & IR_RANGE_FACTS);
    return ir_ternary(ir, IR_SELECT, traits, ir_widen(ir, condition, ir_width(if_true)), if_true,
                      if_false);
}
