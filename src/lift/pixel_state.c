#include "lift/pixel_state.h"

#include "d3d9/numbers.h"
#include "lift/float_rules.h"
#include "lift/inputs.h"
#include "lift/outputs.h"
#include "lift/state.h"

#define LOG2_OF_E 1.44269504F

/* Gives `value` where the integer `selector` is `wanted`, else `otherwise`. */
static ir_ref in_case(struct ir *ir, ir_ref selector, uint32_t wanted, ir_ref value,
                      ir_ref otherwise)
{
    return ir_select(ir, ir_is(ir, selector, wanted), value, otherwise);
}

/* ---- The alpha test ---- */

/* The steps from 0 to 1 in which alpha is compared. */
static ir_ref alpha_steps(struct ir *ir, ir_ref precision)
{
    ir_ref steps = ir_float(ir, UINT8_MAX);
    steps = in_case(ir, precision, DX9SPV_ALPHA_10_BITS, ir_float(ir, 1023), steps);
    steps = in_case(ir, precision, DX9SPV_ALPHA_15_BITS, ir_float(ir, INT16_MAX), steps);
    return in_case(ir, precision, DX9SPV_ALPHA_16_BITS, ir_float(ir, UINT16_MAX), steps);
}

static ir_ref fails_known_function(struct ir *ir, ir_ref function, ir_ref a, ir_ref b)
{
    ir_ref passes = ir_apply(ir, IR_NOT, ir_is(ir, function, D3DCMP_NEVER));
    passes = in_case(ir, function, D3DCMP_LESS, ir_compare(ir, IR_LESS, a, b), passes);
    passes = in_case(ir, function, D3DCMP_EQUAL, ir_compare(ir, IR_EQUAL, a, b), passes);
    passes = in_case(ir, function, D3DCMP_LESSEQUAL, ir_compare(ir, IR_LESS_EQUAL, a, b), passes);
    passes = in_case(ir, function, D3DCMP_GREATER, ir_compare(ir, IR_LESS, b, a), passes);
    passes = in_case(ir, function, D3DCMP_NOTEQUAL, ir_compare(ir, IR_NOT_EQUAL, a, b), passes);
    passes =
        in_case(ir, function, D3DCMP_GREATEREQUAL, ir_compare(ir, IR_LESS_EQUAL, b, a), passes);
    return ir_apply(ir, IR_NOT, passes);
}

/* Less one, a D3DCMPFUNC has a bit for each relation that passes. A NaN needs two of them. */
static ir_ref fails_any_function(struct ir *ir, ir_ref function, ir_ref a, ir_ref b)
{
    ir_ref relation = ir_int(ir, D3DCMP_NOTEQUAL - 1);
    const ir_ref is_less = ir_compare(ir, IR_LESS, a, b);
    relation = ir_select(ir, is_less, ir_int(ir, D3DCMP_LESS - 1), relation);
    const ir_ref is_equal = ir_compare(ir, IR_EQUAL, a, b);
    relation = ir_select(ir, is_equal, ir_int(ir, D3DCMP_EQUAL - 1), relation);
    const ir_ref is_greater = ir_compare(ir, IR_LESS, b, a);
    relation = ir_select(ir, is_greater, ir_int(ir, D3DCMP_GREATER - 1), relation);
    const ir_ref passing = ir_combine(ir, IR_INT_ADD, function, ir_int(ir, UINT32_MAX));
    return ir_compare(ir, IR_INT_NOT_EQUAL, ir_combine(ir, IR_INT_AND, relation, passing),
                      relation);
}

static ir_ref fails_alpha_test(struct lifter *lifter, ir_ref function, ir_ref alpha)
{
    struct ir *ir = lifter->ir;
    const ir_ref precision =
        state_int(lifter, DX9SPV_STATE_ALPHA_TEST, STATE_WORD(alpha_precision));
    const ir_ref steps = alpha_steps(ir, precision);
    /* Only the float formats hold an alpha outside 0 to 1. */
    const ir_ref unrounded = ir_multiply(ir, alpha, steps);
    const ir_ref stored =
        in_case(ir, precision, DX9SPV_ALPHA_15_BITS, alpha, ir_saturate(ir, alpha));
    const ir_ref rounded = ir_apply(ir, IR_ROUND, ir_multiply(ir, stored, steps));
    const ir_ref a = in_case(ir, precision, DX9SPV_ALPHA_UNROUNDED, unrounded, rounded);

    ir_ref b = state_int(lifter, DX9SPV_STATE_ALPHA_REFERENCE, STATE_WORD(alpha_reference));
    b = ir_convert(ir, IR_INT_TO_FLOAT, IR_FLOAT,
                   ir_combine(ir, IR_INT_AND, b, ir_int(ir, UINT8_MAX)));
    b = ir_apply(ir, IR_ROUND,
                 ir_multiply(ir, b, ir_combine(ir, IR_DIVIDE, steps, ir_float(ir, UINT8_MAX))));
    return is_uniform(lifter, DX9SPV_STATE_ALPHA_TEST) ? fails_any_function(ir, function, a, b)
                                                       : fails_known_function(ir, function, a, b);
}

void apply_alpha_test(struct lifter *lifter, ir_ref alpha)
{
    struct ir *ir = lifter->ir;
    const ir_ref function = state_int(lifter, DX9SPV_STATE_ALPHA_TEST, STATE_WORD(alpha_function));
    struct ir_guard guard;
    if (ir_begin_guard(&guard, ir, ir_has_bits(ir, function, UINT32_MAX), NULL, 0)) {
        discard_at_once(lifter, fails_alpha_test(lifter, function, alpha));
        ir_end_guard(&guard);
    }
}

/* ---- Fog ---- */

static ir_ref fog_value(struct lifter *lifter, uint32_t word)
{
    return state_float(lifter, DX9SPV_STATE_FOG_VALUES, word);
}

static ir_ref fog_distance(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref position =
        read_builtin(lifter, IR_BUILTIN_FRAGMENT_POSITION, ir_type_of(IR_FLOAT, 4));
    ir_ref z = ir_extract(ir, position, 2);
    if (lifter->tables.lost_depth)
        z = ir_add(ir, z, ir_multiply(ir, lifter->tables.lost_depth, ir_extract(ir, position, 3)));
    const ir_ref w = ir_combine(ir, IR_DIVIDE, IR_ONE, ir_extract(ir, position, 3));
    return ir_select(
        ir, state_has(lifter, DX9SPV_STATE_FOG_MODE, STATE_WORD(fog_uses_w), UINT32_MAX), w, z);
}

/* Where start and end meet, the huge slope makes it a step. */
static ir_ref linear_fog(struct lifter *lifter, ir_ref distance)
{
    struct ir *ir = lifter->ir;
    const ir_ref start = fog_value(lifter, STATE_WORD(fog_start));
    const ir_ref range = ir_subtract(ir, fog_value(lifter, STATE_WORD(fog_end)), start);
    const ir_ref inverse = reciprocal(lifter, range);
    const ir_ref slope = ir_min(ir, inverse, ir_float(ir, 1e30F));
    return ir_add(ir, ir_multiply(ir, ir_subtract(ir, start, distance), slope), IR_ONE);
}

ir_ref natural_decay(struct ir *ir, ir_ref x)
{
    return ir_apply(ir, IR_EXP2, ir_multiply(ir, x, ir_float(ir, -LOG2_OF_E)));
}

static ir_ref table_fog(struct lifter *lifter, ir_ref mode)
{
    struct ir *ir = lifter->ir;
    const ir_ref distance = fog_distance(lifter);
    const ir_ref depth = ir_multiply(ir, distance, fog_value(lifter, STATE_WORD(fog_density)));
    const ir_ref power = in_case(ir, mode, DX9SPV_FOG_EXP2, ir_multiply(ir, depth, depth), depth);
    const ir_ref decayed = natural_decay(ir, power);
    return in_case(ir, mode, DX9SPV_FOG_LINEAR, linear_fog(lifter, distance), decayed);
}

/* 1 is clear. */
static ir_ref fog_factor(struct lifter *lifter, ir_ref mode)
{
    struct ir *ir = lifter->ir;
    ir_ref factor = ir_extract(ir, read_varying(lifter, SEMANTIC_FOG, MASK_X, false), 0);
    const ir_ref has_table = ir_compare(ir, IR_INT_NOT_EQUAL, mode, ir_int(ir, DX9SPV_FOG_VERTEX));
    struct ir_guard guard;
    if (ir_begin_guard(&guard, ir, has_table, &factor, 1)) {
        factor = table_fog(lifter, mode);
        ir_end_guard(&guard);
    }
    return factor;
}

/* Saturating makes a NaN 0, and so clear. */
ir_ref fogged_color(struct lifter *lifter, ir_ref color)
{
    struct ir *ir = lifter->ir;
    const ir_ref mode = state_int(lifter, DX9SPV_STATE_FOG_MODE, STATE_WORD(fog_mode));
    struct ir_guard guard;
    if (!ir_begin_guard(&guard, ir, ir_has_bits(ir, mode, UINT32_MAX), &color, 1))
        return color;
    const ir_ref amount = ir_saturate(ir, ir_subtract(ir, IR_ONE, fog_factor(lifter, mode)));
    const ir_ref fog = state_floats(lifter, DX9SPV_STATE_FOG_VALUES, STATE_WORD(fog_color), 3);
    color = ir_mix(ir, color, fog, ir_widen(ir, amount, 3));
    ir_end_guard(&guard);
    return color;
}
