/* dx9spv translates Direct3D 9 shader bytecode to SPIR-V. This header includes the whole API
 * but for compiled effects, in <dx9spv/effect.h>, and the fixed-function pipeline, in
 * <dx9spv/fixed.h>.
 *
 *     dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
 *     const dx9spv_module *module;
 *     if (dx9spv_compile(compiler, bytecode, size, NULL, &module) != DX9SPV_OK)
 *         puts(dx9spv_compiler_error(compiler));
 *     else
 *         use(module->words, module->word_count);
 *     dx9spv_compiler_destroy(compiler);
 *
 * The library has no global state. Structs that the caller fills begin with their `size` (0 stands
 * for the size in release 1.0) and mean "default" when zeroed. Structs that the library fills
 * grow only at the end, so arrays of them are reached through functions.
 */
#ifndef DX9SPV_DX9SPV_H
#define DX9SPV_DX9SPV_H

#include <dx9spv/assembly.h>
#include <dx9spv/compiler.h>
#include <dx9spv/constant_table.h>
#include <dx9spv/module.h>
#include <dx9spv/state.h>
#include <dx9spv/translate.h>

#endif
