/* What the parts of the preprocessor share. Tokens are pulled: pp_next expands the macros in what
 * pp_next_in_file gives, which runs the directives that it meets.
 *
 * The first error sticks, and from then on every token is PP_END. All work beyond reading the text
 * once goes through pp_spend, which bounds time and memory. */
#ifndef DX9SPV_ASM_PREPROCESSOR_STATE_H
#define DX9SPV_ASM_PREPROCESSOR_STATE_H

#include "asm/preprocessor/preprocess.h"

struct pp_macro {
    uint32_t first; /* in `bodies` */
    uint32_t count;
    uint32_t parameter_count;
    bool is_defined;
    bool is_function;
};

/* A name, and all that it stands for. */
struct pp_symbol {
    struct pp_symbol *children[2];
    const char *name;
    uint32_t length;
    uint32_t hash;
    struct pp_macro macro;
    bool is_expanding;
    bool is_included_once; /* as the path of a file */
    uint32_t parameter_of; /* the number of the last #define that had it as a parameter */
    uint32_t parameter;
};

struct pp_source {
    struct pp_lexer lexer;
    const char *path;            /* whatever #line has said since */
    size_t outer_condition_size; /* of `conditions` when it was opened */
};

struct preprocessor {
    struct pp_memory *memory;
    const dx9spv_assemble_options *options;
    struct diagnostics *diagnostics;
    struct pp_symbol *symbols;
    bool follows_line_markers;
    uint32_t definition_count;
    uint32_t include_count;
    uint32_t macro_depth;
    uint32_t spent_tokens;
    size_t spent_bytes;
};

static inline bool pp_failed(const struct preprocessor *pp)
{
    return pp->diagnostics->result != DX9SPV_OK;
}

static inline struct pp_source *pp_current_source(const struct preprocessor *pp)
{
    return buffer_last(&pp->memory->sources, sizeof(struct pp_source));
}

static inline uint32_t pp_token_count(const struct buffer *tokens)
{
    return (uint32_t)(tokens->size / sizeof(struct pp_token));
}

static inline struct pp_token *pp_token_at(const struct buffer *tokens, uint32_t index)
{
    return (struct pp_token *)tokens->data + index;
}

/* ---- state.c ---- */

/* Each of these does nothing after an error, and returns false or NULL if there is one. */
bool pp_fail(struct preprocessor *pp, struct place place, const char *format, ...)
    PRINTF_LIKE(3, 4);
bool pp_fail_expected(struct preprocessor *pp, const struct pp_token *found, const char *expected);
bool pp_spend(struct preprocessor *pp, struct place place, uint32_t tokens, size_t bytes);
/* Whether `depth` of `what` leave room for one more. */
bool pp_may_nest(struct preprocessor *pp, struct place place, size_t depth, const char *what);
bool pp_append(struct preprocessor *pp, struct buffer *buffer, const void *item, size_t size);
bool pp_add_token(struct preprocessor *pp, struct buffer *tokens, struct pp_token token);
/* A copy in the arena with a NUL after it, or zeros if `text` is NULL. */
char *pp_keep(struct preprocessor *pp, const char *text, size_t length);

/* NULL for a name that was never added. The text of one that is added must stay. */
struct pp_symbol *pp_find_symbol(struct preprocessor *pp, const struct pp_token *name);
struct pp_symbol *pp_add_symbol(struct preprocessor *pp, const struct pp_token *name);

bool pp_is_defined(struct preprocessor *pp, const struct pp_token *name);

/* The next token of the innermost file, as it is written. */
struct pp_token pp_lex_source(struct preprocessor *pp);

/* ---- directives.c ---- */

bool pp_push_source(struct preprocessor *pp, struct pp_lexer lexer, const char *path);
struct pp_token pp_next_in_file(struct preprocessor *pp);

/* ---- macros.c ---- */

/* Reads what follows #define. */
void pp_define(struct preprocessor *pp);

/* Makes the rest of the directive pending, so that it can be expanded, up to a PP_END. */
void pp_queue_directive(struct preprocessor *pp);

struct pp_token pp_next_unexpanded(struct preprocessor *pp);
struct pp_token pp_next(struct preprocessor *pp);

/* ---- condition.c ---- */

/* Reads what follows #if or #elif. */
bool pp_evaluate_condition(struct preprocessor *pp);

#endif
