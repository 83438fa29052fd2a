/* Registers, swizzles and modifiers that the profile has. */
#include "random/generator.h"

#include <string.h>

void replicate_lane(struct source *source, uint32_t lane)
{
    memset(source->swizzle, (int)lane, sizeof(source->swizzle));
}

void random_swizzle(struct generator *generator, struct source *source)
{
    static const uint8_t ps_2_0_swizzles[3][4] = {{1, 2, 0, 3}, {2, 0, 1, 3}, {3, 2, 1, 0}};
    const struct profile *profile = generator->profile;
    if (chance(generator, is_ps_1_x(profile) ? 65 : 35))
        return;
    if (profile->is_pixel && profile->version < 14) {
        replicate_lane(source, profile->version > 10 && chance(generator, 30) ? 2 : 3);
    } else if (is_ps_1_x(profile) || chance(generator, 30)) {
        replicate_lane(source, pick(generator, 4));
    } else if (profile->is_pixel && profile->version == 20) {
        memcpy(source->swizzle, ps_2_0_swizzles[pick(generator, 3)], sizeof(source->swizzle));
    } else {
        for (uint32_t lane = 0; lane < 4; lane++)
            source->swizzle[lane] = (uint8_t)pick(generator, 4);
    }
}

static void random_modifier(struct generator *generator, struct source *source)
{
    static const enum modifier ps_1_x_modifiers[] = {BIAS, SIGNED_SCALE, INVERT, TIMES_2};
    const struct profile *profile = generator->profile;
    bool is_constant = source->at.file == CONSTANT;
    if (profile->version == 14 && is_constant)
        return;
    if (is_ps_1_x(profile) && chance(generator, 35))
        source->modifier = ps_1_x_modifiers[pick(generator, profile->version == 14 ? 4 : 3)];
    /* Either all constants of a shader have _abs or none has. */
    if (profile->version >= 30 && !is_constant && chance(generator, 15))
        source->modifier = ABSOLUTE;
    source->negate = source->modifier != INVERT && chance(generator, 25);
}

static void random_indexing(struct generator *generator, struct location *at)
{
    const struct profile *profile = generator->profile;
    if (at->file == CONSTANT && !profile->is_pixel) {
        if (generator->counter != NO_COUNTER && chance(generator, 40)) {
            at->indexed_by = LOOP_COUNTER;
        } else if (generator->readable[ADDRESS][0] && chance(generator, 40)) {
            at->indexed_by = ADDRESS;
            at->address_lane = profile->version < 20 ? 0 : pick(generator, 4);
        }
    } else if ((at->file == INPUT || at->file == OUTPUT) && profile->version >= 30 &&
               generator->counter == NARROW_COUNTER) {
        uint32_t count = at->file == INPUT ? TEXCOORDS : generator->direct_outputs;
        if (at->index + NARROW_SPAN <= count)
            at->indexed_by = LOOP_COUNTER;
    }
}

/* Results that nothing has read yet come first, so that most of them reach an output. */
static struct location random_readable(struct generator *generator)
{
    static const enum file files[8] = {TEMPORARY, TEMPORARY, TEMPORARY, TEXTURE,
                                       INPUT,     CONSTANT,  CONSTANT,  PIXEL_POSITION};
    bool wants_unread = chance(generator, is_ps_1_x(generator->profile) ? 55 : 35);
    for (uint32_t tries = wants_unread ? 40 : 0; tries > 0; tries--) {
        enum file file = chance(generator, 50) ? TEMPORARY : TEXTURE;
        uint32_t index = pick(generator, MAX_TEMPORARIES);
        if (generator->unread[file][index] & generator->readable[file][index])
            return (struct location){.file = file, .index = index};
    }
    for (;;) {
        enum file file = files[pick(generator, 8)];
        for (uint32_t tries = file == PIXEL_POSITION ? 2 : 12; tries > 0; tries--) {
            uint32_t index = pick(generator, MAX_REGISTERS);
            if (generator->readable[file][index])
                return (struct location){.file = file, .index = index};
        }
    }
}

struct source random_source(struct generator *generator)
{
    struct location at = random_readable(generator);
    struct source source = plain_source(at.file, at.index);
    random_indexing(generator, &source.at);
    random_swizzle(generator, &source);
    random_modifier(generator, &source);
    for (uint32_t lane = 0; lane < 4 && at.file == PIXEL_POSITION; lane++)
        source.swizzle[lane] %= 2;
    return source;
}

struct source random_scalar(struct generator *generator)
{
    struct source source = random_source(generator);
    replicate_lane(&source, source.swizzle[pick(generator, 4)]);
    return source;
}

static bool reads(const struct instruction *instruction, const struct location *at)
{
    for (uint32_t i = 0; i < MAX_SOURCES; i++) {
        const struct location *source = &instruction->sources[i].at;
        if (source->file == at->file && source->index == at->index)
            return true;
    }
    return false;
}

/* Avoids results that nothing has read yet. */
void random_destination(struct generator *generator, struct instruction *instruction)
{
    const struct profile *profile = generator->profile;
    struct location *at = &instruction->destination;
    if (generator->direct_outputs && chance(generator, 8 * generator->direct_outputs)) {
        *at = (struct location){.file = OUTPUT};
        at->index = chance(generator, 50) ? 0 : pick(generator, generator->direct_outputs);
        if (!profile->is_pixel)
            random_indexing(generator, at);
        return;
    }
    bool can_write_t = profile->is_pixel && profile->version > 10 && profile->version < 14;
    for (uint32_t tries = 0; tries < 8; tries++) {
        if (can_write_t && chance(generator, 25))
            *at = (struct location){.file = TEXTURE, .index = pick(generator, TEXCOORDS)};
        else
            *at = (struct location){.file = TEMPORARY,
                                    .index = pick(generator, generator->temporaries)};
        if (!(generator->unread[at->file][at->index] & instruction->mask) || reads(instruction, at))
            return;
    }
}

void random_result_modifiers(struct generator *generator, struct instruction *instruction)
{
    const struct profile *profile = generator->profile;
    if (profile->is_pixel || profile->version >= 30)
        instruction->saturate = chance(generator, 12);
    if (profile->is_pixel && profile->version >= 20)
        instruction->partial_precision = chance(generator, 5);
    if (is_ps_1_x(profile) && chance(generator, 30))
        instruction->shift = profile->version == 14 ? (int32_t)pick(generator, 7) - 3
                                                    : (int32_t)pick(generator, 4) - 1;
    if (generator->readable[PREDICATE][0] && chance(generator, 20)) {
        instruction->predicate = plain_source(PREDICATE, 0);
        instruction->predicate.negate = chance(generator, 40);
        if (chance(generator, 50))
            replicate_lane(&instruction->predicate, pick(generator, 4));
    }
}
