/* A host's work for one draw with an effect, done with each library: set parameters, apply a pass
 * and write both stages' constant blocks. */
#ifndef DX9SPV_TESTS_BENCH_APPLY_H
#define DX9SPV_TESTS_BENCH_APPLY_H

#include "bench/inputs.h"

/* A parameter of floats, which takes two values in turn. */
struct change {
    uint32_t parameter; /* its index in the file */
    uint32_t float_count;
    uint32_t padded_size;
    float *floats[2]; /* as a game has them: row by row */
    void *padded[2];  /* as MojoShader and dx9spv's storage hold them */
};

struct pass_place {
    uint32_t technique;
    uint32_t pass;
};

/* What draws do. Even ones take the first of each pair, and odd ones the second. */
struct script {
    struct pass_place passes[2];
    uint32_t change_count;
    struct change *changes;
};

struct effect_host {
    /* Also translates the shaders. NULL if the effect is refused. */
    void *(*open)(const struct input *effect);
    void (*draw)(void *opened, const struct script *script, uint32_t count);
    void (*clone)(void *opened, uint32_t count); /* and destroys each clone */
    void (*close)(void *opened);
};

extern const struct effect_host mojoshader_host;
extern const struct effect_host setting_host;  /* dx9spv, through its setters */
extern const struct effect_host in_place_host; /* dx9spv, with the host's storage */

/* Holds the largest block of either library. */
enum { CONSTANT_BLOCK_WORDS = 4 * (8192 + 1 + 2048 + 2048) };

#endif
