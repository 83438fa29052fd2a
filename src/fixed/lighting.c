/* Lighting. P is the vertex's position and N its normal, both in eye space; L points to a light. */
#include "fixed/vertex.h"

enum { AMBIENT_SUM, DIFFUSE_SUM, SPECULAR_SUM, LIGHT_SUM_COUNT };

struct lighting {
    const struct fixed_vertex *vertex;
    struct generator *generator;
    struct lifter *lifter;
    struct ir *ir;
    struct switches fields; /* lighting_field */
    ir_ref to_viewer;
    struct repetition lights;
};

#define OF_LIGHT(lighting, member, width)                                                          \
    item_floats((lighting)->generator, &(lighting)->lights, FLOAT_IN(block_light, member), width)

/* 1 inside the inner cone, 0 outside the outer one, and a power between them. */
static ir_ref spot_factor(const struct lighting *lighting, ir_ref to_light)
{
    struct ir *ir = lighting->ir;
    const ir_ref cosine = dot(lighting->lifter, to_light, OF_LIGHT(lighting, to_light, 3));
    const ir_ref inner = OF_LIGHT(lighting, inner_cosine, 1);
    const ir_ref outer = OF_LIGHT(lighting, outer_cosine, 1);
    const ir_ref past_outer = ir_subtract(ir, cosine, outer);
    const ir_ref share = ir_combine(ir, IR_DIVIDE, past_outer, ir_subtract(ir, inner, outer));
    const ir_ref between = ir_combine(ir, IR_POWER, share, OF_LIGHT(lighting, falloff, 1));
    const ir_ref outside =
        ir_select(ir, ir_compare(ir, IR_LESS_EQUAL, cosine, outer), IR_ZERO, between);
    return ir_select(ir, ir_compare(ir, IR_LESS, inner, cosine), IR_ONE, outside);
}

/* 1 / (a0 + a1 d + a2 d^2), and 0 out of range. */
static ir_ref attenuation_at(const struct lighting *lighting, ir_ref distance, ir_ref square)
{
    struct ir *ir = lighting->ir;
    const struct ir_lanes powers = {{IR_ONE, distance, square}};
    const ir_ref terms = ir_gather(ir, &powers, 3);
    const ir_ref sum = dot(lighting->lifter, terms, OF_LIGHT(lighting, attenuation, 3));
    const ir_ref is_beyond = ir_compare(ir, IR_LESS, OF_LIGHT(lighting, range, 1), distance);
    return ir_select(ir, is_beyond, IR_ZERO, reciprocal(lighting->lifter, sum));
}

enum { TO_LIGHT, LIGHT_STRENGTH, AMBIENT_SO_FAR, RAY_VALUE_COUNT };

/* For a point or spot light. */
static void trace_ray(const struct lighting *lighting, struct switches type,
                      ir_ref ray[RAY_VALUE_COUNT])
{
    struct lifter *lifter = lighting->lifter;
    struct ir *ir = lighting->ir;
    const ir_ref way =
        ir_subtract(ir, OF_LIGHT(lighting, position, 3), lighting->vertex->places[EYE_POSITION]);
    const ir_ref square = dot(lifter, way, way);
    const ir_ref scale = over_length(lighting->generator, square);
    ray[TO_LIGHT] = ir_multiply(ir, way, scale);
    ir_ref *strength = &ray[LIGHT_STRENGTH];
    *strength = attenuation_at(lighting, ir_multiply(ir, square, scale), square);
    struct ir_guard guard;
    if (ir_begin_guard(&guard, ir, field_is(ir, type, LIGHT_TYPE_FIELD, D3DLIGHT_SPOT), strength,
                       1)) {
        *strength = multiply(lifter, spot_factor(lighting, ray[TO_LIGHT]), *strength);
        ir_end_guard(&guard);
    }
    ray[AMBIENT_SO_FAR] =
        multiply_add(lifter, OF_LIGHT(lighting, ambient, 3), *strength, ray[AMBIENT_SO_FAR]);
}

/* sat(N . H) ^ power, where both N . L and N . H are above 0. */
static ir_ref highlight_of(const struct lighting *lighting, ir_ref to_light, ir_ref n_dot_l)
{
    struct generator *generator = lighting->generator;
    struct ir *ir = lighting->ir;
    const ir_ref halfway = normalized_vector(generator, ir_add(ir, to_light, lighting->to_viewer));
    const ir_ref n_dot_h =
        ir_saturate(ir, dot(lighting->lifter, lighting->vertex->places[EYE_NORMAL], halfway));
    const ir_ref exponent = block_floats(generator, IN_VERTEX_BLOCK(material.power), 1);
    const ir_ref is_lit = ir_compare(ir, IR_LESS, IR_ZERO, ir_min(ir, n_dot_l, n_dot_h));
    return ir_select(ir, is_lit, ir_combine(ir, IR_POWER, n_dot_h, exponent), IR_ZERO);
}

static void add_light(const struct lighting *lighting, ir_ref sums[LIGHT_SUM_COUNT])
{
    struct generator *generator = lighting->generator;
    struct lifter *lifter = lighting->lifter;
    struct ir *ir = lighting->ir;
    const struct repetition *lights = &lighting->lights;
    const struct switches type = read_switches(
        generator, generator->key.vertex.light_types >> lights->number.known * LIGHT_TYPE_BITS,
        lights->first + FLOAT_IN(block_light, type), lights->shift);
    ir_ref ray[RAY_VALUE_COUNT] = {OF_LIGHT(lighting, to_light, 3), IR_ONE, sums[AMBIENT_SUM]};
    struct ir_guard guard;
    if (ir_begin_guard(&guard, ir, field_is_not(ir, type, LIGHT_TYPE_FIELD, D3DLIGHT_DIRECTIONAL),
                       ray, RAY_VALUE_COUNT)) {
        trace_ray(lighting, type, ray);
        ir_end_guard(&guard);
    }
    sums[AMBIENT_SUM] = ray[AMBIENT_SO_FAR];

    const ir_ref n_dot_l =
        ir_saturate(ir, dot(lifter, lighting->vertex->places[EYE_NORMAL], ray[TO_LIGHT]));
    const ir_ref diffuse = multiply(lifter, n_dot_l, ray[LIGHT_STRENGTH]);
    sums[DIFFUSE_SUM] =
        multiply_add(lifter, OF_LIGHT(lighting, diffuse, 3), diffuse, sums[DIFFUSE_SUM]);
    if (ir_begin_guard(&guard, ir, field_is_set(ir, lighting->fields, LIGHTING_IS_SPECULAR),
                       &sums[SPECULAR_SUM], 1)) {
        const ir_ref specular =
            multiply(lifter, highlight_of(lighting, ray[TO_LIGHT], n_dot_l), ray[LIGHT_STRENGTH]);
        sums[SPECULAR_SUM] =
            multiply_add(lifter, OF_LIGHT(lighting, specular, 4), specular, sums[SPECULAR_SUM]);
        ir_end_guard(&guard);
    }
}

/* A distant viewer is at (0, 0, -1). */
static ir_ref way_to_viewer(const struct lighting *lighting)
{
    struct ir *ir = lighting->ir;
    const struct ir_lanes distant = {{IR_ZERO, IR_ZERO, ir_float(ir, -1)}};
    ir_ref way = ir_gather(ir, &distant, 3);
    struct ir_guard guard;
    if (ir_begin_guard(&guard, ir, field_is_set(ir, lighting->fields, LIGHTING_HAS_LOCAL_VIEWER),
                       &way, 1)) {
        way = ir_negate(
            ir, normalized_vector(lighting->generator, lighting->vertex->places[EYE_POSITION]));
        ir_end_guard(&guard);
    }
    return way;
}

/* The material's colour at `first` in the block, or the vertex's that `source` names. */
static ir_ref surface_color(const struct lighting *lighting, enum lighting_field source,
                            uint32_t first, uint32_t width)
{
    ir_ref color = block_floats(lighting->generator, first, width);
    for (uint32_t i = 0; i < COLOR_COUNT; i++) {
        const ir_ref is_named = field_is(lighting->ir, lighting->fields, source, D3DMCS_COLOR1 + i);
        if (is_named != IR_FALSE)
            color = pick_by(lighting->ir, is_named,
                            vertex_attribute(lighting->vertex, FIXED_COLOR + i, width), color);
    }
    return color;
}

static void shade_surface(const struct lighting *lighting, const ir_ref sums[LIGHT_SUM_COUNT],
                          ir_ref colors[COLOR_COUNT])
{
    struct lifter *lifter = lighting->lifter;
    struct ir *ir = lighting->ir;
    const ir_ref emissive =
        surface_color(lighting, LIGHTING_EMISSIVE_SOURCE, IN_VERTEX_BLOCK(material.emissive), 3);
    const ir_ref ambient =
        surface_color(lighting, LIGHTING_AMBIENT_SOURCE, IN_VERTEX_BLOCK(material.ambient), 3);
    const ir_ref diffuse =
        surface_color(lighting, LIGHTING_DIFFUSE_SOURCE, IN_VERTEX_BLOCK(material.diffuse), 4);
    ir_ref rgb = multiply_add(lifter, ambient, sums[AMBIENT_SUM], emissive);
    rgb = multiply_add(lifter, first_lanes(ir, diffuse, 3), sums[DIFFUSE_SUM], rgb);
    colors[0] = with_fourth_lane(ir, rgb, ir_lane(ir, diffuse, 3));

    const ir_ref is_specular = field_is_set(ir, lighting->fields, LIGHTING_IS_SPECULAR);
    if (is_specular == IR_FALSE)
        return;
    const ir_ref specular =
        surface_color(lighting, LIGHTING_SPECULAR_SOURCE, IN_VERTEX_BLOCK(material.specular), 4);
    colors[1] = pick_by(ir, is_specular, multiply(lifter, specular, sums[SPECULAR_SUM]), colors[1]);
}

void light_vertex(const struct fixed_vertex *vertex, ir_ref colors[COLOR_COUNT])
{
    struct generator *generator = vertex->generator;
    struct ir *ir = vertex->ir;
    const struct switches fields = vertex_switches(generator, VERTEX_KEY_WORD(lighting));
    struct ir_guard guard;
    if (!ir_begin_guard(&guard, ir, field_is_set(ir, fields, LIGHTING_IS_ON), colors, COLOR_COUNT))
        return;
    ir_ref sums[LIGHT_SUM_COUNT] = {block_floats(generator, IN_VERTEX_BLOCK(ambient_light), 3),
                                    ir_zero(3), ir_zero(4)};
    struct lighting lighting = {
        .vertex = vertex,
        .generator = generator,
        .lifter = vertex->lifter,
        .ir = ir,
        .fields = fields,
        .lights = {.word = fields,
                   .count_field = LIGHTING_COUNT,
                   .first = IN_VERTEX_BLOCK(lights),
                   .item_size = sizeof(struct block_light),
                   .values = sums,
                   .value_count = LIGHT_SUM_COUNT},
    };
    lighting.to_viewer = way_to_viewer(&lighting);
    while (next_item(ir, &lighting.lights))
        add_light(&lighting, sums);
    shade_surface(&lighting, sums, colors);
    ir_end_guard(&guard);
}
