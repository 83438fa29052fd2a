#include "lift/state.h"

#include "lift/float_rules.h"

static uint32_t baked_word(const struct lifter *lifter, uint32_t word)
{
    return word_of_state(baked_state(lifter), word);
}

static ir_ref specialized_word(struct lifter *lifter, uint32_t word)
{
    struct ir_variable *constant = ir_declare(lifter->ir, IR_STORAGE_SPECIALIZATION, IR_INT);
    constant->specialization.id = lifter->options->first_specialization_id + word;
    constant->specialization.default_bits = baked_word(lifter, word);
    return constant->node;
}

static ir_ref state_block(struct lifter *lifter)
{
    if (!lifter->tables.state_block) {
        struct ir_variable *block = ir_declare(lifter->ir, IR_STORAGE_BLOCK, IR_NO_TYPE);
        block->tag = DX9SPV_CONTENT_STATE;
        block->block.binding = to_ir_binding(lifter->options->layout->state, 0);
        block->block.int_count = sizeof(dx9spv_state) / IR_ELEMENT_SIZE;
        lifter->tables.state_block = block->node;
    }
    return lifter->tables.state_block;
}

/* The four integers of the uniform block that `word` is among. */
static ir_ref uniform_element(struct lifter *lifter, uint32_t word)
{
    return ir_load(lifter->ir, state_block(lifter), IR_INT, word / 4);
}

/* At the entry, so that it serves every branch. */
static ir_ref uniform_word(struct lifter *lifter, uint32_t word)
{
    const uint32_t place = ir_begin_hoisting(lifter->ir);
    const ir_ref value = ir_extract(lifter->ir, uniform_element(lifter, word), word % 4);
    ir_end_hoisting(lifter->ir, place);
    return value;
}

ir_ref state_int(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word)
{
    if (!(lifter->dynamic_state & kind))
        return ir_int(lifter->ir, baked_word(lifter, word));
    if (!has_bit(lifter->tables.known_words, word)) {
        set_bit(lifter->tables.known_words, word);
        lifter->state_words[word] =
            is_uniform(lifter, kind) ? uniform_word(lifter, word) : specialized_word(lifter, word);
    }
    return lifter->state_words[word];
}

static ir_ref float_lane(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word)
{
    struct ir *ir = lifter->ir;
    if (lifter->options->uniform_state & kind)
        return ir_lane(ir,
                       ir_convert(ir, IR_BITS_TO_FLOAT, IR_FLOAT, uniform_element(lifter, word)),
                       word % 4);
    if (lifter->options->specialized_state & kind)
        return ir_convert(ir, IR_BITS_TO_FLOAT, IR_FLOAT, state_int(lifter, kind, word));
    return ir_float_from_bits(ir, baked_word(lifter, word));
}

ir_ref state_floats(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word, uint32_t width)
{
    struct ir_lanes lanes = {{0}};
    for (uint32_t i = 0; i < width; i++)
        lanes.lane[i] = float_lane(lifter, kind, word + i);
    return ir_gather(lifter->ir, &lanes, width);
}

ir_ref indexed_state_floats(struct lifter *lifter, ir_ref element)
{
    const ir_ref words = ir_load_indexed_ints(lifter->ir, state_block(lifter), element);
    return ir_convert(lifter->ir, IR_BITS_TO_FLOAT, IR_FLOAT, words);
}

ir_ref state_float_or_one(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word)
{
    const ir_ref value = state_float(lifter, kind, word);
    return ir_select(lifter->ir, ir_compare(lifter->ir, IR_EQUAL, value, IR_ZERO), IR_ONE, value);
}

ir_ref projection_divisor(struct lifter *lifter, uint32_t stage, ir_ref w)
{
    lifter->tables.usage.projected_stages |= 1U << stage;
    if (!depends_on(lifter, DX9SPV_STATE_PROJECTION,
                    baked_state(lifter)->projected_mask >> stage & 1))
        return 0;
    const ir_ref is_projected =
        state_has(lifter, DX9SPV_STATE_PROJECTION, STATE_WORD(projected_mask), 1U << stage);
    return ir_select(lifter->ir, is_projected, ir_scalar(lifter->ir, w), IR_ONE);
}

ir_ref bump(struct lifter *lifter, uint32_t stage, ir_ref uv, ir_ref du, ir_ref dv)
{
    lifter->tables.usage.state |= DX9SPV_STATE_BUMP;
    lifter->tables.usage.bump_stages |= 1U << stage;
    const uint32_t word = STATE_WORD(bump_matrices) + 4 * stage;
    uv = multiply_add(lifter, state_floats(lifter, DX9SPV_STATE_BUMP, word, 2), du, uv);
    return multiply_add(lifter, state_floats(lifter, DX9SPV_STATE_BUMP, word + 2, 2), dv, uv);
}

ir_ref bump_luminance(struct lifter *lifter, uint32_t stage, ir_ref blue)
{
    const uint32_t word = STATE_WORD(bump_luminance) + 2 * stage;
    const ir_ref scale = state_float(lifter, DX9SPV_STATE_BUMP, word);
    const ir_ref offset = state_float(lifter, DX9SPV_STATE_BUMP, word + 1);
    return ir_saturate(lifter->ir, multiply_add(lifter, blue, scale, offset));
}
