/* Makes a test's modules, once for each state that they depend on. */
#ifndef DX9SPV_RUNNER_TRANSLATION_H
#define DX9SPV_RUNNER_TRANSLATION_H

#include "tools/runner/run.h"

struct state_key {
    uint32_t length;
    uint32_t words[DX9SPV_STATE_WORD_COUNT]; /* zero past `length` */
};

struct state_key state_key(const dx9spv_module *module, const dx9spv_state *state, uint32_t kinds);

/* Gives the run's draw the module that its state, options and linkage call for. */
bool translate(struct run *run, dx9spv_stage stage);

/* Makes that module anew. It is the compiler's, and NULL after a failure. */
const dx9spv_module *compile_stage(struct run *run, dx9spv_stage stage);

void free_translations(struct run *run);

#endif
