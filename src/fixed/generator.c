#include "fixed/generator.h"

#include <float.h>

/* A general module loads where it uses, as most of its code is skipped. */
ir_ref load_block_element(struct generator *generator, uint32_t first, ir_ref shift)
{
    struct ir *ir = generator->ir;
    if (!shift && !generator->is_general)
        return ir_load(ir, generator->block, IR_FLOAT, first / 4);
    const ir_ref element = ir_int(ir, first / 4);
    return ir_load_indexed(ir, generator->block,
                           shift ? ir_combine(ir, IR_INT_ADD, shift, element) : element);
}

ir_ref load_shifted_floats(struct generator *generator, uint32_t first, ir_ref shift,
                           uint32_t width)
{
    const ir_ref element = load_block_element(generator, first, shift);
    struct ir_lanes lanes = ir_repeat(element | first % 4);
    for (uint32_t i = 1; i < width; i++)
        lanes.lane[i] += i;
    return ir_gather_padded(generator->ir, lanes, width);
}

ir_ref times_block_matrix(struct generator *generator, ir_ref vector, uint32_t first,
                          uint32_t count)
{
    struct ir_lanes lanes = {{0}};
    for (uint32_t i = 0; i < count; i++)
        lanes.lane[i] = dot(generator->lifter, vector,
                            block_floats(generator, first + 4 * i, ir_width(vector)));
    return ir_gather(generator->ir, &lanes, count);
}

ir_ref compare_loaded_field(struct ir *ir, enum ir_op op, ir_ref word, uint32_t field,
                            uint32_t value)
{
    const ir_ref masked = ir_combine(ir, IR_INT_AND, word, ir_int(ir, field));
    return ir_compare(ir, op, ir_int(ir, to_field(field, value)), masked);
}

_Static_assert(FIXED_STAGE_COUNT == FIXED_LIGHT_COUNT, "a repetition has one limit");

static bool next_known_item(struct repetition *items, bool is_first)
{
    if (!is_first) {
        items->number.known++;
        items->first += items->item_size / (uint32_t)sizeof(float);
    }
    return items->number.known < (items->word.known & items->count_field) &&
           items->number.known < FIXED_STAGE_COUNT;
}

static void begin_item_loop(struct ir *ir, struct repetition *items)
{
    const ir_ref field =
        ir_combine(ir, IR_INT_AND, items->word.loaded, ir_int(ir, items->count_field));
    const ir_ref count = ir_combine(ir, IR_UNSIGNED_MIN, field, ir_int(ir, FIXED_STAGE_COUNT));
    ir_begin_loop(ir, &items->loop);
    items->number.loaded = ir_loop_phi(ir, &items->loop, IR_INT_ZERO);
    items->shift = ir_loop_phi(ir, &items->loop, IR_INT_ZERO);
    for (uint32_t i = 0; i < items->value_count; i++)
        items->values[i] = items->phis[i] = ir_loop_phi(ir, &items->loop, items->values[i]);
    ir_begin_loop_body(ir, &items->loop,
                       ir_compare(ir, IR_UNSIGNED_LESS, items->number.loaded, count));
}

static void end_item_loop(struct ir *ir, struct repetition *items)
{
    const ir_ref number = ir_combine(ir, IR_INT_ADD, items->number.loaded, ir_int(ir, 1));
    const ir_ref shift =
        ir_combine(ir, IR_INT_ADD, items->shift, ir_int(ir, items->item_size / IR_ELEMENT_SIZE));
    ir_end_loop(ir, &items->loop);
    ir_set_next_value(ir, items->number.loaded, number);
    ir_set_next_value(ir, items->shift, shift);
    for (uint32_t i = 0; i < items->value_count; i++) {
        ir_set_next_value(ir, items->phis[i], items->values[i]);
        items->values[i] = items->phis[i];
    }
}

bool next_item(struct ir *ir, struct repetition *items)
{
    const bool is_first = !items->has_begun;
    items->has_begun = true;
    if (!items->word.loaded)
        return next_known_item(items, is_first);
    (is_first ? begin_item_loop : end_item_loop)(ir, items);
    return is_first;
}

ir_ref over_length(struct generator *generator, ir_ref square)
{
    struct ir *ir = generator->ir;
    return ir_unary(ir, IR_INVERSE_ROOT, IR_FLOAT | IR_RANGE_FACTS,
                    ir_max(ir, square, ir_float(ir, FLT_MIN)));
}

ir_ref normalized_vector(struct generator *generator, ir_ref vector)
{
    const ir_ref square = dot(generator->lifter, vector, vector);
    return ir_multiply(generator->ir, vector, over_length(generator, square));
}
