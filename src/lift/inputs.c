#include "lift/inputs.h"

#include "lift/registers.h"
#include "lift/state.h"

/* What Direct3D 8's registers hold by convention, for shaders that do not declare them. */
static const uint8_t conventional_semantics[INPUT_COUNT] = {
    SEMANTIC_POSITION,
    SEMANTIC(DX9SPV_USAGE_BLENDWEIGHT, 0),
    SEMANTIC(DX9SPV_USAGE_BLENDINDICES, 0),
    SEMANTIC(DX9SPV_USAGE_NORMAL, 0),
    SEMANTIC_POINT_SIZE,
    SEMANTIC_COLOR,
    SEMANTIC_COLOR + 1,
    SEMANTIC_TEXCOORD,
    SEMANTIC_TEXCOORD + 1,
    SEMANTIC_TEXCOORD + 2,
    SEMANTIC_TEXCOORD + 3,
    SEMANTIC_TEXCOORD + 4,
    SEMANTIC_TEXCOORD + 5,
    SEMANTIC_TEXCOORD + 6,
    SEMANTIC_TEXCOORD + 7,
    SEMANTIC_POSITION + 1,
    SEMANTIC(DX9SPV_USAGE_NORMAL, 1),
};

static ir_ref declare_input(struct ir *ir, uint32_t location, uint32_t semantic, uint32_t mask,
                            uint32_t flags)
{
    const uint32_t kind = flags & (IR_UNSIGNED | IR_SIGNED) ? IR_INT : IR_FLOAT;
    struct ir_variable *input = ir_input(ir, ir_type_of(kind, 4));
    input->flags = (uint8_t)flags;
    input->tag = (uint16_t)(semantic | mask << TAG_MASK_SHIFT);
    input->io.location = location;
    return input->node;
}

/* Recovers whole numbers from a UNORM format. `field` is the conversion times `unit`. */
NEVER_INLINE static ir_ref convert_vertex(struct ir *ir, ir_ref fetched, ir_ref field,
                                          uint32_t unit)
{
    const ir_ref is_short2 = ir_is(ir, field, DX9SPV_CONVERT_SHORT2 * unit);
    const ir_ref is_short4 = ir_is(ir, field, DX9SPV_CONVERT_SHORT4 * unit);
    const ir_ref is_short = ir_combine(ir, IR_OR, is_short2, is_short4);
    const ir_ref is_byte = ir_is(ir, field, DX9SPV_CONVERT_UBYTE4 * unit);
    const ir_ref is_normal = ir_is(ir, field, DX9SPV_CONVERT_DEC3N * unit);
    ir_ref most = ir_float(ir, 1023);
    most = ir_select(ir, is_short, ir_float(ir, UINT16_MAX), most);
    most = ir_select(ir, is_byte, ir_float(ir, UINT8_MAX), most);
    ir_ref value = ir_apply(ir, IR_ROUND, ir_multiply(ir, fetched, most));

    /* What was fetched rounds to 1 just where the sign bit is set. */
    ir_ref wrap = ir_select(ir, is_normal, ir_float(ir, 1024), IR_ZERO);
    wrap = ir_select(ir, is_short, ir_float(ir, UINT16_MAX + 1), wrap);
    value = ir_subtract(ir, value, ir_multiply(ir, ir_apply(ir, IR_ROUND, fetched), wrap));
    const ir_ref normalized = ir_combine(ir, IR_DIVIDE, value, ir_floats(ir, 511, 4));
    value = ir_select(ir, is_normal, ir_max(ir, normalized, ir_floats(ir, -1, 4)), value);

    struct ir_lanes lanes = ir_lanes_of(ir, value);
    const ir_ref has_w = ir_combine(ir, IR_OR, is_byte, is_short4);
    lanes.lane[3] = ir_select(ir, has_w, ir_extract(ir, value, 3), IR_ONE);
    value = ir_gather(ir, &lanes, 4);
    return ir_select(ir, ir_is(ir, field, DX9SPV_CONVERT_NOTHING), fetched, value);
}

/* An input that the options name. */
NEVER_INLINE static ir_ref read_unusual_input(struct lifter *lifter, uint32_t index,
                                              uint32_t semantic, uint32_t mask)
{
    struct ir *ir = lifter->ir;
    const dx9spv_options *options = lifter->options;
    if (options->missing_inputs >> index & 1) {
        struct ir_lanes lanes;
        for (uint32_t i = 0; i < 4; i++)
            lanes.lane[i] = ir_float(ir, options->missing_value[i]);
        return ir_gather(ir, &lanes, 4);
    }
    const bool is_signed = options->signed_inputs >> index & 1;
    const ir_ref fetched =
        declare_input(ir, index, semantic, mask, is_signed ? IR_SIGNED : IR_UNSIGNED);
    return ir_convert(ir, is_signed ? IR_INT_TO_FLOAT : IR_UNSIGNED_TO_FLOAT, IR_FLOAT, fetched);
}

static ir_ref read_vertex_input(struct lifter *lifter, uint32_t index)
{
    enum { FIELD_BITS = 4, FIELDS_PER_WORD = 8 };
    struct ir *ir = lifter->ir;
    const struct declared_register *declared = &lifter->tables.inputs[index];
    const uint32_t semantic = declared->mask ? declared->semantics[lowest_bit(declared->mask)]
                                             : conventional_semantics[index];
    const uint32_t mask = declared->mask ? declared->mask : MASK_ALL;
    const dx9spv_options *options = lifter->options;
    if ((options->unsigned_inputs | options->signed_inputs | options->missing_inputs) >> index & 1)
        return read_unusual_input(lifter, index, semantic, mask);
    const ir_ref fetched = declare_input(ir, index, semantic, mask, 0);
    const uint32_t word = index / FIELDS_PER_WORD;
    if (word >= COUNT_OF(baked_state(lifter)->vertex_conversions))
        return fetched;
    lifter->tables.usage.vertex_inputs |= 1U << index;
    const uint32_t unit = 1U << index % FIELDS_PER_WORD * FIELD_BITS;
    if (!depends_on(lifter, DX9SPV_STATE_VERTEX_FORMATS,
                    baked_state(lifter)->vertex_conversions[word] & 0xf * unit))
        return fetched;
    const ir_ref fields =
        state_int(lifter, DX9SPV_STATE_VERTEX_FORMATS, STATE_WORD(vertex_conversions) + word);
    return convert_vertex(ir, fetched, ir_combine(ir, IR_INT_AND, fields, ir_int(ir, 0xf * unit)),
                          unit);
}

ir_ref read_builtin(struct lifter *lifter, enum ir_builtin builtin, uint32_t type)
{
    ir_ref *value = &lifter->tables.builtins[builtin];
    if (!*value) {
        struct ir_variable *input = ir_input(lifter->ir, type);
        input->io.builtin = builtin;
        *value = input->node;
    }
    return *value;
}

/* Model 3 has no oFog, and so no rule that fogs it unasked. */
static bool is_clear_without_fog(const struct lifter *lifter)
{
    return lifter->is_model_3 ? !has_option(lifter, DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN)
                              : has_option(lifter, DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN);
}

ir_ref unwritten_value(struct lifter *lifter, uint32_t semantic)
{
    if (semantic == SEMANTIC_COLOR + 1 && !lifter->is_model_3)
        return ir_assemble(lifter->ir, IR_ZERO, IR_ZERO, IR_ZERO, IR_ONE, 4);
    if (semantic == SEMANTIC_FOG && is_clear_without_fog(lifter))
        return ir_assemble(lifter->ir, IR_ONE, IR_ZERO, IR_ZERO, IR_ZERO, 4);
    return semantic == SEMANTIC_COLOR ? ir_one(4) : ir_zero(4);
}

uint32_t locate_varying(struct lifter *lifter, uint32_t semantic)
{
    const uint32_t location = take_location(&lifter->locations, semantic);
    if (location == NO_LOCATION && !lifter->locations.is_linked)
        refuse_past_limit(lifter, "the shader has more rare semantics than",
                          DX9SPV_MAX_LOCATIONS - FIRST_RARE_LOCATION);
    return location;
}

static ir_ref interpolated_varying(struct lifter *lifter, uint32_t semantic, uint32_t mask,
                                   bool is_centroid)
{
    const bool is_color = semantic_usage(semantic) == DX9SPV_USAGE_COLOR;
    uint32_t flags = is_centroid || is_color ? IR_CENTROID : 0;
    if (is_color &&
        depends_on(lifter, DX9SPV_STATE_FLAT_SHADING, baked_state(lifter)->flat_shading))
        flags = IR_FLAT;
    const uint32_t taken = lifter->locations.taken;
    const uint32_t location = locate_varying(lifter, semantic);
    if (location == NO_LOCATION)
        return unwritten_value(lifter, semantic);
    if (!(taken >> location & 1))
        lifter->varyings[location] = declare_input(lifter->ir, location, semantic, mask, flags);
    return lifter->varyings[location];
}

static bool follows_sprites(const struct lifter *lifter, uint32_t semantic)
{
    return has_option(lifter, DX9SPV_OPTION_SPRITES_IN_TEXCOORD0)
               ? semantic == SEMANTIC_TEXCOORD
               : semantic_usage(semantic) == DX9SPV_USAGE_TEXCOORD;
}

ir_ref read_varying(struct lifter *lifter, uint32_t semantic, uint32_t mask, bool is_centroid)
{
    struct ir *ir = lifter->ir;
    const ir_ref value = interpolated_varying(lifter, semantic, mask, is_centroid);
    if (!follows_sprites(lifter, semantic) ||
        !depends_on(lifter, DX9SPV_STATE_POINT_SPRITES, baked_state(lifter)->point_sprites))
        return value;
    const ir_ref point = read_builtin(lifter, IR_BUILTIN_POINT_COORDINATE, ir_type_of(IR_FLOAT, 2));
    const struct ir_lanes sprite = {
        {ir_lane(ir, point, 0), ir_lane(ir, point, 1), IR_ZERO, IR_ZERO}};
    const ir_ref is_sprite =
        state_has(lifter, DX9SPV_STATE_POINT_SPRITES, STATE_WORD(point_sprites), UINT32_MAX);
    return ir_select(ir, is_sprite, ir_gather(ir, &sprite, 4), value);
}

/* Several semantics may share a ps_3_0 register. The first also fills the lanes that none claims.
 */
static struct ir_lanes read_declared_input(struct lifter *lifter,
                                           const struct declared_register *declared)
{
    struct ir_lanes lanes = ir_repeat(IR_ZERO);
    uint32_t unclaimed = MASK_ALL & ~(uint32_t)declared->mask;
    for (uint32_t left = declared->mask; left; unclaimed = 0) {
        const uint32_t semantic = declared->semantics[lowest_bit(left)];
        const uint32_t mask = lanes_with_semantic(declared, semantic);
        const ir_ref value = read_varying(lifter, semantic, mask, declared->centroid_mask & mask);
        blend_lanes(&lanes, ir_lanes_of(lifter->ir, value), &lane_orders[mask | unclaimed]);
        left &= ~mask;
    }
    return lanes;
}

/* Direct3D 9's pixel centres are whole numbers. */
static struct ir_lanes read_pixel_position(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    lifter->tables.usage.flags |= DX9SPV_MODULE_READS_POSITION;
    const ir_ref centre =
        read_builtin(lifter, IR_BUILTIN_FRAGMENT_POSITION, ir_type_of(IR_FLOAT, 4));
    if (has_option(lifter, DX9SPV_OPTION_VPOS_AT_CENTERS))
        return ir_lanes_of(ir, centre);
    const ir_ref half = ir_float(ir, 0.5F);
    const struct ir_lanes offset = {{half, half, IR_ZERO, IR_ZERO}};
    return ir_lanes_of(ir, ir_subtract(ir, centre, ir_gather(ir, &offset, 4)));
}

static struct ir_lanes read_face(struct lifter *lifter)
{
    lifter->tables.usage.flags |= DX9SPV_MODULE_READS_FACE;
    const ir_ref is_front = read_builtin(lifter, IR_BUILTIN_FRONT_FACING, IR_BOOL);
    return ir_repeat(ir_select(lifter->ir, is_front, IR_ONE, ir_float(lifter->ir, -1)));
}

struct ir_lanes read_input(struct lifter *lifter, uint32_t slot)
{
    if (!lifter->is_pixel)
        return ir_lanes_of(lifter->ir, read_vertex_input(lifter, slot - SLOT_INPUT));
    if (slot >= SLOT_PIXEL_POSITION)
        return slot == SLOT_FACE ? read_face(lifter) : read_pixel_position(lifter);
    const struct declared_register *declared = &lifter->tables.inputs[slot - SLOT_INPUT];
    if (lifter->is_model_3)
        return read_declared_input(lifter, declared);
    const uint32_t semantic = slot >= SLOT_TEXCOORD ? SEMANTIC_TEXCOORD + slot - SLOT_TEXCOORD
                                                    : SEMANTIC_COLOR + slot - SLOT_INPUT;
    const uint32_t mask = declared->mask ? declared->mask : MASK_ALL;
    return ir_lanes_of(lifter->ir, read_varying(lifter, semantic, mask, declared->centroid_mask));
}
