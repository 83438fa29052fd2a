/* A shader or an effect on one screen of 80 by 24. */
#ifndef DX9SPV_INSPECT_SUMMARY_H
#define DX9SPV_INSPECT_SUMMARY_H

#include "base/buffer.h"

#include <dx9spv/effect.h>

/* `bytecode` is what the module was made from, or NULL. `table` may be NULL. */
void print_shader_summary(const dx9spv_module *module, const void *bytecode,
                          const dx9spv_constant_table *table);

/* `picked` holds the pass_number of each pass to show. */
void print_effect_summary(const dx9spv_effect *effect, const struct buffer *picked);

#endif
