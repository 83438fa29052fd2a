/* Fits either translator's shader to one pipeline layout, so that neither gains or loses by
 * its choice of descriptor sets. */
#ifndef DX9SPV_TESTS_BENCH_RELOCATE_H
#define DX9SPV_TESTS_BENCH_RELOCATE_H

#include "bench/module.h"

#include <stdbool.h>

/* All in set 0: uniform buffers, then combined image samplers. */
enum { FIRST_TEXTURE_BINDING = 4, BINDING_COUNT = FIRST_TEXTURE_BINDING + 64 };

/* With the position, these fill all that a vertex shader can write. */
enum { VARYING_COUNT = 31 };

/* Also numbers the locations, which MojoShader leaves to its link step. Returns whether the module
 * fits the layout. */
bool relocate(struct module *module);

#endif
