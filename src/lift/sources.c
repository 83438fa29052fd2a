#include "lift/sources.h"

#include "lift/constants.h"
#include "lift/registers.h"

/* clang-format off */
#define SWIZZLES_4(y, z, w) {0, y, z, w}, {1, y, z, w}, {2, y, z, w}, {3, y, z, w}
#define SWIZZLES_16(z, w) SWIZZLES_4(0, z, w), SWIZZLES_4(1, z, w), SWIZZLES_4(2, z, w), SWIZZLES_4(3, z, w)
#define SWIZZLES_64(w) SWIZZLES_16(0, w), SWIZZLES_16(1, w), SWIZZLES_16(2, w), SWIZZLES_16(3, w)
/* clang-format on */

/* swizzled_lane, as a table. */
static const uint8_t swizzles[256][4] = {SWIZZLES_64(0), SWIZZLES_64(1), SWIZZLES_64(2),
                                         SWIZZLES_64(3)};

ALWAYS_INLINE struct ir_lanes swizzle(const struct ir_lanes *lanes, uint32_t token,
                                      const struct lane_order *order)
{
    const uint8_t *picks = swizzles[source_swizzle(token)];
    const uint8_t *wanted = order->lanes;
    const ir_ref *lane = lanes->lane;
    return (struct ir_lanes){{lane[picks[wanted[0]]], lane[picks[wanted[1]]],
                              lane[picks[wanted[2]]], lane[picks[wanted[3]]]}};
}

ALWAYS_INLINE struct ir_lanes swizzle_all(const struct ir_lanes *lanes, uint32_t token)
{
    static const struct lane_order all = {.lanes = {0, 1, 2, 3}};
    return swizzle(lanes, token, &all);
}

/* The modifiers that divide have it, and the usual ones do not. */
enum { DIVIDING_BIT = (MODIFIER_DIVIDE_Z & MODIFIER_DIVIDE_W) << MODIFIER_SHIFT };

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
    size_t slot;
    if (!find_usual_slot(lifter, lifter->usual_banks.counts, token, DIVIDING_BIT, &slot))
        return find_source(lifter, source, 0);
    return read_slot(lifter, (uint32_t)slot);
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

/* With `may_be_scalar`, lanes that are all the same give a scalar. */
ALWAYS_INLINE ir_ref gather_source(struct ir *ir, const struct ir_lanes *lanes, uint32_t token,
                                   const struct lane_order *order, bool may_be_scalar)
{
    if (is_replicated(token)) {
        const ir_ref lane = lanes->lane[swizzled_lane(token, 0)];
        return may_be_scalar || order->width == 1 ? ir_scalar(ir, lane)
                                                  : ir_spread(ir, lane, order->width);
    }
    const struct ir_lanes picked = swizzle(lanes, token, order);
    const ir_ref *lane = picked.lane;
    if (ir_is_whole_by(picked, &order->steps))
        return lane[0];
    if (may_be_scalar && ir_is_repeated(picked))
        return ir_scalar(ir, lane[0]);
    return ir_assemble(ir, lane[0], lane[1], lane[2], lane[3], order->width);
}

static ir_ref modify_source(struct lifter *lifter, uint32_t token, ir_ref value)
{
    return source_modifier(token) ? modify(lifter, value, source_modifier(token)) : value;
}

NEVER_INLINE static ir_ref read_any_source(struct lifter *lifter, uint32_t token,
                                           const struct lane_order *order, uint32_t source,
                                           bool may_be_scalar)
{
    const struct ir_lanes *lanes = source_register(lifter, source);
    return modify_source(lifter, token,
                         gather_source(lifter->ir, lanes, token, order, may_be_scalar));
}

NEVER_INLINE static ir_ref load_and_read(struct lifter *lifter, uint32_t token,
                                         const struct lane_order *order, uint32_t slot,
                                         bool may_be_scalar)
{
    load_slot(lifter, slot);
    return gather_source(lifter->ir, &lifter->slots[slot], token, order, may_be_scalar);
}

/* Most sources are a register that holds a value already, with no modifier. */
ALWAYS_INLINE ir_ref read_usual_source(struct lifter *lifter, uint32_t token,
                                       const struct lane_order *order, uint32_t source,
                                       bool may_be_scalar)
{
    size_t slot;
    if (!find_usual_slot(lifter, lifter->usual_banks.counts, token, MODIFIER_BITS, &slot))
        return read_any_source(lifter, token, order, source, may_be_scalar);
    if (!lifter->tables.is_loaded[slot])
        return load_and_read(lifter, token, order, (uint32_t)slot, may_be_scalar);
    return gather_source(lifter->ir, &lifter->slots[slot], token, order, may_be_scalar);
}

ir_ref read_token(struct lifter *lifter, uint32_t token, const struct lane_order *order,
                  uint32_t source)
{
    return read_usual_source(lifter, token, order, source, false);
}

ir_ref read_factor(struct lifter *lifter, uint32_t source)
{
    return read_usual_source(lifter, lifter->instruction->sources[source], lifter->order, source,
                             true);
}

ir_ref read_row(struct lifter *lifter, uint32_t source, uint32_t row, uint32_t width)
{
    const uint32_t token = lifter->instruction->sources[source];
    const struct ir_lanes *lanes = find_source(lifter, source, row);
    return modify_source(
        lifter, token,
        gather_source(lifter->ir, lanes, token, &lane_orders[(1U << width) - 1], false));
}

struct ir_lanes read_lanes(struct lifter *lifter, uint32_t source)
{
    const uint32_t token = lifter->instruction->sources[source];
    if (source_modifier(token) && !divides(token))
        return ir_lanes_of(lifter->ir, read_vector(lifter, source, 4));
    return swizzle_all(source_register(lifter, source), token);
}

void rename_source(struct lifter *lifter)
{
    const struct ir_lanes *lanes = source_register(lifter, 0);
    const struct ir_lanes swizzled = swizzle_all(lanes, lifter->instruction->sources[0]);
    store_lanes(lifter, lifter->target_slot, lifter->order, swizzled);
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
