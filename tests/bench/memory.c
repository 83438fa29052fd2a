#include "bench/footprint.h"
#include "bench/parts.h"
#include "bench/table.h"
#include "support/counting_allocator.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#define KIB 1024.0

struct warm_heap {
    double allocations; /* in the second pass */
    double kept_bytes;  /* after it */
};

static struct warm_heap measure_warm_heap(const struct contender *contender,
                                          const struct input_list *shaders)
{
    struct counting_allocator counter;
    counting_allocator_init(&counter);
    struct runner runner = runner_start(contender, &counter.allocator);
    run_all_accepted(&runner, shaders);
    size_t cold_calls = counter.calls;
    run_all_accepted(&runner, shaders);
    struct warm_heap heap = {(double)(counter.calls - cold_calls), (double)counter.live_bytes};
    runner_stop(&runner);
    return heap;
}

static void add_contender(struct table *table, const struct contender *contender,
                          const struct input_list *shaders)
{
    double *peaks = zeroed_numbers(shaders->count);
    for (size_t i = 0; i < shaders->count; i++)
        peaks[i] = peak_heap(contender, &shaders->items[i]);
    double median = percentile(peaks, shaders->count, 50);
    double worst = percentile(peaks, shaders->count, 100);
    free(peaks);

    /* %g, so that a single allocation does not round to 0. */
    struct warm_heap warm = measure_warm_heap(contender, shaders);
    table_add_row(table, "%s|%.4g|%.1f|%.1f|%.1f|%.1f", contender->name,
                  warm.allocations / (double)shaders->count, median / KIB, worst / KIB,
                  warm.kept_bytes / KIB, peak_stack(contender, shaders) / KIB);
}

void report_memory(const struct workload *workload)
{
    static const struct contender *const contenders[] = {&mojoshader, &ours_default, &ours_ready};
    struct table table = {0};
    table_add_row(&table, "Memory|Allocations, warm|Median heap, KiB|Worst heap, KiB|"
                          "Kept, KiB|Stack, KiB");
    for (size_t i = 0; i < LENGTH(contenders); i++)
        add_contender(&table, contenders[i], &workload->shaders);
    table_print(&table);

    printf("On all %zu shaders found, refused ones too, dx9spv needs %.1f KiB of stack.\n\n",
           workload->found_shaders.count,
           peak_stack(&ours_default, &workload->found_shaders) / KIB);

    struct stat host;
    if (stat(SMALL_HOST, &host) != 0)
        die("cannot find %s", SMALL_HOST);
    printf(
        "A stripped program that links dx9spv statically and only translates weighs %.0f KB.\n\n",
        (double)host.st_size / 1e3);
}
