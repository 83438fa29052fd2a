/* Finds the inputs that both translators accept. Each one runs in a child process, since a crash
 * on some input must not end the benchmark. */
#ifndef DX9SPV_TESTS_BENCH_SCREEN_H
#define DX9SPV_TESTS_BENCH_SCREEN_H

#include "bench/contender.h"
#include "bench/table.h"

/* Returns copies of those inputs, and adds a row of counts for each translator to `table`. */
struct input_list screen(const char *kind, const struct input_list *inputs,
                         const struct contender *peer, const struct contender *ours,
                         struct table *table);

#endif
