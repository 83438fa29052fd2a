/* The shape of a vertex shader, or of a pixel shader from 2_0 on: a prologue that sets every
 * register, statements with nested flow, an epilogue that adds the temporaries into the outputs,
 * and the subroutines. */
#include "random/generator.h"

enum { SUBROUTINES = 2, MAX_DEPTH = 4, SAMPLERS = 4, MAX_STATIC_BRANCHES = 16 };

struct subroutine {
    bool called;
    bool uses_counter; /* so it may be called only inside a loop */
};

/* Where in the program a statement stands. */
struct scope {
    struct subroutine *subroutines;
    uint32_t first_callable; /* calls go forward only */
    uint32_t depth;
    uint32_t loops_left;
    bool in_loop; /* of this routine */
};

static void add_block(struct generator *generator, struct scope scope, uint32_t statements);

static bool has_dynamic_flow(const struct generator *generator)
{
    return generator->profile->version >= 21;
}

static bool has_static_flow(const struct generator *generator)
{
    return has_dynamic_flow(generator) ||
           (!generator->profile->is_pixel && generator->profile->version == 20);
}

static void add_marker(struct generator *generator, enum operation operation)
{
    append(generator, (struct instruction){.operation = operation});
}

static void add_with_sources(struct generator *generator, enum operation operation, enum file file,
                             uint32_t index, uint32_t mask)
{
    append(generator, with_sources(generator, writing(operation, file, index, mask)));
}

static enum comparison random_comparison(struct generator *generator)
{
    return (enum comparison)(GREATER + pick(generator, 6));
}

static void add_setp(struct generator *generator, uint32_t mask)
{
    struct instruction setp = writing(SETP, PREDICATE, 0, mask);
    setp.comparison = random_comparison(generator);
    append(generator, with_sources(generator, setp));
}

static void add_address(struct generator *generator, uint32_t mask)
{
    if (generator->profile->version < 20)
        add_with_sources(generator, MOV, ADDRESS, 0, X);
    else
        add_with_sources(generator, MOVA, ADDRESS, 0, mask);
}

static void add_arithmetic(struct generator *generator)
{
    struct instruction instruction = random_arithmetic(generator, 0);
    append(generator, instruction);
    if (instruction.operation == SINCOS && generator->profile->version < 30) {
        uint32_t index = instruction.destination.index;
        uint32_t undefined = XYZ & ~instruction.mask;
        generator->readable[TEMPORARY][index] &= ~undefined;
        add_with_sources(generator, MOV, TEMPORARY, index, undefined);
    }
}

static struct source random_coordinates(struct generator *generator, bool from_temporary)
{
    const struct profile *profile = generator->profile;
    struct source source =
        from_temporary
            ? plain_source(TEMPORARY, pick(generator, generator->temporaries))
            : plain_source(profile->version >= 30 ? INPUT : TEXTURE, pick(generator, TEXCOORDS));
    if (profile->version >= 30)
        random_swizzle(generator, &source);
    return source;
}

static void add_sample(struct generator *generator, const struct scope *scope)
{
    const struct profile *profile = generator->profile;
    enum operation operation = TEXLDL;
    if (profile->is_pixel)
        operation = (enum operation)(TEXLD + pick(generator, profile->version == 20 ? 3 : 5));
    if (operation == TEXLDL && profile->version < 30)
        operation = TEXLD;

    /* Inside flow control, only inputs have gradients. */
    bool needs_gradients = operation != TEXLDL && operation != TEXLDD;
    bool from_temporary = (!needs_gradients || scope->depth == 0) && chance(generator, 60);
    struct instruction sample =
        writing(operation, TEMPORARY, pick(generator, generator->temporaries), XYZW);
    sample.sources[0] = random_coordinates(generator, from_temporary);
    sample.sources[1] = plain_source(SAMPLER, pick(generator, SAMPLERS));
    for (uint32_t i = 2; i < 4 && operation == TEXLDD; i++)
        sample.sources[i] = random_coordinates(generator, true);
    if (profile->version >= 30) {
        random_swizzle(generator, &sample.sources[1]);
        sample.mask = chance(generator, 50) ? XYZW : 1 + pick(generator, XYZW);
    }
    use_texture(generator, sample.sources[1].at.index, random_texture_type(generator));
    append(generator, sample);
}

static struct source random_truth(struct generator *generator, bool from_predicate)
{
    if (!from_predicate)
        return plain_source(BOOLEAN, pick(generator, FLOW_CONSTANTS));
    struct source source = plain_source(PREDICATE, 0);
    replicate_lane(&source, pick(generator, 4));
    source.negate = chance(generator, 40);
    return source;
}

static bool wants_predicate(struct generator *generator)
{
    return generator->readable[PREDICATE][0] && chance(generator, 40);
}

/* A comparison has the read ports of pow, the other instruction with two scalars. */
static struct instruction comparing(struct generator *generator, enum operation operation)
{
    struct instruction instruction = with_sources(generator, writing(POW, NO_FILE, 0, X));
    instruction.operation = operation;
    instruction.comparison = random_comparison(generator);
    return instruction;
}

static void add_if(struct generator *generator, struct scope scope)
{
    struct instruction head = {.operation = IF};
    if (wants_predicate(generator))
        head.sources[0] = random_truth(generator, true);
    else if (has_dynamic_flow(generator) && chance(generator, 70))
        head = comparing(generator, IF);
    else
        head.sources[0] = random_truth(generator, false);
    append(generator, head);

    scope.depth++;
    uint32_t arms = 1 + pick(generator, 2);
    for (uint32_t arm = 0; arm < arms; arm++) {
        if (arm > 0)
            add_marker(generator, ELSE);
        add_block(generator, scope, pick(generator, 4));
        if (scope.in_loop && has_dynamic_flow(generator) && chance(generator, 25))
            add_marker(generator, BREAK);
    }
    add_marker(generator, ENDIF);
}

static void add_loop(struct generator *generator, struct scope scope)
{
    const struct profile *profile = generator->profile;
    bool counts = (!profile->is_pixel || profile->version >= 30) && chance(generator, 60);
    uint32_t control = pick(generator, FLOW_CONSTANTS);
    struct instruction head = {.operation = counts ? LOOP : REP};
    head.sources[0] = plain_source(LOOP_COUNTER, 0);
    head.sources[counts] = plain_source(INTEGER, control);
    append(generator, head);

    enum counter outer_counter = generator->counter;
    if (counts)
        generator->counter = control < NARROW_INTEGERS ? NARROW_COUNTER : WIDE_COUNTER;
    scope.depth++;
    scope.loops_left--;
    scope.in_loop = true;
    add_block(generator, scope, 2 + pick(generator, 4));
    generator->counter = outer_counter;
    add_marker(generator, counts ? ENDLOOP : ENDREP);
}

static void add_break(struct generator *generator)
{
    if (wants_predicate(generator))
        append(generator, (struct instruction){.operation = BREAKP,
                                               .sources = {random_truth(generator, true)}});
    else
        append(generator, comparing(generator, BREAK));
}

static void add_call(struct generator *generator, const struct scope *scope)
{
    uint32_t label = scope->first_callable + pick(generator, SUBROUTINES - scope->first_callable);
    struct subroutine *subroutine = &scope->subroutines[label];
    subroutine->called = true;
    subroutine->uses_counter &= generator->counter != NO_COUNTER;

    struct instruction call = {.operation = CALL, .sources = {plain_source(SUBROUTINE, label)}};
    if (chance(generator, 50)) {
        call.operation = CALLNZ;
        call.sources[1] = random_truth(generator, wants_predicate(generator));
    }
    append(generator, call);
}

static void add_statement(struct generator *generator, struct scope scope)
{
    const struct profile *profile = generator->profile;
    bool may_nest = has_static_flow(generator) && scope.depth < MAX_DEPTH;
    if (may_nest && chance(generator, 12))
        add_if(generator, scope);
    else if (may_nest && scope.loops_left && chance(generator, 11))
        add_loop(generator, scope);
    else if (may_nest && scope.first_callable < SUBROUTINES && chance(generator, 8))
        add_call(generator, &scope);
    else if (scope.in_loop && has_dynamic_flow(generator) && chance(generator, 18))
        add_break(generator);
    else if (generator->readable[PREDICATE][0] && chance(generator, 8))
        add_setp(generator, 1 + pick(generator, XYZW));
    else if (generator->readable[ADDRESS][0] && chance(generator, 8))
        add_address(generator, 1 + pick(generator, XYZW));
    else if ((profile->is_pixel || profile->version >= 30) && chance(generator, 5))
        add_sample(generator, &scope);
    else if (profile->is_pixel && chance(generator, 1))
        append(generator,
               writing(TEXKILL, TEMPORARY, pick(generator, generator->temporaries), XYZW));
    else
        add_arithmetic(generator);
}

static void add_block(struct generator *generator, struct scope scope, uint32_t statements)
{
    for (uint32_t i = 0; i < statements && !generator->overflowed; i++)
        add_statement(generator, scope);
}

static void add_prologue(struct generator *generator)
{
    const struct profile *profile = generator->profile;
    bool has_colors = profile->is_pixel && profile->version < 30;
    for (uint32_t i = 0; i < TEXCOORDS; i++)
        generator->readable[has_colors ? TEXTURE : INPUT][i] = XYZW;
    for (uint32_t i = 0; i < COLORS && has_colors; i++)
        generator->readable[INPUT][i] = XYZW;
    if (profile->is_pixel && !has_colors)
        generator->readable[PIXEL_POSITION][0] = XY;

    generator->temporaries = 2 + pick(generator, MAX_TEMPORARIES - 1);
    for (uint32_t i = 0; i < generator->temporaries; i++)
        add_with_sources(generator, chance(generator, 75) ? MOV : ADD, TEMPORARY, i, XYZW);
    if (!has_colors && chance(generator, 50))
        generator->direct_outputs = chance(generator, 50) ? 1 : NARROW_SPAN;
    for (uint32_t i = 0; i < generator->direct_outputs; i++)
        add_with_sources(generator, MOV, OUTPUT, i, XYZW);
    if (!profile->is_pixel && profile->version > 10 && chance(generator, 50))
        add_address(generator, XYZW);
    if (has_dynamic_flow(generator) && chance(generator, 50))
        add_setp(generator, XYZW);
}

static void add_epilogue(struct generator *generator)
{
    if (generator->profile->is_pixel && chance(generator, 8)) {
        struct instruction depth = writing(MOV, DEPTH, 0, XYZW);
        depth.sources[0] = plain_source(TEMPORARY, pick(generator, generator->temporaries));
        replicate_lane(&depth.sources[0], pick(generator, 4));
        append(generator, depth);
    }
    uint32_t outputs = OUTPUTS - generator->direct_outputs;
    for (uint32_t i = outputs; i < generator->temporaries; i++) {
        struct instruction sum = writing(ADD, TEMPORARY, i % outputs, XYZW);
        sum.sources[0] = plain_source(TEMPORARY, i % outputs);
        sum.sources[1] = plain_source(TEMPORARY, i);
        append(generator, sum);
    }
    for (uint32_t i = 0; i < outputs; i++) {
        struct instruction copy = writing(MOV, OUTPUT, generator->direct_outputs + i, XYZW);
        copy.sources[0] = plain_source(TEMPORARY, i % generator->temporaries);
        append(generator, copy);
    }
}

static bool fits_profile(const struct generator *generator)
{
    const struct profile *profile = generator->profile;
    uint32_t branches = 0;
    for (uint32_t at = 0; at < generator->program->length; at++) {
        enum operation operation = generator->program->instructions[at].operation;
        branches +=
            opens_block(operation) || operation == ELSE || operation == CALL || operation == CALLNZ;
    }
    if (!profile->is_pixel && profile->version < 30 && branches > MAX_STATIC_BRANCHES)
        return false;
    return profile->version >= 21 || generator->slots <= (profile->is_pixel ? 64U : 127U);
}

void generate_routines(struct generator *generator)
{
    /* vs_2_0 nests neither loops nor calls; the rest nest four loops, across calls too. */
    bool nests = has_dynamic_flow(generator);
    struct subroutine subroutines[SUBROUTINES] = {{.uses_counter = true}, {.uses_counter = true}};
    add_prologue(generator);
    add_block(generator, (struct scope){.subroutines = subroutines, .loops_left = nests ? 2 : 1},
              4 + pick(generator, has_static_flow(generator) ? 9 : 16));
    add_epilogue(generator);

    if (subroutines[0].called || subroutines[1].called)
        add_marker(generator, RET);
    for (uint32_t label = 0; label < SUBROUTINES; label++) {
        if (!subroutines[label].called)
            continue;
        append(generator, (struct instruction){.operation = LABEL,
                                               .sources = {plain_source(SUBROUTINE, label)}});
        generator->counter = subroutines[label].uses_counter ? WIDE_COUNTER : NO_COUNTER;
        struct scope scope = {.subroutines = subroutines,
                              .first_callable = nests ? label + 1 : SUBROUTINES,
                              .depth = 2,
                              .loops_left = nests};
        add_block(generator, scope, 1 + pick(generator, 4));
        add_marker(generator, RET);
    }
    generator->overflowed |= !fits_profile(generator);
}
