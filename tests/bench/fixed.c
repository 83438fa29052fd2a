/* What the fixed-function pipeline costs: its modules, a draw, and its code on an AMD driver. */
#include "bench/parts.h"
#include "bench/pipeline.h"
#include "bench/relocate.h"
#include "bench/table.h"
#include "bench/timing.h"
#include "fixed/scenes.h"
#include "support/counting_allocator.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MODULES_A_ROUND = 200, DRAWS_A_ROUND = 20000 };

/* What the first scene does, as a game would write it, with its colours multiplied in advance. */
static const char *const lit_mesh_shaders[] = {
    "vs_1_1\n dcl_position v0\n dcl_normal v1\n dcl_texcoord v2\n"
    "m4x4 oPos, v0, c0\n m3x3 r0.xyz, v1, c4\n"
    "dp3 r0.x, r0, c7\n max r0.x, r0.x, c7.w\n mad oD0, r0.x, c8, c9\n"
    "mov oT0.xy, v2\n",
    "ps_1_1\n tex t0\n mul r0.rgb, t0, v0\n +mov r0.a, t0\n",
};

struct generation {
    dx9spv_compiler *compiler;
    struct counting_allocator counter;
    /* The last scene's are not used: it stands for the general modules. */
    dx9spv_fixed_key keys[SCENE_COUNT + 1][2];
    double best[SCENE_COUNT + 1][2];
};

static const dx9spv_module *generate(const struct generation *generation, uint32_t scene,
                                     dx9spv_stage stage)
{
    dx9spv_compiler *compiler = generation->compiler;
    const dx9spv_module *module;
    if (scene == SCENE_COUNT
            ? dx9spv_fixed_compile_general(compiler, stage, NULL, &module)
            : dx9spv_fixed_compile(compiler, &generation->keys[scene][stage], NULL, &module))
        die("%s", dx9spv_compiler_error(compiler));
    return module;
}

/* The scenes take turns, so that the branch predictor cannot learn just one. Each time includes a
 * reading of the clock. */
static void time_modules(struct generation *generation, uint32_t rounds)
{
    double *times = zeroed_numbers((size_t)2 * (SCENE_COUNT + 1) * MODULES_A_ROUND);
    for (uint32_t round = 0; round < rounds; round++) {
        for (uint32_t i = 0; i < 2 * (SCENE_COUNT + 1) * MODULES_A_ROUND; i++) {
            const uint32_t which = i % (2 * (SCENE_COUNT + 1));
            const double start = wall_time();
            generate(generation, which / 2, (dx9spv_stage)(which % 2));
            times[which * MODULES_A_ROUND + i / (2 * (SCENE_COUNT + 1))] = wall_time() - start;
        }
        for (uint32_t which = 0; which < 2 * (SCENE_COUNT + 1); which++) {
            double *best = &generation->best[which / 2][which % 2];
            const double median = percentile(&times[which * MODULES_A_ROUND], MODULES_A_ROUND, 50);
            *best = round ? fmin(*best, median) : median;
        }
    }
    free(times);
}

static double mean_shader_time(const struct workload *workload)
{
    struct runner runner = runner_start(&ours_default, NULL);
    double best = INFINITY;
    for (uint32_t round = 0; round < workload->rounds; round++)
        best = fmin(best, time_pass(&runner, &workload->shaders));
    runner_stop(&runner);
    return best / (double)workload->shaders.count;
}

static void report_modules(struct generation *generation, const struct workload *workload)
{
    time_modules(generation, 1);
    const size_t cold_calls = generation->counter.calls;
    time_modules(generation, workload->rounds);
    const double shader_time = mean_shader_time(workload);
    struct table table = {0};
    table_add_row(&table,
                  "Fixed modules|Vertex, µs|Over a shader|Bytes|Pixel, µs|Over a shader|Bytes");
    for (uint32_t scene = 0; scene <= SCENE_COUNT; scene++) {
        table_add_row(&table, "%s", scene < SCENE_COUNT ? scene_names[scene] : "General");
        for (uint32_t stage = 0; stage < 2; stage++) {
            const double time = generation->best[scene][stage];
            table_add_cell(&table, "%.2f|%.2f|%zu", time, time / shader_time,
                           generate(generation, scene, (dx9spv_stage)stage)->word_count *
                               sizeof(uint32_t));
        }
    }
    table_print(&table);
    printf("A shader takes %.2f µs. Allocations when warm: %zu.\n\n", shader_time,
           generation->counter.calls - cold_calls);
}

/* Both stages are prepared, and a block that is new is copied, as to a buffer. */
static double time_draws(dx9spv_fixed *fixed, enum change change, void *buffer)
{
    const double start = thread_time();
    for (uint32_t i = 0; i < DRAWS_A_ROUND; i++) {
        change_scene(fixed, change, i);
        for (uint32_t stage = 0; stage < 2; stage++) {
            const dx9spv_fixed_stage *prepared = dx9spv_fixed_prepare(fixed, (dx9spv_stage)stage);
            if (prepared->changes & DX9SPV_FIXED_NEW_BLOCK)
                memcpy(buffer, prepared->block, prepared->block_size);
        }
    }
    return (thread_time() - start) * 1e3 / DRAWS_A_ROUND;
}

static void report_draws(dx9spv_fixed *const *devices, uint32_t rounds)
{
    void *buffer = allocated(malloc(DX9SPV_MAX_FIXED_BLOCK_SIZE));
    struct table table = {0};
    table_add_row(
        &table, "Keys and blocks, ns|Nothing new|New world|New view|New keys|Vertex block, bytes");
    for (uint32_t scene = 0; scene < SCENE_COUNT; scene++) {
        table_add_row(&table, "%s", scene_names[scene]);
        for (enum change change = NOTHING; change < CHANGE_COUNT; change++) {
            double best = INFINITY;
            for (uint32_t round = 0; round < rounds; round++)
                best = fmin(best, time_draws(devices[scene], change, buffer));
            table_add_cell(&table, "%.0f", best);
        }
        table_add_cell(&table, "%u",
                       dx9spv_fixed_prepare(devices[scene], DX9SPV_STAGE_VERTEX)->block_size);
    }
    table_print(&table);
    free(buffer);
}

static void add_cost(struct table *table, const struct radv *radv, struct module module)
{
    if (!relocate(&module))
        die("a module does not fit the pipeline");
    const struct pipeline_cost cost = compile_pipeline(radv, &module);
    table_add_cell(table, "%.0f|%.1f", cost.instructions, cost.microseconds / 1e3);
    free(module.words);
}

static void report_instructions(const struct generation *generation)
{
    struct radv radv;
    if (!radv_open(&radv, chip_names[0])) {
        puts("The instructions are not counted, as RADV is not installed.\n");
        return;
    }
    struct table table = {0};
    table_add_row(
        &table,
        "Fixed modules on %s|Vertex instructions|Compile, ms|Pixel instructions|Compile, ms",
        chip_names[0]);
    table_add_row(&table, "The first, as vs_1_1 and ps_1_1");
    struct input_list shaders = {0};
    struct runner runner = runner_start(&ours_default, NULL);
    for (uint32_t stage = 0; stage < 2; stage++) {
        const char *text = lit_mesh_shaders[stage];
        if (!input_list_add_assembly(&shaders, "lit mesh", text, strlen(text)))
            die("the lit mesh's shaders do not assemble");
        add_cost(&table, &radv, translate_accepted(&runner, &shaders.items[stage]));
    }
    runner_stop(&runner);
    input_list_free(&shaders);
    for (uint32_t scene = 0; scene <= SCENE_COUNT; scene++) {
        table_add_row(&table, "%s", scene < SCENE_COUNT ? scene_names[scene] : "General");
        for (uint32_t stage = 0; stage < 2; stage++)
            add_cost(&table, &radv,
                     module_from_ours(generate(generation, scene, (dx9spv_stage)stage)));
    }
    table_print(&table);
    radv_close(&radv);
}

void report_fixed(const struct workload *workload)
{
    struct generation generation = {0};
    counting_allocator_init(&generation.counter);
    generation.compiler = allocated(dx9spv_compiler_create(&generation.counter.allocator));
    dx9spv_fixed *devices[SCENE_COUNT];
    for (enum scene scene = LIT_MESH; scene < SCENE_COUNT; scene++) {
        devices[scene] = allocated(device_for(scene));
        for (uint32_t stage = 0; stage < 2; stage++)
            generation.keys[scene][stage] =
                dx9spv_fixed_prepare(devices[scene], (dx9spv_stage)stage)->key;
    }
    report_modules(&generation, workload);
    report_draws(devices, workload->rounds);
    report_instructions(&generation);
    for (uint32_t scene = 0; scene < SCENE_COUNT; scene++)
        dx9spv_fixed_destroy(devices[scene]);
    dx9spv_compiler_destroy(generation.compiler);
}
