#include "random_options.h"

#include "base/compiler_hints.h"

static uint32_t choose_state_word(struct random *random)
{
    /* -0, 1, -1, the largest float, infinity, NaN, and a denormal. */
    static const uint32_t floats[] = {0x80000000, 0x3f800000, 0xbf800000, 0x7f7fffff,
                                      0x7f800000, 0xffffffff, 0x00400000};
    switch (random_below(random, 3)) {
    case 0:
        return random_below(random, 10);
    case 1:
        return floats[random_below(random, COUNT_OF(floats))];
    default:
        return random_word(random);
    }
}

static void choose_state(dx9spv_state *state, struct random *random)
{
    uint32_t words[DX9SPV_STATE_WORD_COUNT] = {sizeof(*state)};
    const uint32_t percent_set = random_below(random, 100);
    for (uint32_t i = 1; i < COUNT_OF(words); i++)
        words[i] = random_chance(random, percent_set) ? choose_state_word(random) : 0;
    memcpy(state, words, sizeof(words));
}

static dx9spv_binding choose_binding(struct random *random)
{
    const uint32_t set = random_below(random, 3);
    return (dx9spv_binding){set, random_below(random, 300)};
}

static void choose_layout(dx9spv_layout *layout, struct random *random)
{
    layout->size = sizeof(*layout);
    layout->constants = choose_binding(random);
    layout->state = choose_binding(random);
    layout->textures = choose_binding(random);
    layout->samplers = choose_binding(random);
    layout->integers = choose_binding(random);
}

static void choose_linkage(dx9spv_linkage *linkage, struct random *random)
{
    linkage->size = sizeof(*linkage);
    linkage->location_mask = random_word(random);
    for (uint32_t i = 0; i < DX9SPV_MAX_LOCATIONS; i++) {
        linkage->usage[i] = (uint8_t)random_below(random, DX9SPV_USAGE_SAMPLE + 1);
        linkage->usage_index[i] = (uint8_t)random_below(random, i % 4 ? 2 : 16);
    }
}

static uint32_t choose_kinds(struct random *random)
{
    if (random_chance(random, 60))
        return 0;
    return random_chance(random, 20) ? DX9SPV_STATE_ALL : random_word(random) & DX9SPV_STATE_ALL;
}

static uint32_t choose_flags(struct random *random)
{
    uint32_t flags = random_below(random, 2 * DX9SPV_OPTION_SPRITES_IN_TEXCOORD0);
    if (flags & DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN)
        flags &= ~(uint32_t)DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN;
    if (random_chance(random, 50))
        flags &= ~(uint32_t)(DX9SPV_OPTION_SEPARATE_SAMPLERS | DX9SPV_OPTION_SHARED_SAMPLERS);
    return flags | DX9SPV_OPTION_VERIFY;
}

static void choose_inputs(dx9spv_options *options, struct random *random)
{
    const uint32_t first = random_word(random);
    const uint32_t second = random_word(random);
    options->unsigned_inputs = first & ~second;
    options->signed_inputs = second & ~first;
    options->missing_inputs = first & second;
    for (uint32_t i = 0; i < 4; i++)
        options->missing_value[i] = float_from_bits(choose_state_word(random));
}

void choose_options(struct random_options *chosen, struct random *random)
{
    dx9spv_options *options = &chosen->options;
    choose_state(&chosen->state, random);
    choose_layout(&chosen->layout, random);
    choose_linkage(&chosen->linkage, random);
    *options = (dx9spv_options){.size = sizeof(*options)};
    options->float_mode = random_chance(random, 50) ? DX9SPV_FLOAT_STRICT : DX9SPV_FLOAT_FAST;
    options->flags = choose_flags(random);
    options->spirv_version = DX9SPV_SPIRV_VERSION(1, random_below(random, 7));
    options->features = random_word(random);
    options->max_loop_count = choose_state_word(random);
    options->specialized_state = choose_kinds(random);
    options->uniform_state = choose_kinds(random) & ~options->specialized_state;
    if ((options->flags & DX9SPV_OPTION_BOOLEANS_IN_STATE) && random_chance(random, 50))
        *(random_chance(random, 50) ? &options->specialized_state : &options->uniform_state) |=
            DX9SPV_STATE_BOOLEANS;
    if (random_chance(random, 25))
        choose_inputs(options, random);
    options->first_specialization_id = random_word(random) / 2;
    options->state = random_chance(random, 70) ? &chosen->state : NULL;
    options->layout = random_chance(random, 25) ? &chosen->layout : NULL;
    options->linkage = random_chance(random, 25) ? &chosen->linkage : NULL;
}
