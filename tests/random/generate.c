/* The values that a program runs on, and the choice among drafts. */
#include "random/generate.h"

#include "random/generator.h"
#include "random/probes.h"

#include <math.h>

enum { MIN_PROBED_PERCENT = 70, MIN_OBSERVED_PERCENT = 75 };

/* A multiple of `step` in [-limit, limit]. */
static float random_multiple(struct generator *generator, float step, float limit)
{
    return (float)pick(generator, (uint32_t)(2 * limit / step) + 1) * step - limit;
}

/* `special_percent` of them are the values that folding and comparisons single out. */
static void random_vector(struct generator *generator, float lanes[4], uint32_t special_percent)
{
    static const float special[8] = {0, 0, 1, 1, -1, -1, 0.5F, 2};
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (chance(generator, special_percent))
            lanes[lane] = special[pick(generator, 8)];
        else if (chance(generator, 5))
            lanes[lane] = random_multiple(generator, 1, 20) / 10;
        else
            lanes[lane] = random_multiple(generator, 0.125F, 2);
    }
}

static struct loop_control random_loop_control(struct generator *generator, bool narrow)
{
    for (;;) {
        struct loop_control loop;
        loop.count = chance(generator, 10) ? 0 : 1 + (int32_t)pick(generator, 3);
        loop.start = (int32_t)pick(generator, narrow ? NARROW_SPAN : 8);
        loop.step = (int32_t)pick(generator, 5) - 2;
        int32_t last = loop.start + (loop.count - 1) * loop.step;
        if (!narrow || (last >= 0 && last < NARROW_SPAN))
            return loop;
    }
}

static bool has_flow(const struct profile *profile)
{
    return profile->version >= (profile->is_pixel ? 21U : 20U);
}

static void random_constants(struct generator *generator, struct constants *constants,
                             uint32_t special_percent)
{
    for (uint32_t i = 0; i < float_constant_count(generator->profile); i++) {
        float *lanes = constants->floats[i];
        random_vector(generator, lanes, special_percent);
        if (chance(generator, special_percent / 3))
            lanes[1] = lanes[2] = lanes[3] = lanes[0];
    }
    for (uint32_t i = 0; i < FLOW_CONSTANTS && has_flow(generator->profile); i++) {
        constants->integers[i] = random_loop_control(generator, i < NARROW_INTEGERS);
        constants->booleans[i] = chance(generator, 60);
    }
}

/* In the strict mode, 0 times these is 0. */
static void add_zeros_and_infinities(struct generator *generator, struct constants *constants,
                                     uint32_t percent)
{
    static const float special[4] = {0, 0, INFINITY, -INFINITY};
    for (uint32_t i = 0; i < float_constant_count(generator->profile) * 4; i++) {
        if (chance(generator, percent))
            constants->floats[i / 4][i % 4] = special[pick(generator, 4)];
    }
}

static void random_values(struct generator *generator)
{
    struct program *program = generator->program;
    random_constants(generator, &program->definitions, 60);
    for (uint32_t draw = 0; draw < DRAWS; draw++)
        random_constants(generator, &program->application[draw], 25);

    uint32_t every_constant = (1U << float_constant_count(generator->profile)) - 1;
    program->defined[CONSTANT] = random_word(generator->random) & every_constant;
    if (chance(generator, 25))
        program->defined[CONSTANT] = every_constant;
    if (has_flow(generator->profile)) {
        program->defined[INTEGER] = pick(generator, 1U << FLOW_CONSTANTS);
        program->defined[BOOLEAN] = pick(generator, 1U << FLOW_CONSTANTS);
    }

    for (uint32_t point = 0; point < POINTS; point++) {
        struct vertex *vertex = &program->vertices[point];
        for (uint32_t i = 0; i < TEXCOORDS; i++)
            random_vector(generator, vertex->texcoords[i], 15);
        for (uint32_t i = 0; i < COLORS * 4; i++)
            vertex->colors[i / 4][i % 4] = (float)pick(generator, 9) / 8;
    }

    for (uint32_t draw = FINITE_DRAWS; draw < DRAWS; draw++)
        add_zeros_and_infinities(generator, &program->application[draw], draw % 2 ? 70 : 30);
}

enum texture_type random_texture_type(struct generator *generator)
{
    if (chance(generator, 50))
        return TEXTURE_2D;
    return chance(generator, 50) ? TEXTURE_CUBE : TEXTURE_VOLUME;
}

void use_texture(struct generator *generator, uint32_t stage, enum texture_type type)
{
    struct stage *texture = &generator->program->stages[stage];
    if (texture->type != NO_TEXTURE)
        return;
    texture->type = type;
    texture->bound = chance(generator, 94);
    for (uint32_t i = 0; i < TEXELS * 4; i++)
        texture->texels[i / 4][i % 4] = random_multiple(generator, 0.0625F, 1);
}

void use_bump_matrix(struct generator *generator, uint32_t stage)
{
    struct stage *state = &generator->program->stages[stage];
    state->bumps = true;
    for (uint32_t cell = 0; cell < 4; cell++)
        state->bump_matrix[cell / 2][cell % 2] = random_multiple(generator, 0.25F, 1);
    state->luminance_scale = random_multiple(generator, 0.25F, 1);
    state->luminance_offset = (float)pick(generator, 5) / 4;
}

static bool write_draft(struct random *random, const struct profile *profile,
                        struct program *program)
{
    *program = (struct program){.profile = profile};
    struct generator generator = {.random = random, .program = program, .profile = profile};
    for (uint32_t i = 0; i < float_constant_count(profile); i++)
        generator.readable[CONSTANT][i] = XYZW;
    random_values(&generator);
    if (is_ps_1_x(profile))
        generate_ps_1_x(&generator);
    else
        generate_routines(&generator);
    return !generator.overflowed;
}

void generate(uint32_t seed, struct program *program, struct expectation *expectation)
{
    struct random random = {seed};
    for (;;) {
        if (!write_draft(&random, &profiles[seed % PROFILE_COUNT], program))
            continue;
        expect(program, expectation);
        struct coverage coverage = {0};
        add_coverage(&coverage, program, expectation);
        if (coverage.probed_lanes * 100 >= coverage.lanes * MIN_PROBED_PERCENT &&
            coverage.observed_instructions * 100 >= coverage.instructions * MIN_OBSERVED_PERCENT)
            return;
    }
}
