/* The parts of the benchmark. Each prints its own tables. */
#ifndef DX9SPV_TESTS_BENCH_PARTS_H
#define DX9SPV_TESTS_BENCH_PARTS_H

#include "bench/inputs.h"

struct workload {
    struct input_list found_shaders;
    struct input_list shaders; /* those that both translators accept */
    struct input_list effects; /* likewise */
    uint32_t rounds;
};

void report_speed(const struct workload *workload);
void report_size(const struct workload *workload);
void report_memory(const struct workload *workload);
void report_scaling(const struct workload *workload);
void report_threads(const struct workload *workload);
void report_effects(const struct workload *workload);
void report_driver(const struct workload *workload);
void report_profile(const struct workload *workload);

/* The project's own shaders hold no effect, so these go with them. */
void add_own_effects(struct input_list *effects);

#endif
