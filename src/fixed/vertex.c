/* The fixed vertex stage: its colours, fog and point size, and what it hands on. */
#include "fixed/vertex.h"

#include "lift/outputs.h"

static ir_ref distance_from_eye(const struct fixed_vertex *vertex)
{
    const ir_ref position = vertex->places[EYE_POSITION];
    return ir_apply(vertex->ir, IR_ROOT, dot(vertex->lifter, position, position));
}

/* A missing color0 is white and a missing color1 black, as if a shader had not written them. */
static void color_vertex(const struct fixed_vertex *vertex, ir_ref colors[COLOR_COUNT])
{
    struct ir *ir = vertex->ir;
    colors[0] = ir_one(4);
    colors[1] = with_fourth_lane(
        ir, ir_zero(3), pick_by(ir, vertex_has(vertex, VERTEX_FEEDS_MODEL_3), IR_ZERO, IR_ONE));
    for (uint32_t i = 0; i < COLOR_COUNT; i++) {
        const ir_ref is_given = vertex_has(vertex, i ? VERTEX_HAS_COLOR_1 : VERTEX_HAS_COLOR_0);
        if (is_given != IR_FALSE)
            colors[i] =
                pick_by(ir, is_given, vertex_attribute(vertex, FIXED_COLOR + i, 4), colors[i]);
    }
    light_vertex(vertex, colors);
    for (uint32_t i = 0; i < COLOR_COUNT; i++)
        if (!(colors[i] & IR_IS_CONSTANT))
            colors[i] = ir_saturate(ir, colors[i]);
}

static ir_ref fog_by_mode(const struct fixed_vertex *vertex, uint32_t mode, ir_ref distance)
{
    struct generator *generator = vertex->generator;
    struct ir *ir = vertex->ir;
    if (mode == FOG_FROM_ALPHA)
        return ir_extract(ir, vertex_attribute(vertex, FIXED_COLOR + 1, 4), 3);
    if (mode == D3DFOG_LINEAR) {
        const ir_ref left =
            ir_subtract(ir, block_floats(generator, IN_VERTEX_BLOCK(fog_end), 1), distance);
        return ir_multiply(ir, left, block_floats(generator, IN_VERTEX_BLOCK(fog_slope), 1));
    }
    const ir_ref depth =
        ir_multiply(ir, distance, block_floats(generator, IN_VERTEX_BLOCK(fog_density), 1));
    return natural_decay(ir, mode == D3DFOG_EXP ? depth : ir_multiply(ir, depth, depth));
}

/* 1 is clear. */
static ir_ref vertex_fog_factor(const struct fixed_vertex *vertex)
{
    struct ir *ir = vertex->ir;
    ir_ref factor = IR_ONE;
    struct ir_guard guard;
    if (!begin_if_vertex_has(&guard, vertex, VERTEX_FOG, &factor))
        return factor;
    const ir_ref depth = ir_abs(ir, ir_extract(ir, vertex->places[EYE_POSITION], 2));
    const ir_ref is_ranged = vertex_has(vertex, VERTEX_HAS_RANGE_FOG);
    const ir_ref distance = pick_by(ir, is_ranged, distance_from_eye(vertex), depth);
    for (uint32_t mode = D3DFOG_EXP; mode <= FOG_FROM_ALPHA; mode++) {
        const ir_ref is_named = field_is(ir, vertex->fields, VERTEX_FOG, mode);
        if (is_named != IR_FALSE)
            factor = pick_by(ir, is_named, fog_by_mode(vertex, mode, distance), factor);
    }
    factor = ir_saturate(ir, factor);
    ir_end_guard(&guard);
    return factor;
}

/* It is times w, so that interpolation in perspective leaves it linear on the screen, as z is. */
static ir_ref lost_depth_of(const struct fixed_vertex *vertex)
{
    struct ir *ir = vertex->ir;
    const ir_ref is_passed = vertex_has(vertex, VERTEX_PASSES_LOST_DEPTH);
    if (is_passed == IR_FALSE)
        return IR_ZERO;
    const ir_ref z = ir_extract(ir, vertex_attribute(vertex, FIXED_POSITION, 4), 2);
    const ir_ref lost = ir_subtract(ir, z, ir_saturate(ir, z));
    const ir_ref w = ir_extract(ir, vertex->places[CLIP_POSITION], 3);
    return pick_by(ir, is_passed, ir_multiply(ir, lost, w), IR_ZERO);
}

/* size * viewport height / sqrt(A + B d + C d^2) */
static ir_ref scale_point(const struct fixed_vertex *vertex, ir_ref size)
{
    struct generator *generator = vertex->generator;
    struct lifter *lifter = vertex->lifter;
    struct ir *ir = vertex->ir;
    const ir_ref distance = distance_from_eye(vertex);
    const struct ir_lanes powers = {{IR_ONE, distance, ir_multiply(ir, distance, distance)}};
    const ir_ref terms = ir_gather(ir, &powers, 3);
    const ir_ref sum =
        dot(lifter, terms, block_floats(generator, IN_VERTEX_BLOCK(point_attenuation), 3));
    const ir_ref pixels =
        multiply(lifter, size, block_floats(generator, IN_VERTEX_BLOCK(viewport_height), 1));
    return multiply(lifter, pixels, over_length(generator, sum));
}

/* Left unwritten, the size is that of dx9spv_state. */
static void size_point(const struct fixed_vertex *vertex)
{
    struct ir *ir = vertex->ir;
    const ir_ref is_given = vertex_has(vertex, VERTEX_HAS_POINT_SIZE);
    if (is_given == IR_FALSE && vertex_has(vertex, VERTEX_SCALES_POINTS) == IR_FALSE)
        return;
    const ir_ref given = vertex_attribute(vertex, FIXED_POINT_SIZE, 1);
    ir_ref size = pick_by(ir, is_given, given,
                          block_floats(vertex->generator, IN_VERTEX_BLOCK(point_size), 1));
    struct ir_guard guard;
    if (begin_if_vertex_has(&guard, vertex, VERTEX_SCALES_POINTS, &size)) {
        size = scale_point(vertex, size);
        ir_end_guard(&guard);
    }
    store_value(vertex->lifter, SLOT_POINT_SIZE, &lane_orders[MASK_X], size);
}

/* The first attribute that a pre-transformed vertex passes under `semantic`, else `value`. */
static ir_ref passed_attribute(const struct fixed_vertex *vertex, uint32_t semantic, ir_ref value)
{
    struct ir *ir = vertex->ir;
    struct ir_guard guard;
    if (!begin_if_vertex_has(&guard, vertex, VERTEX_PASSES_MORE, &value))
        return value;
    for (uint32_t location = FIXED_LOCATION_COUNT - 1; location; location--) {
        const struct switches word = vertex_switches(
            vertex->generator, VERTEX_KEY_WORD(passed) + location / PASSED_PER_WORD);
        const ir_ref is_here = field_is(ir, word, passed_field(location), semantic);
        if (is_here != IR_FALSE)
            value = pick_by(ir, is_here, vertex_attribute(vertex, location, 4), value);
    }
    ir_end_guard(&guard);
    return value;
}

static void hand_on(const struct fixed_vertex *vertex, struct varyings *varyings, uint32_t semantic,
                    ir_ref value)
{
    const struct ir_lanes lanes = ir_lanes_of(vertex->ir, value);
    add_varying(vertex->lifter, varyings, semantic, &lanes, MASK_ALL);
}

/* A key names what it passes. A general module offers what its other locations stand for. */
static void hand_on_passed(const struct fixed_vertex *vertex, struct varyings *varyings)
{
    const struct lifter *lifter = vertex->lifter;
    const dx9spv_linkage *linkage = lifter->options->linkage;
    const bool is_general = vertex->generator->is_general;
    uint32_t left = (1U << FIXED_LOCATION_COUNT) - 1;
    if (is_general)
        left =
            (linkage ? linkage->location_mask : MODEL_3_LOCATION_MASK) & ~lifter->locations.taken;
    for (; left; left &= left - 1) {
        const uint32_t semantic = is_general
                                      ? lifter->locations.semantics[lowest_bit(left)]
                                      : passed_at(&vertex->generator->key.vertex, lowest_bit(left));
        if (semantic != SEMANTIC_POSITION && semantic != SEMANTIC_FOG)
            hand_on(vertex, varyings, semantic, passed_attribute(vertex, semantic, ir_zero(4)));
    }
}

static void name_input(struct lifter *lifter, uint32_t location, uint32_t semantic)
{
    struct declared_register *declared = &lifter->tables.inputs[location];
    memset(declared->semantics, (int)semantic, sizeof(declared->semantics));
    declared->mask = MASK_ALL;
}

/* For reflection: the inputs that are not what their location stands for. */
static void name_inputs(struct lifter *lifter, const struct vertex_key *key)
{
    if (key->vertex & VERTEX_IS_PRETRANSFORMED)
        name_input(lifter, FIXED_POSITION, SEMANTIC(DX9SPV_USAGE_POSITIONT, 0));
    if (key->vertex & VERTEX_TWEENS_NORMAL)
        name_input(lifter, FIXED_INDICES, SEMANTIC(DX9SPV_USAGE_NORMAL, 1));
    for (uint32_t i = 1; i < FIXED_LOCATION_COUNT && (key->vertex & VERTEX_PASSES_MORE); i++)
        if (passed_at(key, i))
            name_input(lifter, i, passed_at(key, i));
}

void generate_vertices(struct generator *generator)
{
    struct lifter *lifter = generator->lifter;
    struct ir *ir = generator->ir;
    struct fixed_vertex vertex = {
        generator, lifter, ir, vertex_switches(generator, VERTEX_KEY_WORD(vertex)), {0}};
    lifter->is_model_3 = vertex_has(&vertex, VERTEX_FEEDS_MODEL_3) != IR_FALSE;
    name_inputs(lifter, &generator->key.vertex);
    place_vertex(&vertex);
    store_value(lifter, SLOT_POSITION, &lane_orders[MASK_ALL], vertex.places[CLIP_POSITION]);
    size_point(&vertex);

    struct varyings varyings;
    ir_ref coordinates[FIXED_STAGE_COUNT];
    make_coordinates(&vertex, coordinates);
    for (uint32_t i = 0; i < FIXED_STAGE_COUNT; i++)
        if (coordinates[i])
            hand_on(&vertex, &varyings, SEMANTIC_TEXCOORD + i, coordinates[i]);
    ir_ref colors[COLOR_COUNT];
    color_vertex(&vertex, colors);
    for (uint32_t i = 0; i < COLOR_COUNT; i++)
        hand_on(&vertex, &varyings, SEMANTIC_COLOR + i, colors[i]);
    const ir_ref factor = vertex_fog_factor(&vertex);
    const ir_ref fog = ir_assemble(ir, factor, lost_depth_of(&vertex), IR_ZERO, IR_ZERO, 4);
    hand_on(&vertex, &varyings, SEMANTIC_FOG, passed_attribute(&vertex, SEMANTIC_FOG, fog));
    if (vertex_has(&vertex, VERTEX_PASSES_MORE) != IR_FALSE)
        hand_on_passed(&vertex, &varyings);

    const struct ir_lanes clipped = ir_lanes_of(ir, vertex.places[WORLD_POSITION]);
    finish_vertex(lifter, &varyings, &clipped);
}
