#ifndef DX9SPV_TESTS_RANDOM_SHRINK_H
#define DX9SPV_TESTS_RANDOM_SHRINK_H

#include "random/program.h"

typedef bool still_fails(void *context, const struct program *program);

/* Takes draws, points, instructions, modifiers and values out of the program, for as long as it
 * still fails. */
void shrink(struct program *program, still_fails *fails, void *context);

#endif
