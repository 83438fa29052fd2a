/* dcl: the types of samplers, and the semantics of inputs and outputs. */
#include "lift/constants.h"
#include "lift/inputs.h"
#include "lift/instructions.h"
#include "lift/registers.h"

static void declare_sampler(struct lifter *lifter, uint32_t token, uint32_t declaration)
{
    const enum sampler_type type = declared_sampler_type(declaration);
    enum ir_image image = type == SAMPLER_CUBE ? IR_IMAGE_CUBE : IR_IMAGE_2D;
    if (type == SAMPLER_VOLUME)
        image = IR_IMAGE_3D;
    if (register_index(token) < PIXEL_SAMPLER_COUNT)
        lifter->tables.sampler_images[register_index(token)] = (uint8_t)image;
    else
        refuse_register(lifter, "cannot declare", token, "");
}

static void declare_lanes(struct declared_register *declared, uint32_t token, uint32_t semantic)
{
    const uint8_t mask = (uint8_t)write_mask(token);
    UNROLLED
    for (uint32_t i = 0; i < 4; i++)
        declared->semantics[lane_orders[mask].lanes[i]] = (uint8_t)semantic;
    declared->mask |= mask;
    declared->centroid_mask |= token & RESULT_CENTROID ? mask : 0;
}

NEVER_INLINE static void declare_output(struct lifter *lifter, uint32_t slot, uint32_t token,
                                        uint32_t semantic)
{
    declare_lanes(&lifter->tables.outputs[slot - SLOT_OUTPUT], token, semantic);
    blend_lanes(&lifter->slots[slot], unwritten_varying(lifter, semantic),
                &lane_orders[write_mask(token)]);
}

void lift_declaration(struct lifter *lifter)
{
    if (lifter->instruction->opcode != OP_DCL) {
        define_constant(lifter);
        return;
    }
    const uint32_t token = lifter->instruction->destination;
    const uint32_t declaration = lifter->instruction->literals[0];
    if (register_type(token) == REGISTER_SAMPLER) {
        declare_sampler(lifter, token, declaration);
        return;
    }
    const uint32_t slot = slot_of(lifter, token);
    const bool has_usage = !lifter->is_pixel || lifter->is_model_3;
    const uint32_t semantic =
        SEMANTIC(declared_usage(declaration), declared_usage_index(declaration));
    /* These say nothing: vPos, vFace and the t# of ps_1_x are known by their registers. */
    if (slot == SLOT_PIXEL_POSITION || slot == SLOT_FACE ||
        slot == SLOT_TEXTURE + register_index(token) || !write_mask(token))
        return;
    if (has_usage && declared_usage(declaration) >= USAGE_COUNT)
        refuse(lifter, "names no usage");
    else if (slot >= SLOT_INPUT && slot < SLOT_PIXEL_POSITION)
        declare_lanes(&lifter->tables.inputs[slot - SLOT_INPUT], token, semantic);
    else if (register_type(token) == REGISTER_OUTPUT && lifter->is_model_3 && slot != NO_SLOT)
        declare_output(lifter, slot, token, semantic);
    else
        refuse_register(lifter, "cannot declare", token, "");
}
