/* Texture coordinates: their sources, matrices and projection. */
#include "fixed/vertex.h"

/* R = U - 2 (U . N) N, where U points from the eye to the vertex. */
static ir_ref reflection_vector(const struct fixed_vertex *vertex)
{
    struct ir *ir = vertex->ir;
    const ir_ref normal = vertex->places[EYE_NORMAL];
    const ir_ref from_eye = normalized_vector(vertex->generator, vertex->places[EYE_POSITION]);
    const ir_ref cosine = dot(vertex->lifter, from_eye, normal);
    const ir_ref scale = ir_multiply(ir, cosine, ir_float(ir, -2));
    return multiply_add(vertex->lifter, normal, scale, from_eye);
}

/* norm(R + (0, 0, 1)).xy / 2 + 1/2 */
static ir_ref sphere_coordinates(const struct fixed_vertex *vertex)
{
    static const struct ir_lanes forward = {{IR_ZERO, IR_ZERO, IR_ONE}};
    struct ir *ir = vertex->ir;
    const ir_ref reflection = reflection_vector(vertex);
    const ir_ref halfway =
        normalized_vector(vertex->generator, ir_add(ir, reflection, ir_gather(ir, &forward, 3)));
    const ir_ref half = ir_floats(ir, 0.5F, 2);
    struct ir_lanes lanes =
        ir_lanes_of(ir, multiply_add(vertex->lifter, first_lanes(ir, halfway, 2), half, half));
    lanes.lane[2] = IR_ZERO;
    return ir_gather(ir, &lanes, 3);
}

static ir_ref coordinates_from(const struct fixed_vertex *vertex, uint32_t source)
{
    switch (source) {
    case COORDINATES_OF_NORMAL:
        return with_fourth_lane(vertex->ir, vertex->places[EYE_NORMAL], IR_ONE);
    case COORDINATES_OF_POSITION:
        return with_fourth_lane(vertex->ir, vertex->places[EYE_POSITION], IR_ONE);
    case COORDINATES_OF_REFLECTION:
        return with_fourth_lane(vertex->ir, reflection_vector(vertex), IR_ONE);
    case COORDINATES_OF_SPHERE:
        return with_fourth_lane(vertex->ir, sphere_coordinates(vertex), IR_ONE);
    default:
        return vertex_attribute(vertex, FIXED_TEXCOORD + source - COORDINATES_OF_SET, 4);
    }
}

/* Keeps as many lanes as `field` says. The next one is `next`, and the rest are 0. */
static ir_ref cut_coordinates(struct ir *ir, struct switches fields, enum coordinate_field field,
                              ir_ref value, ir_ref next)
{
    struct ir_lanes lanes = ir_lanes_of(ir, value);
    for (uint32_t i = 1; i < 4; i++) {
        const ir_ref is_kept = field_exceeds(ir, fields, field, i);
        if (is_kept == IR_TRUE)
            continue;
        const ir_ref padding = pick_by(ir, field_is(ir, fields, field, i), next, IR_ZERO);
        lanes.lane[i] = is_kept == IR_FALSE
                            ? padding
                            : ir_select(ir, is_kept, ir_scalar(ir, lanes.lane[i]), padding);
    }
    return ir_gather(ir, &lanes, 4);
}

/* A matrix sees a 1 after the source's lanes. PROJECTED copies the last counted lane to w. */
static ir_ref transform_coordinates(const struct fixed_vertex *vertex, uint32_t stage,
                                    struct switches fields, ir_ref source)
{
    struct ir *ir = vertex->ir;
    const ir_ref has_matrix = field_is_set(ir, fields, COORDINATE_COUNT);
    ir_ref value = cut_coordinates(ir, fields, COORDINATE_SIZE, source,
                                   pick_by(ir, has_matrix, IR_ONE, IR_ZERO));
    struct ir_guard guard;
    if (ir_begin_guard(&guard, ir, has_matrix, &value, 1)) {
        value = times_block_matrix(vertex->generator, value,
                                   IN_VERTEX_BLOCK(texture_matrices) + 16 * stage, 4);
        value = cut_coordinates(ir, fields, COORDINATE_COUNT, value, IR_ZERO);
        ir_end_guard(&guard);
    }
    if (field_is_set(ir, fields, COORDINATE_DIVISOR) == IR_FALSE)
        return value;
    ir_ref w = ir_extract(ir, value, 3);
    for (uint32_t i = 0; i < 3; i++) {
        const ir_ref is_divisor = field_is(ir, fields, COORDINATE_DIVISOR, i + 1);
        w = pick_by(ir, is_divisor, ir_extract(ir, value, i), w);
    }
    return with_fourth_lane(ir, value, w);
}

void make_coordinates(const struct fixed_vertex *vertex, ir_ref coordinates[FIXED_STAGE_COUNT])
{
    struct generator *generator = vertex->generator;
    struct ir *ir = vertex->ir;
    /* Made before any branch in a general module, so that all stages can share them. */
    ir_ref sources[COORDINATE_SOURCE_COUNT] = {0};
    for (uint32_t i = 1; i < COORDINATE_SOURCE_COUNT && generator->is_general; i++)
        sources[i] = coordinates_from(vertex, i);

    for (uint32_t stage = 0; stage < FIXED_STAGE_COUNT; stage++) {
        const struct switches fields =
            vertex_switches(generator, VERTEX_KEY_WORD(coordinates) + stage);
        ir_ref value = ir_zero(4);
        coordinates[stage] = 0;
        struct ir_guard guard;
        if (!ir_begin_guard(&guard, ir, field_is_set(ir, fields, COORDINATE_SOURCE), &value, 1))
            continue;
        for (uint32_t i = 1; i < COORDINATE_SOURCE_COUNT; i++) {
            const ir_ref is_named = field_is(ir, fields, COORDINATE_SOURCE, i);
            if (is_named != IR_FALSE)
                value = pick_by(ir, is_named, sources[i] ? sources[i] : coordinates_from(vertex, i),
                                value);
        }
        value = transform_coordinates(vertex, stage, fields, value);
        ir_end_guard(&guard);
        coordinates[stage] = value;
    }
}
