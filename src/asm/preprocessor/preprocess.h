/* The C preprocessor that D3DX runs before it assembles. */
#ifndef DX9SPV_ASM_PREPROCESSOR_PREPROCESS_H
#define DX9SPV_ASM_PREPROCESSOR_PREPROCESS_H

#include "asm/preprocessor/lexer.h"
#include "asm/scanner.h"

#include <dx9spv/assembly.h>

/* What is kept between calls: at first zeroed, but for the arena's allocator. The names of files in
 * places are the arena's. */
struct pp_memory {
    struct arena arena;
    struct buffer text;       /* the result */
    struct buffer marks;      /* struct place_mark, for the result */
    struct buffer included;   /* the last included text, on its way to the arena */
    struct buffer sources;    /* struct pp_source: the open files, innermost last */
    struct buffer conditions; /* struct pp_condition: the open #ifs, innermost last */
    struct buffer bodies;     /* struct pp_token: of every macro */
    struct buffer pending; /* struct pp_token: what comes before the rest of the file, next last */
    struct buffer scratch; /* struct pp_token: a stack of arguments and unfinished expansions */
    struct buffer arguments; /* uint32_t: a stack of the indices in `scratch` that bound them */
};

void pp_memory_free(struct pp_memory *memory);

struct pp_input {
    struct pp_lexer lexer;
    size_t saved_size; /* of the text before it was decoded */
    bool follows_line_markers;
    const dx9spv_assemble_options *options;
};

/* Opens `scanner` on what `input` comes to. */
bool preprocess(struct pp_memory *memory, const struct pp_input *input, struct scanner *scanner,
                struct diagnostics *diagnostics);

#endif
