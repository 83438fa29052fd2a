/* The arithmetic instructions. Sources are read in separate statements: C leaves the order of
 * arguments open, and the output must not depend on the C compiler. */
#include "lift/float_rules.h"
#include "lift/idioms.h"
#include "lift/instructions.h"
#include "lift/results.h"
#include "lift/sources.h"

#define LIT_EXPONENT_LIMIT 127.9961F

typedef ir_ref binary_builder(struct ir *ir, ir_ref a, ir_ref b);

ALWAYS_INLINE ir_ref lift_binary(struct lifter *lifter, binary_builder *build)
{
    const ir_ref a = read_source(lifter, 0);
    return build(lifter->ir, a, read_source(lifter, 1));
}

/* Compilers write a subtraction as the sum with a negated source. */
ALWAYS_INLINE ir_ref add_source(struct lifter *lifter, ir_ref value, uint32_t source)
{
    const uint32_t token = lifter->instruction->sources[source];
    if (source_modifier(token) != MODIFIER_NEGATE)
        return ir_add(lifter->ir, value, read_source(lifter, source));
    const uint32_t plain = token & ~((uint32_t)MODIFIER_NEGATE << MODIFIER_SHIFT);
    return ir_subtract(lifter->ir, value, read_token(lifter, plain, lifter->order, source));
}

static ir_ref lift_add(struct lifter *lifter)
{
    const uint32_t first = source_modifier(lifter->instruction->sources[0]) == MODIFIER_NEGATE;
    return add_source(lifter, read_source(lifter, first), 1 - first);
}

ALWAYS_INLINE ir_ref lift_mul(struct lifter *lifter)
{
    const ir_ref a = read_factor(lifter, 0);
    return multiply(lifter, a, read_factor(lifter, 1));
}

static ir_ref lift_mad(struct lifter *lifter)
{
    if (lifter->fuses_mad) {
        const ir_ref a = read_source(lifter, 0);
        const ir_ref b = read_source(lifter, 1);
        return ir_fused_multiply_add(lifter->ir, a, b, read_source(lifter, 2));
    }
    return add_source(lifter, ir_widen(lifter->ir, lift_mul(lifter), lifter->order->width), 2);
}

ALWAYS_INLINE ir_ref lift_dot(struct lifter *lifter, uint32_t width)
{
    const ir_ref a = read_vector(lifter, 0, width);
    return dot(lifter, a, read_vector(lifter, 1, width));
}

static ir_ref lift_dp2add(struct lifter *lifter)
{
    const ir_ref product = lift_dot(lifter, 2);
    return ir_add(lifter->ir, product, read_scalar(lifter, 2));
}

/* lrp: dest = src0 * (src1 - src2) + src2, so FMix takes the sources in reverse order. */
static ir_ref lift_lrp(struct lifter *lifter)
{
    const ir_ref amount = read_source(lifter, 0);
    const ir_ref to = read_source(lifter, 1);
    const ir_ref from = read_source(lifter, 2);
    return interpolate(lifter, from, to, amount);
}

/* slt and sge give 1 or 0. */
static ir_ref lift_set(struct lifter *lifter, enum ir_op op, uint32_t lesser_source)
{
    const ir_ref lesser = read_source(lifter, lesser_source);
    const ir_ref holds = ir_compare(lifter->ir, op, lesser, read_source(lifter, 1 - lesser_source));
    return ir_select(lifter->ir, holds, ir_one(ir_width(holds)), ir_zero(ir_width(holds)));
}

static ir_ref choose_source(struct lifter *lifter, ir_ref condition)
{
    const ir_ref if_true = read_source(lifter, 1);
    return ir_select(lifter->ir, condition, if_true, read_source(lifter, 2));
}

/* cmp: dest = src0 >= 0 ? src1 : src2 */
static ir_ref lift_cmp(struct lifter *lifter)
{
    return choose_source(lifter, is_not_below_zero(lifter, read_source(lifter, 0)));
}

/* cnd: dest = src0 > 0.5 ? src1 : src2 */
static ir_ref lift_cnd(struct lifter *lifter)
{
    const ir_ref tested = read_source(lifter, 0);
    const ir_ref half = ir_floats(lifter->ir, 0.5F, ir_width(tested));
    return choose_source(lifter, ir_compare(lifter->ir, IR_LESS, half, tested));
}

/* _sat makes a result finite by itself. */
static ir_ref finite_result(struct lifter *lifter, ir_ref value)
{
    return lifter->instruction->destination & RESULT_SATURATE ? value : keep_finite(lifter, value);
}

static ir_ref lift_rcp(struct lifter *lifter)
{
    const ir_ref x = read_scalar(lifter, 0);
    const ir_ref root = square_root_if_inverse(lifter, x);
    return root ? root : finite_result(lifter, reciprocal(lifter, x));
}

static ir_ref lift_exp(struct lifter *lifter)
{
    const bool is_modified = source_modifier(lifter->instruction->sources[0]);
    const ir_ref lane = is_modified ? read_scalar(lifter, 0) : read_lanes(lifter, 0).lane[3];
    const ir_ref value = power_if_logarithm(lifter, lane);
    return finite_result(lifter, value ? value : exponential(lifter, ir_scalar(lifter->ir, lane)));
}

static ir_ref lift_pow(struct lifter *lifter)
{
    const ir_ref base = read_scalar(lifter, 0);
    return finite_result(lifter, power(lifter, base, read_scalar(lifter, 1)));
}

/* nrm: the length is that of xyz, and the zero vector gives 0. */
static ir_ref lift_nrm(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref xyz = read_vector(lifter, 0, 3);
    const ir_ref square = dot(lifter, xyz, xyz);
    ir_ref scale = keep_finite(lifter, inverse_root(lifter, square));
    if (lifter->order->mask & MASK_W)
        scale = ir_select(ir, ir_compare(ir, IR_EQUAL, square, IR_ZERO), IR_ZERO, scale);
    return multiply(lifter, read_source(lifter, 0), scale);
}

/* lit: (1, diffuse, specular, 1) from (N.L, N.H, unused, exponent) */
static struct ir_lanes lift_lit(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref x = read_lane(lifter, 0, 0);
    const ir_ref y = read_lane(lifter, 0, 1);
    const ir_ref exponent =
        ir_clamp(ir, read_lane(lifter, 0, 3), -LIT_EXPONENT_LIMIT, LIT_EXPONENT_LIMIT);
    const ir_ref faces_light = ir_compare(ir, IR_LESS, IR_ZERO, x);
    const ir_ref is_lit = ir_combine(ir, IR_AND, faces_light, ir_compare(ir, IR_LESS, IR_ZERO, y));
    const ir_ref highlight = ir_binary(ir, IR_POWER, IR_FLOAT | IR_IS_POSITIVE_FACTS, y, exponent);
    const ir_ref specular = ir_select(ir, is_lit, keep_finite(lifter, highlight), IR_ZERO);
    return (struct ir_lanes){{IR_ONE, ir_max(ir, x, IR_ZERO), specular, IR_ONE}};
}

/* dst: (1, a.y * b.y, a.z, b.w) */
static struct ir_lanes lift_dst(struct lifter *lifter)
{
    const struct ir_lanes a = read_lanes(lifter, 0);
    const struct ir_lanes b = read_lanes(lifter, 1);
    const ir_ref a_y = ir_scalar(lifter->ir, a.lane[1]);
    const ir_ref product = multiply(lifter, a_y, ir_scalar(lifter->ir, b.lane[1]));
    return (struct ir_lanes){{IR_ONE, product, a.lane[2], b.lane[3]}};
}

/* expp in vs_1_1: (2^floor(v), fraction of v, 2^v, 1). Later it is exp. */
static struct ir_lanes lift_expp(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref v = read_scalar(lifter, 0);
    const ir_ref full = keep_finite(lifter, exponential(lifter, v));
    if (lifter->profile > VS_1_1)
        return ir_repeat(full);
    const ir_ref whole = keep_finite(lifter, exponential(lifter, ir_apply(ir, IR_FLOOR, v)));
    return (struct ir_lanes){{whole, ir_apply(ir, IR_FRACTION, v), full, IR_ONE}};
}

static struct ir_lanes lift_sincos(struct lifter *lifter)
{
    const ir_ref angle = read_scalar(lifter, 0);
    const ir_ref cosine = ir_apply(lifter->ir, IR_COS, angle);
    return (struct ir_lanes){{cosine, ir_apply(lifter->ir, IR_SIN, angle), IR_ZERO, IR_ZERO}};
}

static struct ir_lanes lift_crs(struct lifter *lifter)
{
    const ir_ref a = read_vector(lifter, 0, 3);
    return ir_lanes_of(lifter->ir, cross(lifter, a, read_vector(lifter, 1, 3)));
}

/* The matrix's rows are the registers from src1 on. */
static void lift_matrix(struct lifter *lifter, uint32_t width, uint32_t row_count)
{
    const ir_ref vector = read_vector(lifter, 0, width);
    struct ir_lanes result = ir_repeat(IR_ZERO);
    for (uint32_t row = 0; row < row_count; row++)
        if (lifter->order->mask >> row & 1)
            result.lane[row] = dot(lifter, vector, read_row(lifter, 1, row, width));
    write_lanes(lifter, result, (1U << row_count) - 1);
}

/* Without a modifier, a move only renames lanes. */
static void lift_mov(struct lifter *lifter)
{
    if (source_modifier(lifter->instruction->sources[0]) || !lifter->is_plain_result)
        write_result(lifter, read_factor(lifter, 0));
    else
        rename_source(lifter);
}

static void lift_setp(struct lifter *lifter)
{
    aim_at_any_destination(lifter);
    write_changed_result(lifter, read_comparison(lifter, lifter->order));
}

/* Gives the result, or writes it and gives 0. */
ALWAYS_INLINE ir_ref lift_operation(struct lifter *lifter, enum opcode opcode)
{
    struct ir *ir = lifter->ir;
    switch (opcode) {
    case OP_ADD:
        return lift_add(lifter);
    case OP_SUB:
        return lift_binary(lifter, ir_subtract);
    case OP_MIN:
        return lift_binary(lifter, ir_min);
    case OP_MAX:
        return lift_binary(lifter, ir_max);
    case OP_MUL:
        return lift_mul(lifter);
    case OP_MAD:
        return lift_mad(lifter);
    case OP_DP3:
        return lift_dot(lifter, 3);
    case OP_DP4:
        return lift_dot(lifter, 4);
    case OP_DP2ADD:
        return lift_dp2add(lifter);
    case OP_LRP:
        return lift_lrp(lifter);
    case OP_SLT:
        return lift_set(lifter, IR_LESS, 0);
    case OP_SGE:
        return lift_set(lifter, IR_LESS_EQUAL, 1);
    case OP_CMP:
        return lift_cmp(lifter);
    case OP_CND:
        return lift_cnd(lifter);
    case OP_SETP:
        lift_setp(lifter);
        break;
    case OP_ABS:
        return ir_abs(ir, read_factor(lifter, 0));
    case OP_FRC:
        return ir_apply(ir, IR_FRACTION, read_factor(lifter, 0));
    case OP_SGN:
        return ir_apply(ir, IR_SIGN, read_factor(lifter, 0));
    case OP_RCP:
        return lift_rcp(lifter);
    case OP_RSQ:
        return finite_result(lifter, inverse_root(lifter, read_scalar(lifter, 0)));
    case OP_EXP:
        return lift_exp(lifter);
    case OP_LOG:
    case OP_LOGP:
        return logarithm(lifter, read_scalar(lifter, 0));
    case OP_POW:
        return lift_pow(lifter);
    case OP_NRM:
        return lift_nrm(lifter);
    case OP_DSX:
        return lift_derivative(lifter, IR_DDX);
    case OP_DSY:
        return lift_derivative(lifter, IR_DDY);
    case OP_MOV:
    case OP_MOVA:
        lift_mov(lifter);
        break;
    case OP_LIT:
        write_lanes(lifter, lift_lit(lifter), MASK_ALL);
        break;
    case OP_DST:
        write_lanes(lifter, lift_dst(lifter), MASK_ALL);
        break;
    case OP_EXPP:
        write_lanes(lifter, lift_expp(lifter), MASK_ALL);
        break;
    case OP_SINCOS:
        write_lanes(lifter, lift_sincos(lifter), MASK_XY);
        break;
    case OP_CRS:
        write_lanes(lifter, lift_crs(lifter), MASK_XYZ);
        break;
    case OP_M4X4:
        lift_matrix(lifter, 4, 4);
        break;
    case OP_M4X3:
        lift_matrix(lifter, 4, 3);
        break;
    case OP_M3X4:
        lift_matrix(lifter, 3, 4);
        break;
    case OP_M3X3:
        lift_matrix(lifter, 3, 3);
        break;
    case OP_M3X2:
        lift_matrix(lifter, 3, 2);
        break;
    default:
        lift_ps_1_x(lifter);
    }
    return 0;
}

const struct instruction *lift_arithmetic(struct lifter *lifter, const struct instruction *next,
                                          const struct instruction *end)
{
    do {
        lifter->instruction = next;
        aim_at_destination(lifter, next);
        const ir_ref result = lift_operation(lifter, next->opcode);
        if (result)
            write_result(lifter, result);
    } while (++next != end && is_arithmetic(next));
    return next;
}
