/* Writes the result of the instruction in hand: its shift, saturation, predicate and mask. */
#ifndef DX9SPV_LIFT_RESULTS_H
#define DX9SPV_LIFT_RESULTS_H

#include "lift/registers.h"

#define RESULT_CHANGES (RESULT_SATURATE | 0xfU << RESULT_SHIFT_SHIFT)

/* Where a destination writes. An indexed one has NO_SLOT. One that is at fault has no lanes,
 * and r0 stands in for it. */
struct target {
    uint32_t slot;
    uint32_t mask;
};

struct target target_of(const struct lifter *lifter, const struct instruction *instruction);

void aim_at_any_destination(struct lifter *lifter);

/* Sets `target_slot`, `order` and `is_plain_result`. */
ALWAYS_INLINE void aim_at_destination(struct lifter *lifter, const struct instruction *instruction)
{
    const uint32_t token = instruction->destination;
    size_t slot;
    if (!find_usual_slot(lifter, lifter->usual_banks.plain_counts, token, 0, &slot) ||
        (instruction->token & INSTRUCTION_PREDICATED)) {
        aim_at_any_destination(lifter);
        return;
    }
    lifter->target_slot = (uint32_t)slot;
    lifter->order = &lane_orders[write_mask(token)];
    lifter->is_plain_result = !(token & RESULT_CHANGES);
}

void write_changed_result(struct lifter *lifter, ir_ref value);

/* `value` is as wide as the write mask, or a scalar for all of its lanes. */
ALWAYS_INLINE void write_result(struct lifter *lifter, ir_ref value)
{
    if (lifter->is_plain_result)
        store_value(lifter, lifter->target_slot, lifter->order, value);
    else
        write_changed_result(lifter, value);
}

/* For a result with fixed lanes. Those outside `defined_mask` are left alone. */
void write_lanes(struct lifter *lifter, struct ir_lanes lanes, uint32_t defined_mask);

#endif
