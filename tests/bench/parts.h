/* The parts of the benchmark. Each prints its own tables. */
#ifndef DX9SPV_TESTS_BENCH_PARTS_H
#define DX9SPV_TESTS_BENCH_PARTS_H

#include "bench/contender.h"

enum { CHIP_COUNT = 3, SETUP_COUNT = 8 };

/* A way to translate, as the driver part compares them. */
struct setup {
    const char *key;
    const struct contender *contender;
    uint32_t baseline; /* the set-up that its worst shaders are held against */
};

extern const char *const chip_names[CHIP_COUNT];
extern const struct setup setups[SETUP_COUNT];

struct driver_request {
    uint32_t chips; /* a bit for each, as in the next */
    uint32_t setups;
    uint32_t worst_count;
    const char *dump_folder;
};

struct workload {
    struct input_list found_shaders;
    struct input_list shaders; /* those that both translators accept */
    struct input_list effects; /* likewise */
    uint32_t rounds;
    struct driver_request driver;
};

void report_speed(const struct workload *workload);
void report_size(const struct workload *workload);
void report_memory(const struct workload *workload);
void report_scaling(const struct workload *workload);
void report_threads(const struct workload *workload);
void report_effects(const struct workload *workload);
void report_apply(const struct workload *workload);
void report_driver(const struct workload *workload);
void report_fixed(const struct workload *workload);
void report_profile(const struct workload *workload);

/* The project's own shaders hold no effect, so these go with them. */
void add_own_effects(struct input_list *effects);

#endif
