/* Options that dx9spv_compile must take, with any bits at all in the state. */
#ifndef DX9SPV_TESTS_FUZZ_RANDOM_OPTIONS_H
#define DX9SPV_TESTS_FUZZ_RANDOM_OPTIONS_H

#include "support/random.h"

#include <dx9spv/dx9spv.h>

/* `options` points at the other members, so this must not move. */
struct random_options {
    dx9spv_options options;
    dx9spv_state state;
    dx9spv_layout layout;
    dx9spv_linkage linkage;
};

/* The layout may give two descriptors one binding. */
void choose_options(struct random_options *chosen, struct random *random);

#endif
