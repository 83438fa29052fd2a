#include "ir/vectors.h"

struct ir_lanes ir_lanes_of(const struct ir *ir, ir_ref value)
{
    struct ir_lanes lanes;
    for (uint32_t i = 0; i < 4; i++)
        lanes.lane[i] = ir_lane(ir, value, i < ir_width(value) ? i : 0);
    return lanes;
}

enum swizzle_source { FROM_VECTOR, FROM_SCALAR, FROM_CONSTANT };

#define SHAPE(op, operand_count) ((op) << IR_OP_SHIFT | (operand_count) << IR_COUNT_SHIFT)

/* The operation that swizzles each kind of source to each width. A table, as the choice is too
 * irregular for a branch predictor. */
static const uint32_t swizzle_shapes[3][4] = {
    [FROM_VECTOR] = {SHAPE(IR_EXTRACT, 1), SHAPE(IR_SHUFFLE, 2), SHAPE(IR_SHUFFLE, 2),
                     SHAPE(IR_SHUFFLE, 2)},
    [FROM_SCALAR] = {0, SHAPE(IR_CONSTRUCT, 2), SHAPE(IR_CONSTRUCT, 3), SHAPE(IR_CONSTRUCT, 4)},
    [FROM_CONSTANT] = {0, SHAPE(IR_CONSTANT_VECTOR, 2), SHAPE(IR_CONSTANT_VECTOR, 3),
                       SHAPE(IR_CONSTANT_VECTOR, 4)},
};

ir_ref ir_swizzle(struct ir *ir, ir_ref value, uint32_t picks, uint32_t width)
{
    if (value == IR_ZERO || value == IR_ONE)
        return value + (width - 1) * IR_NEXT_WIDTH;
    const bool is_constant = value & IR_IS_CONSTANT;
    const uint32_t source = (uint32_t)(ir_width(value) == 1) + is_constant;
    const uint32_t place = is_constant ? IR_AMONG_CONSTANTS << IR_PLACE_SHIFT : ir->place;
    const uint32_t traits =
        ir_type_of(value & (IR_KIND_BITS | IR_IS_CONSTANT | IR_RANGE_FACTS), width);
    const uint32_t head = swizzle_shapes[source][width - 1] | traits | place;
    return ir_intern(ir, (struct ir_node){head, picks, {value, value, value, value}});
}

/* How many lanes from `first` on belong to one vector. */
static uint32_t run_length(const struct ir_lanes *lanes, uint32_t first, uint32_t width)
{
    uint32_t end = first + 1;
    while (end < width && ir_width(lanes->lane[first]) > 1 &&
           ir_whole(lanes->lane[end]) == ir_whole(lanes->lane[first]))
        end++;
    return end - first;
}

static bool starts_in_order(const ir_ref *lanes, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (lanes[i] != (ir_whole(lanes[0]) | i))
            return false;
    return true;
}

static bool is_whole_value(const ir_ref *lanes, uint32_t count)
{
    return ir_width(lanes[0]) == count && starts_in_order(lanes, count);
}

/* Whether the lanes are whole values, end to end, which is the cheapest thing to put together. */
static bool is_made_of_whole_values(const struct ir_lanes *lanes, uint32_t width)
{
    for (uint32_t i = 0; i < width; i += ir_width(lanes->lane[i])) {
        const uint32_t count = ir_width(lanes->lane[i]);
        if (i + count > width || !starts_in_order(&lanes->lane[i], count))
            return false;
    }
    return true;
}

static ir_ref construct(struct ir *ir, const struct ir_lanes *lanes, uint32_t traits)
{
    struct ir_node node = {0};
    uint32_t count = 0;
    for (uint32_t i = 0, length; i < ir_width(traits); i += length) {
        const ir_ref *run = &lanes->lane[i];
        length = run_length(lanes, i, ir_width(traits));
        uint32_t picks = 0;
        for (uint32_t j = 0; j < length; j++)
            picks |= (run[j] & IR_LANE_BITS) << 8 * j;
        node.operands[count++] =
            is_whole_value(run, length) ? run[0] : ir_swizzle(ir, ir_whole(run[0]), picks, length);
    }
    node.head = ir_head(IR_CONSTRUCT, count, traits) | ir->place;
    return ir_intern(ir, node);
}

/* Gives 0 unless all lanes come from two vectors. */
static ir_ref try_shuffle(struct ir *ir, const struct ir_lanes *lanes, uint32_t traits)
{
    const ir_ref first = ir_whole(lanes->lane[0]);
    ir_ref second = 0;
    uint32_t picks = 0;
    for (uint32_t i = 0; i < ir_width(traits); i++) {
        const ir_ref value = ir_whole(lanes->lane[i]);
        if (ir_width(value) == 1 || (value != first && second && value != second))
            return 0;
        second = value == first ? second : value;
        picks |= ((lanes->lane[i] & IR_LANE_BITS) + (value == first ? 0 : ir_width(first)))
                 << 8 * i;
    }
    const uint32_t head = ir_head(IR_SHUFFLE, 2, traits) | ir->place;
    return ir_intern(ir, (struct ir_node){head, picks, {first, second}});
}

/* Gives 0 unless the lanes are a vector with one lane replaced. */
static ir_ref try_insert(struct ir *ir, const struct ir_lanes *lanes, uint32_t traits)
{
    const ir_ref vector = ir_whole(lanes->lane[ir_width(lanes->lane[0]) == 1]);
    uint32_t replaced = 0;
    uint32_t kept_count = 0;
    for (uint32_t i = 0; i < ir_width(traits); i++) {
        if (lanes->lane[i] == (vector | i))
            kept_count++;
        else
            replaced = i;
    }
    if (ir_width(vector) != ir_width(traits) || kept_count + 1 != ir_width(traits))
        return 0;
    const ir_ref scalar = ir_scalar(ir, lanes->lane[replaced]);
    const uint32_t head = ir_head(IR_INSERT, 2, traits) | ir->place;
    return ir_intern(ir, (struct ir_node){head, replaced, {scalar, vector}});
}

ir_ref ir_gather_mixed(struct ir *ir, struct ir_lanes lanes, uint32_t width)
{
    const ir_ref *lane = lanes.lane;
    const uint32_t shared = lane[0] & lane[1] & lane[2] & lane[3];
    const uint32_t traits =
        ir_type_of(shared & (IR_KIND_BITS | IR_IS_CONSTANT | IR_RANGE_FACTS), width);
    if (((lane[0] | lane[1] | lane[2] | lane[3]) & IR_WIDTH_BITS) == 0) {
        const uint32_t head =
            shared & IR_IS_CONSTANT
                ? ir_head(IR_CONSTANT_VECTOR, width, traits) | IR_AMONG_CONSTANTS << IR_PLACE_SHIFT
                : ir_head(IR_CONSTRUCT, width, traits) | ir->place;
        return ir_intern(ir, (struct ir_node){head, 0, {lane[0], lane[1], lane[2], lane[3]}});
    }
    ir_ref vector = 0;
    if (!is_made_of_whole_values(&lanes, width)) {
        vector = try_shuffle(ir, &lanes, traits);
        vector = vector ? vector : try_insert(ir, &lanes, traits);
    }
    return vector ? vector : construct(ir, &lanes, traits);
}

ir_ref ir_gather(struct ir *ir, const struct ir_lanes *lanes, uint32_t width)
{
    const ir_ref *lane = lanes->lane;
    const struct ir_lanes padded = {
        {lane[0], lane[width > 1 ? 1 : 0], lane[width > 2 ? 2 : 0], lane[width > 3 ? 3 : 0]}};
    return ir_gather_padded(ir, padded, width);
}

ir_ref ir_gather_at_least(struct ir *ir, const struct ir_lanes *lanes, uint32_t width)
{
    return starts_in_order(lanes->lane, width) ? lanes->lane[0] : ir_gather(ir, lanes, width);
}
