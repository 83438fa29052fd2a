#include "lift/clipping.h"
#include "lift/inputs.h"
#include "lift/listing.h"
#include "lift/outputs.h"
#include "lift/registers.h"
#include "lift/state.h"

void prepare_legacy_outputs(struct lifter *lifter)
{
    for (uint32_t i = 0; i < COLOR_COUNT; i++)
        lifter->slots[SLOT_COLOR_VARYING + i] = unwritten_varying(lifter, SEMANTIC_COLOR + i);
    lifter->slots[SLOT_FOG] = unwritten_varying(lifter, SEMANTIC_FOG);
    lifter->slots[SLOT_POINT_SIZE] = ir_repeat(IR_ONE);
}

void add_varying(struct lifter *lifter, struct varyings *varyings, uint32_t semantic,
                 const struct ir_lanes *lanes, uint32_t mask)
{
    const uint32_t taken = lifter->locations.taken;
    const uint32_t location = locate_varying(lifter, semantic);
    if (location == NO_LOCATION)
        return;
    if (!(taken >> location & 1)) {
        varyings->lanes[location] = unwritten_varying(lifter, semantic);
        varyings->masks[location] = 0;
    }
    blend_lanes(&varyings->lanes[location], *lanes, &lane_orders[mask]);
    varyings->masks[location] |= (uint8_t)mask;
}

/* Before model 3, colours and fog are saturated for each vertex. */
static struct ir_lanes saturated_lanes(struct lifter *lifter, uint32_t slot, uint32_t width)
{
    struct ir *ir = lifter->ir;
    return ir_lanes_of(ir, ir_saturate(ir, ir_gather(ir, &lifter->slots[slot], width)));
}

static void add_saturated(struct lifter *lifter, struct varyings *varyings, uint32_t semantic,
                          uint32_t slot, uint32_t width)
{
    if (!was_written(lifter, slot))
        return;
    const struct ir_lanes lanes = saturated_lanes(lifter, slot, width);
    add_varying(lifter, varyings, semantic, &lanes, (1U << width) - 1);
}

static bool takes_fog_from_specular(const struct lifter *lifter)
{
    return !was_written(lifter, SLOT_FOG) && was_written(lifter, SLOT_COLOR_VARYING + 1) &&
           !has_option(lifter, DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN) &&
           !has_option(lifter, DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN);
}

static void collect_legacy_outputs(struct lifter *lifter, struct varyings *varyings)
{
    for (uint64_t left = lifter->written >> SLOT_OUTPUT & ((1U << TEXCOORD_COUNT) - 1); left;
         left &= left - 1) {
        const uint32_t i = lowest_bit(left);
        add_varying(lifter, varyings, SEMANTIC_TEXCOORD + i, &lifter->slots[SLOT_OUTPUT + i],
                    MASK_ALL);
    }
    for (uint32_t i = 0; i < COLOR_COUNT; i++)
        add_saturated(lifter, varyings, SEMANTIC_COLOR + i, SLOT_COLOR_VARYING + i, 4);
    add_saturated(lifter, varyings, SEMANTIC_FOG, SLOT_FOG, 1);
    if (takes_fog_from_specular(lifter)) {
        const struct ir_lanes specular = saturated_lanes(lifter, SLOT_COLOR_VARYING + 1, 4);
        const struct ir_lanes fog = ir_repeat(specular.lane[3]);
        add_varying(lifter, varyings, SEMANTIC_FOG, &fog, MASK_X);
    }
}

/* The built-ins go to the slots that they have before model 3. */
static void collect_declared_output(struct lifter *lifter, struct varyings *varyings,
                                    uint32_t index)
{
    const struct declared_register *declared = &lifter->tables.outputs[index];
    const struct ir_lanes *lanes = &lifter->slots[SLOT_OUTPUT + index];
    for (uint32_t left = declared->mask; left;) {
        const uint32_t semantic = declared->semantics[lowest_bit(left)];
        const uint32_t mask = lanes_with_semantic(declared, semantic);
        if (semantic == SEMANTIC_POSITION) {
            store_lanes(lifter, SLOT_POSITION, &lane_orders[mask], *lanes);
        } else if (semantic != SEMANTIC_POINT_SIZE) {
            add_varying(lifter, varyings, semantic, lanes, mask);
        } else if (was_written(lifter, SLOT_OUTPUT + index)) {
            lifter->slots[SLOT_POINT_SIZE].lane[0] = lanes->lane[lowest_bit(mask)];
            lifter->written |= UINT64_C(1) << SLOT_POINT_SIZE;
        }
        left &= ~mask;
    }
}

static void write_varyings(struct lifter *lifter, const struct varyings *varyings)
{
    struct ir *ir = lifter->ir;
    const struct locations *locations = &lifter->locations;
    for (uint32_t left = locations->taken; left; left &= left - 1) {
        const uint32_t location = lowest_bit(left);
        const ir_ref value = ir_gather_padded(ir, varyings->lanes[location], 4);
        write_located_output(ir, location, locations->semantics[location],
                             varyings->masks[location], value);
    }
    const dx9spv_linkage *linkage = lifter->options->linkage;
    const uint32_t usual = lifter->is_model_3 ? MODEL_3_LOCATION_MASK : LEGACY_LOCATION_MASK;
    for (uint32_t left = (linkage ? linkage->location_mask : usual) & ~locations->taken; left;
         left &= left - 1) {
        const uint32_t semantic = locations->semantics[lowest_bit(left)];
        write_located_output(ir, lowest_bit(left), semantic, 0, unwritten_value(lifter, semantic));
    }
}

/* No position with a negative w is in view. */
static void write_position(struct lifter *lifter, ir_ref is_hidden)
{
    struct ir *ir = lifter->ir;
    struct ir_lanes lanes = lifter->slots[SLOT_POSITION];
    const float *baked = baked_state(lifter)->position_offset;
    if (depends_on(lifter, DX9SPV_STATE_HALF_PIXEL, float_bits(baked[0]) | float_bits(baked[1]))) {
        const ir_ref offset =
            state_floats(lifter, DX9SPV_STATE_HALF_PIXEL, STATE_WORD(position_offset), 2);
        const ir_ref w = ir_gather_padded(ir, ir_repeat(lanes.lane[3]), 2);
        const ir_ref moved = ir_fused_multiply_add(ir, offset, w, ir_gather(ir, &lanes, 2));
        lanes.lane[0] = ir_lane(ir, moved, 0);
        lanes.lane[1] = ir_lane(ir, moved, 1);
    }
    if (has_option(lifter, DX9SPV_OPTION_FLIP_Y))
        lanes.lane[1] = ir_negate(ir, ir_scalar(ir, lanes.lane[1]));
    if (is_hidden != IR_FALSE) {
        const ir_ref w = ir_scalar(ir, lanes.lane[3]);
        lanes.lane[3] = ir_select(ir, is_hidden, ir_float(ir, -1), w);
    }
    begin_part(lifter, PART_OUTPUTS);
    struct ir_variable *position = ir_output(ir, ir_gather(ir, &lanes, 4));
    position->flags = has_option(lifter, DX9SPV_OPTION_NO_INVARIANT_POSITION) ? 0 : IR_INVARIANT;
    position->io.builtin = IR_BUILTIN_POSITION;
}

struct point {
    ir_ref size;
    ir_ref is_empty;
};

NEVER_INLINE static struct point apply_point_state(struct lifter *lifter, ir_ref size)
{
    struct ir *ir = lifter->ir;
    if (!was_written(lifter, SLOT_POINT_SIZE))
        size = state_float_or_one(lifter, DX9SPV_STATE_POINT_SIZE, STATE_WORD(point_size));
    size =
        ir_max(ir, size, state_float(lifter, DX9SPV_STATE_POINT_SIZE, STATE_WORD(point_size_min)));
    const ir_ref most = state_float(lifter, DX9SPV_STATE_POINT_SIZE, STATE_WORD(point_size_max));
    const ir_ref has_most = ir_compare(ir, IR_LESS, IR_ZERO, most);
    size = ir_select(ir, has_most, ir_min(ir, size, most), size);
    const ir_ref least = state_int(lifter, DX9SPV_STATE_POINT_SIZE, STATE_WORD(point_size_min));
    const ir_ref may_be_empty = ir_is(ir, least, float_bits(DX9SPV_POINT_SIZE_ZERO));
    const ir_ref is_zero =
        ir_compare(ir, IR_LESS_EQUAL, size, ir_float(ir, DX9SPV_POINT_SIZE_ZERO));
    return (struct point){size, ir_combine(ir, IR_AND, may_be_empty, is_zero)};
}

static struct point measure_point(struct lifter *lifter)
{
    const dx9spv_state *baked = baked_state(lifter);
    const bool is_written = was_written(lifter, SLOT_POINT_SIZE);
    lifter->tables.usage.flags |= is_written ? DX9SPV_MODULE_WRITES_POINT_SIZE : 0;
    const ir_ref size =
        is_written ? ir_scalar(lifter->ir, lifter->slots[SLOT_POINT_SIZE].lane[0]) : IR_ONE;
    if (depends_on(lifter, DX9SPV_STATE_POINT_SIZE,
                   float_bits(baked->point_size) | float_bits(baked->point_size_min) |
                       float_bits(baked->point_size_max)))
        return apply_point_state(lifter, size);
    return (struct point){size, IR_FALSE};
}

static void write_clip_distances(struct lifter *lifter, const struct ir_lanes *clipped)
{
    struct ir *ir = lifter->ir;
    begin_part(lifter, PART_STATE);
    const ir_ref position = ir_gather(ir, clipped, 4);
    ir_ref distances[DX9SPV_CLIP_PLANE_COUNT];
    const uint32_t count = clip_distances(lifter, position, distances);
    struct ir_variable *array = ir_declare(ir, IR_STORAGE_OUTPUT, IR_NO_TYPE);
    array->io.builtin = IR_BUILTIN_CLIP_DISTANCE;
    array->io.type = IR_FLOAT;
    array->io.array_length = count;
    for (uint32_t i = 0; i < count; i++)
        ir_output_element(ir, array->node, i, distances[i]);
    begin_part(lifter, PART_OUTPUTS);
}

void finish_vertex(struct lifter *lifter, struct varyings *varyings, const struct ir_lanes *clipped)
{
    begin_part(lifter, PART_STATE);
    const struct point point = measure_point(lifter);
    write_position(lifter, point.is_empty);
    ir_output(lifter->ir, point.size)->io.builtin = IR_BUILTIN_POINT_SIZE;

    /* Without clip distances the pixel shader clips, and needs the position. */
    const bool has_distances = has_feature(lifter, DX9SPV_FEATURE_CLIP_DISTANCE);
    const bool clips = depends_on(lifter, DX9SPV_STATE_CLIP_ENABLE,
                                  baked_state(lifter)->clip_plane_mask & ALL_CLIP_PLANES);
    lifter->tables.usage.state |= has_distances ? DX9SPV_STATE_CLIP_PLANES : 0;
    if (clips && has_distances)
        write_clip_distances(lifter, clipped);
    if ((clips && !has_distances) || lifter->locations.is_linked)
        add_varying(lifter, varyings, SEMANTIC_POSITION, clipped, MASK_ALL);
    write_varyings(lifter, varyings);
}

void write_vertex_outputs(struct lifter *lifter)
{
    struct varyings varyings;
    begin_part(lifter, PART_OUTPUTS);
    for (uint32_t i = 0; lifter->is_model_3 && i < OUTPUT_COUNT; i++)
        collect_declared_output(lifter, &varyings, i);
    if (!lifter->is_model_3)
        collect_legacy_outputs(lifter, &varyings);
    finish_vertex(lifter, &varyings, &lifter->slots[SLOT_POSITION]);
}
