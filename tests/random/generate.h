#ifndef DX9SPV_TESTS_RANDOM_GENERATE_H
#define DX9SPV_TESTS_RANDOM_GENERATE_H

#include "random/interpret.h"

/* Writes the seed's program and what it should draw. Seeds take the profiles in turn. Drafts are
 * thrown away until one has most lanes probed and most instructions observed. */
void generate(uint32_t seed, struct program *program, struct expectation *expectation);

#endif
