/* The interpreter's state, for its own files. */
#ifndef DX9SPV_TESTS_RANDOM_MACHINE_H
#define DX9SPV_TESTS_RANDOM_MACHINE_H

#include "random/interpret.h"

#include <math.h>

struct machine {
    const struct program *program;
    const struct constants *application;
    const struct vertex *vertex;
    bool strict;
    struct vector registers[FILE_COUNT][MAX_REGISTERS]; /* anything until written */
    int32_t loop_counter;
    uint64_t steering;
    bool killed;
    bool undecided; /* a branch or a kill was too close to call */
};

static inline struct vector vector_of(struct range x, struct range y, struct range z,
                                      struct range w)
{
    return (struct vector){{x, y, z, w}};
}

static inline struct vector replicate(struct range value)
{
    return vector_of(value, value, value, value);
}

/* An infinity is followed only as far as a product with 0 or a selection removes it. */
static inline struct vector exact_vector(const float values[4])
{
    struct vector vector;
    for (uint32_t lane = 0; lane < 4; lane++)
        vector.lanes[lane] = isfinite(values[lane]) ? exactly(values[lane]) : anything();
    return vector;
}

static inline struct range multiply(const struct machine *machine, struct range a, struct range b)
{
    return range_multiply(a, b, machine->strict);
}

/* interpret.c */
struct vector read_source(const struct machine *machine, const struct source *source);
bool decide(struct machine *machine, struct range truth);

/* interpret_arithmetic.c */
struct range dot(const struct machine *machine, struct vector a, struct vector b, uint32_t lanes);
struct vector bump(const struct machine *machine, uint32_t stage, struct vector base,
                   struct vector offset);
struct vector evaluate_arithmetic(const struct machine *machine,
                                  const struct instruction *instruction);

/* interpret_texture.c */
struct vector evaluate_texture(struct machine *machine, const struct instruction *instruction);

#endif
