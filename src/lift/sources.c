#include "lift/sources.h"

#include "lift/constants.h"
#include "lift/registers.h"

ALWAYS_INLINE struct ir_lanes swizzle(const struct ir_lanes *lanes, uint32_t token,
                                      const struct lane_order *order)
{
    struct ir_lanes picked;
    for (uint32_t i = 0; i < 4; i++)
        picked.lane[i] = lanes->lane[swizzled_lane(token, order->lanes[i])];
    return picked;
}

static bool divides(uint32_t token)
{
    return source_modifier(token) == MODIFIER_DIVIDE_Z ||
           source_modifier(token) == MODIFIER_DIVIDE_W;
}

/* _dz and _dw divide x and y before the swizzle. A zero divisor gives 1. */
static const struct ir_lanes *divide_register(struct lifter *lifter, const struct ir_lanes *lanes,
                                              uint32_t token)
{
    struct ir *ir = lifter->ir;
    struct ir_lanes divided = *lanes;
    const ir_ref by = divided.lane[source_modifier(token) == MODIFIER_DIVIDE_Z ? 2 : 3];
    const ir_ref divisor = ir_gather_padded(ir, ir_repeat(by), 2);
    const ir_ref quotient = ir_combine(ir, IR_DIVIDE, ir_gather(ir, &divided, 2), divisor);
    const ir_ref is_zero = ir_compare(ir, IR_EQUAL, divisor, ir_zero(2));
    const ir_ref result = ir_select(ir, is_zero, ir_one(2), quotient);
    divided.lane[0] = ir_lane(ir, result, 0);
    divided.lane[1] = ir_lane(ir, result, 1);
    lifter->computed_register = divided;
    return &lifter->computed_register;
}

static const struct ir_lanes *find_source(struct lifter *lifter, uint32_t source, uint32_t row)
{
    const uint32_t token = lifter->instruction->sources[source];
    const struct ir_lanes *lanes =
        find_register(lifter, token, lifter->instruction->source_addresses[source], row);
    return divides(token) ? divide_register(lifter, lanes, token) : lanes;
}

ALWAYS_INLINE const struct ir_lanes *source_register(struct lifter *lifter, uint32_t source)
{
    const uint32_t token = lifter->instruction->sources[source];
    const struct bank bank = lifter->banks[register_type(token)];
    /* The flag makes an indexed operand's number too large for any bank. */
    const uint32_t number = token & (OPERAND_RELATIVE | (REGISTER_INDEX_COUNT - 1));
    if (number >= bank.count || divides(token))
        return find_source(lifter, source, 0);
    return read_slot(lifter, bank.first_slot + number);
}

static ir_ref modify(struct lifter *lifter, ir_ref value, enum source_modifier modifier)
{
    struct ir *ir = lifter->ir;
    const uint32_t width = ir_width(value);
    switch (modifier) {
    case MODIFIER_NEGATE:
        return ir_negate(ir, value);
    case MODIFIER_ABS:
        return ir_abs(ir, value);
    case MODIFIER_ABS_NEGATE:
        return ir_negate(ir, ir_abs(ir, value));
    case MODIFIER_BIAS:
        return ir_subtract(ir, value, ir_floats(ir, 0.5F, width));
    case MODIFIER_BIAS_NEGATE:
        return ir_subtract(ir, ir_floats(ir, 0.5F, width), value);
    case MODIFIER_SIGN:
        return ir_subtract(ir, ir_multiply(ir, value, ir_float(ir, 2)), ir_one(width));
    case MODIFIER_SIGN_NEGATE:
        return ir_subtract(ir, ir_one(width), ir_multiply(ir, value, ir_float(ir, 2)));
    case MODIFIER_COMPLEMENT:
        return ir_subtract(ir, ir_one(width), value);
    case MODIFIER_X2:
        return ir_add(ir, value, value);
    case MODIFIER_X2_NEGATE:
        return ir_multiply(ir, value, ir_float(ir, -2));
    case MODIFIER_DIVIDE_Z:
    case MODIFIER_DIVIDE_W:
        return value;
    default:
        refuse(lifter, "has a source modifier that numbers cannot take");
        return value;
    }
}

ALWAYS_INLINE ir_ref finish_source(struct lifter *lifter, uint32_t token, struct ir_lanes lanes,
                                   uint32_t width)
{
    const ir_ref value = ir_gather_padded(lifter->ir, lanes, width);
    return source_modifier(token) ? modify(lifter, value, source_modifier(token)) : value;
}

ir_ref read_in_order(struct lifter *lifter, uint32_t source, const struct lane_order *order)
{
    const uint32_t token = lifter->instruction->sources[source];
    return finish_source(lifter, token, swizzle(source_register(lifter, source), token, order),
                         order->width);
}

ir_ref read_factor(struct lifter *lifter, uint32_t source)
{
    const uint32_t token = lifter->instruction->sources[source];
    const struct ir_lanes lanes = swizzle(source_register(lifter, source), token, lifter->order);
    return finish_source(lifter, token, lanes, ir_is_repeated(lanes) ? 1 : lifter->order->width);
}

ir_ref read_row(struct lifter *lifter, uint32_t source, uint32_t row, uint32_t width)
{
    const uint32_t token = lifter->instruction->sources[source];
    const struct lane_order *order = &lane_orders[(1U << width) - 1];
    return finish_source(lifter, token, swizzle(find_source(lifter, source, row), token, order),
                         width);
}

struct ir_lanes read_lanes(struct lifter *lifter, uint32_t source)
{
    const uint32_t token = lifter->instruction->sources[source];
    if (source_modifier(token) && !divides(token))
        return ir_lanes_of(lifter->ir, read_vector(lifter, source, 4));
    return swizzle(source_register(lifter, source), token, &lane_orders[MASK_ALL]);
}

ir_ref read_booleans(struct lifter *lifter, uint32_t token, const struct lane_order *order)
{
    struct ir *ir = lifter->ir;
    struct ir_lanes lanes = lifter->slots[SLOT_PREDICATE];
    if (register_type(token) == REGISTER_CONST_BOOL)
        lanes = ir_repeat(read_bool_constant(lifter, register_index(token)));
    else if (register_type(token) != REGISTER_PREDICATE || register_index(token) != 0)
        refuse_register(lifter, "cannot take a condition from", token, "");
    const ir_ref value = ir_gather_padded(ir, swizzle(&lanes, token, order), order->width);
    return source_modifier(token) == MODIFIER_NOT ? ir_apply(ir, IR_NOT, value) : value;
}

ir_ref read_comparison(struct lifter *lifter, const struct lane_order *order)
{
    struct ir *ir = lifter->ir;
    const ir_ref a = read_in_order(lifter, 0, order);
    const ir_ref b = read_in_order(lifter, 1, order);
    switch ((enum comparison)instruction_control(lifter->instruction->token)) {
    case COMPARISON_GT:
        return ir_compare(ir, IR_LESS, b, a);
    case COMPARISON_GE:
        return ir_compare(ir, IR_LESS_EQUAL, b, a);
    case COMPARISON_LT:
        return ir_compare(ir, IR_LESS, a, b);
    case COMPARISON_LE:
        return ir_compare(ir, IR_LESS_EQUAL, a, b);
    case COMPARISON_NE:
        return ir_compare(ir, IR_NOT_EQUAL, a, b);
    case COMPARISON_EQ:
        break;
    default:
        refuse(lifter, "names no comparison");
    }
    return ir_compare(ir, IR_EQUAL, a, b);
}
