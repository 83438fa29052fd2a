#include "lift/clipping.h"

#include "lift/float_rules.h"
#include "lift/state.h"

/* Planes in the uniform block take a trip for each that is on, so most draws take none. */
struct plane_loop {
    struct ir_loop blocks;
    ir_ref left; /* a bit for each plane that is yet to come */
};

static bool has_uniform_planes(const struct lifter *lifter)
{
    return is_uniform(lifter, DX9SPV_STATE_CLIP_ENABLE | DX9SPV_STATE_CLIP_PLANES);
}

/* The caller's phis come next. */
static void begin_plane_loop(struct lifter *lifter, struct plane_loop *loop)
{
    struct ir *ir = lifter->ir;
    const ir_ref word = state_int(lifter, DX9SPV_STATE_CLIP_ENABLE, STATE_WORD(clip_plane_mask));
    const ir_ref mask = ir_combine(ir, IR_INT_AND, word, ir_int(ir, ALL_CLIP_PLANES));
    ir_begin_loop(ir, &loop->blocks);
    loop->left = ir_loop_phi(ir, &loop->blocks, mask);
}

/* Begins the body, and gives the distance from the plane of this trip. */
static ir_ref next_distance(struct lifter *lifter, const struct plane_loop *loop, ir_ref position)
{
    struct ir *ir = lifter->ir;
    ir_begin_loop_body(ir, &loop->blocks, ir_has_bits(ir, loop->left, UINT32_MAX));
    const ir_ref plane = ir_apply(ir, IR_LOWEST_BIT, loop->left);
    const ir_ref element =
        ir_combine(ir, IR_INT_ADD, plane, ir_int(ir, STATE_WORD(clip_planes) / 4));
    const ir_ref one_less = ir_combine(ir, IR_INT_ADD, loop->left, ir_int(ir, UINT32_MAX));
    ir_set_next_value(ir, loop->left, ir_combine(ir, IR_INT_AND, loop->left, one_less));
    return dot(lifter, position, indexed_state_floats(lifter, element));
}

/* Each trip moves the distances along by one, so that no array is indexed. */
static uint32_t distances_by_loop(struct lifter *lifter, ir_ref position, ir_ref *distances)
{
    struct ir *ir = lifter->ir;
    struct plane_loop loop;
    begin_plane_loop(lifter, &loop);
    for (uint32_t i = 0; i < DX9SPV_CLIP_PLANE_COUNT; i++)
        distances[i] = ir_loop_phi(ir, &loop.blocks, IR_ZERO);
    const ir_ref newest = next_distance(lifter, &loop, position);
    for (uint32_t i = 0; i < DX9SPV_CLIP_PLANE_COUNT; i++)
        ir_set_next_value(ir, distances[i], i ? distances[i - 1] : newest);
    ir_end_loop(ir, &loop.blocks);
    return DX9SPV_CLIP_PLANE_COUNT;
}

static ir_ref least_distance_by_loop(struct lifter *lifter, ir_ref position)
{
    struct ir *ir = lifter->ir;
    struct plane_loop loop;
    begin_plane_loop(lifter, &loop);
    const ir_ref least = ir_loop_phi(ir, &loop.blocks, IR_ZERO);
    ir_set_next_value(ir, least, ir_min(ir, least, next_distance(lifter, &loop, position)));
    ir_end_loop(ir, &loop.blocks);
    return least;
}

static ir_ref distance_from_plane(struct lifter *lifter, ir_ref position, uint32_t plane)
{
    const ir_ref is_on =
        state_has(lifter, DX9SPV_STATE_CLIP_ENABLE, STATE_WORD(clip_plane_mask), 1U << plane);
    if (is_on == IR_FALSE)
        return IR_ZERO;
    const ir_ref equation =
        state_floats(lifter, DX9SPV_STATE_CLIP_PLANES, STATE_WORD(clip_planes) + 4 * plane, 4);
    return ir_select(lifter->ir, is_on, dot(lifter, position, equation), IR_ZERO);
}

uint32_t clip_distances(struct lifter *lifter, ir_ref position,
                        ir_ref distances[DX9SPV_CLIP_PLANE_COUNT])
{
    if (has_uniform_planes(lifter))
        return distances_by_loop(lifter, position, distances);
    uint32_t count = 0;
    for (uint32_t plane = 0; plane < DX9SPV_CLIP_PLANE_COUNT; plane++) {
        distances[count] = distance_from_plane(lifter, position, plane);
        count += distances[count] != IR_ZERO;
    }
    return count;
}

ir_ref is_clipped(struct lifter *lifter, ir_ref position)
{
    struct ir *ir = lifter->ir;
    if (has_uniform_planes(lifter))
        return ir_compare(ir, IR_LESS, least_distance_by_loop(lifter, position), IR_ZERO);
    ir_ref distances[DX9SPV_CLIP_PLANE_COUNT];
    const uint32_t count = clip_distances(lifter, position, distances);
    ir_ref is_outside = IR_FALSE;
    for (uint32_t i = 0; i < count; i++)
        is_outside =
            ir_combine(ir, IR_OR, is_outside, ir_compare(ir, IR_LESS, distances[i], IR_ZERO));
    return is_outside;
}
