/* What a program should draw, by Microsoft's reference pages and docs/behaviour.md. */
#ifndef DX9SPV_TESTS_RANDOM_INTERPRET_H
#define DX9SPV_TESTS_RANDOM_INTERPRET_H

#include "random/range.h"

struct vector {
    struct range lanes[4];
};

struct pixel {
    struct vector targets[OUTPUTS]; /* anything, if a branch was too close to call */
    uint64_t steering;              /* the instructions whose results decided a branch or a kill */
};

struct expectation {
    struct pixel pixels[FLOAT_MODES][DRAWS][POINTS];
};

/* Interprets every point of every draw in both float modes. */
void expect(const struct program *program, struct expectation *expectation);

#endif
