/* Vertex shaders of any length, for measuring how cost grows. Every instruction reads the register
 * that it writes, and all the registers reach the position, so none of the code is dead. */
#ifndef DX9SPV_TESTS_BENCH_GENERATE_H
#define DX9SPV_TESTS_BENCH_GENERATE_H

#include "bench/inputs.h"

enum shape { SHAPE_STRAIGHT, SHAPE_BRANCHES, SHAPE_LOOPS_AND_CALLS, SHAPE_COUNT };

extern const char *const shape_names[SHAPE_COUNT];

/* Adds a shader of exactly `instruction_count` instructions as written, from 100 to 100,000. */
void generate_shader(struct input_list *list, enum shape shape, uint32_t instruction_count,
                     uint64_t seed);

#endif
