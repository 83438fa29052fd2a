#include "fna/samples.h"

static const struct program_spec color_pixel_shader = {
    .assembly = "ps_2_0\n dcl v0\n mov oC0, v0\n",
};

static const struct program_spec sprite_vertex_shader = {
    .assembly = "vs_2_0\n dcl_position v0\n dcl_color v1\n dcl_texcoord v2\n"
                "m4x4 oPos, v0, c0\n mov oD0, v1\n mov oT0, v2\n",
    .constants = CONSTANTS({{"Transform", NUMBERS(MATRIX_COLUMNS, FLOAT, 4, 4)}, AT(FLOAT, 0, 4)}),
};

const struct effect_spec sprite_effect = {
    .parameters = VALUES({"Transform", NUMBERS(MATRIX_ROWS, FLOAT, 4, 4),
                          .numbers = FLOATS(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1)}),
    .techniques = ONE_PASS(VERTEX_SHADER(&sprite_vertex_shader), PIXEL_SHADER(&color_pixel_shader)),
};

static const struct program_spec tint_pixel_shader = {
    .assembly = "ps_2_0\n dcl t0\n dcl_2d s2\n texld r0, t0, s2\n mul r0, r0, c0\n mov oC0, r0\n",
    .constants = CONSTANTS({{"Tint", VECTOR(FLOAT, 4)}, AT(FLOAT, 0, 1)},
                           {{"Linear", OBJECT(SAMPLER_2D)}, AT(SAMPLER, 2, 1)}),
};

const struct effect_spec tint_effect = {
    .parameters =
        VALUES({"Tint", VECTOR(FLOAT, 4), .numbers = FLOATS(1, 1, 1, 1)},
               {"Picture", OBJECT(TEXTURE)}, {"Filter", SCALAR(INT), .numbers = INTS(2)},
               {"Linear", OBJECT(SAMPLER_2D),
                .states = STATES({SET_TEXTURE, .value = {OBJECT(TEXTURE)}, .parameter = "Picture"},
                                 {SET_MIN_FILTER, .value = {SCALAR(INT)}, .parameter = "Filter"})}),
    .techniques = ONE_PASS(PIXEL_SHADER(&tint_pixel_shader)),
};

#define BONES(class) "Bones", NUMBERS(class, FLOAT, 4, 3), .element_count = 85

static const struct program_spec skinned_vertex_shader = {
    .assembly = "vs_2_0\n def c255, 3, 0, 0, 0\n dcl_position v0\n dcl_blendindices v1\n"
                "mul r0.x, v1.y, c255.x\n if b0\n add r0.x, r0.x, c255.x\n endif\n"
                "mova a0.x, r0.x\n mov oD0, c0[a0.x]\n mov oPos, v0\n",
    .constants = CONSTANTS({{BONES(MATRIX_COLUMNS)}, AT(FLOAT, 0, 255)},
                           {{"UseNext", SCALAR(BOOL)}, AT(BOOL, 0, 1)}),
};

const struct effect_spec skinned_effect = {
    .parameters = VALUES({BONES(MATRIX_ROWS)}, {"UseNext", SCALAR(BOOL)}),
    .techniques =
        ONE_PASS(VERTEX_SHADER(&skinned_vertex_shader), PIXEL_SHADER(&color_pixel_shader)),
};
