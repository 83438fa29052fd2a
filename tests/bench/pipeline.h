/* What a shader costs in a pipeline. Each function takes a module that `relocate` has approved. */
#ifndef DX9SPV_TESTS_BENCH_PIPELINE_H
#define DX9SPV_TESTS_BENCH_PIPELINE_H

#include "bench/module.h"
#include "bench/radv.h"

#include <stdio.h>

struct pipeline_cost {
    double instructions;
    double cycles;       /* the driver's estimate, which it calls inverse throughput */
    double microseconds; /* of CPU time, for the shader modules and the whole pipeline */
};

struct pipeline_cost compile_pipeline(const struct radv *radv, const struct module *module);

/* The microseconds that it takes to make the same pipeline from four libraries. */
double time_link(const struct radv *radv, const struct module *module);

/* The driver's IR and assembly for the shader. */
void print_driver_code(const struct radv *radv, const struct module *module, FILE *file);

#endif
