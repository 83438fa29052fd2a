#include "bench/timing.h"

#include "bench/table.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e6 + (double)now.tv_nsec / 1e3;
}

double thread_time(void)
{
    return read_clock(CLOCK_THREAD_CPUTIME_ID);
}

double wall_time(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

double time_pass(struct runner *runner, const struct input_list *inputs)
{
    double start = thread_time();
    run_all_accepted(runner, inputs);
    return thread_time() - start;
}

struct lane {
    struct runner runner;
    double best_pass;
    double *best_times; /* by input */
};

/* Reading the thread's clock is a system call, too slow to go around each input. So these times
 * come from the wall clock, and taking each input's best drops those that were interrupted. */
static void time_each_input(struct lane *lane, const struct input_list *inputs, bool is_first)
{
    double start = wall_time();
    for (size_t i = 0; i < inputs->count; i++) {
        run_accepted(&lane->runner, &inputs->items[i]);
        double end = wall_time();
        lane->best_times[i] = is_first ? end - start : fmin(lane->best_times[i], end - start);
        start = end;
    }
}

void race(const char *heading, const struct contender *const *contenders, size_t contender_count,
          const struct input_list *inputs, uint32_t rounds)
{
    struct lane *lanes = allocated(calloc(contender_count, sizeof(*lanes)));
    for (size_t i = 0; i < contender_count; i++) {
        lanes[i] = (struct lane){runner_start(contenders[i], NULL), INFINITY,
                                 zeroed_numbers(inputs->count)};
    }

    for (uint32_t round = 0; round < rounds; round++) {
        for (size_t i = 0; i < contender_count; i++)
            lanes[i].best_pass = fmin(lanes[i].best_pass, time_pass(&lanes[i].runner, inputs));
        for (size_t i = 0; i < contender_count; i++)
            time_each_input(&lanes[i], inputs, round == 0);
        show_progress("rounds", round + 1, rounds);
    }

    struct table table = {0};
    table_add_row(&table, "%s|Mean, µs|Median, µs|Worst, µs|Times as fast", heading);
    for (size_t i = 0; i < contender_count; i++) {
        struct lane *lane = &lanes[i];
        double median = percentile(lane->best_times, inputs->count, 50);
        double worst = percentile(lane->best_times, inputs->count, 100);
        table_add_row(&table, "%s|%.2f|%.2f|%.1f|%.2f", contenders[i]->name,
                      lane->best_pass / (double)inputs->count, median, worst,
                      lanes[0].best_pass / lane->best_pass);
        runner_stop(&lane->runner);
        free(lane->best_times);
    }
    table_print(&table);
    free(lanes);
}
