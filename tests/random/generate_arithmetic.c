/* Arithmetic instructions are drawn freely, and drawn again until one obeys the profile's rules. */
#include "random/generator.h"

#include <string.h>

enum { NEVER = 99, SCRATCH_TEMPORARY = 10 };

enum rule {
    SCALAR = 1,       /* every source has a replicating swizzle */
    TO_TEMPORARY = 2, /* the destination is r# */
    NO_ALIAS = 4,     /* the destination is not a source */
    NO_SWIZZLE = 8
};

#define ONLY(mask) (1U << (mask))

struct form {
    uint32_t weight;
    uint32_t first_vs; /* version */
    uint32_t first_ps;
    uint32_t sources;
    uint32_t slots;
    uint32_t lanes; /* read from each source; 0 for those of the write mask */
    uint32_t rules;
    uint32_t masks; /* a bit for each allowed write mask; 0 for all */
};

static const struct form forms[OPERATION_COUNT] = {
    [MOV] = {8, 10, 10, 1, 1, 0, 0, 0},
    [ADD] = {12, 10, 10, 2, 1, 0, 0, 0},
    [SUB] = {6, 10, 10, 2, 1, 0, 0, 0},
    [MUL] = {12, 10, 10, 2, 1, 0, 0, 0},
    [MAD] = {12, 10, 10, 3, 1, 0, 0, 0},
    [LRP] = {6, 20, 10, 3, 2, 0, TO_TEMPORARY, 0},
    [MIN] = {4, 10, 20, 2, 1, 0, 0, 0},
    [MAX] = {4, 10, 20, 2, 1, 0, 0, 0},
    [SLT] = {4, 10, NEVER, 2, 1, 0, 0, 0},
    [SGE] = {4, 10, NEVER, 2, 1, 0, 0, 0},
    [CMP] = {8, NEVER, 12, 3, 1, 0, 0, 0},
    [CND] = {8, NEVER, 10, 3, 1, 0, 0, 0},
    [ABS] = {3, 20, 20, 1, 1, 0, 0, 0},
    [FRC] = {4, 10, 20, 1, 3, 0, 0, 0},
    [SGN] = {3, 20, NEVER, 1, 3, 0, 0, 0},
    [SETP] = {0, 21, 21, 2, 1, 0, 0, 0},
    [MOVA] = {0, 20, NEVER, 1, 1, 0, 0, 0},
    [RCP] = {3, 10, 20, 1, 1, 0, SCALAR, 0},
    [RSQ] = {3, 10, 20, 1, 1, 0, SCALAR, 0},
    [EXP] = {2, 10, 20, 1, 10, 0, SCALAR, 0},
    [EXPP] = {2, 10, NEVER, 1, 1, 0, SCALAR, 0},
    [LOG] = {2, 10, 20, 1, 10, 0, SCALAR, 0},
    [LOGP] = {1, 10, NEVER, 1, 1, 0, SCALAR, 0},
    [POW] = {3, 20, 20, 2, 3, 0, SCALAR | TO_TEMPORARY | NO_ALIAS, 0},
    [SINCOS] = {3, 20, 20, 1, 8, 0, SCALAR | TO_TEMPORARY | NO_ALIAS, ONLY(X) | ONLY(Y) | ONLY(XY)},
    [DP2ADD] = {4, NEVER, 20, 3, 2, XY, 0, 0},
    [DP3] = {6, 10, 10, 2, 1, XYZ, 0, 0},
    [DP4] = {4, 10, 12, 2, 1, XYZW, 0, 0},
    [M3X2] = {2, 10, 20, 2, 2, XYZ, NO_ALIAS, ONLY(XY)},
    [M3X3] = {2, 10, 20, 2, 3, XYZ, NO_ALIAS, ONLY(XYZ)},
    [M3X4] = {2, 10, 20, 2, 4, XYZ, NO_ALIAS, ONLY(XYZW)},
    [M4X3] = {2, 10, 20, 2, 3, XYZW, NO_ALIAS, ONLY(XYZ)},
    [M4X4] = {2, 10, 20, 2, 4, XYZW, NO_ALIAS, ONLY(XYZW)},
    [CRS] = {3, 20, 20, 2, 2, XYZ, TO_TEMPORARY | NO_ALIAS | NO_SWIZZLE, ONLY(W) - 1},
    [NRM] = {3, 20, 20, 1, 3, XYZW, TO_TEMPORARY | NO_ALIAS, 0},
    [LIT] = {3, 10, NEVER, 1, 3, XYZW, 0, 0},
    [DST] = {3, 10, NEVER, 2, 1, XYZW, 0, 0},
    [BEM] = {0, NEVER, 14, 2, 2, XY, 0, ONLY(XY)},
    [TEXBEML] = {.slots = 1},
};

uint32_t slot_cost(const struct profile *profile, enum operation operation)
{
    if (!profile->is_pixel)
        return forms[operation].slots;
    if (operation == CMP || operation == DP4)
        return profile->version < 14 ? 2 : 1;
    bool is_native = operation == LRP || operation == FRC || operation == EXP || operation == LOG;
    return is_native ? 1 : forms[operation].slots;
}

/* The lanes of the source's register that the instruction uses. */
static uint32_t lanes_read(const struct instruction *instruction, const struct source *source)
{
    uint32_t used = forms[instruction->operation].lanes;
    if (!used)
        used = instruction->mask ? instruction->mask : X;
    uint32_t lanes = 0;
    for (uint32_t lane = 0; lane < 4; lane++)
        lanes |= (uint32_t)has_bit(used, lane) << source->swizzle[lane];
    return lanes;
}

static uint32_t read_ports(const struct profile *profile, enum file file)
{
    if (!is_ps_1_x(profile))
        return file == TEMPORARY ? 3 : 1;
    if (profile->version == 10 && file != TEMPORARY && file != CONSTANT)
        return 1;
    return (file == TEMPORARY && profile->version == 14) ||
                   (file == TEXTURE && profile->version >= 12)
               ? 3
               : 2;
}

static bool same_register(const struct location *a, const struct location *b)
{
    return a->file == b->file && a->index == b->index && a->indexed_by == b->indexed_by &&
           a->address_lane == b->address_lane;
}

static bool fits_read_ports(const struct profile *profile, const struct instruction *instruction)
{
    uint32_t used[FILE_COUNT] = {0};
    for (uint32_t i = 0; i < MAX_SOURCES && instruction->sources[i].at.file != NO_FILE; i++) {
        const struct location *at = &instruction->sources[i].at;
        bool is_new = true;
        for (uint32_t earlier = 0; earlier < i; earlier++)
            is_new &= !same_register(at, &instruction->sources[earlier].at);
        /* A matrix takes its file's port for itself. */
        used[at->file] += is_new || matrix_rows(instruction->operation);
        if (used[at->file] > read_ports(profile, at->file))
            return false;
    }
    return true;
}

static bool is_aliasing_allowed(const struct profile *profile, enum operation operation)
{
    if (profile->is_pixel && profile->version < 14)
        return operation != CMP && operation != DP4;
    return !(forms[operation].rules & NO_ALIAS);
}

static bool source_obeys_rules(const struct generator *generator,
                               const struct instruction *instruction, uint32_t index)
{
    const struct profile *profile = generator->profile;
    const struct source *source = &instruction->sources[index];
    uint32_t rows = index == 1 ? matrix_rows(instruction->operation) : 0;
    if (rows && source->at.file != CONSTANT && source->at.file != TEMPORARY)
        return false;
    if (profile->is_pixel && profile->version < 14 && source->swizzle[0] == 2 &&
        instruction->mask != W)
        return false;
    if (source->at.indexed_by == LOOP_COUNTER &&
        generator->counter < (source->at.file == INPUT ? NARROW_COUNTER : WIDE_COUNTER))
        return false;

    struct location at = source->at;
    for (; at.index < source->at.index + (rows ? rows : 1); at.index++) {
        if (at.index >= MAX_REGISTERS ||
            lanes_read(instruction, source) & ~generator->readable[at.file][at.index])
            return false;
        if (same_register(&at, &instruction->destination) &&
            !is_aliasing_allowed(profile, instruction->operation))
            return false;
    }
    return true;
}

static bool is_mask_allowed(const struct profile *profile, enum operation operation, uint32_t mask)
{
    if (profile->is_pixel && profile->version < 14)
        return mask == XYZW || mask == XYZ || (mask == W && operation != DP3);
    if (profile->version < 20 && operation == FRC)
        return mask == Y || mask == XY;
    return !forms[operation].masks || has_bit(forms[operation].masks, mask);
}

static bool obeys_rules(const struct generator *generator, const struct instruction *instruction)
{
    enum operation operation = instruction->operation;
    if (!is_mask_allowed(generator->profile, operation, instruction->mask) ||
        (forms[operation].rules & TO_TEMPORARY && instruction->destination.file == OUTPUT))
        return false;
    for (uint32_t i = 0; i < forms[operation].sources; i++) {
        if (!source_obeys_rules(generator, instruction, i))
            return false;
    }
    return fits_read_ports(generator->profile, instruction);
}

static void random_sources(struct generator *generator, struct instruction *instruction)
{
    enum operation operation = instruction->operation;
    const struct form *form = &forms[operation];
    for (uint32_t i = 0; i < form->sources; i++) {
        struct source *source = &instruction->sources[i];
        bool is_scalar = form->rules & SCALAR || (operation == DP2ADD && i == 2);
        *source = is_scalar ? random_scalar(generator) : random_source(generator);
        /* x - x, min(x, -x) and their like are what a folder looks for. */
        if (i > 0 && operation != DP2ADD && chance(generator, 15)) {
            *source = instruction->sources[pick(generator, i)];
            source->negate ^= !is_ps_1_x(generator->profile) && chance(generator, 25);
        }
        if (form->rules & NO_SWIZZLE)
            memcpy(source->swizzle, plain_source(NO_FILE, 0).swizzle, sizeof(source->swizzle));
    }
    if (matrix_rows(operation)) {
        struct location matrix = instruction->sources[1].at;
        instruction->sources[1] = plain_source(NO_FILE, 0);
        instruction->sources[1].at = matrix;
    }
    if (operation == CND && generator->profile->version < 14) {
        instruction->sources[0] = plain_source(TEMPORARY, 0);
        replicate_lane(&instruction->sources[0], 3);
    }
}

struct instruction with_sources(struct generator *generator, struct instruction instruction)
{
    do {
        random_sources(generator, &instruction);
    } while (!obeys_rules(generator, &instruction));
    return instruction;
}

static enum operation random_operation(struct generator *generator)
{
    const struct profile *profile = generator->profile;
    for (;;) {
        enum operation operation = (enum operation)pick(generator, FIRST_TEXTURE_OPERATION);
        const struct form *form = &forms[operation];
        if (profile->version >= (profile->is_pixel ? form->first_ps : form->first_vs) &&
            (operation != CND || is_ps_1_x(profile)) && pick(generator, 12) < form->weight)
            return operation;
    }
}

/* An earlier instruction again, or nearly: what the reuse of equal values must tell apart. */
static bool echo_earlier(struct generator *generator, struct instruction *instruction)
{
    const struct program *program = generator->program;
    if (program->length == 0)
        return false;
    uint32_t distance = 1 + pick(generator, program->length < 6 ? program->length : 6);
    const struct instruction *earlier = &program->instructions[program->length - distance];
    const struct form *form = &forms[earlier->operation];
    if (!form->weight)
        return false;
    instruction->operation = earlier->operation;
    memcpy(instruction->sources, earlier->sources, form->sources * sizeof(struct source));
    if (form->sources >= 2 && !form->masks && earlier->operation != CND && chance(generator, 50)) {
        instruction->sources[0] = earlier->sources[1];
        instruction->sources[1] = earlier->sources[0];
    }
    return true;
}

/* What HLSL's compiler puts next when it spells out a comparison, a square root or a power. */
static enum operation next_in_idiom(const struct program *program)
{
    const struct instruction *last = &program->instructions[program->length - 1];
    if (last->operation == SUB || (last->operation == ADD && last->sources[1].negate))
        return CMP;
    if (last->operation == MUL && program->length > 1 && last[-1].operation == LOG)
        return EXP;
    if (last->operation == LOG)
        return MUL;
    return last->operation == RSQ ? RCP : MOV;
}

/* Such runs are lifted as one operation, and are too rare to come up by chance. */
static bool continue_idiom(struct generator *generator, struct instruction *instruction,
                           bool may_change_mask)
{
    const struct profile *profile = generator->profile;
    const struct program *program = generator->program;
    if (program->length == 0 || is_ps_1_x(profile))
        return false;
    const struct instruction *last = &program->instructions[program->length - 1];
    enum operation operation = next_in_idiom(program);
    if (operation == MOV || (operation == CMP && !profile->is_pixel) || !last->mask ||
        last->destination.file != TEMPORARY || !chance(generator, 70))
        return false;
    instruction->operation = operation;
    instruction->mask = may_change_mask ? last->mask : instruction->mask;
    random_sources(generator, instruction);
    struct source *source = &instruction->sources[0];
    *source = plain_source(TEMPORARY, last->destination.index);
    source->negate = operation == CMP && chance(generator, 30);
    uint32_t lane = 0;
    while (!has_bit(last->mask, lane))
        lane++;
    if (operation != CMP)
        replicate_lane(source, lane);
    return true;
}

/* The operands that carry no value: sgn's scratch registers and model 2's sincos constants. */
static void add_helper_operands(const struct profile *profile, struct instruction *instruction)
{
    bool is_old_sincos = instruction->operation == SINCOS && profile->version < 30;
    if (instruction->operation != SGN && !is_old_sincos)
        return;
    for (uint32_t i = 0; i < 2; i++)
        instruction->sources[1 + i] =
            plain_source(is_old_sincos ? CONSTANT : TEMPORARY, SCRATCH_TEMPORARY + i);
    if (is_old_sincos)
        instruction->predicate.at.file = NO_FILE;
}

struct instruction random_arithmetic(struct generator *generator, uint32_t mask)
{
    for (;;) {
        enum operation operation = random_operation(generator);
        /* Keeping the operation for a while is fair to those with many rules. */
        for (uint32_t tries = 0; tries < 40; tries++) {
            struct instruction instruction = {.operation = operation, .mask = mask};
            if (!mask)
                instruction.mask = chance(generator, 40) ? XYZW : 1 + pick(generator, XYZW);
            bool has_sources =
                tries == 0 && (continue_idiom(generator, &instruction, !mask) ||
                               (chance(generator, 15) && echo_earlier(generator, &instruction)));
            if (!has_sources)
                random_sources(generator, &instruction);
            random_destination(generator, &instruction);
            if (!obeys_rules(generator, &instruction))
                continue;
            random_result_modifiers(generator, &instruction);
            add_helper_operands(generator->profile, &instruction);
            return instruction;
        }
    }
}

void append(struct generator *generator, struct instruction instruction)
{
    struct program *program = generator->program;
    if (program->length == MAX_INSTRUCTIONS) {
        generator->overflowed = true;
        return;
    }
    program->instructions[program->length++] = instruction;
    if (!instruction.coissued)
        generator->slots += slot_cost(generator->profile, instruction.operation);

    for (uint32_t i = 0; i < MAX_SOURCES; i++) {
        const struct source *source = &instruction.sources[i];
        generator->unread[source->at.file][source->at.index] &= ~lanes_read(&instruction, source);
    }
    const struct location *at = &instruction.destination;
    if (instruction.operation != TEXKILL) {
        generator->readable[at->file][at->index] |= instruction.mask;
        generator->unread[at->file][at->index] |= instruction.mask;
    }
}
