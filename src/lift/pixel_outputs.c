#include "lift/clipping.h"
#include "lift/inputs.h"
#include "lift/listing.h"
#include "lift/outputs.h"
#include "lift/pixel_state.h"
#include "lift/registers.h"
#include "lift/state.h"

void discard_at_once(struct lifter *lifter, ir_ref condition)
{
    lifter->tables.usage.flags |= condition == IR_FALSE ? 0 : DX9SPV_MODULE_DISCARDS;
    ir_discard_if(lifter->ir, has_feature(lifter, DX9SPV_FEATURE_DEMOTE) ? IR_DEMOTE : IR_KILL,
                  condition);
}

void discard_if(struct lifter *lifter, ir_ref condition)
{
    if (has_feature(lifter, DX9SPV_FEATURE_DEMOTE)) {
        discard_at_once(lifter, condition);
        return;
    }
    lifter->tables.usage.flags |= condition == IR_FALSE ? 0 : DX9SPV_MODULE_DISCARDS;
    const ir_ref killed =
        ir_combine(lifter->ir, IR_OR, lifter->slots[SLOT_KILLED].lane[0], condition);
    store_value(lifter, SLOT_KILLED, &lane_orders[MASK_X], killed);
}

static void apply_clip_planes(struct lifter *lifter)
{
    if (has_feature(lifter, DX9SPV_FEATURE_CLIP_DISTANCE))
        return;
    lifter->tables.usage.state |= DX9SPV_STATE_CLIP_PLANES;
    if (depends_on(lifter, DX9SPV_STATE_CLIP_ENABLE,
                   baked_state(lifter)->clip_plane_mask & ALL_CLIP_PLANES))
        discard_if(lifter,
                   is_clipped(lifter, read_varying(lifter, SEMANTIC_POSITION, MASK_ALL, false)));
}

/* Fog and the alpha test. */
static void apply_color_state(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    const dx9spv_state *baked = baked_state(lifter);
    if (!was_written(lifter, SLOT_OUTPUT))
        return;
    lifter->tables.usage.state |=
        DX9SPV_STATE_ALPHA_REFERENCE | (lifter->is_model_3 ? 0 : DX9SPV_STATE_FOG_VALUES);
    const struct ir_lanes *color = &lifter->slots[SLOT_OUTPUT];
    if (!lifter->is_model_3 && depends_on(lifter, DX9SPV_STATE_FOG_MODE, baked->fog_mode))
        store_value(lifter, SLOT_OUTPUT, &lane_orders[MASK_XYZ],
                    fogged_color(lifter, ir_gather(ir, color, 3)));
    if (depends_on(lifter, DX9SPV_STATE_ALPHA_TEST, baked->alpha_function))
        apply_alpha_test(lifter, ir_scalar(ir, color->lane[3]));
}

void write_pixel_outputs(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    struct shader_usage *usage = &lifter->tables.usage;
    if (lifter->is_ps_1_x) {
        lifter->slots[SLOT_OUTPUT] = lifter->slots[SLOT_TEMP];
        lifter->written |= UINT64_C(1) << SLOT_OUTPUT;
    }
    begin_part(lifter, PART_STATE);
    apply_color_state(lifter);
    /* Last, as all code after a loop is swept twice for what is live. */
    apply_clip_planes(lifter);
    begin_part(lifter, PART_OUTPUTS);
    ir_discard_if(ir, IR_KILL, lifter->slots[SLOT_KILLED].lane[0]);
    usage->render_target_mask = lifter->written >> SLOT_OUTPUT & ((1U << RENDER_TARGET_COUNT) - 1);
    for (uint32_t left = usage->render_target_mask; left; left &= left - 1) {
        const uint32_t i = lowest_bit(left);
        write_located_output(ir, i, SEMANTIC_COLOR + i, MASK_ALL,
                             ir_gather(ir, &lifter->slots[SLOT_OUTPUT + i], 4));
    }
    if (was_written(lifter, SLOT_DEPTH)) {
        const ir_ref depth = ir_saturate(ir, ir_scalar(ir, lifter->slots[SLOT_DEPTH].lane[0]));
        ir_output(ir, depth)->io.builtin = IR_BUILTIN_DEPTH;
        usage->flags |= DX9SPV_MODULE_WRITES_DEPTH;
    }
}
