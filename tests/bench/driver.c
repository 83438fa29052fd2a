/* What an AMD driver makes of each translator's pixel shaders. */
#include "bench/contender.h"
#include "bench/parts.h"
#include "bench/radv.h"
#include "bench/relocate.h"
#include "bench/table.h"

#include <stdio.h>
#include <stdlib.h>

enum { PEER, FAST, STRICT, CONTENDER_COUNT };
enum { WORST_COUNT = 10 };

static const struct contender *const contenders[CONTENDER_COUNT] = {&mojoshader, &ours_default,
                                                                    &ours_strict};

struct outcome {
    const char *name;
    struct radv_cost costs[CONTENDER_COUNT];
    double excess; /* what the list of the worst is sorted by */
};

struct survey {
    struct radv *radv;
    struct runner runners[CONTENDER_COUNT];
    size_t unusable[CONTENDER_COUNT];
    struct outcome *outcomes;
    size_t count;
};

static void survey_shader(struct survey *survey, const struct input *shader)
{
    struct module modules[CONTENDER_COUNT];
    bool all_usable = true;
    for (size_t i = 0; i < CONTENDER_COUNT; i++) {
        modules[i] = translate_accepted(&survey->runners[i], shader);
        if (!relocate(&modules[i])) {
            survey->unusable[i]++;
            all_usable = false;
        }
    }

    if (all_usable) {
        struct outcome *outcome = &survey->outcomes[survey->count];
        outcome->name = shader->name;
        /* Whoever goes first finds the processor's caches cold, so they take turns. */
        for (size_t turn = 0; turn < CONTENDER_COUNT; turn++) {
            size_t i = (survey->count + turn) % CONTENDER_COUNT;
            outcome->costs[i] = radv_compile(survey->radv, &modules[i]);
        }
        survey->count++;
    }
    for (size_t i = 0; i < CONTENDER_COUNT; i++)
        free(modules[i].words);
}

static void print_totals(const struct survey *survey)
{
    struct radv_cost totals[CONTENDER_COUNT] = {0};
    struct table table = {0};
    table_add_row(&table, "On RADV|Left out|Instructions|Share|Compile time, ms|Share");
    for (size_t i = 0; i < CONTENDER_COUNT; i++) {
        for (size_t shader = 0; shader < survey->count; shader++) {
            totals[i].instructions += survey->outcomes[shader].costs[i].instructions;
            totals[i].microseconds += survey->outcomes[shader].costs[i].microseconds;
        }
        table_add_row(&table, "%s|%zu|%.0f|%.3f|%.2f|%.3f", contenders[i]->name,
                      survey->unusable[i], totals[i].instructions,
                      totals[i].instructions / totals[PEER].instructions,
                      totals[i].microseconds / 1e3 / (double)survey->count,
                      totals[i].microseconds / totals[PEER].microseconds);
    }
    table_print(&table);
    printf("Strict floats take %.3f of the instructions of fast floats.\n\n",
           totals[STRICT].instructions / totals[FAST].instructions);
}

static int compare_excess(const void *left, const void *right)
{
    const struct outcome *a = left;
    const struct outcome *b = right;
    return (a->excess < b->excess) - (a->excess > b->excess);
}

/* Lists the shaders in which `contender` takes the most instructions more than `baseline`. */
static void print_worst(struct survey *survey, const char *heading, size_t contender,
                        size_t baseline)
{
    for (size_t i = 0; i < survey->count; i++) {
        struct outcome *outcome = &survey->outcomes[i];
        outcome->excess =
            outcome->costs[contender].instructions - outcome->costs[baseline].instructions;
    }
    qsort(survey->outcomes, survey->count, sizeof(*survey->outcomes), compare_excess);

    struct table table = {0};
    table_add_row(&table, "%s|MojoShader|Fast|Strict|Excess", heading);
    for (size_t i = 0; i < survey->count && i < WORST_COUNT; i++) {
        const struct outcome *outcome = &survey->outcomes[i];
        table_add_row(&table, "`%s`|%.0f|%.0f|%.0f|%+.0f", outcome->name,
                      outcome->costs[PEER].instructions, outcome->costs[FAST].instructions,
                      outcome->costs[STRICT].instructions, outcome->excess);
    }
    table_print(&table);
}

void report_driver(const struct workload *workload)
{
    const struct input_list *shaders = &workload->shaders;
    struct survey survey = {.radv = radv_create()};
    if (!survey.radv) {
        puts("Not measured: there is no RADV. Debian has it in mesa-vulkan-drivers.\n");
        return;
    }

    survey.outcomes = allocated(calloc(shaders->count, sizeof(*survey.outcomes)));
    for (size_t i = 0; i < CONTENDER_COUNT; i++)
        survey.runners[i] = runner_start(contenders[i], NULL);
    for (size_t i = 0; i < shaders->count; i++) {
        if (is_pixel_shader(&shaders->items[i]))
            survey_shader(&survey, &shaders->items[i]);
        show_progress("shaders", i + 1, shaders->count);
    }

    printf("Pixel shaders compiled for %s: %zu.\n\n", radv_description(survey.radv), survey.count);
    if (survey.count > 0) {
        print_totals(&survey);
        print_worst(&survey, "Worst against MojoShader", FAST, PEER);
        print_worst(&survey, "Worst of strict against fast", STRICT, FAST);
    }

    for (size_t i = 0; i < CONTENDER_COUNT; i++)
        runner_stop(&survey.runners[i]);
    free(survey.outcomes);
    radv_destroy(survey.radv);
}
