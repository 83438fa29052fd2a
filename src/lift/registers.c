#include "lift/registers.h"

#include "lift/constants.h"
#include "lift/flow.h"
#include "lift/inputs.h"

/* clang-format off */
#define WRITTEN(mask, lane) ((mask) >> (lane) & 1 ? UINT32_MAX : 0)
#define COUNT_BELOW(mask, lane) (((mask) & 1) + ((mask) >> 1 & ((lane) > 1)) + ((mask) >> 2 & ((lane) > 2)))
#define ORDER(mask, width, ...) [mask] = {                                       \
    {WRITTEN(mask, 0), WRITTEN(mask, 1), WRITTEN(mask, 2), WRITTEN(mask, 3)},    \
    {0, COUNT_BELOW(mask, 1), COUNT_BELOW(mask, 2), COUNT_BELOW(mask, 3)},       \
    IR_WHOLE_STEPS(width), {__VA_ARGS__}, width, mask, 0}

const struct lane_order lane_orders[MASK_ALL + 1] = {
    ORDER(0x0, 1, 0, 0, 0, 0), ORDER(0x1, 1, 0, 0, 0, 0), ORDER(0x2, 1, 1, 1, 1, 1),
    ORDER(0x3, 2, 0, 1, 0, 0), ORDER(0x4, 1, 2, 2, 2, 2), ORDER(0x5, 2, 0, 2, 0, 0),
    ORDER(0x6, 2, 1, 2, 1, 1), ORDER(0x7, 3, 0, 1, 2, 0), ORDER(0x8, 1, 3, 3, 3, 3),
    ORDER(0x9, 2, 0, 3, 0, 0), ORDER(0xa, 2, 1, 3, 1, 1), ORDER(0xb, 3, 0, 1, 3, 0),
    ORDER(0xc, 2, 2, 3, 2, 2), ORDER(0xd, 3, 0, 2, 3, 0), ORDER(0xe, 3, 1, 2, 3, 1),
    ORDER(0xf, 4, 0, 1, 2, 3),
};
/* clang-format on */

enum family {
    LEGACY_VERTEX,
    MODEL_3_VERTEX,
    EARLY_PIXEL,
    LEGACY_PIXEL,
    MODEL_3_PIXEL,
    FAMILY_COUNT
};

#define COMMON_BANKS                                                                               \
    [REGISTER_TEMP] = {SLOT_TEMP, TEMP_COUNT}, [REGISTER_CONST] = {SLOT_CONSTANT,                  \
                                                                   HARDWARE_FLOAT_COUNT}
#define VERTEX_BANKS                                                                               \
    COMMON_BANKS, [REGISTER_INPUT] = {SLOT_INPUT, INPUT_COUNT},                                    \
                  [REGISTER_ADDRESS] = {SLOT_ADDRESS, 1}
#define PIXEL_BANKS                                                                                \
    COMMON_BANKS, [REGISTER_COLOR_OUT] = {SLOT_OUTPUT, RENDER_TARGET_COUNT},                       \
                  [REGISTER_DEPTH_OUT] = {SLOT_DEPTH, 1}

/* Only registers of floats are here. The counts are the most that any profile of a family has. */
static const struct bank banks[FAMILY_COUNT][REGISTER_TYPE_COUNT] = {
    [LEGACY_VERTEX] = {VERTEX_BANKS, [REGISTER_RASTER_OUT] = {SLOT_POSITION, 3},
                       [REGISTER_COLOR_VARYING] = {SLOT_COLOR_VARYING, COLOR_COUNT},
                       [REGISTER_OUTPUT] = {SLOT_OUTPUT, TEXCOORD_COUNT}},
    [MODEL_3_VERTEX] = {VERTEX_BANKS, [REGISTER_OUTPUT] = {SLOT_OUTPUT, OUTPUT_COUNT}},
    [EARLY_PIXEL] = {COMMON_BANKS, [REGISTER_INPUT] = {SLOT_INPUT, COLOR_COUNT},
                     [REGISTER_TEXTURE] = {SLOT_TEXTURE, TEXCOORD_COUNT}},
    [LEGACY_PIXEL] = {PIXEL_BANKS, [REGISTER_INPUT] = {SLOT_INPUT, COLOR_COUNT},
                      [REGISTER_TEXTURE] = {SLOT_TEXCOORD, TEXCOORD_COUNT}},
    [MODEL_3_PIXEL] = {PIXEL_BANKS, [REGISTER_INPUT] = {SLOT_INPUT, INPUT_COUNT - 1},
                       [REGISTER_MISC] = {SLOT_PIXEL_POSITION, 2}},
};

static enum family family_of(const struct lifter *lifter)
{
    if (lifter->is_model_3)
        return lifter->is_pixel ? MODEL_3_PIXEL : MODEL_3_VERTEX;
    if (!lifter->is_pixel)
        return LEGACY_VERTEX;
    return lifter->profile < PS_1_4 ? EARLY_PIXEL : LEGACY_PIXEL;
}

static void choose_banks(struct lifter *lifter, const struct bank *chosen)
{
    struct usual_banks *usual = &lifter->usual_banks;
    lifter->banks = chosen;
    for (uint32_t type = 0; type < USUAL_TYPE_COUNT; type++) {
        const struct bank bank = chosen[type];
        const uint32_t room =
            bank.first_slot < PLAIN_SLOT_COUNT ? (uint32_t)PLAIN_SLOT_COUNT - bank.first_slot : 0;
        usual->first_slots[type] = bank.first_slot;
        usual->counts[type] = bank.count;
        usual->plain_counts[type] = bank.count < room ? bank.count : room;
    }
}

void reset_registers(struct lifter *lifter)
{
    if (lifter->banks != banks[family_of(lifter)])
        choose_banks(lifter, banks[family_of(lifter)]);
    lifter->written = 0;
    UNROLLED
    for (uint32_t slot = 0; slot < SLOT_PREDICATE; slot++)
        lifter->slots[slot] = ir_repeat(IR_ZERO);
    lifter->slots[SLOT_PREDICATE] = ir_repeat(IR_FALSE);
    lifter->slots[SLOT_KILLED] = ir_repeat(IR_FALSE);
    memset(lifter->tables.is_loaded, true, SLOT_HIGH_TEMP);
    lifter->writable_count = SLOT_HIGH_TEMP;
}

void load_other_slot(struct lifter *lifter, uint32_t slot)
{
    if (slot < WRITABLE_SLOT_COUNT) {
        begin_using_high_temps(lifter);
        return;
    }
    const uint32_t place = ir_begin_hoisting(lifter->ir);
    lifter->slots[slot] = read_input(lifter, slot);
    ir_end_hoisting(lifter->ir, place);
}

ir_ref gather_in_order(struct ir *ir, const struct ir_lanes *lanes, const struct lane_order *order)
{
    return ir_gather_padded(ir, pick_in_order(lanes, order), order->width);
}

void store_constant(struct lifter *lifter, uint32_t slot, const struct lane_order *order,
                    ir_ref value)
{
    const struct ir_lanes packed = ir_lanes_of(lifter->ir, value);
    const uint32_t *at = order->positions;
    const ir_ref *lane = packed.lane;
    store_lanes(lifter, slot, order,
                (struct ir_lanes){{lane[at[0]], lane[at[1]], lane[at[2]], lane[at[3]]}});
}

ir_ref read_address(struct lifter *lifter, uint32_t address)
{
    if (register_type(address) == REGISTER_LOOP)
        return lifter->flow.loop_register;
    if (slot_of(lifter, address) != SLOT_ADDRESS)
        refuse_register(lifter, "cannot take an index from", address, "");
    return ir_scalar(lifter->ir, lifter->slots[SLOT_ADDRESS].lane[swizzled_lane(address, 0)]);
}

ir_ref address_equals(struct ir *ir, ir_ref address, int32_t value, uint32_t width)
{
    const bool is_int = ir_kind(address) == IR_INT;
    const ir_ref wanted = is_int ? ir_int(ir, (uint32_t)value) : ir_float(ir, (float)value);
    const ir_ref addresses = ir_widen(ir, address, width);
    return ir_compare(ir, is_int ? IR_INT_EQUAL : IR_EQUAL, addresses, ir_widen(ir, wanted, width));
}

/* Selecting among the few declared inputs keeps them out of memory. Any other index reads zeros. */
static ir_ref read_indexed_input(struct lifter *lifter, ir_ref address, uint32_t offset)
{
    struct ir *ir = lifter->ir;
    ir_ref value = ir_zero(4);
    for (uint32_t i = 0; i < INPUT_COUNT; i++) {
        if (!lifter->tables.inputs[i].mask)
            continue;
        const ir_ref is_named = address_equals(ir, address, (int32_t)i - (int32_t)offset, 4);
        value = ir_select(ir, is_named, ir_gather(ir, read_slot(lifter, SLOT_INPUT + i), 4), value);
    }
    return value;
}

static struct ir_lanes compute_register(struct lifter *lifter, uint32_t token, uint32_t address,
                                        uint32_t row)
{
    struct ir *ir = lifter->ir;
    if (!(token & OPERAND_RELATIVE)) {
        if (is_float_constant(token))
            return read_float_constant(lifter, float_constant_index(token) + row);
        if (register_type(token) == REGISTER_LOOP)
            return ir_repeat(ir_convert(ir, IR_INT_TO_FLOAT, IR_FLOAT, lifter->flow.loop_register));
        const uint32_t number = register_index(token) + row;
        if (register_type(token) == REGISTER_TEMP && number < DX9SPV_MAX_TEMPORARIES)
            return *read_slot(lifter, SLOT_HIGH_TEMP + number - TEMP_COUNT);
        refuse_register(lifter, row ? "cannot read all rows from" : "cannot read", token, "");
        return ir_repeat(IR_ZERO);
    }
    const ir_ref index = read_address(lifter, address);
    if (is_float_constant(token))
        return ir_lanes_of(ir,
                           read_indexed_constant(lifter, index, float_constant_index(token) + row));
    if (register_type(token) != REGISTER_INPUT)
        refuse_register(lifter, "cannot index", token, "");
    return ir_lanes_of(ir, read_indexed_input(lifter, index, register_index(token) + row));
}

const struct ir_lanes *find_register(struct lifter *lifter, uint32_t token, uint32_t address,
                                     uint32_t row)
{
    const struct bank bank = lifter->banks[register_type(token)];
    const uint32_t index = register_index(token) + row;
    if (index < bank.count && !(token & OPERAND_RELATIVE))
        return read_slot(lifter, bank.first_slot + index);
    lifter->computed_register = compute_register(lifter, token, address, row);
    return &lifter->computed_register;
}
