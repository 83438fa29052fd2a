/* Finds the registers that operands name. */
#ifndef DX9SPV_LIFT_REGISTERS_H
#define DX9SPV_LIFT_REGISTERS_H

#include "lift/lifter.h"

/* Picks the profile's banks, and gives the writable slots their first values. */
void reset_registers(struct lifter *lifter);

/* The slot that a token names, leaving aside any index; or NO_SLOT. */
static inline uint32_t slot_of(const struct lifter *lifter, uint32_t token)
{
    const struct bank bank = lifter->banks[register_type(token)];
    return register_index(token) < bank.count ? bank.first_slot + register_index(token) : NO_SLOT;
}

void load_slot(struct lifter *lifter, uint32_t slot);

static inline const struct ir_lanes *read_slot(struct lifter *lifter, uint32_t slot)
{
    if (!lifter->tables.is_loaded[slot])
        load_slot(lifter, slot);
    return &lifter->slots[slot];
}

/* Any register of floats, `row` registers past the one that `token` names. `address` is the token
 * of its index. The result holds until the next call. */
const struct ir_lanes *find_register(struct lifter *lifter, uint32_t token, uint32_t address,
                                     uint32_t row);

/* The value of a0's lane, a float, or of aL, an integer. */
ir_ref read_address(struct lifter *lifter, uint32_t address);

/* `width` booleans that all say whether an address has this value. */
ir_ref address_equals(struct ir *ir, ir_ref address, int32_t value, uint32_t width);

/* The lanes of a register that `order` names, as one value. */
ir_ref gather_in_order(struct ir *ir, const struct ir_lanes *lanes, const struct lane_order *order);

/* Puts `value`, or a scalar into each, in the lanes of a writable slot that `order` names. */
ALWAYS_INLINE void store_value(struct lifter *lifter, uint32_t slot, const struct lane_order *order,
                               ir_ref value)
{
    ir_ref *lanes = lifter->slots[slot].lane;
    const uint32_t lane_bits = ir_width(value) > 1 ? IR_LANE_BITS : 0;
    lifter->written |= UINT64_C(1) << slot;
    if (value & IR_IS_CONSTANT) {
        for (uint32_t i = 0; i < order->width; i++)
            lanes[order->lanes[i]] = ir_lane(lifter->ir, value, i);
        return;
    }
    const struct lane_order at = *order;
    for (uint32_t i = 0; i < 4; i++)
        lanes[at.lanes[i]] = value | (at.positions[i] & lane_bits);
}

#endif
