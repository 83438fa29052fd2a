#include "effect/samples.h"

#define LIGHT_MEMBERS(matrix_class)                                                                \
    STRUCT(                                                                                        \
        {"Color", VECTOR(FLOAT, 3)},                                                               \
        {"Cone", STRUCT({"Axes", NUMBERS(matrix_class, FLOAT, 3, 2)}, {"Range", SCALAR(FLOAT)})})

/* c20 = Time * (1, 2, 3, 4); i1.x = Time, rounded; b3 = Time < 2 */
const struct program_spec scene_vertex_shader = {
    .assembly = "vs_2_0\n dcl_position v0\n m4x3 oPos.xyz, v0, c0\n mov oPos.w, c20.x\n",
    .constants =
        CONSTANTS({{"World", NUMBERS(MATRIX_COLUMNS, FLOAT, 4, 3),
                    .numbers = FLOATS(1, 4, 7, 10, 2, 5, 8, 11, 3, 6, 9, 12)},
                   AT(FLOAT, 0, 3)},
                  {{"Lights", LIGHT_MEMBERS(MATRIX_COLUMNS), .element_count = 2}, AT(FLOAT, 4, 7)},
                  {{"Count", SCALAR(INT), .numbers = FLOATS(3, 0, 0, 0)}, AT(FLOAT, 12, 1)},
                  {{"Count", SCALAR(INT), .numbers = INTS(3, 0, 1, 0)}, AT(INT, 0, 1)},
                  {{"Switches", VECTOR(BOOL, 3), .numbers = INTS(1, 0)}, AT(BOOL, 0, 2)}),
    .preshader =
        PROGRAM(.constants = CONSTANTS(
                    {{"Time", SCALAR(FLOAT), .numbers = FLOATS(1.75F, 0, 0, 0)}, AT(FLOAT, 0, 1)}),
                .literals = LITERALS(1, 2, 3, 4),
                .code = CODE(
                    {FX_MUL + FX_SCALAR, 4, REG(FLOAT_OUT, 80), {REG(INPUT, 0), REG(LITERAL, 0)}},
                    {FX_MOV, 1, REG(INT_OUT, 4), {REG(INPUT, 0)}},
                    {FX_LT, 1, REG(BOOL_OUT, 12), {REG(INPUT, 0), REG(LITERAL, 1)}})),
};

static const struct program_spec scene_pixel_shaders[] = {
    {.assembly = "ps_2_0\n mov oC0, c2\n",
     .constants = CONSTANTS({{"Tint", VECTOR(FLOAT, 4)}, AT(FLOAT, 2, 1)})},
    {.assembly = "ps_2_0\n dcl t0\n dcl_2d s1\n texld r0, t0, s1\n mov oC0, r0\n",
     .constants =
         CONSTANTS({{"Diffuse", OBJECT(SAMPLER_2D)}, AT(SAMPLER, 1, 1)},
                   {{"Layers", OBJECT(SAMPLER_2D), .element_count = 2}, AT(SAMPLER, 4, 2)})},
    {0},
};

#define READ_SCALAR(name, type)                                                                    \
    {                                                                                              \
        .constants = CONSTANTS({{name, SCALAR(type)}, AT(FLOAT, 0, 1)}),                           \
        .code = CODE({FX_MOV, 1, REG(FLOAT_OUT, 0), {REG(INPUT, 0)}})                              \
    }

static const struct program_spec read_quality = READ_SCALAR("Quality", INT);
static const struct program_spec read_time = READ_SCALAR("Time", FLOAT);

static const struct value_spec scene_parameters[] = {
    {"World", "WORLD", NUMBERS(MATRIX_ROWS, FLOAT, 4, 3), .flags = DX9SPV_PARAMETER_SHARED,
     .numbers = FLOATS(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12)},
    {"Tint", VECTOR(FLOAT, 4), .numbers = FLOATS(0.25F, 0.5F, 0.75F, 1),
     .annotations = VALUES({"Label", OBJECT(STRING), .string = "Tint colour"},
                           {"Step", SCALAR(FLOAT), .numbers = FLOATS(0.125F)})},
    {"Time", SCALAR(FLOAT), .numbers = FLOATS(1.75F)},
    {"Count", SCALAR(INT), .numbers = INTS(3)},
    {"Quality", SCALAR(INT), .numbers = INTS(1)},
    {"Switches", VECTOR(BOOL, 3), .numbers = INTS(1, 0, 1)},
    {"Lights", LIGHT_MEMBERS(MATRIX_ROWS), .element_count = 2,
     .numbers = FLOATS(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20)},
    {"Title", OBJECT(STRING), .string = "A scene"},
    {"Picture", OBJECT(TEXTURE_2D)},
    {"Pictures", OBJECT(TEXTURE), .element_count = 2},
    {"Diffuse", OBJECT(SAMPLER_2D),
     .states = STATES({SET_TEXTURE, .value = {OBJECT(TEXTURE)}, .parameter = "Picture"},
                      {SET_ADDRESS_U, .value = {SCALAR(INT), .numbers = INTS(3)}},
                      {SET_MIN_FILTER, .value = {SCALAR(INT)}, .preshader = &read_time})},
    {"Layers", OBJECT(SAMPLER_2D), .element_count = 2,
     .states = STATES({SET_TEXTURE, .value = {OBJECT(TEXTURE)}, .parameter = "Pictures",
                       .preshader = &read_quality})},
    {"PixelShaders", OBJECT(PIXEL_SHADER), .element_count = 3, .shaders = scene_pixel_shaders},
};

static const struct pass_spec scene_passes[] = {
    {"Shaded", .annotations = VALUES({"Order", SCALAR(INT), .numbers = INTS(7)}),
     .states = STATES(
         {SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER), .shaders = &scene_vertex_shader}},
         {SET_PIXEL_SHADER, .value = {OBJECT(PIXEL_SHADER)}, .parameter = "PixelShaders",
          .preshader = &read_quality},
         {SET_CULL_MODE, .value = {SCALAR(INT), .numbers = INTS(2)}},
         {SET_ALPHA_REF, .value = {SCALAR(INT)}, .parameter = "Count"},
         {SET_FOG_START, .value = {SCALAR(FLOAT)}, .preshader = &read_time})},
    {"Plain",
     .states = STATES(
         {SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER)}},
         {SET_PIXEL_SHADER, .value = {OBJECT(PIXEL_SHADER)}, .parameter = "PixelShaders[0]"},
         {SET_PIXEL_FLOATS, 5, .value = {VECTOR(FLOAT, 4)}, .parameter = "Lights[1].Cone.Axes"},
         {SET_PIXEL_INTS, 2, .value = {VECTOR(INT, 4), .numbers = INTS(4, 3, 2, 1)}},
         {SET_VERTEX_BOOLS, 6, .value = {VECTOR(BOOL, 3)}, .parameter = "Switches"},
         {SET_SAMPLER, 3, .value = {OBJECT(SAMPLER)}, .parameter = "Diffuse"},
         {SET_SAMPLER, 258, .value = {OBJECT(SAMPLER)}, .parameter = "Layers[1]"})},
};

const struct effect_spec scene_effect = {
    .parameters = {scene_parameters, sizeof(scene_parameters) / sizeof(scene_parameters[0])},
    .techniques = TECHNIQUES(
        {"Scene", .annotations = VALUES({"Note", OBJECT(STRING), .string = "two passes"}),
         .passes = {scene_passes, sizeof(scene_passes) / sizeof(scene_passes[0])}},
        {"Empty", .passes = PASSES({.name = "Nothing"})}),
};

static const struct program_spec daylight_pixel_shader = {
    .assembly = "ps_2_x\n if b0\n mov r0, c0\n else\n mov r0, c1\n endif\n mov oC0, r0\n",
    .constants = CONSTANTS({{"Day", VECTOR(FLOAT, 4)}, AT(FLOAT, 0, 1)},
                           {{"Night", VECTOR(FLOAT, 4)}, AT(FLOAT, 1, 1)}),
    .preshader =
        PROGRAM(.constants = CONSTANTS({{"Hour", SCALAR(FLOAT)}, AT(FLOAT, 0, 1)}),
                .literals = LITERALS(6),
                .code = CODE({FX_GE, 1, REG(BOOL_OUT, 0), {REG(INPUT, 0), REG(LITERAL, 0)}})),
};

const struct effect_spec daylight_effect = {
    .parameters = VALUES({"Hour", SCALAR(FLOAT)},
                         {"Day", VECTOR(FLOAT, 4), .numbers = FLOATS(1, 0.75F, 0.25F, 1)},
                         {"Night", VECTOR(FLOAT, 4), .numbers = FLOATS(0, 0, 0.5F, 1)}),
    .techniques = ONE_PASS(
        {SET_PIXEL_SHADER, .value = {OBJECT(PIXEL_SHADER), .shaders = &daylight_pixel_shader}},
        {SET_ALPHA_BLEND_ENABLE, .value = {SCALAR(BOOL)}}),
};

const struct value_spec *nest_structs(struct value_spec *levels, uint32_t depth)
{
    for (uint32_t i = 0; i < depth; i++)
        levels[i] = (struct value_spec){"Inner", .type_class = DX9SPV_CLASS_STRUCT,
                                        .members = {&levels[i + 1], 1}};
    levels[depth] = (struct value_spec){"Leaf", SCALAR(FLOAT)};
    return levels;
}
