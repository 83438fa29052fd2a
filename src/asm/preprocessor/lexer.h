/* Cuts text that append_saved_text has made into tokens, and drops blanks and comments. Copy a
 * lexer to look ahead. */
#ifndef DX9SPV_ASM_PREPROCESSOR_LEXER_H
#define DX9SPV_ASM_PREPROCESSOR_LEXER_H

#include "base/diagnostics.h"

enum pp_kind {
    PP_END, /* of the text, of a directive or of a macro's argument */
    PP_WORD,
    PP_NUMBER,
    PP_STRING, /* with its quotes */
    PP_OTHER,
    PP_UNCLOSED_COMMENT,
    PP_PARAMETER, /* only in a macro's body */
    PP_MACRO_END, /* only among the pending tokens */
};

struct pp_token {
    union {
        const char *text;
        uint32_t parameter;      /* its index */
        struct pp_symbol *macro; /* that ends here */
    };
    uint32_t length;
    uint8_t kind;
    bool follows_blank;
    bool starts_line;
    bool is_final; /* a macro's name within its own expansion, which C leaves as it is for good */
    struct place place;
};

struct pp_lexer {
    const char *at;
    const char *end;
    struct place place;
    bool is_at_line_start;
    bool is_in_directive; /* so the end of the line is PP_END, and is not passed */
};

/* A NUL must follow the text. */
struct pp_lexer pp_open(const char *text, size_t size, const char *file);

struct pp_token pp_lex(struct pp_lexer *lexer);

/* Takes what is left of the line as it stands, comments and all. */
struct pp_token pp_lex_rest_of_line(struct pp_lexer *lexer);

/* Takes "name" or <name>, as a string, if one is next. */
bool pp_lex_file_name(struct pp_lexer *lexer, struct pp_token *name);

/* Whether the token is `text`, which is in lower case, in any letter case. */
bool pp_token_is(const struct pp_token *token, const char *text);

/* The length to quote in a message. */
static inline int pp_shown(const struct pp_token *token)
{
    return token->length < 64 ? (int)token->length : 64;
}

#endif
