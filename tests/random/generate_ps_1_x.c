/* ps_1_x: texture instructions, then up to eight slots of arithmetic; twice over in ps_1_4. */
#include "random/generator.h"

enum { ARITHMETIC_SLOTS = 8, DEPTH_TEMPORARY = 5 };

/* A texture instruction of ps_1_0 to 1_3 that reads an earlier stage's result. */
struct dependent_read {
    enum operation operation;
    uint32_t first_version;
    uint32_t pads;
    enum texture_type texture;
};

static const struct dependent_read dependent_reads[] = {
    {TEXBEM, 10, 0, TEXTURE_2D},         {TEXBEML, 10, 0, TEXTURE_2D},
    {TEXREG2AR, 10, 0, TEXTURE_2D},      {TEXREG2GB, 10, 0, TEXTURE_2D},
    {TEXREG2RGB, 12, 0, TEXTURE_VOLUME}, {TEXREG2RGB, 12, 0, TEXTURE_CUBE},
    {TEXDP3, 12, 0, NO_TEXTURE},         {TEXDP3TEX, 12, 0, TEXTURE_2D},
    {TEXM3X2TEX, 10, 1, TEXTURE_2D},     {TEXM3X2DEPTH, 13, 1, NO_TEXTURE},
    {TEXM3X3, 12, 2, NO_TEXTURE},        {TEXM3X3TEX, 10, 2, TEXTURE_CUBE},
    {TEXM3X3TEX, 10, 2, TEXTURE_VOLUME}, {TEXM3X3SPEC, 10, 2, TEXTURE_CUBE},
    {TEXM3X3VSPEC, 10, 2, TEXTURE_CUBE},
};

/* Returns how many stages it took: none if the instruction drawn does not fit here. */
static uint32_t add_dependent_read(struct generator *generator, uint32_t stage)
{
    uint32_t choices = sizeof(dependent_reads) / sizeof(dependent_reads[0]);
    const struct dependent_read *read = &dependent_reads[pick(generator, choices)];
    struct source source = plain_source(TEXTURE, pick(generator, stage));
    uint32_t last = stage + read->pads;
    if (generator->profile->version < read->first_version || last >= TEXCOORDS ||
        !generator->readable[TEXTURE][source.at.index])
        return 0;
    if (read->operation >= TEXREG2RGB && generator->profile->version > 10 && chance(generator, 40))
        source.modifier = SIGNED_SCALE;

    for (; stage <= last; stage++) {
        enum operation pad = read->pads == 1 ? TEXM3X2PAD : TEXM3X3PAD;
        struct instruction step =
            writing(stage < last ? pad : read->operation, TEXTURE, stage, XYZW);
        step.sources[0] = source;
        if (step.operation == TEXM3X3SPEC)
            step.sources[1] = plain_source(CONSTANT, pick(generator, 8));
        append(generator, step);
        if (stage < last || step.operation == TEXM3X2DEPTH)
            generator->readable[TEXTURE][stage] = 0;
    }
    if (read->texture != NO_TEXTURE)
        use_texture(generator, last, read->texture);
    if (read->operation == TEXBEM || read->operation == TEXBEML) {
        use_bump_matrix(generator, last);
        generator->program->stages[last].projected = chance(generator, 20);
        generator->readable[TEXTURE][source.at.index] = 0;
    }
    return read->pads + 1;
}

static void add_direct_read(struct generator *generator, uint32_t stage)
{
    enum operation operation = chance(generator, 70) ? TEX : TEXCOORD;
    if (chance(generator, 5))
        operation = TEXKILL;
    append(generator, writing(operation, TEXTURE, stage, XYZW));
    if (operation == TEX) {
        use_texture(generator, stage, random_texture_type(generator));
        generator->program->stages[stage].projected = chance(generator, 20);
    }
}

static void add_texture_stages(struct generator *generator)
{
    uint32_t stages = pick(generator, TEXCOORDS + 1);
    for (uint32_t stage = 0; stage < stages;) {
        if (stage > 0 && chance(generator, 80))
            stage += add_dependent_read(generator, stage);
        else
            add_direct_read(generator, stage++);
    }
}

/* Every read of one t# must use the same selector: here, .xyw for the odd ones. */
static struct source random_coordinate_set(struct generator *generator)
{
    struct source source = plain_source(TEXTURE, pick(generator, TEXCOORDS));
    if (source.at.index % 2) {
        source.swizzle[2] = 3;
        source.modifier = chance(generator, 40) ? DIVIDE_BY_W : PLAIN;
    }
    return source;
}

/* `dependable` has a bit for each r# whose value from the first phase may be sampled at. */
static void add_load(struct generator *generator, uint32_t stage, uint32_t dependable)
{
    struct instruction load = writing(TEXLD_1_4, TEMPORARY, stage, XYZW);
    struct source *source = &load.sources[0];
    uint32_t earlier = pick(generator, STAGES);
    if (has_bit(dependable, earlier)) {
        *source = plain_source(TEMPORARY, earlier);
        /* _dz may be used twice. */
        source->modifier = stage < 2 && chance(generator, 50) ? DIVIDE_BY_Z : PLAIN;
    } else {
        *source = random_coordinate_set(generator);
    }

    enum texture_type type = generator->program->stages[stage].type;
    if (source->at.file == TEXTURE && chance(generator, 40)) {
        load.operation = TEXCRD;
        load.mask = source->modifier == PLAIN ? XYZ : XY;
        generator->readable[TEMPORARY][stage] = 0;
    } else if (source->modifier != PLAIN && (type == NO_TEXTURE || type == TEXTURE_2D)) {
        use_texture(generator, stage, TEXTURE_2D);
    } else {
        source->modifier = PLAIN;
        use_texture(generator, stage, random_texture_type(generator));
    }
    append(generator, load);
}

static void add_loads(struct generator *generator)
{
    uint32_t dependable = 0;
    for (uint32_t i = 0; i < STAGES; i++)
        dependable |= (uint32_t)((generator->readable[TEMPORARY][i] & XYZ) == XYZ) << i;

    for (uint32_t stage = 0; stage < STAGES; stage++) {
        bool has_depth = stage == DEPTH_TEMPORARY && has_bit(dependable, stage);
        if (has_depth && chance(generator, 25)) {
            append(generator, writing(TEXDEPTH, TEMPORARY, stage, XYZW));
            generator->readable[TEMPORARY][stage] = 0;
            generator->temporaries = DEPTH_TEMPORARY;
        } else if (has_bit(dependable, stage) && chance(generator, 4)) {
            append(generator, writing(TEXKILL, TEMPORARY, stage, XYZW));
        } else if (chance(generator, 25)) {
            add_load(generator, stage, dependable);
            dependable &= ~(1U << stage);
        }
    }
}

/* A pair shares three read ports to a file. */
static bool can_pair(const struct instruction pair[2])
{
    uint32_t registers[FILE_COUNT] = {0};
    uint32_t counts[FILE_COUNT] = {0};
    for (uint32_t i = 0; i < 2 * MAX_SOURCES; i++) {
        const struct location *at = &pair[i % 2].sources[i / 2].at;
        counts[at->file] += !has_bit(registers[at->file], at->index);
        registers[at->file] |= 1U << at->index;
        if (counts[at->file] > 3)
            return false;
    }
    return pair[0].operation != DP4 && pair[1].operation != DP4 && pair[1].operation != DP3;
}

static void add_pair(struct generator *generator)
{
    const struct profile *profile = generator->profile;
    struct instruction pair[2]; /* colour, alpha */
    do {
        pair[0] = random_arithmetic(generator, chance(generator, 70) || profile->version < 14
                                                   ? XYZ
                                                   : 1 + pick(generator, XYZ));
        pair[1] = random_arithmetic(generator, W);
    } while (!can_pair(pair) || slot_cost(profile, pair[0].operation) > 1 ||
             slot_cost(profile, pair[1].operation) > 1);
    uint32_t first = profile->version > 10 && chance(generator, 30);
    pair[!first].coissued = true;
    append(generator, pair[first]);
    append(generator, pair[!first]);
}

static void add_arithmetic(struct generator *generator, uint32_t slots)
{
    while (generator->slots < slots && !generator->overflowed) {
        if (chance(generator, 30))
            add_pair(generator);
        else
            append(generator, random_arithmetic(generator, 0));
    }
}

static void add_first_phase(struct generator *generator)
{
    add_loads(generator);
    add_arithmetic(generator, 1 + pick(generator, 4));
    if (chance(generator, 70)) {
        uint32_t stage = pick(generator, STAGES);
        use_bump_matrix(generator, stage);
        struct instruction bem = with_sources(generator, writing(BEM, TEMPORARY, stage, XY));
        /* Its second source is a temporary. */
        if (bem.sources[1].at.file == TEMPORARY)
            append(generator, bem);
    }
    append(generator, (struct instruction){.operation = PHASE});
    generator->slots = 0;
    for (uint32_t i = 0; i < STAGES; i++)
        generator->readable[TEMPORARY][i] &= XYZ;
}

/* Completes r0, and adds to it what nothing has read, as far as the slots go. */
static void gather_into_r0(struct generator *generator)
{
    uint32_t unwritten = XYZW & ~generator->readable[TEMPORARY][0];
    if (unwritten)
        append(generator, with_sources(generator, writing(MAD, TEMPORARY, 0, unwritten)));

    for (uint32_t i = 1; i < 2 * STAGES && generator->slots < ARITHMETIC_SLOTS; i++) {
        enum file file = i < STAGES ? TEMPORARY : TEXTURE;
        uint32_t index = i % STAGES;
        struct instruction sum = writing(ADD, TEMPORARY, 0, generator->readable[file][index]);
        sum.sources[0] = plain_source(TEMPORARY, 0);
        sum.sources[1] = plain_source(file, index);
        if (generator->unread[file][index] & sum.mask)
            append(generator, sum);
    }
}

void generate_ps_1_x(struct generator *generator)
{
    if (generator->profile->version < 14) {
        generator->temporaries = 2;
        add_texture_stages(generator);
    } else {
        generator->temporaries = STAGES;
        if (chance(generator, 80))
            add_first_phase(generator);
        add_loads(generator);
    }
    for (uint32_t i = 0; i < COLORS; i++)
        generator->readable[INPUT][i] = XYZW;
    add_arithmetic(generator, 1 + pick(generator, ARITHMETIC_SLOTS - 2));
    gather_into_r0(generator);
}
