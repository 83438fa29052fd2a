/* Microsoft's assembly syntax, and the rules of each profile. */
#ifndef DX9SPV_ASSEMBLY_H
#define DX9SPV_ASSEMBLY_H

#include <dx9spv/compiler.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct dx9spv_assembly {
    const void *bytecode;
    size_t size; /* in bytes */
} dx9spv_assembly;

/* Assembles `size` bytes of text in UTF-8, UTF-16 or a legacy code page. The result is the
 * compiler's until its next dx9spv_assemble, so it can be passed to the compiler's other calls. */
DX9SPV_API dx9spv_result dx9spv_assemble(dx9spv_compiler *compiler, const void *text, size_t size,
                                         const dx9spv_assembly **assembly);

/* Where in the text the token at byte `offset` of the bytecode came from, for reporting the
 * diagnostics of later calls. Both count from 1. */
DX9SPV_API void dx9spv_assembly_locate(const dx9spv_assembly *assembly, size_t offset,
                                       uint32_t *line, uint32_t *column);

/* Prints bytecode as text that assembles to the same instruction tokens. The text is the
 * compiler's until its next call that returns text. */
DX9SPV_API dx9spv_result dx9spv_disassemble(dx9spv_compiler *compiler, const void *bytecode,
                                            size_t size, const char **text);

/* Holds a shader against the rules of its profile, which dx9spv_compile does not. Each violation
 * is a diagnostic. Returns DX9SPV_OK when all of them are warnings. */
DX9SPV_API dx9spv_result dx9spv_check(dx9spv_compiler *compiler, const void *bytecode, size_t size);

#ifdef __cplusplus
}
#endif
#endif
