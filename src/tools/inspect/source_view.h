/* Each Direct3D instruction, with the code that it became beneath it. */
#ifndef DX9SPV_INSPECT_SOURCE_VIEW_H
#define DX9SPV_INSPECT_SOURCE_VIEW_H

#include "tools/inspect/paint.h"

#include <dx9spv/constant_table.h>

/* `code` is the IR or the SPIR-V text of a translation with DX9SPV_OPTION_DEBUG_SOURCE, and
 * `assembly` the shader's disassembly. `table` may be NULL. */
void print_source_view(const char *assembly, const dx9spv_constant_table *table,
                       enum language language, const char *code);

#endif
