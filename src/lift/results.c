#include "lift/results.h"

#include "lift/sources.h"

struct target target_of(const struct lifter *lifter, const struct instruction *instruction)
{
    const uint32_t token = instruction->destination;
    const uint32_t slot = slot_of(lifter, token);
    const bool is_indexed = token & OPERAND_RELATIVE;
    const struct target nowhere = {SLOT_TEMP, 0};
    if (instruction->opcode == OP_SETP) {
        const bool is_p0 = register_type(token) == REGISTER_PREDICATE && register_index(token) == 0;
        return is_p0 && !is_indexed ? (struct target){SLOT_PREDICATE, write_mask(token)} : nowhere;
    }
    if (is_indexed) {
        const bool is_array =
            register_type(token) == REGISTER_OUTPUT && lifter->is_model_3 && !lifter->is_pixel;
        return is_array ? (struct target){NO_SLOT, write_mask(token)} : nowhere;
    }
    if (slot >= WRITABLE_SLOT_COUNT)
        return nowhere;
    /* oFog, oPts and oDepth are scalars, whatever their mask says. */
    const bool is_scalar = slot >= SLOT_FOG && slot <= SLOT_DEPTH;
    return (struct target){slot, is_scalar ? MASK_X : write_mask(token)};
}

void aim_at_any_destination(struct lifter *lifter)
{
    const uint32_t token = lifter->instruction->destination;
    const struct target target = target_of(lifter, lifter->instruction);
    if (target.slot >= SLOT_HIGH_TEMP && target.slot != NO_SLOT)
        read_slot(lifter, target.slot);
    lifter->target_slot = target.slot;
    lifter->order = &lane_orders[target.mask];
    lifter->is_plain_result = target.slot < SLOT_ADDRESS && !(token & RESULT_CHANGES) &&
                              !(lifter->instruction->token & INSTRUCTION_PREDICATED);
    if (!target.mask && write_mask(token))
        refuse_register(lifter, token & OPERAND_RELATIVE ? "cannot index" : "cannot write", token,
                        "");
}

static ir_ref modify_result(struct lifter *lifter, ir_ref value)
{
    struct ir *ir = lifter->ir;
    const uint32_t token = lifter->instruction->destination;
    const int32_t shift = result_shift(token);
    if (shift)
        value = ir_multiply(ir, value, ir_float(ir, (float)(1U << (shift + 8)) / 256));
    if (token & RESULT_SATURATE)
        value = ir_saturate(ir, value);
    if (lifter->target_slot != SLOT_ADDRESS)
        return value;
    const bool floors = lifter->profile <= VS_1_1 && lifter->instruction->opcode != OP_MOVA;
    return ir_apply(ir, floors ? IR_FLOOR : IR_ROUND, value);
}

/* The lanes where `condition` is false keep their value. */
static void store_if(struct lifter *lifter, uint32_t slot, ir_ref condition, ir_ref value)
{
    struct ir *ir = lifter->ir;
    const ir_ref old = gather_in_order(ir, &lifter->slots[slot], lifter->order);
    const ir_ref widened = ir_widen(ir, value, lifter->order->width);
    store_value(lifter, slot, lifter->order, ir_select(ir, condition, widened, old));
}

/* An index that names no declared output writes nothing. */
static void store_to_indexed_output(struct lifter *lifter, ir_ref predicate, ir_ref value)
{
    struct ir *ir = lifter->ir;
    const ir_ref address = read_address(lifter, lifter->instruction->destination_address);
    const int32_t offset = (int32_t)register_index(lifter->instruction->destination);
    for (uint32_t i = 0; i < OUTPUT_COUNT; i++) {
        if (!lifter->tables.outputs[i].mask)
            continue;
        const ir_ref is_named =
            address_equals(ir, address, (int32_t)i - offset, lifter->order->width);
        store_if(lifter, SLOT_OUTPUT + i,
                 predicate ? ir_combine(ir, IR_AND, is_named, predicate) : is_named, value);
    }
}

void write_changed_result(struct lifter *lifter, ir_ref value)
{
    const struct instruction *instruction = lifter->instruction;
    const uint32_t slot = lifter->target_slot;
    if (!lifter->order->mask)
        return;
    if (slot != SLOT_PREDICATE)
        value = modify_result(lifter, value);
    const ir_ref predicate = instruction->token & INSTRUCTION_PREDICATED
                                 ? read_booleans(lifter, instruction->predicate, lifter->order)
                                 : 0;
    if (slot == NO_SLOT)
        store_to_indexed_output(lifter, predicate, value);
    else if (predicate)
        store_if(lifter, slot, predicate, value);
    else
        store_value(lifter, slot, lifter->order, value);
}

void write_lanes(struct lifter *lifter, struct ir_lanes lanes, uint32_t defined_mask)
{
    const struct lane_order *order = &lane_orders[lifter->order->mask & defined_mask];
    lifter->order = order;
    if (lifter->is_plain_result)
        store_lanes(lifter, lifter->target_slot, order, lanes);
    else
        write_changed_result(lifter, gather_in_order(lifter->ir, &lanes, order));
}
