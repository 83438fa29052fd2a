/* The modules that a test draws with. This needs no Vulkan device. */
#ifndef DX9SPV_RUNNER_LISTING_H
#define DX9SPV_RUNNER_LISTING_H

#include "base/buffer.h"
#include "tools/runner/harness.h"

struct listed_module {
    uint32_t draw; /* the first that uses it, from 1 on */
    uint32_t line; /* of that draw */
    const dx9spv_module *module;
    dx9spv_compiler *compiler; /* it has just made the module, so it can print its IR */
    const void *bytecode;      /* NULL for a fixed stage */
    size_t bytecode_size;
};

/* Shows `visit` each module once, in the order of the draws, until it returns false. `name` is as
 * for harness_run_text. Appends the test's errors to `errors`, as harness_messages has them. */
bool list_test_modules(const char *name, const void *text, size_t size,
                       const struct harness_settings *settings,
                       bool (*visit)(void *context, const struct listed_module *listed),
                       void *context, struct buffer *errors);

#endif
