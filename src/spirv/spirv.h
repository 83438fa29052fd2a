/* Turns IR into SPIR-V words. It knows nothing of Direct3D. */
#ifndef DX9SPV_SPIRV_SPIRV_H
#define DX9SPV_SPIRV_SPIRV_H

#include "ir/ir.h"

struct spirv_output {
    const uint32_t *words;
    size_t word_count;
};

/* Emits the live nodes of `ir`. `version` is SPIR-V's own version word. The words lie in `memory`.
 * Fails when out of memory, past SPIR-V's bound on ids, and with DX9SPV_ERROR_INTERNAL if a section
 * has outgrown its worst case. */
dx9spv_result spirv_emit(const struct ir *ir, uint32_t version, struct buffer *memory,
                         struct spirv_output *output);

#endif
