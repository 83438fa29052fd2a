/* The passes of dx9spv_compile, for a shader that has no bytecode. */
#ifndef DX9SPV_API_TRANSLATE_H
#define DX9SPV_API_TRANSLATE_H

#include "lift/lift.h"

/* As dx9spv_compile, with `build` in place of reading and lifting. */
dx9spv_result compile_built(dx9spv_compiler *compiler, dx9spv_stage stage, build_function *build,
                            const void *source, const dx9spv_options *options,
                            const dx9spv_module **module);

#endif
