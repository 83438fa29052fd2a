#include "asm/preprocessor/state.h"

#include <stdarg.h>
#include <stdio.h>

/* ---- Errors and limits ---- */

bool pp_fail(struct preprocessor *pp, struct place place, const char *format, ...)
{
    char message[DIAGNOSTIC_LENGTH];
    va_list values;
    va_start(values, format);
    (void)vsnprintf(message, sizeof(message), format, values);
    va_end(values);
    return !pp_failed(pp) && report_error(pp->diagnostics, place, "%s", message);
}

bool pp_fail_expected(struct preprocessor *pp, const struct pp_token *found, const char *expected)
{
    if (found->kind == PP_END)
        return pp_fail(pp, found->place, "expected %s, but the line ends", expected);
    return pp_fail(pp, found->place, "expected %s, not '%.*s'", expected, pp_shown(found),
                   found->text);
}

bool pp_spend(struct preprocessor *pp, struct place place, uint32_t tokens, size_t bytes)
{
    if (pp_failed(pp))
        return false;
    if (tokens > DX9SPV_MAX_MACRO_TOKENS - pp->spent_tokens)
        return report_failure(pp->diagnostics, DX9SPV_ERROR_LIMIT, place,
                              "macros and line markers come to more than the limit of %u tokens",
                              DX9SPV_MAX_MACRO_TOKENS);
    if (bytes > DX9SPV_MAX_TEXT_SIZE - pp->spent_bytes)
        return report_failure(
            pp->diagnostics, DX9SPV_ERROR_LIMIT, place,
            "with its includes and macros the text is larger than the limit of %u bytes",
            DX9SPV_MAX_TEXT_SIZE);
    pp->spent_tokens += tokens;
    pp->spent_bytes += bytes;
    return true;
}

bool pp_may_nest(struct preprocessor *pp, struct place place, size_t depth, const char *what)
{
    return !pp_failed(pp) && (depth < DX9SPV_MAX_PREPROCESSOR_DEPTH ||
                              report_failure(pp->diagnostics, DX9SPV_ERROR_LIMIT, place,
                                             "%s nest deeper than the limit of %u", what,
                                             DX9SPV_MAX_PREPROCESSOR_DEPTH));
}

/* ---- Memory ---- */

bool pp_append(struct preprocessor *pp, struct buffer *buffer, const void *item, size_t size)
{
    if (pp_failed(pp))
        return false;
    buffer_append(buffer, item, size);
    return !buffer->failed || report_out_of_memory(pp->diagnostics);
}

bool pp_add_token(struct preprocessor *pp, struct buffer *tokens, struct pp_token token)
{
    return pp_spend(pp, token.place, 1, token.length) &&
           pp_append(pp, tokens, &token, sizeof(token));
}

static void *pp_allocate(struct preprocessor *pp, size_t size)
{
    if (pp_failed(pp))
        return NULL;
    void *memory = arena_allocate(&pp->memory->arena, 1, size);
    if (!memory)
        report_out_of_memory(pp->diagnostics);
    return memory;
}

char *pp_keep(struct preprocessor *pp, const char *text, size_t length)
{
    char *copy = pp_allocate(pp, length + 1);
    return copy && text ? memcpy(copy, text, length) : copy;
}

/* ---- Symbols ---- */

static uint32_t hash_of_name(const struct pp_token *name)
{
    uint32_t hash = 0x811c9dc5; /* FNV-1a */
    for (uint32_t i = 0; i < name->length; i++)
        hash = (hash ^ (uint8_t)name->text[i]) * 0x01000193;
    return hash;
}

/* The symbols are a tree in which each bit of the hash chooses a child. So only names with the
 * same hash make a path longer than 32, and passing one of those is paid for. */
static struct pp_symbol **symbol_link(struct preprocessor *pp, const struct pp_token *name)
{
    const uint32_t hash = hash_of_name(name);
    struct pp_symbol **link = &pp->symbols;
    for (uint32_t bits = hash; *link; link = &(*link)->children[bits >> 31], bits <<= 1) {
        if ((*link)->hash != hash)
            continue;
        if ((*link)->length == name->length && !memcmp((*link)->name, name->text, name->length))
            break;
        pp_spend(pp, name->place, 1, name->length);
    }
    return link;
}

struct pp_symbol *pp_find_symbol(struct preprocessor *pp, const struct pp_token *name)
{
    return pp->symbols ? *symbol_link(pp, name) : NULL;
}

struct pp_symbol *pp_add_symbol(struct preprocessor *pp, const struct pp_token *name)
{
    struct pp_symbol **link = symbol_link(pp, name);
    if (!pp_spend(pp, name->place, 1, 0))
        return NULL;
    if (*link)
        return *link;
    *link = pp_allocate(pp, sizeof(**link));
    if (*link)
        **link = (struct pp_symbol){
            .name = name->text, .length = name->length, .hash = hash_of_name(name)};
    return *link;
}

bool pp_is_defined(struct preprocessor *pp, const struct pp_token *name)
{
    if (name->kind != PP_WORD)
        return pp_fail_expected(pp, name, "the name of a macro");
    const struct pp_symbol *symbol = pp_find_symbol(pp, name);
    return symbol && symbol->macro.is_defined;
}

/* ---- Tokens ---- */

struct pp_token pp_lex_source(struct preprocessor *pp)
{
    const struct pp_token token = pp_lex(&pp_current_source(pp)->lexer);
    if (token.kind == PP_UNCLOSED_COMMENT)
        pp_fail(pp, token.place, "this comment is never closed");
    return pp_failed(pp) ? (struct pp_token){.kind = PP_END} : token;
}
