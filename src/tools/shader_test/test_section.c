/* [test] */
#include "tools/shader_test/sections.h"

#include <float.h>

#define DEFAULT_TOLERANCE 0.0001F
#define NAMED(prefix, name) #name, prefix##name

/* ---- The values of states ---- */

static const struct named_value booleans[] = {{"FALSE", 0}, {"TRUE", 1}, {0}};

static bool is_numeric(struct word word)
{
    return word.length && strchr("0123456789+-", word.text[0]);
}

/* Names or numbers, joined with '|'. */
static uint32_t scan_flags(struct scanner *scanner, const struct named_value *names)
{
    uint32_t value = 0;
    for (struct word word = scan_word(scanner); word.text;) {
        struct word rest = word_split(&word, '|');
        value |= is_numeric(word) ? (uint32_t)word_integer(scanner, word, INT32_MIN, UINT32_MAX)
                                  : word_choice(scanner, word, names);
        word = rest;
    }
    return value;
}

/* A name or its number. The values of `names` run up without a gap. */
static uint32_t scan_enumerant(struct scanner *scanner, const struct named_value *names)
{
    struct word word = scan_word(scanner);
    if (!is_numeric(word))
        return word_choice(scanner, word, names);
    const struct named_value *last = names;
    while (last[1].name)
        last++;
    return (uint32_t)word_integer(scanner, word, names->value, last->value);
}

static uint32_t scan_dword(struct scanner *scanner)
{
    return (uint32_t)word_integer(scanner, scan_word(scanner), INT32_MIN, UINT32_MAX);
}

static uint32_t scan_render_state_value(struct scanner *scanner, enum d3d_render_state state)
{
    static const struct named_value comparisons[] = {
        {NAMED(D3DCMP_, NEVER)},        {NAMED(D3DCMP_, LESS)},    {NAMED(D3DCMP_, EQUAL)},
        {NAMED(D3DCMP_, LESSEQUAL)},    {NAMED(D3DCMP_, GREATER)}, {NAMED(D3DCMP_, NOTEQUAL)},
        {NAMED(D3DCMP_, GREATEREQUAL)}, {NAMED(D3DCMP_, ALWAYS)},  {0}};
    static const struct named_value cull_modes[] = {
        {NAMED(D3DCULL_, NONE)}, {NAMED(D3DCULL_, CW)}, {NAMED(D3DCULL_, CCW)}, {0}};
    static const struct named_value shade_modes[] = {
        {NAMED(D3DSHADE_, FLAT)}, {NAMED(D3DSHADE_, GOURAUD)}, {0}};
    static const struct named_value fog_modes[] = {{"NONE", 0},
                                                   {NAMED(DX9SPV_FOG_, EXP)},
                                                   {NAMED(DX9SPV_FOG_, EXP2)},
                                                   {NAMED(DX9SPV_FOG_, LINEAR)},
                                                   {0}};
    switch (state) {
    case D3DRS_ZFUNC:
    case D3DRS_ALPHAFUNC:
        return scan_enumerant(scanner, comparisons);
    case D3DRS_CULLMODE:
        return scan_enumerant(scanner, cull_modes);
    case D3DRS_SHADEMODE:
        return scan_enumerant(scanner, shade_modes);
    case D3DRS_FOGTABLEMODE:
    case D3DRS_FOGVERTEXMODE:
        return scan_enumerant(scanner, fog_modes);
    case D3DRS_FOGSTART:
    case D3DRS_FOGEND:
    case D3DRS_FOGDENSITY:
    case D3DRS_POINTSIZE:
    case D3DRS_POINTSIZE_MIN:
    case D3DRS_POINTSIZE_MAX:
        return float_bits(scan_float(scanner));
    default:
        return scan_flags(scanner, booleans);
    }
}

static struct state_setting read_render_state(struct scanner *scanner)
{
    static const struct named_value states[] = {{NAMED(D3DRS_, ZENABLE)},
                                                {NAMED(D3DRS_, ZWRITEENABLE)},
                                                {NAMED(D3DRS_, ZFUNC)},
                                                {NAMED(D3DRS_, CULLMODE)},
                                                {NAMED(D3DRS_, SHADEMODE)},
                                                {NAMED(D3DRS_, ALPHATESTENABLE)},
                                                {NAMED(D3DRS_, ALPHAREF)},
                                                {NAMED(D3DRS_, ALPHAFUNC)},
                                                {NAMED(D3DRS_, FOGENABLE)},
                                                {NAMED(D3DRS_, FOGCOLOR)},
                                                {NAMED(D3DRS_, FOGTABLEMODE)},
                                                {NAMED(D3DRS_, FOGVERTEXMODE)},
                                                {NAMED(D3DRS_, FOGSTART)},
                                                {NAMED(D3DRS_, FOGEND)},
                                                {NAMED(D3DRS_, FOGDENSITY)},
                                                {NAMED(D3DRS_, CLIPPLANEENABLE)},
                                                {NAMED(D3DRS_, POINTSIZE)},
                                                {NAMED(D3DRS_, POINTSIZE_MIN)},
                                                {NAMED(D3DRS_, POINTSIZE_MAX)},
                                                {NAMED(D3DRS_, POINTSPRITEENABLE)},
                                                {0}};
    struct state_setting setting = {.name = scan_choice(scanner, states)};
    setting.value = scan_render_state_value(scanner, (enum d3d_render_state)setting.name);
    return setting;
}

static struct state_setting read_stage_state(struct scanner *scanner)
{
    static const struct named_value states[] = {
        {NAMED(D3DTSS_, BUMPENVMAT00)},          {NAMED(D3DTSS_, BUMPENVMAT01)},
        {NAMED(D3DTSS_, BUMPENVMAT10)},          {NAMED(D3DTSS_, BUMPENVMAT11)},
        {NAMED(D3DTSS_, BUMPENVLSCALE)},         {NAMED(D3DTSS_, BUMPENVLOFFSET)},
        {NAMED(D3DTSS_, TEXTURETRANSFORMFLAGS)}, {0}};
    static const struct named_value transform_flags[] = {{"DISABLE", 0},
                                                         {"COUNT1", 1},
                                                         {"COUNT2", 2},
                                                         {"COUNT3", 3},
                                                         {"COUNT4", 4},
                                                         {"PROJECTED", 256},
                                                         {0}};
    struct state_setting setting = {.unit = scan_unsigned(scanner, 0, DX9SPV_BUMP_STAGE_COUNT - 1)};
    setting.name = scan_choice(scanner, states);
    setting.value = setting.name == D3DTSS_TEXTURETRANSFORMFLAGS
                        ? scan_flags(scanner, transform_flags)
                        : float_bits(scan_float(scanner));
    return setting;
}

static struct state_setting read_sampler_state(struct scanner *scanner)
{
    static const struct named_value states[] = {
        {NAMED(D3DSAMP_, ADDRESSU)},      {NAMED(D3DSAMP_, ADDRESSV)},
        {NAMED(D3DSAMP_, ADDRESSW)},      {NAMED(D3DSAMP_, MAGFILTER)},
        {NAMED(D3DSAMP_, MINFILTER)},     {NAMED(D3DSAMP_, MIPFILTER)},
        {NAMED(D3DSAMP_, MIPMAPLODBIAS)}, {0}};
    static const struct named_value address_modes[] = {{NAMED(D3DTADDRESS_, WRAP)},
                                                       {NAMED(D3DTADDRESS_, MIRROR)},
                                                       {NAMED(D3DTADDRESS_, CLAMP)},
                                                       {0}};
    static const struct named_value filters[] = {
        {NAMED(D3DTEXF_, NONE)}, {NAMED(D3DTEXF_, POINT)}, {NAMED(D3DTEXF_, LINEAR)}, {0}};
    static const struct named_value switches[] = {{"GET4", FETCH4_ON}, {"GET1", FETCH4_OFF}, {0}};
    struct state_setting setting = {.unit = scan_sampler(scanner)};
    setting.name = scan_choice(scanner, states);
    if (setting.name == D3DSAMP_MIPMAPLODBIAS)
        setting.value = scan_choice(scanner, switches);
    else
        setting.value =
            scan_enumerant(scanner, setting.name <= D3DSAMP_ADDRESSW ? address_modes : filters);
    return setting;
}

static struct state_setting read_option(struct scanner *scanner)
{
    static const struct named_value options[] = {{"float", OPTION_FLOAT_MODE},
                                                 {"looplimit", OPTION_LOOP_LIMIT},
                                                 {"constants", OPTION_SOFTWARE_CONSTANTS},
                                                 {"fogdistance", OPTION_FOG_USES_W},
                                                 {"unwrittenfog", OPTION_FULL_FOG_IF_UNWRITTEN},
                                                 {"shadowscale", OPTION_SHADOW_SCALE},
                                                 {0}};
    static const struct named_value values[][3] = {
        [OPTION_FLOAT_MODE] = {{"fast", DX9SPV_FLOAT_FAST}, {"strict", DX9SPV_FLOAT_STRICT}},
        [OPTION_SOFTWARE_CONSTANTS] = {{"hardware", 0}, {"software", 1}},
        [OPTION_FOG_USES_W] = {{"z", 0}, {"w", 1}},
        [OPTION_FULL_FOG_IF_UNWRITTEN] = {{"none", 0}, {"full", 1}}};
    struct state_setting setting = {.name = scan_choice(scanner, options)};
    if (setting.name == OPTION_LOOP_LIMIT)
        setting.value = scan_unsigned(scanner, 1, UINT16_MAX);
    else if (setting.name == OPTION_SHADOW_SCALE)
        setting.value =
            float_bits(scan_float_between(scanner, FLT_MIN, FLT_MAX, "a positive number"));
    else
        setting.value = scan_choice(scanner, values[setting.name]);
    return setting;
}

/* ---- The other commands ---- */

static struct target_setting read_target(struct scanner *scanner)
{
    struct target_setting target = DEFAULT_TARGET;
    target.width = scan_unsigned(scanner, 1, MAX_TARGET_SIDE);
    target.height = scan_unsigned(scanner, 1, MAX_TARGET_SIDE);
    if (!scan_at_end(scanner))
        target.count = scan_unsigned(scanner, 1, MAX_TARGETS);
    if (!scan_at_end(scanner)) {
        const char *place = scanner->at;
        target.format = scan_format(scanner);
        if (is_depth_format(target.format))
            scanner_fail(scanner, place, "a render target needs a colour format");
    }
    return target;
}

static struct clear_setting read_clear(struct scanner *scanner)
{
    struct clear_setting clear = {scan_unsigned(scanner, 0, UINT32_MAX), 1};
    if (!scan_at_end(scanner))
        clear.depth = scan_float_between(scanner, 0, 1, "a depth from 0 to 1");
    return clear;
}

static struct constant_setting read_constant(struct scanner *scanner, dx9spv_stage stage)
{
    struct constant_setting constant = {.stage = stage};
    struct word word = scan_word(scanner);
    if (word_skip_prefix(&word, "c")) {
        constant.set = DX9SPV_REGISTER_SET_FLOAT;
        constant.index = (uint32_t)word_integer(scanner, word, 0, FLOAT_CONSTANT_COUNT - 1);
        for (size_t i = 0; i < 4; i++)
            constant.words[i] = float_bits(scan_float(scanner));
    } else if (word_skip_prefix(&word, "i")) {
        constant.set = DX9SPV_REGISTER_SET_INT;
        constant.index = (uint32_t)word_integer(scanner, word, 0, INT_CONSTANT_COUNT - 1);
        for (size_t i = 0; i < 4; i++)
            constant.words[i] = scan_dword(scanner);
    } else if (word_skip_prefix(&word, "b")) {
        constant.set = DX9SPV_REGISTER_SET_BOOL;
        constant.index = (uint32_t)word_integer(scanner, word, 0, BOOL_CONSTANT_COUNT - 1);
        constant.words[0] = scan_flags(scanner, booleans);
    } else {
        scanner_fail_expected(scanner, word, "a register such as c0, i0 or b0");
    }
    return constant;
}

static enum d3d_primitive read_primitive(struct scanner *scanner)
{
    static const struct named_value primitives[] = {{"strip", D3DPT_TRIANGLESTRIP},
                                                    {"triangles", D3DPT_TRIANGLELIST},
                                                    {"points", D3DPT_POINTLIST},
                                                    {0}};
    return scan_at_end(scanner) ? D3DPT_TRIANGLESTRIP
                                : (enum d3d_primitive)scan_choice(scanner, primitives);
}

static struct probe read_probe(struct scanner *scanner, const struct target_setting *drawn)
{
    struct probe probe = {.width = drawn->width, .height = drawn->height};
    if (!drawn->count) {
        scanner_fail(scanner, scanner->line_start, "there is no draw before this probe");
        return probe;
    }
    if (scan_accept(scanner, "target"))
        probe.target = scan_unsigned(scanner, 0, drawn->count - 1);
    if (!scan_accept(scanner, "all")) {
        probe.x = scan_unsigned(scanner, 0, drawn->width - 1);
        probe.y = scan_unsigned(scanner, 0, drawn->height - 1);
        probe.width = probe.height = 1;
    }
    for (uint32_t lane = 0; lane < 4; lane++) {
        if (scan_accept(scanner, "*"))
            probe.ignored_lanes |= 1U << lane;
        else
            probe.wanted[lane] = scan_float(scanner);
    }
    probe.tolerance = scan_accept(scanner, "within")
                          ? scan_float_between(scanner, 0, FLT_MAX, "a tolerance of 0 or more")
                          : DEFAULT_TOLERANCE;
    return probe;
}

static void read_command(struct scanner *scanner, struct command *command,
                         const struct target_setting *drawn)
{
    static const struct named_value kinds[] = {{"target", COMMAND_TARGET},
                                               {"clear", COMMAND_CLEAR},
                                               {"vs", COMMAND_CONSTANT},
                                               {"ps", COMMAND_CONSTANT},
                                               {"input", COMMAND_INPUT},
                                               {"renderstate", COMMAND_RENDER_STATE},
                                               {"stagestate", COMMAND_STAGE_STATE},
                                               {"samplerstate", COMMAND_SAMPLER_STATE},
                                               {"clipplane", COMMAND_CLIP_PLANE},
                                               {"option", COMMAND_OPTION},
                                               {"draw", COMMAND_DRAW},
                                               {"probe", COMMAND_PROBE},
                                               {0}};
    struct word name = scan_word(scanner);
    command->line = scanner->line;
    command->kind = (enum command_kind)word_choice(scanner, name, kinds);
    switch (command->kind) {
    case COMMAND_TARGET:
        command->target = read_target(scanner);
        break;
    case COMMAND_CLEAR:
        command->clear = read_clear(scanner);
        break;
    case COMMAND_CONSTANT:
        command->constant =
            read_constant(scanner, word_is(name, "vs") ? DX9SPV_STAGE_VERTEX : DX9SPV_STAGE_PIXEL);
        break;
    case COMMAND_INPUT:
        command->input.semantic = word_semantic(scanner, scan_word(scanner));
        scan_vector(scanner, command->input.value);
        break;
    case COMMAND_RENDER_STATE:
        command->state = read_render_state(scanner);
        break;
    case COMMAND_STAGE_STATE:
        command->state = read_stage_state(scanner);
        break;
    case COMMAND_SAMPLER_STATE:
        command->state = read_sampler_state(scanner);
        break;
    case COMMAND_CLIP_PLANE:
        command->clip_plane.index = scan_unsigned(scanner, 0, DX9SPV_CLIP_PLANE_COUNT - 1);
        scan_vector(scanner, command->clip_plane.plane);
        break;
    case COMMAND_OPTION:
        command->state = read_option(scanner);
        break;
    case COMMAND_DRAW:
        command->primitive = read_primitive(scanner);
        break;
    case COMMAND_PROBE:
        command->probe = read_probe(scanner, drawn);
        break;
    }
    scan_expect_end(scanner);
}

void read_test_section(struct scanner *scanner, struct list *commands)
{
    struct target_setting target = DEFAULT_TARGET;
    struct target_setting drawn = {0};
    while (scan_next_line(scanner)) {
        if (commands->count == MAX_COMMANDS)
            scanner_fail(scanner, scanner->at, "a test has at most %d commands", MAX_COMMANDS);
        struct command *command = scanner_add(scanner, commands, 1, sizeof(*command));
        if (!command)
            return;
        read_command(scanner, command, &drawn);
        if (command->kind == COMMAND_TARGET)
            target = command->target;
        else if (command->kind == COMMAND_DRAW)
            drawn = target;
    }
}
