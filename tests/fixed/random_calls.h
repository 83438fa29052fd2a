/* Random calls of a dx9spv_fixed's setters. Most values are valid, and the rest are any bits. */
#ifndef DX9SPV_TESTS_FIXED_RANDOM_CALLS_H
#define DX9SPV_TESTS_FIXED_RANDOM_CALLS_H

#include <dx9spv/fixed.h>

/* The same seed makes the same calls. Its lowest byte says which kind. */
void play_calls(dx9spv_fixed *fixed, uint64_t seed);

#endif
