/* Compiles pixel shaders for an AMD GPU that is not there, on RADV's null device. */
#ifndef DX9SPV_TESTS_BENCH_RADV_H
#define DX9SPV_TESTS_BENCH_RADV_H

#include "bench/module.h"

struct radv;

struct radv_cost {
    double instructions;
    double microseconds; /* of CPU time, for the shader module and the whole pipeline */
};

/* Returns NULL when RADV is not installed. */
struct radv *radv_create(void);
void radv_destroy(struct radv *radv);

/* Such as "navi21 in Mesa 22.3.6". */
const char *radv_description(const struct radv *radv);

/* Takes a module that `relocate` has approved. */
struct radv_cost radv_compile(struct radv *radv, const struct module *module);

#endif
