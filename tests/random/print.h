#ifndef DX9SPV_TESTS_RANDOM_PRINT_H
#define DX9SPV_TESTS_RANDOM_PRINT_H

#include "random/interpret.h"

#include <stdio.h>

/* The shader alone, in Microsoft's syntax. */
void print_assembly(FILE *out, const struct program *program);

/* A whole .shader_test. Returns how many probes it has. */
uint32_t print_test(FILE *out, const struct program *program,
                    const struct expectation *expectation);

#endif
