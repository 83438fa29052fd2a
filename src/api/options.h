/* Checks a host's options and fills in their defaults. */
#ifndef DX9SPV_API_OPTIONS_H
#define DX9SPV_API_OPTIONS_H

#include "base/diagnostics.h"

#include <dx9spv/translate.h>

/* `given` may be NULL. All of `settled` holds but its layout, which may still be NULL. */
bool settle_options(dx9spv_options *settled, const dx9spv_options *given,
                    struct diagnostics *diagnostics);

const dx9spv_layout *default_layout(dx9spv_stage stage);

/* Fails if a host's layout gives two of the module's descriptors one binding. */
bool check_bindings(const dx9spv_module *module, struct diagnostics *diagnostics);

#endif
