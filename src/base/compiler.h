/* The compiler object: the memory that the public calls reuse. */
#ifndef DX9SPV_BASE_COMPILER_H
#define DX9SPV_BASE_COMPILER_H

#include "base/diagnostics.h"

#include <dx9spv/dx9spv.h>

struct dx9spv_compiler {
    dx9spv_allocator allocator;
    struct diagnostics diagnostics;
    struct buffer text;            /* of the last call that returned text */
    struct arena constant_table;   /* holds the last dx9spv_constant_table */
    struct translator *translator; /* made by the first dx9spv_compile */
    struct assembler *assembler;   /* made by the first dx9spv_assemble */
    /* Each is set along with its object, so a host links only the code that it calls. */
    void (*destroy_translator)(struct translator *translator);
    void (*destroy_assembler)(struct assembler *assembler);
};

/* Around a public call that prints into `compiler->text`, and goes on only after DX9SPV_OK. */
dx9spv_result begin_text_call(dx9spv_compiler *compiler, const char **text);
dx9spv_result end_text_call(dx9spv_compiler *compiler, const char **text);

/* A host's allocator, or libc's if it gives none. Returns false for half of one. */
bool choose_allocator(dx9spv_allocator *chosen, const dx9spv_allocator *given);

/* Copies a caller's struct `given`, which may be NULL, over `known`, which is zeroed. A size of 0
 * stands for `first_size`, that of the first release which had the struct. A later release's larger
 * struct will do if it asks for nothing new. Returns false for any other size. */
bool copy_sized_struct(void *known, uint32_t known_size, const void *given, uint32_t first_size);

#endif
