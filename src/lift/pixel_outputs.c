#include "lift/inputs.h"
#include "lift/listing.h"
#include "lift/outputs.h"
#include "lift/registers.h"
#include "lift/state.h"

#define LOG2_OF_E 1.44269504F

/* D3DCMPFUNC */
enum alpha_function {
    ALPHA_NEVER = 1,
    ALPHA_LESS,
    ALPHA_EQUAL,
    ALPHA_LESS_EQUAL,
    ALPHA_GREATER,
    ALPHA_NOT_EQUAL,
    ALPHA_GREATER_EQUAL,
};

/* Gives `value` where the integer `selector` is `wanted`, else `otherwise`. */
static ir_ref in_case(struct ir *ir, ir_ref selector, uint32_t wanted, ir_ref value,
                      ir_ref otherwise)
{
    return ir_select(ir, ir_is(ir, selector, wanted), value, otherwise);
}

/* The steps from 0 to 1 in which alpha is compared. */
static ir_ref alpha_steps(struct ir *ir, ir_ref precision)
{
    ir_ref steps = ir_float(ir, UINT8_MAX);
    steps = in_case(ir, precision, DX9SPV_ALPHA_10_BITS, ir_float(ir, 1023), steps);
    steps = in_case(ir, precision, DX9SPV_ALPHA_15_BITS, ir_float(ir, INT16_MAX), steps);
    return in_case(ir, precision, DX9SPV_ALPHA_16_BITS, ir_float(ir, UINT16_MAX), steps);
}

static ir_ref passes_alpha_test(struct lifter *lifter, ir_ref alpha)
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

    const ir_ref function = state_int(lifter, DX9SPV_STATE_ALPHA_TEST, STATE_WORD(alpha_function));
    ir_ref passes = ir_apply(ir, IR_NOT, ir_is(ir, function, ALPHA_NEVER));
    passes = in_case(ir, function, ALPHA_LESS, ir_compare(ir, IR_LESS, a, b), passes);
    passes = in_case(ir, function, ALPHA_EQUAL, ir_compare(ir, IR_EQUAL, a, b), passes);
    passes = in_case(ir, function, ALPHA_LESS_EQUAL, ir_compare(ir, IR_LESS_EQUAL, a, b), passes);
    passes = in_case(ir, function, ALPHA_GREATER, ir_compare(ir, IR_LESS, b, a), passes);
    passes = in_case(ir, function, ALPHA_NOT_EQUAL, ir_compare(ir, IR_NOT_EQUAL, a, b), passes);
    return in_case(ir, function, ALPHA_GREATER_EQUAL, ir_compare(ir, IR_LESS_EQUAL, b, a), passes);
}

static ir_ref fog_distance(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref position =
        read_builtin(lifter, IR_BUILTIN_FRAGMENT_POSITION, ir_type_of(IR_FLOAT, 4));
    const ir_ref z = ir_extract(ir, position, 2);
    const ir_ref w = ir_combine(ir, IR_DIVIDE, IR_ONE, ir_extract(ir, position, 3));
    return ir_select(
        ir, state_has(lifter, DX9SPV_STATE_FOG_MODE, STATE_WORD(fog_uses_w), UINT32_MAX), w, z);
}

/* Where start and end meet, it is a step. */
static ir_ref linear_fog(struct lifter *lifter, ir_ref distance)
{
    struct ir *ir = lifter->ir;
    const ir_ref start = state_float(lifter, DX9SPV_STATE_FOG_VALUES, STATE_WORD(fog_start));
    const ir_ref end = state_float(lifter, DX9SPV_STATE_FOG_VALUES, STATE_WORD(fog_end));
    const ir_ref left = ir_subtract(ir, end, distance);
    const ir_ref slope = ir_combine(ir, IR_DIVIDE, left, ir_subtract(ir, end, start));
    const ir_ref step = ir_select(ir, ir_compare(ir, IR_LESS, end, distance), IR_ZERO, IR_ONE);
    return ir_select(ir, ir_compare(ir, IR_EQUAL, start, end), step, slope);
}

ir_ref natural_decay(struct ir *ir, ir_ref x)
{
    return ir_apply(ir, IR_EXP2, ir_multiply(ir, x, ir_float(ir, -LOG2_OF_E)));
}

/* 1 is clear. A NaN becomes 1, as the min comes first. */
static ir_ref fog_factor(struct lifter *lifter, ir_ref mode)
{
    struct ir *ir = lifter->ir;
    const ir_ref distance = fog_distance(lifter);
    const ir_ref depth = ir_multiply(
        ir, distance, state_float(lifter, DX9SPV_STATE_FOG_VALUES, STATE_WORD(fog_density)));
    ir_ref factor = linear_fog(lifter, distance);
    factor = in_case(ir, mode, DX9SPV_FOG_EXP, natural_decay(ir, depth), factor);
    factor = in_case(ir, mode, DX9SPV_FOG_EXP2, natural_decay(ir, ir_multiply(ir, depth, depth)),
                     factor);
    const ir_ref from_vertex = ir_extract(ir, read_varying(lifter, SEMANTIC_FOG, MASK_X, false), 0);
    factor = in_case(ir, mode, DX9SPV_FOG_VERTEX, from_vertex, factor);
    return ir_max(ir, ir_min(ir, factor, IR_ONE), IR_ZERO);
}

static void apply_fog(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref mode = state_int(lifter, DX9SPV_STATE_FOG_MODE, STATE_WORD(fog_mode));
    const ir_ref factor = ir_widen(ir, fog_factor(lifter, mode), 3);
    const ir_ref color = ir_gather(ir, &lifter->slots[SLOT_OUTPUT], 3);
    const ir_ref fog = state_floats(lifter, DX9SPV_STATE_FOG_VALUES, STATE_WORD(fog_color), 3);
    const ir_ref fogged = in_case(ir, mode, DX9SPV_FOG_OFF, color, ir_mix(ir, fog, color, factor));
    store_value(lifter, SLOT_OUTPUT, &lane_orders[MASK_XYZ], fogged);
}

static ir_ref is_clipped(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const ir_ref position = read_varying(lifter, SEMANTIC_POSITION, MASK_ALL, false);
    ir_ref is_outside = IR_FALSE;
    for (uint32_t plane = 0; plane < DX9SPV_CLIP_PLANE_COUNT; plane++) {
        const ir_ref distance = clip_distance(lifter, position, plane);
        is_outside = ir_combine(ir, IR_OR, is_outside, ir_compare(ir, IR_LESS, distance, IR_ZERO));
    }
    return is_outside;
}

void discard_if(struct lifter *lifter, ir_ref condition)
{
    lifter->tables.usage.flags |= condition == IR_FALSE ? 0 : DX9SPV_MODULE_DISCARDS;
    if (has_feature(lifter, DX9SPV_FEATURE_DEMOTE)) {
        ir_discard_if(lifter->ir, IR_DEMOTE, condition);
        return;
    }
    const ir_ref killed =
        ir_combine(lifter->ir, IR_OR, lifter->slots[SLOT_KILLED].lane[0], condition);
    store_value(lifter, SLOT_KILLED, &lane_orders[MASK_X], killed);
}

/* Fog, the alpha test and clipping. */
static void apply_pixel_state(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const dx9spv_state *baked = baked_state(lifter);
    uint32_t *kinds = &lifter->tables.usage.state;
    if (!has_feature(lifter, DX9SPV_FEATURE_CLIP_DISTANCE)) {
        *kinds |= DX9SPV_STATE_CLIP_PLANES;
        if (depends_on(lifter, DX9SPV_STATE_CLIP_ENABLE, baked->clip_plane_mask & ALL_CLIP_PLANES))
            discard_if(lifter, is_clipped(lifter));
    }
    if (!was_written(lifter, SLOT_OUTPUT))
        return;
    *kinds |= DX9SPV_STATE_ALPHA_REFERENCE | (lifter->is_model_3 ? 0 : DX9SPV_STATE_FOG_VALUES);
    if (!lifter->is_model_3 && depends_on(lifter, DX9SPV_STATE_FOG_MODE, baked->fog_mode))
        apply_fog(lifter);
    if (depends_on(lifter, DX9SPV_STATE_ALPHA_TEST, baked->alpha_function)) {
        const ir_ref alpha = ir_scalar(ir, lifter->slots[SLOT_OUTPUT].lane[3]);
        discard_if(lifter, ir_apply(ir, IR_NOT, passes_alpha_test(lifter, alpha)));
    }
}

void write_pixel_outputs(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    struct shader_usage *usage = &lifter->tables.usage;
    if (lifter->is_ps_1_x) {
        lifter->slots[SLOT_OUTPUT] = lifter->slots[SLOT_TEMP];
        lifter->written |= UINT64_C(1) << SLOT_OUTPUT;
    }
    begin_part(lifter, PART_STATE);
    apply_pixel_state(lifter);
    begin_part(lifter, PART_OUTPUTS);
    ir_discard_if(ir, IR_KILL, lifter->slots[SLOT_KILLED].lane[0]);
    usage->render_target_mask = lifter->written >> SLOT_OUTPUT & ((1U << RENDER_TARGET_COUNT) - 1);
    for (uint32_t left = usage->render_target_mask; left; left &= left - 1) {
        const uint32_t i = lowest_bit(left);
        write_located_output(ir, i, SEMANTIC_COLOR + i, MASK_ALL,
                             ir_gather(ir, &lifter->slots[SLOT_OUTPUT + i], 4));
    }
    if (was_written(lifter, SLOT_DEPTH)) {
        const ir_ref depth = ir_saturate(ir, ir_scalar(ir, lifter->slots[SLOT_DEPTH].lane[0]));
        ir_output(ir, depth)->io.builtin = IR_BUILTIN_DEPTH;
        usage->flags |= DX9SPV_MODULE_WRITES_DEPTH;
    }
}
