/* The fixed pixel stage: the cascade of texture stages, and the specular sum. */
#include "fixed/generator.h"
#include "lift/inputs.h"
#include "lift/outputs.h"
#include "lift/registers.h"
#include "lift/sampling.h"
#include "lift/state.h"

/* What one stage leaves to the next. */
enum { CURRENT_COLOR, TEMP_COLOR, LAST_TEXEL, CASCADE_VALUE_COUNT };

struct cascade {
    struct generator *generator;
    struct lifter *lifter;
    struct ir *ir;
    struct repetition stages;
    ir_ref values[CASCADE_VALUE_COUNT];
};

static ir_ref interpolated_color(const struct cascade *cascade, uint32_t index)
{
    return ir_gather(cascade->ir, read_slot(cascade->lifter, SLOT_INPUT + index), 4);
}

/* The bump map's offset comes after the division, and has the matrix of its own stage. */
static ir_ref sample_for_stage(const struct cascade *cascade, uint32_t stage,
                               struct switches fields)
{
    enum { PLACE, DIVISOR };
    struct lifter *lifter = cascade->lifter;
    struct ir *ir = cascade->ir;
    const ir_ref bump_map = cascade->values[LAST_TEXEL];
    const struct ir_lanes *given = read_slot(lifter, SLOT_TEXCOORD + stage);
    const ir_ref divisor = projection_divisor(lifter, stage, given->lane[3]);
    ir_ref at[2] = {ir_gather(ir, given, 4), divisor ? divisor : IR_ONE};
    struct ir_guard guard;
    if (stage && ir_begin_guard(&guard, ir, field_is_set(ir, fields, STAGE_FOLLOWS_BUMP), at, 2)) {
        if (divisor)
            at[PLACE] = divide_coordinates(lifter, at[PLACE], divisor);
        struct ir_lanes lanes = ir_lanes_of(ir, at[PLACE]);
        const ir_ref uv = ir_gather(ir, &lanes, 2);
        const ir_ref du = ir_extract(ir, bump_map, 0);
        const ir_ref moved = bump(lifter, stage - 1, uv, du, ir_extract(ir, bump_map, 1));
        lanes.lane[0] = ir_lane(ir, moved, 0);
        lanes.lane[1] = ir_lane(ir, moved, 1);
        at[PLACE] = ir_gather(ir, &lanes, 4);
        at[DIVISOR] = IR_ONE;
        ir_end_guard(&guard);
    }
    const struct sample sample = {.sampler = stage,
                                  .coordinates = ir_lanes_of(ir, at[PLACE]),
                                  .divisor = at[DIVISOR] == IR_ONE ? 0 : at[DIVISOR]};
    ir_ref texel = sample_texture(lifter, &sample);
    if (stage &&
        ir_begin_guard(&guard, ir, field_is_set(ir, fields, STAGE_FOLLOWS_LUMINANCE), &texel, 1)) {
        texel =
            multiply(lifter, texel, bump_luminance(lifter, stage - 1, ir_extract(ir, bump_map, 2)));
        ir_end_guard(&guard);
    }
    return texel;
}

/* A stage that does not sample sees an unbound texture's (0, 0, 0, 1). */
static ir_ref texel_of_stage(const struct cascade *cascade, struct switches fields)
{
    struct ir *ir = cascade->ir;
    ir_ref texel = with_fourth_lane(ir, ir_zero(3), IR_ONE);
    struct ir_guard samples;
    if (!ir_begin_guard(&samples, ir, field_is_set(ir, fields, STAGE_SAMPLES), &texel, 1))
        return texel;
    for (uint32_t stage = 0; stage < FIXED_STAGE_COUNT; stage++) {
        struct ir_guard guard;
        if (ir_begin_guard(&guard, ir,
                           field_is(ir, cascade->stages.number, CASCADE_STAGE_COUNT, stage), &texel,
                           1)) {
            texel = sample_for_stage(cascade, stage, fields);
            ir_end_guard(&guard);
        }
    }
    ir_end_guard(&samples);
    return texel;
}

static ir_ref source_color(const struct cascade *cascade, uint32_t source)
{
    const ir_ref *values = cascade->values;
    switch (source) {
    case D3DTA_DIFFUSE:
        return interpolated_color(cascade, 0);
    case D3DTA_SPECULAR:
        return interpolated_color(cascade, 1);
    case D3DTA_CURRENT:
        return values[CURRENT_COLOR];
    case D3DTA_TEMP:
        return values[TEMP_COLOR];
    case D3DTA_TEXTURE:
        return values[LAST_TEXEL];
    case D3DTA_TFACTOR:
        return block_floats(cascade->generator, FLOAT_IN(pixel_block, factor), 4);
    case D3DTA_CONSTANT:
        return item_floats(cascade->generator, &cascade->stages, FLOAT_IN(block_stage, constant),
                           4);
    default:
        return multiply(cascade->lifter, values[CURRENT_COLOR], values[LAST_TEXEL]);
    }
}

static ir_ref operand_color(const struct cascade *cascade, struct switches operation,
                            uint32_t number)
{
    struct ir *ir = cascade->ir;
    const uint32_t shift = number * OPERAND_BITS;
    ir_ref color = 0;
    for (uint32_t source = 0; source < SOURCE_COUNT; source++) {
        const ir_ref is_named = field_is(ir, operation, (uint32_t)OPERAND_SOURCE << shift, source);
        if (is_named != IR_FALSE)
            color = pick_by(ir, color ? is_named : IR_TRUE, source_color(cascade, source), color);
    }
    const ir_ref is_alpha = field_is_set(ir, operation, (uint32_t)OPERAND_IS_ALPHA << shift);
    if (is_alpha != IR_FALSE)
        color = pick_by(ir, is_alpha, ir_spread(ir, ir_lane(ir, color, 3), 4), color);
    const ir_ref is_complement =
        field_is_set(ir, operation, (uint32_t)OPERAND_IS_COMPLEMENT << shift);
    if (is_complement != IR_FALSE)
        color = pick_by(ir, is_complement, ir_subtract(ir, ir_one(4), color), color);
    return color;
}

static ir_ref less_a_half(struct ir *ir, ir_ref value)
{
    return ir_subtract(ir, value, ir_floats(ir, 0.5F, ir_width(value)));
}

static ir_ref apply_formula(struct lifter *lifter, enum formula formula, ir_ref x, ir_ref y,
                            ir_ref z)
{
    struct ir *ir = lifter->ir;
    switch (formula) {
    case FORMULA_LERP:
        return interpolate(lifter, z, y, x);
    case FORMULA_PRODUCT_SUM:
        return multiply_add(lifter, y, z, x);
    case FORMULA_DIFFERENCE:
        return ir_subtract(ir, x, y);
    case FORMULA_PRODUCT:
        return multiply(lifter, x, y);
    case FORMULA_SUM:
        return ir_add(ir, x, y);
    case FORMULA_SIGNED_SUM:
        return less_a_half(ir, ir_add(ir, x, y));
    case FORMULA_DOT:
        x = less_a_half(ir, first_lanes(ir, x, 3));
        return ir_widen(ir, dot(lifter, x, less_a_half(ir, first_lanes(ir, y, 3))), 4);
    default:
        return x;
    }
}

/* Gives all four lanes, so that equal operations on colour and alpha are one. */
static ir_ref operate(const struct cascade *cascade, struct switches operation)
{
    struct ir *ir = cascade->ir;
    const ir_ref x = operand_color(cascade, operation, 0);
    ir_ref result = x;
    struct ir_guard guard;
    if (!ir_begin_guard(&guard, ir, field_is_not(ir, operation, OPERATION_FORMULA, FORMULA_X),
                        &result, 1))
        return result;
    const ir_ref y = operand_color(cascade, operation, 1);
    const ir_ref z = operand_color(cascade, operation, 2);
    for (enum formula formula = FORMULA_LERP; formula < FORMULA_COUNT; formula++) {
        struct ir_guard named;
        if (ir_begin_guard(&named, ir, field_is(ir, operation, OPERATION_FORMULA, formula), &result,
                           1)) {
            result = apply_formula(cascade->lifter, formula, x, y, z);
            ir_end_guard(&named);
        }
    }
    const ir_ref doubles_twice = field_exceeds(ir, operation, OPERATION_DOUBLINGS, 1);
    const ir_ref two = ir_float(ir, 2);
    const ir_ref scale = pick_by(ir, doubles_twice, ir_float(ir, 4), two);
    const ir_ref scaled = ir_multiply(
        ir, result, pick_by(ir, field_is_set(ir, operation, OPERATION_DOUBLINGS), scale, IR_ONE));
    const ir_ref is_lerp = field_is(ir, operation, OPERATION_FORMULA, FORMULA_LERP);
    result = pick_by(ir, is_lerp, result, ir_saturate(ir, scaled));
    ir_end_guard(&guard);
    return result;
}

static void run_stage(struct cascade *cascade)
{
    struct generator *generator = cascade->generator;
    struct ir *ir = cascade->ir;
    const struct repetition *stages = &cascade->stages;
    const struct stage_key *key = &generator->key.pixel.stages[stages->number.known];
    const struct switches color = read_switches(
        generator, key->color, stages->first + FLOAT_IN(block_stage, color), stages->shift);
    const struct switches alpha = read_switches(
        generator, key->alpha, stages->first + FLOAT_IN(block_stage, alpha), stages->shift);
    ir_ref *values = cascade->values;
    values[LAST_TEXEL] = texel_of_stage(cascade, color);
    const ir_ref rgb = operate(cascade, color);
    const ir_ref result = with_fourth_lane(ir, rgb, ir_lane(ir, operate(cascade, alpha), 3));
    const ir_ref to_temp = field_is_set(ir, color, STAGE_WRITES_TEMP);
    values[CURRENT_COLOR] = pick_by(ir, to_temp, values[CURRENT_COLOR], result);
    values[TEMP_COLOR] = pick_by(ir, to_temp, result, values[TEMP_COLOR]);
}

void generate_pixels(struct generator *generator)
{
    struct ir *ir = generator->ir;
    const struct switches fields =
        read_switches(generator, generator->key.pixel.cascade, FLOAT_IN(pixel_block, cascade), 0);
    struct cascade cascade = {
        .generator = generator,
        .lifter = generator->lifter,
        .ir = ir,
        .stages = {.word = fields,
                   .count_field = CASCADE_STAGE_COUNT,
                   .first = FLOAT_IN(pixel_block, stages),
                   .item_size = sizeof(struct block_stage),
                   .values = cascade.values,
                   .value_count = CASCADE_VALUE_COUNT},
    };
    cascade.values[CURRENT_COLOR] = interpolated_color(&cascade, 0);
    cascade.values[TEMP_COLOR] = cascade.values[LAST_TEXEL] = ir_zero(4);
    while (next_item(ir, &cascade.stages))
        run_stage(&cascade);

    ir_ref color = cascade.values[CURRENT_COLOR];
    const ir_ref adds_specular = field_is_set(ir, fields, CASCADE_ADDS_SPECULAR);
    if (adds_specular != IR_FALSE) {
        const ir_ref specular = with_fourth_lane(ir, interpolated_color(&cascade, 1), IR_ZERO);
        color = pick_by(ir, adds_specular, ir_add(ir, color, specular), color);
    }
    const ir_ref has_lost_depth = field_is_set(ir, fields, CASCADE_TAKES_LOST_DEPTH);
    if (has_lost_depth != IR_FALSE) {
        const ir_ref fog = read_varying(cascade.lifter, SEMANTIC_FOG, MASK_X | MASK_Y, false);
        cascade.lifter->tables.lost_depth =
            pick_by(ir, has_lost_depth, ir_extract(ir, fog, 1), IR_ZERO);
    }
    store_value(cascade.lifter, SLOT_OUTPUT, &lane_orders[MASK_ALL], color);
    write_pixel_outputs(cascade.lifter);
}
