/* The commands that set Direct3D 9's state, and the names of their values. */
#include "base/text.h"
#include "tools/shader_test/sections.h"

#include <stddef.h>

enum { WORLD_MATRIX_COUNT = 256 };

static const struct named_value booleans[] = {{"FALSE", 0}, {"TRUE", 1}, {0}};

/* Some names start with a digit, as 2WEIGHTS does. */
static bool is_numeric(struct word word, const struct named_value *names)
{
    while (names->name && !word_is(word, names->name))
        names++;
    return !names->name && word.length &&
           (is_digit(word.text[0]) || !is_word_character(word.text[0]));
}

/* Names or numbers, joined with '|'. */
static uint32_t scan_flags(struct scanner *scanner, const struct named_value *names)
{
    uint32_t value = 0;
    for (struct word word = scan_word(scanner); word.text;) {
        struct word rest = word_split(&word, '|');
        value |= is_numeric(word, names)
                     ? (uint32_t)word_integer(scanner, word, INT32_MIN, UINT32_MAX)
                     : word_choice(scanner, word, names);
        word = rest;
    }
    return value;
}

/* A name or its number. The values of `names` run up without a gap. */
static uint32_t scan_enumerant(struct scanner *scanner, const struct named_value *names)
{
    struct word word = scan_word(scanner);
    if (!is_numeric(word, names))
        return word_choice(scanner, word, names);
    const struct named_value *last = names;
    while (last[1].name)
        last++;
    return (uint32_t)word_integer(scanner, word, names->value, last->value);
}

uint32_t scan_boolean(struct scanner *scanner)
{
    return scan_flags(scanner, booleans);
}

/* ---- Render states ---- */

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
    static const struct named_value fog_modes[] = {{NAMED(D3DFOG_, NONE)},
                                                   {NAMED(D3DFOG_, EXP)},
                                                   {NAMED(D3DFOG_, EXP2)},
                                                   {NAMED(D3DFOG_, LINEAR)},
                                                   {0}};
    static const struct named_value sources[] = {
        {NAMED(D3DMCS_, MATERIAL)}, {NAMED(D3DMCS_, COLOR1)}, {NAMED(D3DMCS_, COLOR2)}, {0}};
    static const struct named_value blends[] = {{NAMED(D3DVBF_, DISABLE)},
                                                {NAMED(D3DVBF_, 1WEIGHTS)},
                                                {NAMED(D3DVBF_, 2WEIGHTS)},
                                                {NAMED(D3DVBF_, 3WEIGHTS)},
                                                {NAMED(D3DVBF_, TWEENING)},
                                                {NAMED(D3DVBF_, 0WEIGHTS)},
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
    case D3DRS_DIFFUSEMATERIALSOURCE:
    case D3DRS_SPECULARMATERIALSOURCE:
    case D3DRS_AMBIENTMATERIALSOURCE:
    case D3DRS_EMISSIVEMATERIALSOURCE:
        return scan_flags(scanner, sources);
    case D3DRS_VERTEXBLEND:
        return scan_flags(scanner, blends);
    case D3DRS_FOGSTART:
    case D3DRS_FOGEND:
    case D3DRS_FOGDENSITY:
    case D3DRS_POINTSIZE:
    case D3DRS_POINTSIZE_MIN:
    case D3DRS_POINTSIZE_MAX:
    case D3DRS_POINTSCALE_A:
    case D3DRS_POINTSCALE_B:
    case D3DRS_POINTSCALE_C:
    case D3DRS_TWEENFACTOR:
        return float_bits(scan_float(scanner));
    default:
        return scan_boolean(scanner);
    }
}

struct state_setting read_render_state(struct scanner *scanner)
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
                                                {SINCE_VERSION_2},
                                                {NAMED(D3DRS_, LIGHTING)},
                                                {NAMED(D3DRS_, AMBIENT)},
                                                {NAMED(D3DRS_, COLORVERTEX)},
                                                {NAMED(D3DRS_, LOCALVIEWER)},
                                                {NAMED(D3DRS_, NORMALIZENORMALS)},
                                                {NAMED(D3DRS_, SPECULARENABLE)},
                                                {NAMED(D3DRS_, DIFFUSEMATERIALSOURCE)},
                                                {NAMED(D3DRS_, SPECULARMATERIALSOURCE)},
                                                {NAMED(D3DRS_, AMBIENTMATERIALSOURCE)},
                                                {NAMED(D3DRS_, EMISSIVEMATERIALSOURCE)},
                                                {NAMED(D3DRS_, VERTEXBLEND)},
                                                {NAMED(D3DRS_, INDEXEDVERTEXBLENDENABLE)},
                                                {NAMED(D3DRS_, TWEENFACTOR)},
                                                {NAMED(D3DRS_, TEXTUREFACTOR)},
                                                {NAMED(D3DRS_, RANGEFOGENABLE)},
                                                {NAMED(D3DRS_, POINTSCALEENABLE)},
                                                {NAMED(D3DRS_, POINTSCALE_A)},
                                                {NAMED(D3DRS_, POINTSCALE_B)},
                                                {NAMED(D3DRS_, POINTSCALE_C)},
                                                {NAMED(D3DRS_, CLIPPING)},
                                                {0}};
    struct state_setting setting = {.name = scan_choice(scanner, states)};
    setting.value = scan_render_state_value(scanner, (enum d3d_render_state)setting.name);
    return setting;
}

/* ---- Stage and sampler states ---- */

static uint32_t scan_stage_state_value(struct scanner *scanner, enum d3d_stage_state state)
{
    static const struct named_value operations[] = {{NAMED(D3DTOP_, DISABLE)},
                                                    {NAMED(D3DTOP_, SELECTARG1)},
                                                    {NAMED(D3DTOP_, SELECTARG2)},
                                                    {NAMED(D3DTOP_, MODULATE)},
                                                    {NAMED(D3DTOP_, MODULATE2X)},
                                                    {NAMED(D3DTOP_, MODULATE4X)},
                                                    {NAMED(D3DTOP_, ADD)},
                                                    {NAMED(D3DTOP_, ADDSIGNED)},
                                                    {NAMED(D3DTOP_, ADDSIGNED2X)},
                                                    {NAMED(D3DTOP_, SUBTRACT)},
                                                    {NAMED(D3DTOP_, ADDSMOOTH)},
                                                    {NAMED(D3DTOP_, BLENDDIFFUSEALPHA)},
                                                    {NAMED(D3DTOP_, BLENDTEXTUREALPHA)},
                                                    {NAMED(D3DTOP_, BLENDFACTORALPHA)},
                                                    {NAMED(D3DTOP_, BLENDTEXTUREALPHAPM)},
                                                    {NAMED(D3DTOP_, BLENDCURRENTALPHA)},
                                                    {NAMED(D3DTOP_, PREMODULATE)},
                                                    {NAMED(D3DTOP_, MODULATEALPHA_ADDCOLOR)},
                                                    {NAMED(D3DTOP_, MODULATECOLOR_ADDALPHA)},
                                                    {NAMED(D3DTOP_, MODULATEINVALPHA_ADDCOLOR)},
                                                    {NAMED(D3DTOP_, MODULATEINVCOLOR_ADDALPHA)},
                                                    {NAMED(D3DTOP_, BUMPENVMAP)},
                                                    {NAMED(D3DTOP_, BUMPENVMAPLUMINANCE)},
                                                    {NAMED(D3DTOP_, DOTPRODUCT3)},
                                                    {NAMED(D3DTOP_, MULTIPLYADD)},
                                                    {NAMED(D3DTOP_, LERP)},
                                                    {0}};
    static const struct named_value arguments[] = {
        {NAMED(D3DTA_, DIFFUSE)},        {NAMED(D3DTA_, CURRENT)},
        {NAMED(D3DTA_, TEXTURE)},        {NAMED(D3DTA_, TFACTOR)},
        {NAMED(D3DTA_, SPECULAR)},       {NAMED(D3DTA_, TEMP)},
        {NAMED(D3DTA_, CONSTANT)},       {NAMED(D3DTA_, COMPLEMENT)},
        {NAMED(D3DTA_, ALPHAREPLICATE)}, {0}};
    static const struct named_value sources[] = {{NAMED(D3DTSS_TCI_, PASSTHRU)},
                                                 {NAMED(D3DTSS_TCI_, CAMERASPACENORMAL)},
                                                 {NAMED(D3DTSS_TCI_, CAMERASPACEPOSITION)},
                                                 {NAMED(D3DTSS_TCI_, CAMERASPACEREFLECTIONVECTOR)},
                                                 {NAMED(D3DTSS_TCI_, SPHEREMAP)},
                                                 {0}};
    static const struct named_value transforms[] = {{NAMED(D3DTTFF_, DISABLE)},
                                                    {NAMED(D3DTTFF_, COUNT1)},
                                                    {NAMED(D3DTTFF_, COUNT2)},
                                                    {NAMED(D3DTTFF_, COUNT3)},
                                                    {NAMED(D3DTTFF_, COUNT4)},
                                                    {NAMED(D3DTTFF_, PROJECTED)},
                                                    {0}};
    switch (state) {
    case D3DTSS_COLOROP:
    case D3DTSS_ALPHAOP:
        return scan_flags(scanner, operations);
    case D3DTSS_COLORARG0:
    case D3DTSS_COLORARG1:
    case D3DTSS_COLORARG2:
    case D3DTSS_ALPHAARG0:
    case D3DTSS_ALPHAARG1:
    case D3DTSS_ALPHAARG2:
    case D3DTSS_RESULTARG:
        return scan_flags(scanner, arguments);
    case D3DTSS_TEXCOORDINDEX:
        return scan_flags(scanner, sources);
    case D3DTSS_TEXTURETRANSFORMFLAGS:
        return scan_flags(scanner, transforms);
    case D3DTSS_CONSTANT:
        return scan_unsigned(scanner, 0, UINT32_MAX);
    default:
        return float_bits(scan_float(scanner));
    }
}

struct state_setting read_stage_state(struct scanner *scanner)
{
    static const struct named_value states[] = {{NAMED(D3DTSS_, BUMPENVMAT00)},
                                                {NAMED(D3DTSS_, BUMPENVMAT01)},
                                                {NAMED(D3DTSS_, BUMPENVMAT10)},
                                                {NAMED(D3DTSS_, BUMPENVMAT11)},
                                                {NAMED(D3DTSS_, BUMPENVLSCALE)},
                                                {NAMED(D3DTSS_, BUMPENVLOFFSET)},
                                                {NAMED(D3DTSS_, TEXTURETRANSFORMFLAGS)},
                                                {SINCE_VERSION_2},
                                                {NAMED(D3DTSS_, COLOROP)},
                                                {NAMED(D3DTSS_, COLORARG0)},
                                                {NAMED(D3DTSS_, COLORARG1)},
                                                {NAMED(D3DTSS_, COLORARG2)},
                                                {NAMED(D3DTSS_, ALPHAOP)},
                                                {NAMED(D3DTSS_, ALPHAARG0)},
                                                {NAMED(D3DTSS_, ALPHAARG1)},
                                                {NAMED(D3DTSS_, ALPHAARG2)},
                                                {NAMED(D3DTSS_, RESULTARG)},
                                                {NAMED(D3DTSS_, TEXCOORDINDEX)},
                                                {NAMED(D3DTSS_, CONSTANT)},
                                                {0}};
    struct state_setting setting = {.unit = scan_unsigned(scanner, 0, DX9SPV_BUMP_STAGE_COUNT - 1)};
    setting.name = scan_choice(scanner, states);
    setting.value = scan_stage_state_value(scanner, (enum d3d_stage_state)setting.name);
    return setting;
}

struct state_setting read_sampler_state(struct scanner *scanner)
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

/* ---- Transforms, the material and lights ---- */

/* As the value of a name: where a member lies in its struct, and its size. */
#define MEMBER(type, name) (offsetof(type, name) << 8 | sizeof(((type *)NULL)->name))

static struct field_setting field_of(uint32_t unit, uint32_t member)
{
    return (struct field_setting){.unit = unit, .offset = member >> 8, .size = member & 0xff};
}

struct field_setting read_transform(struct scanner *scanner)
{
    static const struct named_value types[] = {{NAMED(D3DTS_, WORLD)},
                                               {NAMED(D3DTS_, VIEW)},
                                               {NAMED(D3DTS_, PROJECTION)},
                                               {"TEXTURE", D3DTS_TEXTURE0},
                                               {0}};
    struct word name = scan_word(scanner);
    const struct word index = word_split_number(&name);
    struct field_setting matrix = {.unit = word_choice(scanner, name, types)};
    const uint32_t count = matrix.unit == D3DTS_WORLD      ? WORLD_MATRIX_COUNT
                           : matrix.unit == D3DTS_TEXTURE0 ? DX9SPV_BUMP_STAGE_COUNT
                                                           : 1;
    if (index.length || matrix.unit == D3DTS_TEXTURE0)
        matrix.unit += (uint32_t)word_integer(scanner, index, 0, count - 1);
    matrix.size = sizeof(matrix.words);
    scan_floats(scanner, matrix.words, COUNT_OF(matrix.words));
    return matrix;
}

struct field_setting read_material(struct scanner *scanner)
{
    static const struct named_value members[] = {{"DIFFUSE", MEMBER(dx9spv_material, diffuse)},
                                                 {"AMBIENT", MEMBER(dx9spv_material, ambient)},
                                                 {"SPECULAR", MEMBER(dx9spv_material, specular)},
                                                 {"EMISSIVE", MEMBER(dx9spv_material, emissive)},
                                                 {"POWER", MEMBER(dx9spv_material, power)},
                                                 {0}};
    struct field_setting field = field_of(0, scan_choice(scanner, members));
    scan_floats(scanner, field.words, field.size / sizeof(float));
    return field;
}

void read_light(struct scanner *scanner, struct command *command)
{
    enum { ENABLE = 0, TYPE = MEMBER(dx9spv_light, type) };
    static const struct named_value members[] = {
        {"TYPE", TYPE},
        {"DIFFUSE", MEMBER(dx9spv_light, diffuse)},
        {"SPECULAR", MEMBER(dx9spv_light, specular)},
        {"AMBIENT", MEMBER(dx9spv_light, ambient)},
        {"POSITION", MEMBER(dx9spv_light, position)},
        {"DIRECTION", MEMBER(dx9spv_light, direction)},
        {"RANGE", MEMBER(dx9spv_light, range)},
        {"FALLOFF", MEMBER(dx9spv_light, falloff)},
        {"ATTENUATION0", MEMBER(dx9spv_light, attenuation[0])},
        {"ATTENUATION1", MEMBER(dx9spv_light, attenuation[1])},
        {"ATTENUATION2", MEMBER(dx9spv_light, attenuation[2])},
        {"THETA", MEMBER(dx9spv_light, theta)},
        {"PHI", MEMBER(dx9spv_light, phi)},
        {"ENABLE", ENABLE},
        {0}};
    static const struct named_value types[] = {
        {NAMED(D3DLIGHT_, POINT)}, {NAMED(D3DLIGHT_, SPOT)}, {NAMED(D3DLIGHT_, DIRECTIONAL)}, {0}};
    const uint32_t light = scan_unsigned(scanner, 0, MAX_LIGHTS - 1);
    const uint32_t member = scan_choice(scanner, members);
    if (member == ENABLE) {
        command->kind = COMMAND_LIGHT_ENABLE;
        command->state = (struct state_setting){.unit = light, .value = scan_boolean(scanner)};
        return;
    }
    command->field = field_of(light, member);
    if (member == TYPE)
        command->field.words[0] = scan_flags(scanner, types);
    else
        scan_floats(scanner, command->field.words, command->field.size / sizeof(float));
}
