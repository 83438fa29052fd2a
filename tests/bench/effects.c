#include "bench/common.h"
#include "bench/parts.h"
#include "bench/timing.h"
#include "effect/builder.h"

#include <stdio.h>
#include <stdlib.h>

/* A textured, lit and fogged material, in the part of the format that MojoShader takes. */
static const struct program_spec vertex_shader = {
    .assembly = "vs_2_0\n def c9, 0, 1, 0, 0\n dcl_position v0\n dcl_normal v1\n dcl_texcoord v2\n"
                "m4x4 r0, v0, c0\n mov oPos, r0\n m3x3 r1.xyz, v1, c4\n nrm r2.xyz, r1\n"
                "dp3 r2.w, r2, -c7\n max oD0, r2.w, c9.x\n mad oFog, r0.z, c8.x, c8.y\n"
                "mov oT0.xy, v2\n",
    .constants = CONSTANTS({{"Transform", NUMBERS(MATRIX_COLUMNS, FLOAT, 4, 4)}, AT(FLOAT, 0, 4)},
                           {{"World", NUMBERS(MATRIX_COLUMNS, FLOAT, 4, 4)}, AT(FLOAT, 4, 3)},
                           {{"Light", VECTOR(FLOAT, 3)}, AT(FLOAT, 7, 1)}),
};

static const struct program_spec pixel_shader = {
    .assembly = "ps_2_0\n dcl v0\n dcl t0.xy\n dcl_2d s0\n texld r0, t0, s0\n"
                "add_sat r1, v0, c1\n mul r0.xyz, r0, r1\n mul r0, r0, c0\n mov oC0, r0\n",
    .constants = CONSTANTS({{"Tint", VECTOR(FLOAT, 4)}, AT(FLOAT, 0, 1)},
                           {{"Ambient", VECTOR(FLOAT, 4)}, AT(FLOAT, 1, 1)},
                           {{"Diffuse", OBJECT(SAMPLER_2D)}, AT(SAMPLER, 0, 1)}),
};

static const struct effect_spec material = {
    .parameters = VALUES({"Transform", NUMBERS(MATRIX_ROWS, FLOAT, 4, 4)},
                         {"World", NUMBERS(MATRIX_ROWS, FLOAT, 4, 4)}, {"Light", VECTOR(FLOAT, 3)},
                         {"Tint", VECTOR(FLOAT, 4)}, {"Ambient", VECTOR(FLOAT, 4)},
                         {"Diffuse", OBJECT(SAMPLER_2D),
                          .states = STATES({SET_MIN_FILTER, .value = {SCALAR(INT)}})}),
    .techniques =
        ONE_PASS({SET_VERTEX_SHADER, .value = {OBJECT(VERTEX_SHADER), .shaders = &vertex_shader}},
                 {SET_PIXEL_SHADER, .value = {OBJECT(PIXEL_SHADER), .shaders = &pixel_shader}}),
};

/* Each technique has its own copy of the shaders, as compilers write them. */
void add_own_effects(struct input_list *effects)
{
    struct technique_spec techniques[8];
    struct effect_spec effect = {.parameters = material.parameters, .techniques = {techniques, 0}};
    while (effect.techniques.count < LENGTH(techniques)) {
        techniques[effect.techniques.count++] = material.techniques.items[0];
        const struct bytes file = build_effect(&effect);
        input_list_add(effects, "material.fxo", file.data, file.size);
        free(file.data);
    }
}

static size_t count_shaders(const struct contender *contender, const struct input_list *effects)
{
    struct runner runner = runner_start(contender, NULL);
    run_all_accepted(&runner, effects);
    runner_stop(&runner);
    return runner.effect_shader_count;
}

void report_effects(const struct workload *workload)
{
    static const struct contender *const contenders[] = {&mojoshader_effects, &ours_effects};
    race("Time per effect", contenders, LENGTH(contenders), &workload->effects, workload->rounds);
    printf("In these effects MojoShader translates %zu shaders, and dx9spv %zu.\n\n",
           count_shaders(&mojoshader_effects, &workload->effects),
           count_shaders(&ours_effects, &workload->effects));
}
