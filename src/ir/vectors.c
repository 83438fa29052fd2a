#include "ir/vectors.h"

enum swizzle_source { FROM_VECTOR, FROM_SCALAR, FROM_CONSTANT };

#define SHAPE(op, operand_count, width)                                                            \
    ((op) << IR_OP_SHIFT | (operand_count) << IR_COUNT_SHIFT | ((width)-1) << IR_WIDTH_SHIFT)
#define CONSTANT_SHAPE(width)                                                                      \
    (SHAPE(IR_CONSTANT_##width, width, width) | IR_AMONG_CONSTANTS << IR_PLACE_SHIFT)

/* The head that swizzles each kind of source to each width. A table, as the choice is too
 * irregular for a branch predictor. */
static const uint32_t shapes[3][4] = {
    [FROM_VECTOR] = {SHAPE(IR_EXTRACT, 1, 1), SHAPE(IR_SHUFFLE_2, 2, 2), SHAPE(IR_SHUFFLE_3, 2, 3),
                     SHAPE(IR_SHUFFLE_4, 2, 4)},
    [FROM_SCALAR] = {0, SHAPE(IR_CONSTRUCT_2, 2, 2), SHAPE(IR_CONSTRUCT_3, 3, 3),
                     SHAPE(IR_CONSTRUCT_4, 4, 4)},
    [FROM_CONSTANT] = {0, CONSTANT_SHAPE(2), CONSTANT_SHAPE(3), CONSTANT_SHAPE(4)},
};

/* What a vector has if all of its lanes have it. */
enum { SHARED_TRAITS = IR_KIND_BITS | IR_IS_CONSTANT | IR_RANGE_FACTS };

static uint32_t head_for(const struct ir *ir, enum swizzle_source source, uint32_t traits,
                         uint32_t width)
{
    return shapes[source][width - 1] | (traits & SHARED_TRAITS) | ir->place;
}

ALWAYS_INLINE ir_ref intern_swizzle(struct ir *ir, ir_ref vector, uint32_t picks, uint32_t width)
{
    const uint32_t head = head_for(ir, FROM_VECTOR, vector, width);
    return ir_intern(ir, 1, (struct ir_node){head, picks, {vector, vector}});
}

ir_ref ir_swizzle(struct ir *ir, ir_ref vector, uint32_t picks, uint32_t width)
{
    return intern_swizzle(ir, vector, picks, width);
}

ir_ref ir_scalar_of_vector(struct ir *ir, ir_ref lane)
{
    return intern_swizzle(ir, ir_whole(lane), ir_repeated_pick(lane), 1);
}

NEVER_INLINE static ir_ref join_scalars(struct ir *ir, ir_ref a, ir_ref b, ir_ref c, ir_ref d,
                                        uint32_t width)
{
    if (a <= IR_ONE && ir_is_repeated((struct ir_lanes){{a, b, c, d}}))
        return a + (width - 1) * IR_NEXT_WIDTH;
    const uint32_t shared = a & b & c & d;
    const uint32_t head =
        head_for(ir, shared & IR_IS_CONSTANT ? FROM_CONSTANT : FROM_SCALAR, shared, width);
    return ir_intern(ir, 4, (struct ir_node){head, 0, {a, b, c, d}});
}

ir_ref ir_splat(struct ir *ir, ir_ref scalar, uint32_t width)
{
    return join_scalars(ir, scalar, scalar, scalar, scalar, width);
}

/* Joins a piece for each run of lanes that one vector gives. */
static ir_ref construct(struct ir *ir, const ir_ref lanes[4], uint32_t traits)
{
    const uint32_t width = ir_width(traits);
    struct ir_node node = {0};
    uint32_t count = 0;
    for (uint32_t first = 0, end; first < width; first = end) {
        end = first + 1;
        if (ir_width(lanes[first]) == 1) {
            node.operands[count++] = lanes[first];
            continue;
        }
        struct ir_lanes run = ir_repeat(lanes[first]);
        for (; end < width && (lanes[end] ^ lanes[first]) <= IR_LANE_BITS; end++)
            run.lane[end - first] = lanes[end];
        node.operands[count++] = end - first == 1 ? ir_scalar_of_vector(ir, lanes[first])
                                                  : ir_gather_padded(ir, run, end - first);
    }
    node.head = ir_head((count == width ? IR_CONSTRUCT_2 : IR_JOIN_2) + count - 2, count, traits) |
                ir->place;
    return ir_intern(ir, 4, node);
}

/* For lanes that all come from two vectors. */
static ir_ref shuffle(struct ir *ir, const ir_ref lanes[4], ir_ref second, uint32_t traits)
{
    const ir_ref first = ir_whole(lanes[0]);
    uint32_t picks = 0;
    UNROLLED
    for (uint32_t i = 0; i < 4; i++)
        picks |= ((lanes[i] & IR_LANE_BITS) + (ir_whole(lanes[i]) == first ? 0 : ir_width(first)))
                 << 8 * i;
    const uint32_t head = head_for(ir, FROM_VECTOR, traits, ir_width(traits));
    return ir_intern(ir, 2, (struct ir_node){head, picks, {first, second}});
}

/* Gives 0 unless the lanes are a vector with one lane replaced. */
static ir_ref try_insert(struct ir *ir, const ir_ref lanes[4], uint32_t traits)
{
    const ir_ref vector = ir_whole(lanes[ir_width(lanes[0]) == 1]);
    if (ir_width(vector) != ir_width(traits))
        return 0;
    uint32_t replaced = 0;
    UNROLLED
    for (uint32_t i = 0; i < 4; i++)
        replaced |= (uint32_t)(lanes[i] != (vector | i)) << i;
    replaced &= (1U << ir_width(traits)) - 1;
    if (!replaced || (replaced & (replaced - 1)))
        return 0;
    const ir_ref scalar = ir_scalar(ir, lanes[lowest_bit(replaced)]);
    const uint32_t head = ir_head(IR_INSERT, 2, traits) | ir->place;
    return ir_intern(ir, 2, (struct ir_node){head, lowest_bit(replaced), {scalar, vector}});
}

NEVER_INLINE static ir_ref gather_from_vectors(struct ir *ir, ir_ref a, ir_ref b, ir_ref c,
                                               ir_ref d, uint32_t width)
{
    const ir_ref lanes[4] = {a, b, c, d};
    const uint32_t traits = ir_type_of(a & b & c & d & SHARED_TRAITS, width);
    /* The usual case is a colour or a position, with its w from elsewhere. */
    if (width == 4 && ir_is_whole((struct ir_lanes){{a, b, c, a}}, 3)) {
        const ir_ref w = ir_scalar(ir, d);
        return ir_intern(ir, 2,
                         (struct ir_node){ir_head(IR_JOIN_2, 2, traits) | ir->place, 0, {a, w}});
    }
    const ir_ref first = ir_whole(a);
    ir_ref second = first;
    UNROLLED
    for (uint32_t i = 1; i < 4; i++)
        second = ir_whole(lanes[i]) == first ? second : ir_whole(lanes[i]);
    bool has_third = false;
    UNROLLED
    for (uint32_t i = 1; i < 4; i++)
        has_third |= ir_whole(lanes[i]) != first && ir_whole(lanes[i]) != second;
    if (!has_third && ir_width(first) > 1 && ir_width(second) > 1)
        return shuffle(ir, lanes, second, traits);
    const ir_ref inserted = try_insert(ir, lanes, traits);
    return inserted ? inserted : construct(ir, lanes, traits);
}

ir_ref ir_assemble(struct ir *ir, ir_ref a, ir_ref b, ir_ref c, ir_ref d, uint32_t width)
{
    if (((a | b | c | d) & IR_WIDTH_BITS) == 0)
        return join_scalars(ir, a, b, c, d, width);
    const ir_ref vector = ir_whole(a);
    if (((b ^ vector) | (c ^ vector) | (d ^ vector)) > IR_LANE_BITS)
        return gather_from_vectors(ir, a, b, c, d, width);
    return intern_swizzle(ir, vector, PACK_BYTES(a ^ vector, b ^ vector, c ^ vector, d ^ vector),
                          width);
}

ir_ref ir_gather(struct ir *ir, const struct ir_lanes *lanes, uint32_t width)
{
    const ir_ref *lane = lanes->lane;
    const struct ir_lanes padded = {
        {lane[0], lane[width > 1 ? 1 : 0], lane[width > 2 ? 2 : 0], lane[width > 3 ? 3 : 0]}};
    return ir_gather_padded(ir, padded, width);
}
