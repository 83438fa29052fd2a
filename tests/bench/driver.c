/* What an AMD driver makes of each translator's shaders, in each set-up. */
#include "bench/contender.h"
#include "bench/parts.h"
#include "bench/pipeline.h"
#include "bench/relocate.h"
#include "bench/table.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Libraries double the work, and a link's time hardly depends on the shader. */
enum { SHADERS_PER_LINK = 8 };
enum { PEER, DEFAULT };

const char *const chip_names[CHIP_COUNT] = {"navi21", "polaris10", "gfx1100"};

const struct setup setups[SETUP_COUNT] = {
    [PEER] = {"mojoshader", &mojoshader, PEER},
    [DEFAULT] = {"default", &ours_default, PEER},
    {"packed", &ours_packed, PEER},
    {"strict", &ours_strict, DEFAULT},
    {"recommended", &ours_recommended, DEFAULT},
    {"specialized", &ours_specialized, DEFAULT},
    {"ready", &ours_ready, DEFAULT},
    {"uniform", &ours_uniform_state, DEFAULT},
};

struct outcome {
    const struct input *shader;
    struct pipeline_cost costs[CHIP_COUNT][SETUP_COUNT];
    double excess; /* what the list of the worst is sorted by */
};

struct setup_totals {
    struct pipeline_cost costs[CHIP_COUNT];
    double link_microseconds;
    uint32_t most_samplers;
};

/* Of one stage. Times, links and the lists of the worst are for the first chip. */
struct survey {
    const struct driver_request *request;
    uint32_t chips[CHIP_COUNT];
    size_t chip_count;
    uint32_t setups[SETUP_COUNT];
    size_t setup_count;
    struct runner runners[SETUP_COUNT];
    struct setup_totals totals[SETUP_COUNT];
    struct outcome *outcomes;
    size_t count;
    size_t link_count;
};

static size_t list_bits(uint32_t mask, uint32_t *list, uint32_t limit)
{
    size_t count = 0;
    for (uint32_t i = 0; i < limit; i++) {
        if (mask >> i & 1)
            list[count++] = i;
    }
    return count;
}

static bool is_usable(struct runner *runner, const struct input *shader)
{
    struct module module = translate_accepted(runner, shader);
    const bool fits = relocate(&module);
    const bool usable = fits && module_is_valid(&module);
    if (fits && !usable && runner->contender != &mojoshader)
        die("dx9spv makes an invalid module of %s", shader->name);
    free(module.words);
    return usable;
}

static struct module fitted_module(struct survey *survey, uint32_t setup,
                                   const struct input *shader)
{
    struct module module = translate_accepted(&survey->runners[setup], shader);
    if (!relocate(&module))
        die("\"%s\" does not fit %s to the pipeline", setups[setup].contender->name, shader->name);
    return module;
}

static void survey_shader(struct survey *survey, const struct radv *radv, size_t chip, size_t index)
{
    struct outcome *outcome = &survey->outcomes[index];
    const bool links = chip == 0 && radv->has_libraries && index % SHADERS_PER_LINK == 0;
    survey->link_count += links;
    /* Whoever goes first finds the processor's caches cold, so they take turns. */
    for (size_t turn = 0; turn < survey->setup_count; turn++) {
        const uint32_t setup = survey->setups[(index + turn) % survey->setup_count];
        struct module module = fitted_module(survey, setup, outcome->shader);
        const struct pipeline_cost cost = compile_pipeline(radv, &module);
        struct setup_totals *totals = &survey->totals[setup];
        outcome->costs[chip][setup] = cost;
        totals->costs[chip].instructions += cost.instructions;
        totals->costs[chip].cycles += cost.cycles;
        totals->costs[chip].microseconds += cost.microseconds;
        totals->link_microseconds += links ? time_link(radv, &module) : 0;
        if (module.sampler_count > totals->most_samplers)
            totals->most_samplers = module.sampler_count;
        free(module.words);
    }
}

static void print_totals(const struct survey *survey, const char *stage)
{
    struct table table = {0};
    table_add_row(&table, "%s shaders", stage);
    for (size_t chip = 0; chip < survey->chip_count; chip++)
        table_add_cell(&table, "%s", chip_names[survey->chips[chip]]);
    table_add_cell(&table, "Over default|Compile, ms|Time over default|Link, µs|Samplers");

    const struct pipeline_cost *peer = survey->totals[PEER].costs;
    const struct pipeline_cost *plain = survey->totals[DEFAULT].costs;
    for (size_t i = 0; i < survey->setup_count; i++) {
        const struct setup_totals *totals = &survey->totals[survey->setups[i]];
        const struct pipeline_cost *costs = totals->costs;
        table_add_row(&table, "%s", setups[survey->setups[i]].contender->name);
        for (size_t chip = 0; chip < survey->chip_count; chip++)
            table_add_cell(&table, "%.3f (%.2f)",
                           costs[chip].instructions / peer[chip].instructions,
                           costs[chip].cycles / peer[chip].cycles);
        table_add_cell(&table, "%.2f|%.2f|%.2f|%.0f|%u", costs->instructions / plain->instructions,
                       costs->microseconds / 1e3 / (double)survey->count,
                       costs->microseconds / plain->microseconds,
                       survey->link_count ? totals->link_microseconds / (double)survey->link_count
                                          : (double)NAN,
                       totals->most_samplers);
    }
    table_print(&table);
}

static void dump_shader(struct survey *survey, const struct radv *radv, uint32_t setup,
                        const struct input *shader)
{
    char *path =
        format_text("%s/%s.%s.txt", survey->request->dump_folder, shader->name, setups[setup].key);
    FILE *file = fopen(path, "w");
    struct module module = fitted_module(survey, setup, shader);
    if (file)
        print_driver_code(radv, &module, file);
    if (!file || fclose(file) != 0)
        die("cannot write %s: %s", path, strerror(errno));
    free(module.words);
    free(path);
}

static int compare_excess(const void *left, const void *right)
{
    const struct outcome *a = left;
    const struct outcome *b = right;
    return (a->excess < b->excess) - (a->excess > b->excess);
}

/* Lists the shaders in which a set-up takes the most instructions more than its baseline. */
static void print_worst(struct survey *survey, const struct radv *radv, uint32_t setup)
{
    const uint32_t baseline = setups[setup].baseline;
    for (size_t i = 0; i < survey->count; i++) {
        const struct pipeline_cost *costs = survey->outcomes[i].costs[0];
        survey->outcomes[i].excess = costs[setup].instructions - costs[baseline].instructions;
    }
    qsort(survey->outcomes, survey->count, sizeof(*survey->outcomes), compare_excess);

    struct table table = {0};
    table_add_row(&table, "Worst|%s|%s|Excess", setups[baseline].key, setups[setup].key);
    for (size_t i = 0; i < survey->count && i < survey->request->worst_count; i++) {
        const struct outcome *outcome = &survey->outcomes[i];
        table_add_row(&table, "`%s`|%.0f|%.0f|%+.0f", outcome->shader->name,
                      outcome->costs[0][baseline].instructions,
                      outcome->costs[0][setup].instructions, outcome->excess);
        if (survey->request->dump_folder) {
            dump_shader(survey, radv, baseline, outcome->shader);
            dump_shader(survey, radv, setup, outcome->shader);
        }
    }
    table_print(&table);
}

static void open_chip(struct radv *radv, uint32_t chip)
{
    if (!radv_open(radv, chip_names[chip]))
        die("this RADV does not know %s; leave it out with --chips", chip_names[chip]);
}

static void measure_stage(struct survey *survey, const char *stage)
{
    struct radv radv;
    for (size_t chip = 0; chip < survey->chip_count; chip++) {
        open_chip(&radv, survey->chips[chip]);
        for (size_t i = 0; i < survey->count; i++) {
            survey_shader(survey, &radv, chip, i);
            show_progress(chip_names[survey->chips[chip]], i + 1, survey->count);
        }
        radv_close(&radv);
    }
    printf("%s shaders that both make valid: %zu, in %s.\n\n", stage, survey->count, radv.version);
    print_totals(survey, stage);
    if (survey->request->worst_count > 0) {
        open_chip(&radv, survey->chips[0]);
        for (size_t i = DEFAULT; i < survey->setup_count; i++)
            print_worst(survey, &radv, survey->setups[i]);
        radv_close(&radv);
    }
}

static void report_stage(const struct workload *workload, dx9spv_stage stage)
{
    const struct input_list *shaders = &workload->shaders;
    struct survey survey = {.request = &workload->driver};
    survey.chip_count = list_bits(survey.request->chips, survey.chips, CHIP_COUNT);
    survey.setup_count =
        list_bits(survey.request->setups | 1U << PEER | 1U << DEFAULT, survey.setups, SETUP_COUNT);
    survey.outcomes = allocated(calloc(shaders->count, sizeof(*survey.outcomes)));
    for (size_t i = 0; i < SETUP_COUNT; i++)
        survey.runners[i] = runner_start(setups[i].contender, NULL);

    for (const struct input *shader = shaders->items; shader < shaders->items + shaders->count;
         shader++) {
        if (is_pixel_shader(shader) == (stage == DX9SPV_STAGE_PIXEL) &&
            is_usable(&survey.runners[PEER], shader) && is_usable(&survey.runners[DEFAULT], shader))
            survey.outcomes[survey.count++].shader = shader;
    }
    if (survey.count > 0)
        measure_stage(&survey, stage == DX9SPV_STAGE_PIXEL ? "Pixel" : "Vertex");

    for (size_t i = 0; i < SETUP_COUNT; i++)
        runner_stop(&survey.runners[i]);
    free(survey.outcomes);
}

void report_driver(const struct workload *workload)
{
    struct radv radv;
    if (!radv_open(&radv, chip_names[0])) {
        puts("Not measured: there is no RADV. Debian has it in mesa-vulkan-drivers.\n");
        return;
    }
    radv_close(&radv);
    report_stage(workload, DX9SPV_STAGE_VERTEX);
    report_stage(workload, DX9SPV_STAGE_PIXEL);
}
