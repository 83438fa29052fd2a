/* The other stage of the pipeline that a shader is measured in. The driver links the stages, so it
 * would drop an output that nothing reads, and fold a missing, constant or repeated input. */
#ifndef DX9SPV_TESTS_BENCH_PARTNER_H
#define DX9SPV_TESTS_BENCH_PARTNER_H

#include "bench/module.h"

/* A vertex shader that feeds each location that `module` reads from an attribute of its own, or a
 * pixel shader that adds up all that `module` writes. It lasts until the next call. */
const struct module *partner_of(const struct module *module);

#endif
