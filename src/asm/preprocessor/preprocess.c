#include "asm/preprocessor/state.h"

/* A token that is further from the last one gets a mark instead of blanks. */
enum { MAX_TOKEN_PADDING = 32 };

static void for_each_pp_buffer(struct pp_memory *memory, void (*visit)(struct buffer *buffer))
{
    struct buffer *const buffers[] = {
        &memory->text,    &memory->marks,      &memory->included,
        &memory->sources, &memory->conditions, &memory->bodies,
        &memory->pending, &memory->scratch,    &memory->arguments,
    };
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        buffers[i]->allocator = memory->arena.allocator;
        visit(buffers[i]);
    }
}

void pp_memory_free(struct pp_memory *memory)
{
    arena_free(&memory->arena);
    for_each_pp_buffer(memory, buffer_free);
}

/* ---- The caller's macros ---- */

/* Turns NAME=VALUE into what follows #define, and reads that. */
static void define_from_option(struct preprocessor *pp, const char *definition)
{
    const size_t length = strlen(definition);
    const size_t equals = strcspn(definition, "=");
    size_t name_length = 0;
    while (is_word_character(definition[name_length]))
        name_length++;
    if (!name_length || (name_length != equals && definition[name_length] != '('))
        pp_fail(pp, nowhere(), "expected NAME or NAME=VALUE");
    char *text =
        pp_spend(pp, nowhere(), 0, length) ? pp_keep(pp, NULL, length + strlen(" 1")) : NULL;
    if (!text)
        return;
    memcpy(text, definition, length + 1);
    if (equals == length)
        text[equals + 1] = '1';
    text[equals] = ' ';
    if (!pp_push_source(pp, pp_open(text, strlen(text), NULL), NULL))
        return;
    pp_define(pp);
    buffer_clear(&pp->memory->sources);
}

static bool define_from_options(struct preprocessor *pp)
{
    struct diagnostics *diagnostics = pp->diagnostics;
    for (uint32_t i = 0; i < pp->options->define_count; i++) {
        const char *definition = pp->options->defines[i] ? pp->options->defines[i] : "";
        /* The error has no place in the text, so it is reported anew. */
        struct diagnostics own;
        diagnostics_init(&own, NULL); /* one error needs no memory */
        pp->diagnostics = &own;
        define_from_option(pp, definition);
        pp->diagnostics = diagnostics;
        if (own.result != DX9SPV_OK)
            return report_failure(
                diagnostics,
                own.result == DX9SPV_ERROR_INVALID_INPUT ? DX9SPV_ERROR_INVALID_ARGUMENT
                                                         : own.result,
                nowhere(), "cannot define '%.64s': %s", definition, own.first_error.message);
    }
    return true;
}

/* ---- The result ---- */

/* Writes a token so that the scanner, which would give the next character the place `next`, gives
 * it the token's own. Blanks do that for text as it was written, and a mark for the rest. */
static void write_pp_token(struct preprocessor *pp, struct pp_token token, struct place *next)
{
    struct buffer *text = &pp->memory->text;
    const struct place place = token.place;
    const bool is_apart =
        token.follows_blank || (text->size && token.length && is_word_character(*token.text) &&
                                is_word_character(*(char *)buffer_last(text, 1)));
    /* A step back wraps round, and so is too far. */
    const uint32_t lines = place.line - next->line;
    const uint32_t columns = place.column - (lines ? 1 : next->column);
    if (place.file == next->file && lines <= MAX_TOKEN_PADDING &&
        columns <= MAX_TOKEN_PADDING - lines && is_apart == (lines + columns > 0)) {
        char padding[MAX_TOKEN_PADDING];
        memset(padding, '\n', lines);
        memset(padding + lines, ' ', columns);
        pp_append(pp, text, padding, lines + columns);
    } else {
        pp_append(pp, text, lines || place.file != next->file ? "\n" : " ", is_apart);
        const struct place_mark mark = {text->size, place};
        pp_append(pp, &pp->memory->marks, &mark, sizeof(mark));
    }
    *next = place;
    for (uint32_t i = 0; i < token.length; i += character_size(token.text + i))
        next->column++;
    pp_append(pp, text, token.text, token.length);
}

bool preprocess(struct pp_memory *memory, const struct pp_input *input, struct scanner *scanner,
                struct diagnostics *diagnostics)
{
    arena_reset(&memory->arena);
    for_each_pp_buffer(memory, buffer_clear);
    struct preprocessor pp = {
        .memory = memory,
        .options = input->options,
        .diagnostics = diagnostics,
        .follows_line_markers = input->follows_line_markers,
        .spent_bytes = input->saved_size,
    };
    if (!define_from_options(&pp) || !pp_push_source(&pp, input->lexer, input->options->name))
        return false;
    struct place next = at_line(1, 1);
    struct pp_token token;
    do {
        token = pp_next(&pp);
        write_pp_token(&pp, token, &next);
    } while (token.kind != PP_END);
    const struct place_mark last = {SIZE_MAX, next};
    if (!pp_append(&pp, &memory->text, "", 1) ||
        !pp_append(&pp, &memory->marks, &last, sizeof(last)))
        return false;
    scanner_open(scanner, memory->text.data, memory->text.size - 1, memory->marks.data,
                 diagnostics);
    return true;
}
