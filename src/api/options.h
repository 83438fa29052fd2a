/* Checks a host's options and fills in their defaults. */
#ifndef DX9SPV_API_OPTIONS_H
#define DX9SPV_API_OPTIONS_H

#include "base/diagnostics.h"

#include <dx9spv/translate.h>

/* A host's options, whichever release they are of, with every default filled in. */
struct settled_options {
    dx9spv_options options; /* its pointers lead here, or to defaults */
    dx9spv_state state;
    dx9spv_layout layout;
    dx9spv_linkage linkage;
};

/* `given` may be NULL. The layout may still be NULL afterwards. */
bool settle_options(struct settled_options *settled, const dx9spv_options *given,
                    struct diagnostics *diagnostics);

/* Completes them, once the stage is known. */
const dx9spv_options *settle_layout(struct settled_options *settled, dx9spv_stage stage);

static inline bool has_own_layout(const struct settled_options *settled)
{
    return settled->options.layout == &settled->layout;
}

/* Fails if a host's layout gives two of the module's descriptors one binding. */
bool check_bindings(const dx9spv_module *module, struct diagnostics *diagnostics);

#endif
