/* Translates a test's shaders, once for each state that they depend on. */
#ifndef DX9SPV_RUNNER_TRANSLATION_H
#define DX9SPV_RUNNER_TRANSLATION_H

#include "tools/runner/run.h"

struct state_key {
    uint32_t length;
    uint32_t words[DX9SPV_STATE_WORD_COUNT]; /* zero past `length` */
};

struct state_key state_key(const dx9spv_module *module, const dx9spv_state *state, uint32_t kinds);

/* `linkage` may be NULL. After a failure the result has no module. */
struct translation translate(struct run *run, dx9spv_stage stage, const dx9spv_state *state,
                             const dx9spv_linkage *linkage);

void free_translations(struct run *run);

#endif
