/* Checks a host's options and fills in their defaults. */
#ifndef DX9SPV_API_OPTIONS_H
#define DX9SPV_API_OPTIONS_H

#include "base/diagnostics.h"

#include <dx9spv/translate.h>

/* `given` may be NULL, or of an earlier release. All of `settled` holds but its layout, which is
 * still the host's, or NULL for none. */
bool settle_options(dx9spv_options *settled, const dx9spv_options *given,
                    struct diagnostics *diagnostics);

/* The layout for a stage, once that is known. A host's own is copied to `memory`. */
const dx9spv_layout *settle_layout(const dx9spv_layout *given, dx9spv_stage stage,
                                   dx9spv_layout *memory);

/* Fails if a host's layout gives two of the module's descriptors one binding. */
bool check_bindings(const dx9spv_module *module, struct diagnostics *diagnostics);

#endif
