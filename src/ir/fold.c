/* Evaluates operations on constants, and drops those that do nothing.
 *
 * The output must not depend on the host's C library or on how it treats NaN and denormals, so only
 * exactly rounded operations are evaluated, and only on zeros and normal numbers.
 */
#include "ir/builder.h"
#include "ir/vectors.h"

#include <math.h>

static bool is_zero_or_normal(uint32_t bits)
{
    const uint32_t exponent = bits >> 23 & 0xff;
    return (bits & ~FLOAT_SIGN) == 0 || (exponent != 0 && exponent != 0xff);
}

static float round_to_even(float x)
{
    const float below = floorf(x);
    const float rest = x - below;
    const bool is_odd = floorf(below / 2) * 2 != below;
    return rest > 0.5F || (rest == 0.5F && is_odd) ? below + 1 : below;
}

static bool evaluate_arithmetic(enum ir_op op, float x, float y, float z, float *result)
{
    switch (op) {
    case IR_FLOOR:
        *result = floorf(x);
        return true;
    case IR_ROUND:
        *result = round_to_even(x);
        return true;
    case IR_ADD:
        *result = x + y;
        return true;
    case IR_SUBTRACT:
        *result = x - y;
        return true;
    case IR_MULTIPLY:
    case IR_SCALE:
        *result = x * y;
        return *result != 0 || x == 0 || y == 0;
    case IR_DIVIDE:
        *result = y != 0 ? x / y : 0;
        return *result != 0;
    case IR_MIN:
        *result = x < y ? x : y;
        return true;
    case IR_MAX:
        *result = x > y ? x : y;
        return true;
    case IR_CLAMP:
        *result = x > y ? x : y;
        *result = *result < z ? *result : z;
        return true;
    case IR_DDX:
    case IR_DDY:
        *result = 0;
        return true;
    default:
        return false;
    }
}

static bool evaluate_floats(enum ir_op op, const uint32_t in[3], uint32_t *result)
{
    if (!is_zero_or_normal(in[0]) || !is_zero_or_normal(in[1]) || !is_zero_or_normal(in[2]))
        return false;
    const float x = float_from_bits(in[0]);
    const float y = float_from_bits(in[1]);
    float value = 0;
    switch (op) {
    case IR_LESS:
        *result = x < y;
        return true;
    case IR_LESS_EQUAL:
        *result = x <= y;
        return true;
    case IR_EQUAL:
        *result = x == y;
        return true;
    case IR_NOT_EQUAL:
        *result = x != y;
        return true;
    case IR_FLOAT_TO_INT:
        if (fabsf(x) >= (float)INT32_MAX)
            return false;
        *result = (uint32_t)(int32_t)x;
        return true;
    default:
        if (!evaluate_arithmetic(op, x, y, float_from_bits(in[2]), &value))
            return false;
        *result = float_bits(value);
        return is_zero_or_normal(*result);
    }
}

static bool evaluate_lane(enum ir_op op, const uint32_t in[3], uint32_t *result)
{
    switch (op) {
    case IR_NEGATE:
        *result = in[0] ^ FLOAT_SIGN;
        return true;
    case IR_ABS:
        *result = in[0] & ~FLOAT_SIGN;
        return true;
    case IR_INT_EQUAL:
        *result = in[0] == in[1];
        return true;
    case IR_INT_NOT_EQUAL:
        *result = in[0] != in[1];
        return true;
    case IR_UNSIGNED_LESS:
        *result = in[0] < in[1];
        return true;
    case IR_NOT:
        *result = !in[0];
        return true;
    case IR_AND:
    case IR_INT_AND:
        *result = in[0] & in[1];
        return true;
    case IR_OR:
        *result = in[0] | in[1];
        return true;
    case IR_INT_ADD:
        *result = in[0] + in[1];
        return true;
    case IR_UNSIGNED_MIN:
        *result = in[0] < in[1] ? in[0] : in[1];
        return true;
    case IR_INT_TO_FLOAT:
        *result = float_bits((float)(int32_t)in[0]);
        return true;
    default:
        return evaluate_floats(op, in, result);
    }
}

static ir_ref constant_of_kind(struct ir *ir, uint32_t kind, uint32_t bits)
{
    if (kind == IR_BOOL)
        return bits ? IR_TRUE : IR_FALSE;
    if (kind == IR_INT)
        return ir_int(ir, bits);
    /* Drivers drop the abs of a value that they know to be zero, and rsq of -0 is negative. */
    return bits == FLOAT_SIGN ? IR_ZERO : ir_float_from_bits(ir, bits);
}

static ir_ref evaluate(struct ir *ir, enum ir_op op, uint32_t type, const ir_ref operands[3])
{
    const uint32_t width = ir_width(type);
    uint32_t results[4];
    for (uint32_t lane = 0; lane < width; lane++) {
        uint32_t in[3];
        for (uint32_t i = 0; i < 3; i++)
            in[i] = ir_constant_bits(ir, operands[i], lane);
        if (!evaluate_lane(op, in, &results[lane]))
            return 0;
    }
    struct ir_lanes lanes = {{0}};
    for (uint32_t lane = 0; lane < width; lane++)
        lanes.lane[lane] = constant_of_kind(ir, ir_kind(type), results[lane]);
    return ir_gather(ir, &lanes, width);
}

static ir_ref evaluate_any(const struct ir *ir, ir_ref vector)
{
    for (uint32_t lane = 0; lane < ir_width(vector); lane++)
        if (ir_constant_bits(ir, vector, lane))
            return IR_TRUE;
    return IR_FALSE;
}

static bool is_zero(ir_ref ref)
{
    return ref == ir_zero(ir_width(ref));
}

/* `constant` is one operand of an operation whose order does not matter. */
static ir_ref simplify_commutative(struct ir *ir, enum ir_op op, uint32_t type, ir_ref constant,
                                   ir_ref other)
{
    switch (op) {
    case IR_ADD:
        return is_zero(constant) ? other : 0;
    case IR_INT_ADD:
        return constant == IR_INT_ZERO ? other : 0;
    case IR_DOT:
        return is_zero(constant) ? IR_ZERO : 0;
    case IR_MULTIPLY:
    case IR_SCALE:
        if (is_zero(constant))
            return ir_zero(ir_width(type));
        return constant == ir_one(ir_width(constant)) ? ir_widen(ir, other, ir_width(type)) : 0;
    case IR_AND:
    case IR_OR:
        if (constant != IR_TRUE && constant != IR_FALSE)
            return 0;
        return (constant == IR_TRUE) == (op == IR_AND) ? other : constant;
    default:
        return 0;
    }
}

ir_ref ir_fold(struct ir *ir, enum ir_op op, uint32_t type, ir_ref a, ir_ref b, ir_ref c)
{
    if (op == IR_ANY)
        return evaluate_any(ir, a);
    const ir_ref operands[3] = {a, b ? b : IR_ZERO, c ? c : IR_ZERO};
    if (operands[0] & operands[1] & operands[2] & IR_IS_CONSTANT) {
        const ir_ref value = evaluate(ir, op, type, operands);
        if (value || !b)
            return value;
    }
    if (op == IR_SUBTRACT && is_zero(b))
        return a;
    /* The fixed constants are the first nodes. */
    return a < b ? simplify_commutative(ir, op, type, a, b)
                 : simplify_commutative(ir, op, type, b, a);
}
