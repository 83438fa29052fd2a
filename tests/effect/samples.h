/* Effects that several tests and the fuzzers' seeds share. */
#ifndef DX9SPV_TESTS_EFFECT_SAMPLES_H
#define DX9SPV_TESTS_EFFECT_SAMPLES_H

#include "effect/builder.h"

/* Has every kind of parameter, state source and preshader output. */
extern const struct effect_spec scene_effect;

/* Its vertex shader, which has a preshader, a struct and defaults in its tables. */
extern const struct program_spec scene_vertex_shader;

/* Draws `Day` while `Hour` is at least 6, else `Night`, by a preshader that writes b0. */
extern const struct effect_spec daylight_effect;

/* A float inside `depth` structs, made in the `depth` + 1 entries of `levels`. */
const struct value_spec *nest_structs(struct value_spec *levels, uint32_t depth);

#endif
