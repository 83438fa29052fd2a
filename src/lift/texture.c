/* texkill, derivatives, and the sampling instructions from model 2 on. */
#include "lift/instructions.h"
#include "lift/outputs.h"
#include "lift/results.h"
#include "lift/sampling.h"
#include "lift/sources.h"

static bool needs_pixels(struct lifter *lifter)
{
    if (!lifter->is_pixel)
        refuse(lifter, "exists only in pixel shaders");
    return lifter->is_pixel;
}

static bool indexes_input_in_branch(const struct lifter *lifter)
{
    const uint32_t token = lifter->instruction->sources[0];
    return lifter->flow.is_divergent && (token & OPERAND_RELATIVE) &&
           register_type(token) == REGISTER_INPUT;
}

/* Takes that of each declared input before the branch, and lets the index pick among them. */
static ir_ref indexed_derivative(struct lifter *lifter, enum ir_op op,
                                 const struct lane_order *order)
{
    struct ir *ir = lifter->ir;
    const struct instruction *indexed = lifter->instruction;
    const uint32_t offset = register_index(indexed->sources[0]);
    const ir_ref address = read_address(lifter, indexed->source_addresses[0]);
    struct instruction direct = *indexed;
    lifter->instruction = &direct;
    ir_ref picked = ir_zero(order->width);
    for (uint32_t i = 0; i < INPUT_COUNT; i++) {
        if (!lifter->tables.inputs[i].mask)
            continue;
        direct.sources[0] = (indexed->sources[0] & ~OPERAND_RELATIVE) - offset + i;
        const uint32_t place = ir_begin_hoisting(ir);
        const ir_ref derivative = ir_apply(ir, op, read_in_order(lifter, 0, order));
        ir_end_hoisting(ir, place);
        const ir_ref is_named =
            address_equals(ir, address, (int32_t)i - (int32_t)offset, order->width);
        picked = ir_select(ir, is_named, derivative, picked);
    }
    lifter->instruction = indexed;
    return picked;
}

ir_ref lift_derivative(struct lifter *lifter, enum ir_op op)
{
    struct ir *ir = lifter->ir;
    if (!needs_pixels(lifter))
        return IR_ZERO;
    if (indexes_input_in_branch(lifter))
        return indexed_derivative(lifter, op, lifter->order);
    /* Inside a per-pixel branch, that of an input is taken before the branch. */
    const uint32_t token = lifter->instruction->sources[0];
    const uint32_t slot = slot_of(lifter, token);
    const bool is_hoisted = lifter->flow.is_divergent && slot != NO_SLOT &&
                            !(token & OPERAND_RELATIVE) &&
                            is_known_at_entry(ir, read_slot(lifter, slot)->lane, 4);
    const uint32_t place = is_hoisted ? ir_begin_hoisting(ir) : ir->place;
    const ir_ref derivative = ir_apply(ir, op, read_factor(lifter, 0));
    ir_end_hoisting(ir, place);
    return derivative;
}

/* texkill discards the pixel if any tested lane is below 0. Its operand is encoded as a
 * destination, and up to ps_1_3 stands for the coordinates, not the register. */
NEVER_INLINE static void lift_texkill(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const struct instruction *instruction = lifter->instruction;
    const uint32_t token = instruction->destination;
    const struct lane_order *order = &lane_orders[lifter->is_ps_1_x ? MASK_XYZ : write_mask(token)];
    if (!needs_pixels(lifter) || !order->mask)
        return;
    const uint32_t slot = slot_of(lifter, token);
    const struct ir_lanes *lanes =
        slot >= SLOT_TEXTURE && slot < SLOT_POSITION
            ? read_slot(lifter, SLOT_TEXCOORD + slot - SLOT_TEXTURE)
            : find_register(lifter, token, instruction->destination_address, 0);
    const struct ir_lanes picked = pick_in_order(lanes, order);
    const bool is_predicated = instruction->token & INSTRUCTION_PREDICATED;
    const ir_ref tested =
        ir_gather_padded(ir, picked, ir_is_repeated(picked) && !is_predicated ? 1 : order->width);
    ir_ref is_below = ir_compare(ir, IR_LESS, tested, ir_zero(ir_width(tested)));
    if (is_predicated)
        is_below =
            ir_combine(ir, IR_AND, is_below, read_booleans(lifter, instruction->predicate, order));
    discard_if(lifter, ir_any(ir, is_below));
}

static void choose_mode(struct lifter *lifter, struct sample *sample)
{
    const enum opcode opcode = lifter->instruction->opcode;
    const uint32_t control = opcode == OP_TEX ? instruction_control(lifter->instruction->token) : 0;
    const ir_ref w = sample->coordinates.lane[3];
    if (control & TEXLD_PROJECT)
        sample->divisor = w;
    if (opcode == OP_TEXLDD) {
        sample->mode = IR_SAMPLE_GRADIENTS;
        sample->gradients[0] = read_lanes(lifter, 2);
        sample->gradients[1] = read_lanes(lifter, 3);
    } else if (opcode == OP_TEXLDL || control == TEXLD_BIAS) {
        sample->mode = opcode == OP_TEX && lifter->is_pixel ? IR_SAMPLE_BIAS : IR_SAMPLE_LEVEL;
        sample->level = ir_scalar(lifter->ir, w);
    } else if (!lifter->is_pixel) {
        /* Vertices have no neighbours to take a level from. */
        sample->mode = IR_SAMPLE_LEVEL;
        sample->level = IR_ZERO;
    }
}

static ir_ref sample_source(struct lifter *lifter, uint32_t sampler)
{
    const struct instruction *instruction = lifter->instruction;
    const struct ir_lanes coordinates = read_lanes(lifter, 0);
    if (instruction->opcode == OP_TEX && !instruction_control(instruction->token) &&
        lifter->is_pixel && !indexes_input_in_branch(lifter))
        return sample_plainly(lifter, sampler, &coordinates);
    struct sample sample = {.sampler = sampler, .coordinates = coordinates};
    choose_mode(lifter, &sample);
    sample.has_gradients = sample.mode <= IR_SAMPLE_BIAS && indexes_input_in_branch(lifter);
    for (uint32_t i = 0; sample.has_gradients && i < 2; i++)
        sample.gradients[i] = ir_lanes_of(
            lifter->ir, indexed_derivative(lifter, i ? IR_DDY : IR_DDX, &lane_orders[MASK_ALL]));
    return sample_texture(lifter, &sample);
}

/* The sampler's swizzle reorders the result. */
static void lift_texld(struct lifter *lifter)
{
    const uint32_t sampler = lifter->instruction->sources[1];
    if (register_type(sampler) != REGISTER_SAMPLER || (sampler & OPERAND_RELATIVE)) {
        refuse_register(lifter, "cannot sample", sampler, "");
        return;
    }
    const ir_ref texel = sample_source(lifter, register_index(sampler));
    if (source_swizzle(sampler) == SWIZZLE_XYZW && lifter->order->mask == MASK_ALL) {
        write_result(lifter, texel);
        return;
    }
    struct ir_lanes lanes;
    for (uint32_t i = 0; i < 4; i++)
        lanes.lane[i] = ir_lane(lifter->ir, texel, swizzled_lane(sampler, i));
    write_lanes(lifter, lanes, MASK_ALL);
}

void lift_texture(struct lifter *lifter)
{
    const enum opcode opcode = lifter->instruction->opcode;
    if (opcode == OP_TEXKILL) {
        lift_texkill(lifter);
    } else {
        aim_at_destination(lifter, lifter->instruction);
        const bool names_sampler = opcode == OP_TEXLDL || opcode == OP_TEXLDD ||
                                   (opcode == OP_TEX && lifter->instruction->source_count == 2);
        if (names_sampler)
            lift_texld(lifter);
        else
            lift_ps_1_x(lifter);
    }
}
