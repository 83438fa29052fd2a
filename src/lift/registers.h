/* Finds the registers that operands name. */
#ifndef DX9SPV_LIFT_REGISTERS_H
#define DX9SPV_LIFT_REGISTERS_H

#include "lift/constants.h"

/* Picks the profile's banks, and gives the writable slots their first values. */
void reset_registers(struct lifter *lifter);

/* The slot that a token names, leaving aside any index; or NO_SLOT. */
static inline uint32_t slot_of(const struct lifter *lifter, uint32_t token)
{
    const struct bank bank = lifter->banks[register_type(token)];
    const uint32_t index = register_index(token);
    if (index < bank.count)
        return bank.first_slot + index;
    return register_type(token) == REGISTER_TEMP && index < DX9SPV_MAX_TEMPORARIES
               ? SLOT_HIGH_TEMP + index - TEMP_COUNT
               : NO_SLOT;
}

/* The same for the usual operands, with one comparison in place of four. `counts` is from the usual
 * banks. `number` takes in the token's bits up to OPERAND_RELATIVE: the register's number, then the
 * two upper bits of its type, then the mark of an index. With any of the last three, or one of
 * `unwanted_bits`, it is 2,048 or more, which no bank has. So the result is false, `*slot` means
 * nothing, and the caller goes the long way. */
static inline bool find_usual_slot(const struct lifter *lifter, const uint32_t *counts,
                                   uint32_t token, uint32_t unwanted_bits, size_t *slot)
{
    const uint32_t type = token >> 28 & (USUAL_TYPE_COUNT - 1);
    const uint32_t number = token & (unwanted_bits | (2 * OPERAND_RELATIVE - 1));
    *slot = lifter->usual_banks.first_slots[type] + number;
    return number < counts[type];
}

/* Any slot below SLOT_CONSTANT. */
void load_other_slot(struct lifter *lifter, uint32_t slot);

static inline void load_slot(struct lifter *lifter, uint32_t slot)
{
    lifter->tables.is_loaded[slot] = true;
    if (slot >= SLOT_CONSTANT)
        load_constant_slot(lifter, slot - SLOT_CONSTANT);
    else
        load_other_slot(lifter, slot);
}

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

/* The lanes of a register that `order` names, packed to the front. */
static inline struct ir_lanes pick_in_order(const struct ir_lanes *lanes,
                                            const struct lane_order *order)
{
    const uint8_t *at = order->lanes;
    const ir_ref *lane = lanes->lane;
    return (struct ir_lanes){{lane[at[0]], lane[at[1]], lane[at[2]], lane[at[3]]}};
}

/* The same lanes, as one value. */
ir_ref gather_in_order(struct ir *ir, const struct ir_lanes *lanes, const struct lane_order *order);

/* Copies the lanes that `order` names. */
ALWAYS_INLINE void blend_lanes(struct ir_lanes *to, struct ir_lanes from,
                               const struct lane_order *order)
{
    struct ir_lanes blended;
    for (uint32_t i = 0; i < 4; i++)
        blended.lane[i] = to->lane[i] ^ ((to->lane[i] ^ from.lane[i]) & order->is_written[i]);
    *to = blended;
}

ALWAYS_INLINE void store_lanes(struct lifter *lifter, uint32_t slot, const struct lane_order *order,
                               struct ir_lanes lanes)
{
    blend_lanes(&lifter->slots[slot], lanes, order);
    lifter->written |= UINT64_C(1) << written_bit(slot);
}

void store_constant(struct lifter *lifter, uint32_t slot, const struct lane_order *order,
                    ir_ref value);

/* Puts `value`, or a scalar into each, in the lanes of a writable slot that `order` names. */
ALWAYS_INLINE void store_value(struct lifter *lifter, uint32_t slot, const struct lane_order *order,
                               ir_ref value)
{
    if (value & IR_IS_CONSTANT) {
        store_constant(lifter, slot, order, value);
        return;
    }
    /* A row of four for each width. */
    static const uint32_t has_lanes[] = {0, 0, 0, 0, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3};
    const uint32_t *lane_bits = &has_lanes[value & IR_WIDTH_BITS];
    struct ir_lanes lanes;
    for (uint32_t i = 0; i < 4; i++)
        lanes.lane[i] = value | (order->positions[i] & lane_bits[i]);
    store_lanes(lifter, slot, order, lanes);
}

#endif
