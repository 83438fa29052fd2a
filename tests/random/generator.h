/* The generator's state, for its own files. Two random numbers are never drawn in one expression
 * whose order C leaves open, so that a seed is the same program with every compiler. */
#ifndef DX9SPV_TESTS_RANDOM_GENERATOR_H
#define DX9SPV_TESTS_RANDOM_GENERATOR_H

#include "random/program.h"
#include "support/random.h"

/* i0 and i1 keep aL below NARROW_SPAN, so that it can index inputs and outputs. */
enum { NARROW_INTEGERS = 2, NARROW_SPAN = 3, MAX_TEMPORARIES = 6 };

enum counter { NO_COUNTER, WIDE_COUNTER, NARROW_COUNTER };

struct generator {
    struct random *random;
    struct program *program;
    const struct profile *profile;
    uint32_t temporaries;
    uint32_t direct_outputs; /* the first outputs, which any instruction may write */
    enum counter counter;    /* what aL may hold here */
    uint32_t slots;          /* the arithmetic instruction slots used */
    bool overflowed;
    uint32_t readable[FILE_COUNT][MAX_REGISTERS]; /* lanes */
    uint32_t unread[FILE_COUNT][MAX_REGISTERS];   /* lanes written and not yet used */
};

static inline uint32_t pick(struct generator *generator, uint32_t count)
{
    return random_below(generator->random, count);
}

static inline bool chance(struct generator *generator, uint32_t percent)
{
    return random_chance(generator->random, percent);
}

static inline uint32_t float_constant_count(const struct profile *profile)
{
    return is_ps_1_x(profile) ? 8 : MAX_REGISTERS;
}

static inline struct instruction writing(enum operation operation, enum file file, uint32_t index,
                                         uint32_t mask)
{
    return (struct instruction){
        .operation = operation, .destination = {.file = file, .index = index}, .mask = mask};
}

/* generate.c */
void use_texture(struct generator *generator, uint32_t stage, enum texture_type type);
void use_bump_matrix(struct generator *generator, uint32_t stage);
enum texture_type random_texture_type(struct generator *generator);

/* generate_operands.c */
void replicate_lane(struct source *source, uint32_t lane);
void random_swizzle(struct generator *generator, struct source *source);
struct source random_source(struct generator *generator);
struct source random_scalar(struct generator *generator);
void random_destination(struct generator *generator, struct instruction *instruction);
void random_result_modifiers(struct generator *generator, struct instruction *instruction);

/* generate_arithmetic.c */
uint32_t slot_cost(const struct profile *profile, enum operation operation);
/* `mask` is the write mask, or 0 for any. */
struct instruction random_arithmetic(struct generator *generator, uint32_t mask);
/* Draws sources for an instruction that has all else, until it obeys the rules. */
struct instruction with_sources(struct generator *generator, struct instruction instruction);
void append(struct generator *generator, struct instruction instruction);

/* generate_flow.c, for every profile but ps_1_x */
void generate_routines(struct generator *generator);

/* generate_ps_1_x.c */
void generate_ps_1_x(struct generator *generator);

#endif
