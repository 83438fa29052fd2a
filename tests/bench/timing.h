/* All times are in microseconds. */
#ifndef DX9SPV_TESTS_BENCH_TIMING_H
#define DX9SPV_TESTS_BENCH_TIMING_H

#include "bench/contender.h"

double thread_time(void);
double wall_time(void);

/* The thread's CPU time for one pass through all the inputs. */
double time_pass(struct runner *runner, const struct input_list *inputs);

/* Times the contenders in turn, `rounds` times over, and prints a table of their best times. The
 * first contender is the one that the others are compared with. */
void race(const char *heading, const struct contender *const *contenders, size_t contender_count,
          const struct input_list *inputs, uint32_t rounds);

#endif
