/* Reads the sources of the instruction in hand, swizzled and modified. */
#ifndef DX9SPV_LIFT_SOURCES_H
#define DX9SPV_LIFT_SOURCES_H

#include "lift/lifter.h"

/* Reads a source with the swizzle and modifier that `token` has. */
ir_ref read_token(struct lifter *lifter, uint32_t token, const struct lane_order *order,
                  uint32_t source);

/* The lanes that `order` names, as one value. */
static inline ir_ref read_in_order(struct lifter *lifter, uint32_t source,
                                   const struct lane_order *order)
{
    return read_token(lifter, lifter->instruction->sources[source], order, source);
}

/* As wide as the write mask. */
static inline ir_ref read_source(struct lifter *lifter, uint32_t source)
{
    return read_in_order(lifter, source, lifter->order);
}

/* The first `width` lanes, whatever is written. */
static inline ir_ref read_vector(struct lifter *lifter, uint32_t source, uint32_t width)
{
    return read_in_order(lifter, source, &lane_orders[(1U << width) - 1]);
}

static inline ir_ref read_lane(struct lifter *lifter, uint32_t source, uint32_t lane)
{
    return read_in_order(lifter, source, &lane_orders[1U << lane]);
}

/* Where a scalar's swizzle does not replicate, its last lane counts. */
static inline ir_ref read_scalar(struct lifter *lifter, uint32_t source)
{
    return read_lane(lifter, source, 3);
}

/* As read_source, but a scalar if all those lanes are the same. */
ir_ref read_factor(struct lifter *lifter, uint32_t source);

/* As read_vector, from the register that lies `row` past the source. */
ir_ref read_row(struct lifter *lifter, uint32_t source, uint32_t row, uint32_t width);

/* All four lanes, not yet put together. */
struct ir_lanes read_lanes(struct lifter *lifter, uint32_t source);

/* Puts the first source, which has no modifier, into the destination as it is. */
void rename_source(struct lifter *lifter);

/* The booleans of a b# or p0 operand, for the lanes that `order` names. */
ir_ref read_booleans(struct lifter *lifter, uint32_t token, const struct lane_order *order);

/* Compares the first two sources as the instruction's control says. */
ir_ref read_comparison(struct lifter *lifter, const struct lane_order *order);

#endif
