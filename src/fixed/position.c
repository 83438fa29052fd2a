/* Where a vertex is and where it faces: tweening, blending and the transforms. */
#include "fixed/vertex.h"

enum { OWN_POSITION, OWN_NORMAL, OWN_COUNT };

static void tween_toward(const struct fixed_vertex *vertex, enum vertex_field field,
                         uint32_t location, ir_ref *value)
{
    struct ir_guard guard;
    if (!begin_if_vertex_has(&guard, vertex, field, value))
        return;
    const ir_ref factor = block_floats(vertex->generator, IN_VERTEX_BLOCK(tween_factor), 1);
    const ir_ref way = ir_subtract(vertex->ir, vertex_attribute(vertex, location, 3), *value);
    *value = multiply_add(vertex->lifter, way, factor, *value);
    ir_end_guard(&guard);
}

/* Four whole numbers, none past the last bone. A D3DCOLOR's lowest byte arrives as blue. */
static ir_ref bone_numbers(const struct fixed_vertex *vertex)
{
    struct ir *ir = vertex->ir;
    const struct ir_lanes in_order = {{IR_ZERO, IR_ONE, ir_float(ir, 2), ir_float(ir, 3)}};
    ir_ref numbers = ir_gather(ir, &in_order, 4);
    struct ir_guard guard;
    if (!begin_if_vertex_has(&guard, vertex, VERTEX_IS_INDEXED, &numbers))
        return numbers;
    const ir_ref given = vertex_attribute(vertex, FIXED_INDICES, 4);
    const struct ir_lanes lanes = ir_lanes_of(ir, given);
    const struct ir_lanes bytes = {{lanes.lane[2], lanes.lane[1], lanes.lane[0], lanes.lane[3]}};
    const ir_ref color = ir_gather(ir, &bytes, 4);
    const ir_ref scaled = ir_multiply(ir, color, ir_float(ir, UINT8_MAX));
    numbers = ir_apply(ir, IR_ROUND,
                       pick_by(ir, vertex_has(vertex, VERTEX_HAS_COLOR_INDICES), scaled, given));
    const ir_ref last = block_floats(vertex->generator, IN_VERTEX_BLOCK(last_bone), 1);
    numbers = ir_max(ir, numbers, ir_zero(4));
    numbers = ir_min(ir, numbers, ir_widen(ir, last, 4));
    ir_end_guard(&guard);
    return numbers;
}

/* columns += weight * the bone's matrix, which begins where first_column_of says. */
static void add_bone(const struct fixed_vertex *vertex, ir_ref number, ir_ref weight,
                     ir_ref columns[4])
{
    struct ir *ir = vertex->ir;
    const ir_ref whole_count = ir_float(ir, WHOLE_BONE_COUNT);
    const ir_ref affine_columns = ir_multiply(ir, number, ir_float(ir, 3));
    const ir_ref first = ir_add(ir, affine_columns, ir_min(ir, number, whole_count));
    const ir_ref shift = ir_convert(ir, IR_FLOAT_TO_INT, IR_INT, first);
    for (uint32_t i = 0; i < 4; i++) {
        ir_ref column =
            load_block_element(vertex->generator, IN_VERTEX_BLOCK(bones) + 4 * i, shift);
        if (i == 3) {
            const ir_ref is_whole = ir_compare(ir, IR_LESS, number, whole_count);
            column = pick_by(ir, is_whole, column, with_fourth_lane(ir, ir_zero(3), IR_ONE));
        }
        columns[i] = multiply_add(vertex->lifter, column, weight, columns[i]);
    }
}

/* The last weight is 1 minus the others. */
static void blend_bones(const struct fixed_vertex *vertex, ir_ref own[OWN_COUNT])
{
    struct ir *ir = vertex->ir;
    const ir_ref numbers = bone_numbers(vertex);
    ir_ref columns[4] = {ir_zero(4), ir_zero(4), ir_zero(4), ir_zero(4)};
    ir_ref rest = IR_ONE;
    for (uint32_t i = 0; i < MAX_BLENDED_BONES; i++) {
        const ir_ref has_next = field_exceeds(ir, vertex->fields, VERTEX_BONE_COUNT, i + 1);
        const ir_ref weight = pick_by(
            ir, has_next, ir_extract(ir, vertex_attribute(vertex, FIXED_WEIGHTS, 4), i), rest);
        rest = ir_subtract(ir, rest, weight);
        struct ir_guard guard;
        if (ir_begin_guard(&guard, ir, field_exceeds(ir, vertex->fields, VERTEX_BONE_COUNT, i),
                           columns, 4)) {
            add_bone(vertex, ir_extract(ir, numbers, i), weight, columns);
            ir_end_guard(&guard);
        }
    }
    struct ir_lanes position;
    struct ir_lanes normal = {{0}};
    for (uint32_t i = 0; i < 4; i++)
        position.lane[i] = dot(vertex->lifter, own[OWN_POSITION], columns[i]);
    for (uint32_t i = 0; i < 3; i++)
        normal.lane[i] = dot(vertex->lifter, own[OWN_NORMAL], first_lanes(ir, columns[i], 3));
    own[OWN_POSITION] = ir_gather(ir, &position, 4);
    own[OWN_NORMAL] = ir_gather(ir, &normal, 3);
}

static void transform_normal(struct fixed_vertex *vertex, ir_ref own_normal)
{
    ir_ref *normal = &vertex->places[EYE_NORMAL];
    struct ir_guard guard;
    if (begin_if_vertex_has(&guard, vertex, VERTEX_HAS_NORMAL, normal)) {
        *normal =
            times_block_matrix(vertex->generator, own_normal, IN_VERTEX_BLOCK(normal_to_eye), 3);
        ir_end_guard(&guard);
    }
    if (begin_if_vertex_has(&guard, vertex, VERTEX_NORMALIZES, normal)) {
        *normal = normalized_vector(vertex->generator, *normal);
        ir_end_guard(&guard);
    }
}

/* The input's w is ignored. The clip position has the bits that a shader's m4x4 gives. */
static void transform_vertex(struct fixed_vertex *vertex)
{
    struct generator *generator = vertex->generator;
    ir_ref own[OWN_COUNT] = {vertex_attribute(vertex, FIXED_POSITION, 3),
                             vertex_attribute(vertex, FIXED_NORMAL, 3)};
    tween_toward(vertex, VERTEX_TWEENS_POSITION, FIXED_POSITION_1, &own[OWN_POSITION]);
    tween_toward(vertex, VERTEX_TWEENS_NORMAL, FIXED_INDICES, &own[OWN_NORMAL]);
    own[OWN_POSITION] = with_fourth_lane(vertex->ir, own[OWN_POSITION], IR_ONE);
    struct ir_guard guard;
    if (ir_begin_guard(&guard, vertex->ir, vertex_has(vertex, VERTEX_BONE_COUNT), own, OWN_COUNT)) {
        blend_bones(vertex, own);
        ir_end_guard(&guard);
    }
    const ir_ref position = own[OWN_POSITION];
    ir_ref *places = vertex->places;
    places[CLIP_POSITION] = times_block_matrix(generator, position, IN_VERTEX_BLOCK(to_clip), 4);
    places[WORLD_POSITION] = times_block_matrix(generator, position, IN_VERTEX_BLOCK(to_world), 4);
    places[EYE_POSITION] = times_block_matrix(generator, position, IN_VERTEX_BLOCK(to_eye), 3);
    transform_normal(vertex, own[OWN_NORMAL]);
}

/* The input is x and y in pixels, z, and 1 / w, for which 0 counts as 1. */
static ir_ref undo_viewport(const struct fixed_vertex *vertex)
{
    struct generator *generator = vertex->generator;
    struct ir *ir = vertex->ir;
    const ir_ref given = vertex_attribute(vertex, FIXED_POSITION, 4);
    const ir_ref scale = block_floats(generator, IN_VERTEX_BLOCK(viewport_scale), 2);
    const ir_ref offset = block_floats(generator, IN_VERTEX_BLOCK(viewport_offset), 2);
    struct ir_lanes lanes =
        ir_lanes_of(ir, multiply_add(vertex->lifter, first_lanes(ir, given, 2), scale, offset));
    const ir_ref z = ir_extract(ir, given, 2);
    const ir_ref clamps_depth = vertex_has(vertex, VERTEX_CLAMPS_DEPTH);
    lanes.lane[2] = pick_by(ir, clamps_depth, ir_saturate(ir, z), z);
    lanes.lane[3] = IR_ONE;
    const ir_ref rhw = ir_extract(ir, given, 3);
    const ir_ref divisor = ir_select(ir, ir_compare(ir, IR_EQUAL, rhw, IR_ZERO), IR_ONE, rhw);
    const ir_ref w = reciprocal(vertex->lifter, divisor);
    return multiply(vertex->lifter, ir_gather(ir, &lanes, 4), w);
}

/* A pre-transformed vertex has a world position of 0, which no plane clips. */
void place_vertex(struct fixed_vertex *vertex)
{
    ir_ref *places = vertex->places;
    places[CLIP_POSITION] = places[WORLD_POSITION] = ir_zero(4);
    places[EYE_POSITION] = places[EYE_NORMAL] = ir_zero(3);
    struct ir_guard guard;
    if (ir_begin_guard(&guard, vertex->ir,
                       field_is(vertex->ir, vertex->fields, VERTEX_IS_PRETRANSFORMED, false),
                       places, VERTEX_PLACE_COUNT)) {
        transform_vertex(vertex);
        ir_end_guard(&guard);
    }
    if (begin_if_vertex_has(&guard, vertex, VERTEX_IS_PRETRANSFORMED, &places[CLIP_POSITION])) {
        places[CLIP_POSITION] = undo_viewport(vertex);
        ir_end_guard(&guard);
    }
}
