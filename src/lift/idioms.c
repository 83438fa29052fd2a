#include "lift/idioms.h"

#include "lift/float_rules.h"

/* If `x` is the result of rsq, gives the value under the root; else 0. */
static ir_ref radicand_of(const struct lifter *lifter, ir_ref x)
{
    const struct ir_node *node = ir_node(lifter->ir, x);
    if (ir_node_op(node) == IR_MIN && node->operands[1] == lifter->tables.bounds[HUGE_POSITIVE])
        node = ir_node(lifter->ir, node->operands[0]);
    return ir_node_op(node) == IR_INVERSE_ROOT ? node->operands[0] : 0;
}

ir_ref square_root_if_inverse(struct lifter *lifter, ir_ref x)
{
    const ir_ref radicand = x & IR_IS_UNSIGNED ? radicand_of(lifter, x) : 0;
    return radicand ? ir_unary(lifter->ir, IR_ROOT, IR_FLOAT | IR_IS_POSITIVE_FACTS, radicand) : 0;
}

/* If `condition` says that some value is 0, gives that value; else 0. */
static ir_ref tested_for_zero(const struct ir *ir, ir_ref condition)
{
    const struct ir_node *test = ir_node(ir, condition);
    return ir_node_op(test) == IR_EQUAL && test->operands[1] == ir_zero(ir_width(condition))
               ? test->operands[0]
               : 0;
}

/* One lane of a product's factor, seen through a vector that was made of scalars. */
static ir_ref factor_lane(const struct ir *ir, ir_ref factor, uint32_t lane)
{
    const struct ir_node *node = ir_node(ir, factor);
    const bool is_made_of_scalars =
        ir_node_op(node) >= IR_CONSTRUCT_2 && ir_node_op(node) <= IR_CONSTRUCT_4;
    return is_made_of_scalars ? node->operands[lane] : ir_lane(ir, factor, lane);
}

/* If `x` is the result of log, gives its operand; else 0. */
static ir_ref logged_value(const struct lifter *lifter, ir_ref x)
{
    const struct ir *ir = lifter->ir;
    const ir_ref lowest = lifter->tables.bounds[MOST_NEGATIVE];
    const struct ir_node *select = ir_node(ir, x);
    if (ir_node_op(select) != IR_SELECT || select->operands[1] != lowest)
        return 0;
    const ir_ref operand = tested_for_zero(ir, select->operands[0]);
    const struct ir_node *node = ir_node(ir, select->operands[2]);
    if (ir_node_op(node) == IR_CLAMP && node->operands[1] == lowest)
        node = ir_node(ir, node->operands[0]);
    if (ir_node_op(node) != IR_LOG2 || !operand)
        return 0;
    const struct ir_node *magnitude = ir_node(ir, node->operands[0]);
    const bool is_same = node->operands[0] == operand ||
                         (ir_node_op(magnitude) == IR_ABS && magnitude->operands[0] == operand);
    return is_same ? node->operands[0] : 0;
}

/* If `guarded` is as zero_where_other_is makes it, gives the other factor; else 0. */
static ir_ref guarding_factor(const struct ir *ir, ir_ref guarded)
{
    const struct ir_node *select = ir_node(ir, guarded);
    const bool is_guard =
        ir_node_op(select) == IR_SELECT && select->operands[1] == ir_zero(ir_width(guarded));
    return is_guard ? tested_for_zero(ir, select->operands[0]) : 0;
}

ir_ref power_if_logarithm(struct lifter *lifter, ir_ref lane)
{
    struct ir *ir = lifter->ir;
    const struct ir_node *product = ir_node(ir, lane);
    if (ir_node_op(product) != IR_MULTIPLY && ir_node_op(product) != IR_SCALE)
        return 0;
    ir_ref factors[2] = {product->operands[0], product->operands[1]};
    const ir_ref first = guarding_factor(ir, factors[1]);
    const ir_ref second = guarding_factor(ir, factors[0]);
    if (first && second && ir_node(ir, factors[0])->operands[2] == first &&
        ir_node(ir, factors[1])->operands[2] == second) {
        factors[0] = first;
        factors[1] = second;
    }
    for (uint32_t i = 0; i < 2; i++) {
        const ir_ref base = logged_value(lifter, factor_lane(ir, factors[i], lane & IR_LANE_BITS));
        if (base)
            return power(lifter, base,
                         ir_scalar(ir, factor_lane(ir, factors[1 - i], lane & IR_LANE_BITS)));
    }
    return 0;
}

ir_ref is_not_below_zero(struct lifter *lifter, ir_ref x)
{
    struct ir *ir = lifter->ir;
    const bool is_negated = x & IR_IS_NEGATION;
    ir_ref greater = is_negated ? ir_negate(ir, x) : x;
    ir_ref lesser = ir_zero(ir_width(x));
    const struct ir_node *node = ir_node(ir, greater);
    if (ir_node_op(node) == IR_SUBTRACT && !lifter->is_strict && ir->failure == DX9SPV_OK) {
        greater = node->operands[0];
        lesser = node->operands[1];
    }
    return is_negated ? ir_compare(ir, IR_LESS_EQUAL, greater, lesser)
                      : ir_compare(ir, IR_LESS_EQUAL, lesser, greater);
}
