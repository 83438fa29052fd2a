/* The ways to translate an input that the benchmark compares, behind one interface. */
#ifndef DX9SPV_TESTS_BENCH_CONTENDER_H
#define DX9SPV_TESTS_BENCH_CONTENDER_H

#include "bench/inputs.h"
#include "bench/module.h"

#include <dx9spv/dx9spv.h>

struct runner;

struct contender {
    const char *name;
    /* The whole job for one input, freeing included. Returns whether the input was accepted. */
    bool (*run)(struct runner *runner, const struct input *input);
    const dx9spv_options *options;
};

/* A contender at work, on one thread. */
struct runner {
    const struct contender *contender;
    const dx9spv_allocator *allocator; /* NULL for malloc and free */
    dx9spv_compiler *compiler;
    struct module *keep; /* if set, gets a copy of the module of a single shader */
    size_t effect_shader_count;
};

extern const struct contender mojoshader;
extern const struct contender mojoshader_effects;

extern const struct contender ours_default;
extern const struct contender ours_strict;
extern const struct contender ours_packed;
extern const struct contender ours_recommended;
extern const struct contender ours_specialized;
extern const struct contender ours_ready;
extern const struct contender ours_uniform_state;
extern const struct contender ours_with_metadata;
extern const struct contender ours_first_call;
extern const struct contender ours_effects;

struct module module_from_ours(const dx9spv_module *module);

struct runner runner_start(const struct contender *contender, const dx9spv_allocator *allocator);
void runner_stop(struct runner *runner);

/* For an input that has passed screening: a refusal ends the program. */
void run_accepted(struct runner *runner, const struct input *input);
void run_all_accepted(struct runner *runner, const struct input_list *inputs);
struct module translate_accepted(struct runner *runner, const struct input *shader);

/* Such as "hg-1314:3ddd9fca664f". */
const char *mojoshader_version(void);

#endif
