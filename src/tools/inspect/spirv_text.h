/* SPIRV-Tools' disassembler, in the builds that have it. */
#ifndef DX9SPV_INSPECT_SPIRV_TEXT_H
#define DX9SPV_INSPECT_SPIRV_TEXT_H

#include "base/buffer.h"

#include <dx9spv/module.h>

extern const bool can_print_spirv;

/* Appends the module's text, or returns false and appends why there is none. */
bool append_spirv_text(struct buffer *text, const dx9spv_module *module);

#endif
