/* The `option` command: choices that a host makes, and Direct3D 9 does not. */
#include "tools/shader_test/sections.h"

#include <float.h>

enum { MAX_VALUES = 4 };

/* An option with no `values` takes numbers. */
static const struct option_syntax {
    const char *name;
    enum test_option option;
    struct named_value values[MAX_VALUES + 1];
} options[] = {
    {"float", OPTION_FLOAT_MODE, {{"fast", DX9SPV_FLOAT_FAST}, {"strict", DX9SPV_FLOAT_STRICT}}},
    {"looplimit", OPTION_LOOP_LIMIT, {{0}}},
    {"constants", OPTION_FLAGS, {{"hardware", 0}, {"software", DX9SPV_OPTION_SOFTWARE_CONSTANTS}}},
    {"fogdistance", OPTION_FOG_USES_W, {{"z", 0}, {"w", 1}}},
    {"unwrittenfog",
     OPTION_FLAGS,
     {{"none", DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN},
      {"full", DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN},
      {SINCE_VERSION_2},
      {"specular", 0}}},
    {"shadowscale", OPTION_SHADOW_SCALE, {{0}}},
    {SINCE_VERSION_2, {{0}}},
    {"fixedmodules", OPTION_GENERAL_MODULES, {{"keyed", 0}, {"general", 1}}},
    {"vpos", OPTION_FLAGS, {{"corners", 0}, {"centers", DX9SPV_OPTION_VPOS_AT_CENTERS}}},
    {"samplers",
     OPTION_FLAGS,
     {{"combined", 0},
      {"separate", DX9SPV_OPTION_SEPARATE_SAMPLERS},
      {"shared", DX9SPV_OPTION_SHARED_SAMPLERS}}},
    {"samplergaps", OPTION_FLAGS, {{"skipped", 0}, {"filled", DX9SPV_OPTION_FILL_SAMPLER_GAPS}}},
    {"constantlayout", OPTION_FLAGS, {{"full", 0}, {"packed", DX9SPV_OPTION_PACKED_CONSTANTS}}},
    {"constantblocks", OPTION_FLAGS, {{"one", 0}, {"split", DX9SPV_OPTION_SPLIT_CONSTANTS}}},
    {"booleans", OPTION_FLAGS, {{"constants", 0}, {"state", DX9SPV_OPTION_BOOLEANS_IN_STATE}}},
    {"sprites", OPTION_FLAGS, {{"all", 0}, {"texcoord0", DX9SPV_OPTION_SPRITES_IN_TEXCOORD0}}},
    {"debugsource", OPTION_FLAGS, {{"off", 0}, {"on", DX9SPV_OPTION_DEBUG_SOURCE}}},
    {"integerinputs",
     OPTION_INTEGER_INPUTS,
     {{"scaled", INPUTS_SCALED}, {"converted", INPUTS_CONVERTED}, {"integers", INPUTS_INTEGERS}}},
    {"missinginputs", OPTION_MISSING_INPUTS, {{0}}}};

static const struct option_syntax *scan_option_name(struct scanner *scanner)
{
    struct named_value names[COUNT_OF(options) + 1] = {{0}};
    for (uint32_t i = 0; i < COUNT_OF(options); i++)
        names[i] = (struct named_value){options[i].name, i};
    return &options[scan_choice(scanner, names)];
}

struct option_setting read_option(struct scanner *scanner)
{
    const struct option_syntax *syntax = scan_option_name(scanner);
    struct option_setting setting = {.name = syntax->option};
    switch (syntax->option) {
    case OPTION_LOOP_LIMIT:
        setting.words[0] = scan_unsigned(scanner, 1, UINT16_MAX);
        break;
    case OPTION_SHADOW_SCALE:
        setting.words[0] =
            float_bits(scan_float_between(scanner, FLT_MIN, FLT_MAX, "a positive number"));
        break;
    case OPTION_MISSING_INPUTS:
        scan_floats(scanner, setting.words, 4);
        break;
    default:
        setting.words[0] = scan_choice(scanner, syntax->values);
        for (const struct named_value *value = syntax->values; value->name; value++)
            setting.words[1] |= value->value;
    }
    return setting;
}
