/* The heap and stack that a contender needs, in bytes. */
#ifndef DX9SPV_TESTS_BENCH_FOOTPRINT_H
#define DX9SPV_TESTS_BENCH_FOOTPRINT_H

#include "bench/contender.h"

/* From nothing, so for dx9spv it includes a new compiler. */
double peak_heap(const struct contender *contender, const struct input *input);

/* The deepest over all the inputs, which the contender may refuse. */
double peak_stack(const struct contender *contender, const struct input_list *inputs);

#endif
