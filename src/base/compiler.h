/* The compiler object: the memory that the public calls reuse. */
#ifndef DX9SPV_BASE_COMPILER_H
#define DX9SPV_BASE_COMPILER_H

#include "base/diagnostics.h"

#include <dx9spv/dx9spv.h>

struct dx9spv_compiler {
    dx9spv_allocator allocator;
    struct diagnostics diagnostics;
    struct buffer text;            /* of the last call that returned text */
    struct arena assembly;         /* holds the last dx9spv_assembly */
    struct buffer assembly_source; /* its text */
    struct buffer assembly_tokens; /* its bytecode */
    struct buffer assembly_places; /* where its tokens came from */
    struct arena constant_table;   /* holds the last dx9spv_constant_table */
    struct translator *translator; /* made by the first dx9spv_compile */
    /* Set along with `translator`, so a host that never translates does not link that code. */
    void (*destroy_translator)(struct translator *translator);
};

#endif
