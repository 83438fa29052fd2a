#include "bench/footprint.h"
#include "bench/generate.h"
#include "bench/parts.h"
#include "bench/table.h"
#include "bench/timing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Every length gets as many different shaders as make this total, since one short shader run again
 * and again would be learnt by the branch predictor. */
enum { TOTAL_INSTRUCTIONS = 100000, LENGTH_COUNT = 4 };

static const uint32_t lengths[LENGTH_COUNT] = {100, 1000, 10000, 100000};

/* Each is per instruction. */
enum measure { TIME, HEAP, HEAP_ABOVE_BASE, OUTPUT, MEASURE_COUNT };

static const char *const measure_names[MEASURE_COUNT] = {
    "time, ns", "heap, bytes", "heap above the base, bytes", "SPIR-V, bytes"};

/* What the shortest possible shader needs. */
static double measure_base_heap(void)
{
    static const char text[] = "vs_3_0\ndcl_position v0\ndcl_position o0\nmov o0, v0\n";
    struct input_list shortest = {0};
    if (!input_list_add_assembly(&shortest, "the shortest shader", text, sizeof(text) - 1))
        die("cannot assemble the shortest shader");
    double base = peak_heap(&ours_default, &shortest.items[0]);
    input_list_free(&shortest);
    return base;
}

static void measure_bytes(const struct input_list *shaders, double base_heap, size_t length,
                          double results[MEASURE_COUNT][LENGTH_COUNT])
{
    struct runner runner = runner_start(&ours_default, NULL);
    for (size_t i = 0; i < shaders->count; i++) {
        double heap = peak_heap(&ours_default, &shaders->items[i]);
        struct module module = translate_accepted(&runner, &shaders->items[i]);
        results[HEAP][length] += heap / TOTAL_INSTRUCTIONS;
        results[HEAP_ABOVE_BASE][length] += (heap - base_heap) / TOTAL_INSTRUCTIONS;
        results[OUTPUT][length] += (double)module_size_without_debug(&module) / TOTAL_INSTRUCTIONS;
        free(module.words);
    }
    runner_stop(&runner);
}

static void measure_times(const struct input_list shaders[LENGTH_COUNT], uint32_t rounds,
                          double times[LENGTH_COUNT])
{
    struct runner runners[LENGTH_COUNT];
    for (size_t length = 0; length < LENGTH_COUNT; length++) {
        runners[length] = runner_start(&ours_default, NULL);
        run_all_accepted(&runners[length], &shaders[length]); /* so that no round allocates */
        times[length] = INFINITY;
    }
    for (uint32_t round = 0; round < rounds; round++) {
        for (size_t length = 0; length < LENGTH_COUNT; length++) {
            double pass = time_pass(&runners[length], &shaders[length]);
            times[length] = fmin(times[length], pass * 1e3 / TOTAL_INSTRUCTIONS);
        }
    }
    for (size_t length = 0; length < LENGTH_COUNT; length++)
        runner_stop(&runners[length]);
}

static void add_measure(struct table *table, enum shape shape, enum measure measure,
                        const double values[LENGTH_COUNT])
{
    double least = INFINITY;
    double most = 0;
    for (size_t length = 0; length < LENGTH_COUNT; length++) {
        least = fmin(least, values[length]);
        most = fmax(most, values[length]);
    }
    char spread[32] = "-";
    if (least > 0)
        snprintf(spread, sizeof(spread), "%.2f", most / least);
    table_add_row(table, "%s: %s|%.1f|%.1f|%.1f|%.1f|%s", shape_names[shape],
                  measure_names[measure], values[0], values[1], values[2], values[3], spread);
}

/* Returns the deepest stack. */
static double add_shape(struct table *table, enum shape shape, double base_heap, uint32_t rounds)
{
    struct input_list shaders[LENGTH_COUNT] = {0};
    double results[MEASURE_COUNT][LENGTH_COUNT] = {0};
    double stack = 0;
    for (size_t length = 0; length < LENGTH_COUNT; length++) {
        for (uint32_t seed = 0; seed < TOTAL_INSTRUCTIONS / lengths[length]; seed++)
            generate_shader(&shaders[length], shape, lengths[length], seed);
        measure_bytes(&shaders[length], base_heap, length, results);
        stack = fmax(stack, peak_stack(&ours_default, &shaders[length]));
    }
    measure_times(shaders, rounds, results[TIME]);

    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++)
        add_measure(table, shape, measure, results[measure]);
    for (size_t length = 0; length < LENGTH_COUNT; length++)
        input_list_free(&shaders[length]);
    return stack;
}

void report_scaling(const struct workload *workload)
{
    double base_heap = measure_base_heap();
    double stack = 0;
    struct table table = {0};
    table_add_row(&table, "Per instruction, in shaders of|%u|%u|%u|%u|Most ÷ least", lengths[0],
                  lengths[1], lengths[2], lengths[3]);
    for (enum shape shape = 0; shape < SHAPE_COUNT; shape++)
        stack = fmax(stack, add_shape(&table, shape, base_heap, workload->rounds));
    table_print(&table);
    printf("The base, the heap for a shader of one instruction, is %.1f KiB. "
           "The deepest stack is %.1f KiB.\n\n",
           base_heap / 1024, stack / 1024);
}
