/* What a draw and a clone cost, in each case that a game meets. */
#include "bench/apply.h"

#include "bench/parts.h"
#include "bench/screen.h"
#include "bench/timing.h"

#include <dx9spv/effect.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum task { NOTHING, ONE_MATRIX, BONES, EVERYTHING, OTHER_PASS, CLONE, TASK_COUNT };

static const char *const task_names[TASK_COUNT] = {
    "Nothing changed",    "One matrix changed", "An array of bones changed",
    "Everything changed", "Another pass",       "A clone",
};

static const struct effect_host *const hosts[] = {&mojoshader_host, &setting_host, &in_place_host};

enum { HOST_COUNT = LENGTH(hosts), DRAWS = 400, CLONES = 20, FEWEST_BONES = 16 };

/* ---- Scripts ---- */

static bool stage_reads(const dx9spv_effect *effect, const dx9spv_applied_stage *stage,
                        const dx9spv_parameter *parameter)
{
    const dx9spv_constant_table *table = stage->shader ? stage->shader->constant_table : NULL;
    for (uint32_t i = 0; table && i < table->constant_count; i++) {
        if (dx9spv_effect_find_parameter(effect, table->constants[i]->name) == parameter)
            return true;
    }
    return false;
}

static bool task_changes(enum task task, const dx9spv_effect *effect,
                         const dx9spv_applied_pass *applied, const dx9spv_parameter *parameter)
{
    if (parameter->base_type != DX9SPV_TYPE_FLOAT)
        return false;
    const bool is_read_matrix =
        parameter->rows > 1 && (stage_reads(effect, applied->vertex, parameter) ||
                                stage_reads(effect, applied->pixel, parameter));
    return task == EVERYTHING || (task == ONE_MATRIX && is_read_matrix && !parameter->elements) ||
           (task == BONES && is_read_matrix && parameter->element_count >= FEWEST_BONES);
}

/* Both values are near the default, so that an index computed from them stays in its array. */
static struct change make_change(dx9spv_effect *effect, const dx9spv_parameter *parameter)
{
    struct change change = {
        parameter->index, parameter->word_count, parameter->storage_size, {0}, {0}};
    uint8_t *storage = allocated(malloc(effect->storage_size));
    dx9spv_effect_use_storage(effect, storage);
    for (uint32_t turn = 0; turn < 2; turn++) {
        float *floats = change.floats[turn] = allocated(calloc(change.float_count, sizeof(float)));
        memcpy(floats, parameter->default_words, change.float_count * sizeof(float));
        for (uint32_t i = 0; i < change.float_count; i++)
            floats[i] += (float)(turn + 1) / 64;
        dx9spv_effect_set_floats(effect, parameter, floats, change.float_count);
        change.padded[turn] = memcpy(allocated(malloc(change.padded_size)),
                                     storage + parameter->storage_offset, change.padded_size);
    }
    dx9spv_effect_use_storage(effect, NULL);
    free(storage);
    return change;
}

/* Finds the first two passes that set a shader, and returns how many there are. */
static uint32_t find_passes(dx9spv_effect *effect, struct pass_place places[2])
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < effect->technique_count; i++) {
        for (uint32_t k = 0; k < effect->techniques[i]->pass_count && count < 2; k++) {
            const dx9spv_applied_pass *applied;
            dx9spv_effect_apply(effect, effect->techniques[i]->passes[k], &applied);
            if (applied->vertex->shader || applied->pixel->shader)
                places[count++] = (struct pass_place){i, k};
        }
    }
    return count;
}

/* Returns whether the effect has what the task needs. */
static bool fill_script(enum task task, dx9spv_effect *effect, struct script *script)
{
    const uint32_t pass_count = find_passes(effect, script->passes);
    if (pass_count == 0 || task == OTHER_PASS)
        return pass_count == 2;
    const struct pass_place place = script->passes[1] = script->passes[0];
    const dx9spv_applied_pass *applied;
    dx9spv_effect_apply(effect, effect->techniques[place.technique]->passes[place.pass], &applied);
    script->changes = allocated(calloc(effect->parameter_count + 1, sizeof(struct change)));
    for (uint32_t i = 0; i < effect->parameter_count; i++) {
        if ((task == EVERYTHING || script->change_count == 0) &&
            task_changes(task, effect, applied, effect->parameters[i]))
            script->changes[script->change_count++] = make_change(effect, effect->parameters[i]);
    }
    return script->change_count > 0 || task == NOTHING || task == CLONE;
}

static bool make_script(enum task task, const struct input *input, struct script *script)
{
    *script = (struct script){0};
    dx9spv_compiler *compiler = allocated(dx9spv_compiler_create(NULL));
    dx9spv_effect *effect;
    const bool is_made =
        dx9spv_effect_open(compiler, input->bytes, input->size, &effect) == DX9SPV_OK &&
        fill_script(task, effect, script);
    dx9spv_effect_destroy(effect);
    dx9spv_compiler_destroy(compiler);
    return is_made;
}

static void free_script(struct script *script)
{
    for (uint32_t i = 0; i < script->change_count; i++) {
        for (uint32_t turn = 0; turn < 2; turn++) {
            free(script->changes[i].floats[turn]);
            free(script->changes[i].padded[turn]);
        }
    }
    free(script->changes);
}

/* ---- Timing ---- */

/* In nanoseconds for one draw or clone. */
static double time_task(enum task task, const struct effect_host *host, void *opened,
                        const struct script *script)
{
    const double start = thread_time();
    if (task == CLONE)
        host->clone(opened, CLONES);
    else
        host->draw(opened, script, DRAWS);
    return (thread_time() - start) * 1000 / (task == CLONE ? CLONES : DRAWS);
}

/* Returns whether the task suits the effect. The hosts take turns, and each keeps its best time. */
static bool race_task(enum task task, const struct input *input, uint32_t rounds,
                      double times[HOST_COUNT])
{
    struct script script;
    void *opened[HOST_COUNT];
    bool is_ready = make_script(task, input, &script);
    for (size_t i = 0; i < HOST_COUNT; i++) {
        opened[i] = is_ready ? hosts[i]->open(input) : NULL;
        is_ready = opened[i] != NULL;
        times[i] = INFINITY;
    }
    for (uint32_t round = 0; is_ready && round < rounds; round++) {
        for (size_t i = 0; i < HOST_COUNT; i++)
            times[i] = fmin(times[i], time_task(task, hosts[i], opened[i], &script));
    }
    for (size_t i = 0; i < HOST_COUNT && opened[i]; i++)
        hosts[i]->close(opened[i]);
    free_script(&script);
    return is_ready;
}

static void add_task_row(struct table *table, enum task task, const struct input_list *effects,
                         uint32_t rounds)
{
    double sums[HOST_COUNT] = {0};
    double *ratios[HOST_COUNT];
    for (size_t i = 0; i < HOST_COUNT; i++)
        ratios[i] = zeroed_numbers(effects->count + 1);
    size_t count = 0;
    for (size_t k = 0; k < effects->count; k++) {
        double times[HOST_COUNT];
        if (!race_task(task, &effects->items[k], rounds, times))
            continue;
        for (size_t i = 0; i < HOST_COUNT; i++) {
            sums[i] += times[i];
            ratios[i][count] = times[0] / times[i];
        }
        count++;
    }
    if (count)
        table_add_row(table, "%s|%zu|%.0f|%.0f|%.0f|%.2f (%.2f)|%.2f (%.2f)", task_names[task],
                      count, sums[0] / (double)count, sums[1] / (double)count,
                      sums[2] / (double)count, sums[0] / sums[1], percentile(ratios[1], count, 50),
                      sums[0] / sums[2], percentile(ratios[2], count, 50));
    for (size_t i = 0; i < HOST_COUNT; i++)
        free(ratios[i]);
}

/* MojoShader opens some effects that it then crashes on. */
static bool try_tasks(struct runner *runner, const struct input *input)
{
    (void)runner;
    double times[HOST_COUNT];
    bool suits_any = false;
    for (enum task task = NOTHING; task < TASK_COUNT; task++)
        suits_any |= race_task(task, input, 1, times);
    return suits_any;
}

void report_apply(const struct workload *workload)
{
    static const struct contender both = {"both", try_tasks, NULL};
    struct table table = {0};
    struct input_list effects =
        screen("Effects that draw", &workload->effects, &both, &ours_effects, &table);
    table_print(&table);
    table_add_row(&table, "Set, apply and write both blocks|Effects|MojoShader, ns|Setters, ns|"
                          "In place, ns|Setters, times as fast|In place, times as fast");
    for (enum task task = NOTHING; task < TASK_COUNT; task++) {
        add_task_row(&table, task, &effects, workload->rounds);
        show_progress("cases", task + 1, TASK_COUNT);
    }
    table_print(&table);
    puts("Times are means. Beside the ratio of the means is the median effect's ratio.\n");
    input_list_free(&effects);
}
