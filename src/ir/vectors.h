/* Lanes, and putting them together into vectors. Swizzles and partial writes only rename lanes; a
 * node is made when an operation needs a vector that does not exist yet. */
#ifndef DX9SPV_IR_VECTORS_H
#define DX9SPV_IR_VECTORS_H

#include "ir/builder.h"

/* Each is a scalar, or a reference to one lane of a vector that is no constant. */
struct ir_lanes {
    ir_ref lane[4];
};

static inline struct ir_lanes ir_repeat(ir_ref lane)
{
    return (struct ir_lanes){{lane, lane, lane, lane}};
}

/* For a value that is known to be four wide and no constant. */
static inline struct ir_lanes ir_four_lanes(ir_ref vector)
{
    struct ir_lanes lanes = {{0, 1, 2, 3}};
    for (uint32_t i = 0; i < 4; i++)
        lanes.lane[i] += vector;
    return lanes;
}

static inline bool ir_is_repeated(struct ir_lanes lanes)
{
    const ir_ref *lane = lanes.lane;
    return ((lane[0] ^ lane[1]) | (lane[0] ^ lane[2]) | (lane[0] ^ lane[3])) == 0;
}

/* A scalar stands for all of its lanes. */
static inline ir_ref ir_lane(const struct ir *ir, ir_ref value, uint32_t lane)
{
    if (ir_width(value) == 1)
        return value;
    return value & IR_IS_CONSTANT ? ir_node(ir, value)->operands[lane] : value | lane;
}

/* The lanes past the value's width repeat the first. */
static inline struct ir_lanes ir_lanes_of(const struct ir *ir, ir_ref value)
{
    static const struct ir_lanes numbers[4] = {{{0}}, {{0, 1}}, {{0, 1, 2}}, {{0, 1, 2, 3}}};
    struct ir_lanes lanes = numbers[ir_width(value) - 1];
    for (uint32_t i = 0; i < 4; i++)
        lanes.lane[i] |= value;
    if ((value & IR_IS_CONSTANT) && ir_width(value) > 1)
        memcpy(lanes.lane, ir_node(ir, value)->operands, sizeof(lanes.lane));
    return lanes;
}

/* `vector` is no constant. `picks` has a byte for each lane; those past `width` repeat the first.
 */
ir_ref ir_swizzle(struct ir *ir, ir_ref vector, uint32_t picks, uint32_t width);

static inline uint32_t ir_repeated_pick(ir_ref lane)
{
    return (lane & IR_LANE_BITS) * PACK_BYTES(1, 1, 1, 1);
}

/* A scalar in each of two or more lanes. */
ir_ref ir_splat(struct ir *ir, ir_ref scalar, uint32_t width);

/* Makes a vector of lanes that are no whole value. Those past `width` repeat the first. */
ir_ref ir_assemble(struct ir *ir, ir_ref a, ir_ref b, ir_ref c, ir_ref d, uint32_t width);

/* What the lanes of a whole value look like: the first's lowest bits, and how far on the rest are.
 */
/* clang-format off */
#define IR_WHOLE_STEPS(width) {{((width) - 1) << IR_WIDTH_SHIFT, (width) > 1, ((width) > 2) * 2, ((width) > 3) * 3}}
/* clang-format on */

ALWAYS_INLINE bool ir_is_whole_by(struct ir_lanes lanes, const struct ir_lanes *steps)
{
    const ir_ref *lane = lanes.lane;
    const uint32_t *step = steps->lane;
    return (lane[0] & (IR_WIDTH_BITS | IR_LANE_BITS)) == step[0] && lane[1] - lane[0] == step[1] &&
           lane[2] - lane[0] == step[2] && lane[3] - lane[0] == step[3];
}

/* Whether the lanes are just those of one value, in order. */
ALWAYS_INLINE bool ir_is_whole(struct ir_lanes lanes, uint32_t width)
{
    static const struct ir_lanes steps[4] = {IR_WHOLE_STEPS(1), IR_WHOLE_STEPS(2),
                                             IR_WHOLE_STEPS(3), IR_WHOLE_STEPS(4)};
    return ir_is_whole_by(lanes, &steps[width - 1]);
}

/* The vector of the first `width` lanes. The lanes past them must repeat the first. */
ALWAYS_INLINE ir_ref ir_gather_padded(struct ir *ir, struct ir_lanes lanes, uint32_t width)
{
    const ir_ref *lane = lanes.lane;
    return ir_is_whole(lanes, width) ? lane[0]
                                     : ir_assemble(ir, lane[0], lane[1], lane[2], lane[3], width);
}

/* The vector of the first `width` lanes. */
ir_ref ir_gather(struct ir *ir, const struct ir_lanes *lanes, uint32_t width);

/* The same for 2 or 3 lanes, but a wider vector will do if it starts with them. */
static inline ir_ref ir_gather_at_least(struct ir *ir, const struct ir_lanes *lanes, uint32_t width)
{
    const ir_ref *lane = lanes->lane;
    const bool starts_so = lane[0] == ir_whole(lane[0]) && lane[1] == lane[0] + 1 &&
                           lane[width - 1] == lane[0] + width - 1;
    return starts_so ? lane[0] : ir_gather(ir, lanes, width);
}

ir_ref ir_scalar_of_vector(struct ir *ir, ir_ref lane);

/* One lane as a value of its own. */
static inline ir_ref ir_scalar(struct ir *ir, ir_ref lane)
{
    return ir_width(lane) == 1 ? lane : ir_scalar_of_vector(ir, lane);
}

/* One lane in each of two or more. */
static inline ir_ref ir_spread(struct ir *ir, ir_ref lane, uint32_t width)
{
    return ir_width(lane) == 1 ? ir_splat(ir, lane, width)
                               : ir_swizzle(ir, ir_whole(lane), ir_repeated_pick(lane), width);
}

static inline ir_ref ir_extract(struct ir *ir, ir_ref value, uint32_t lane)
{
    return ir_scalar(ir, ir_lane(ir, value, lane));
}

/* Repeats a scalar; leaves a vector, which has that width, as it is. */
static inline ir_ref ir_widen(struct ir *ir, ir_ref value, uint32_t width)
{
    return ir_width(value) == width ? value : ir_splat(ir, value, width);
}

#endif
