/* Writes the result of the instruction in hand: its shift, saturation, predicate and mask. */
#ifndef DX9SPV_LIFT_RESULTS_H
#define DX9SPV_LIFT_RESULTS_H

#include "lift/registers.h"

/* Where a destination writes. An indexed one has NO_SLOT, and one that is at fault has no lanes. */
struct target {
    uint32_t slot;
    uint32_t mask;
};

struct target unusual_target(const struct lifter *lifter, const struct instruction *instruction);

static inline struct target target_of(const struct lifter *lifter,
                                      const struct instruction *instruction)
{
    const uint32_t token = instruction->destination;
    const uint32_t slot = slot_of(lifter, token);
    if (slot >= PLAIN_SLOT_COUNT || (token & OPERAND_RELATIVE) || instruction->opcode == OP_SETP)
        return unusual_target(lifter, instruction);
    return (struct target){slot, write_mask(token)};
}

/* Sets `target_slot` and `order`. Returns false when the instruction writes nothing. */
static inline bool aim_at_destination(struct lifter *lifter)
{
    const uint32_t token = lifter->instruction->destination;
    const struct target target = target_of(lifter, lifter->instruction);
    lifter->target_slot = target.slot;
    lifter->order = &lane_orders[target.mask];
    if (!target.mask && write_mask(token))
        refuse_register(lifter, token & OPERAND_RELATIVE ? "cannot index" : "cannot write", token,
                        "");
    return target.mask != 0;
}

/* Whether the result goes into its slot as it is. */
static inline bool is_plain_result(const struct lifter *lifter)
{
    const uint32_t changes = RESULT_SATURATE | 0xfU << RESULT_SHIFT_SHIFT;
    return ((lifter->instruction->destination & changes) |
            (lifter->instruction->token & INSTRUCTION_PREDICATED) |
            (lifter->target_slot >= SLOT_ADDRESS)) == 0;
}

void write_changed_result(struct lifter *lifter, ir_ref value);

/* `value` is as wide as the write mask, or a scalar for all of its lanes. */
ALWAYS_INLINE void write_result(struct lifter *lifter, ir_ref value)
{
    if (is_plain_result(lifter))
        store_value(lifter, lifter->target_slot, lifter->order, value);
    else
        write_changed_result(lifter, value);
}

/* For a result with fixed lanes. Those outside `defined_mask` are left alone. */
void write_lanes(struct lifter *lifter, struct ir_lanes lanes, uint32_t defined_mask);

#endif
