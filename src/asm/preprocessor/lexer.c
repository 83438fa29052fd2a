#include "asm/preprocessor/lexer.h"

#include "base/text.h"

struct pp_lexer pp_open(const char *text, size_t size, const char *file)
{
    return (struct pp_lexer){text, text + size, in_file(file, 1, 1), .is_at_line_start = true};
}

static void lexer_move_to(struct pp_lexer *lexer, const char *end)
{
    for (; lexer->at < end; lexer->at += character_size(lexer->at))
        step_place(&lexer->place, *lexer->at);
}

/* The first `character` from `text` on, or the end. */
static const char *lexer_find(const struct pp_lexer *lexer, const char *text, char character)
{
    const char *found = memchr(text, character, (size_t)(lexer->end - text));
    return found ? found : lexer->end;
}

/* ---- Blanks and comments ---- */

/* The size of a backslash that ends its line, with the line's end, or 0. */
static size_t continuation_size(const char *text)
{
    const size_t size = *text == '\\' ? 1 + blank_span(text + 1) : 0;
    return size && text[size] == '\n' ? size + 1 : 0;
}

/* Only in a directive does a backslash continue a comment, and not after a byte with which it may
 * be one character of Shift JIS. */
static const char *line_comment_end(const struct pp_lexer *lexer)
{
    if (!lexer->is_in_directive)
        return lexer_find(lexer, lexer->at, '\n');
    const char *end = lexer->at + 1;
    while (end < lexer->end && *end != '\n') {
        const size_t size = (unsigned char)end[-1] < 0x80 ? continuation_size(end) : 0;
        end += size ? size : 1;
    }
    return end;
}

/* NULL if it has none. */
static const char *block_comment_end(const struct pp_lexer *lexer)
{
    for (const char *star = lexer->at + 2; star < lexer->end; star++)
        if (star[0] == '*' && star[1] == '/')
            return star + 2;
    return NULL;
}

/* Where the blanks or the one comment at the lexer end. NULL for a comment that does not. */
static const char *gap_end(const struct pp_lexer *lexer)
{
    const char *text = lexer->at;
    if (text == lexer->end)
        return text;
    if (*text == '\n')
        return text + !lexer->is_in_directive;
    if (*text == ';' || (text[0] == '/' && text[1] == '/'))
        return line_comment_end(lexer);
    if (text[0] == '/' && text[1] == '*')
        return block_comment_end(lexer);
    return text + (*text == '\\' ? continuation_size(text) : blank_span(text));
}

/* ---- Tokens ---- */

static const char *word_end(const char *text)
{
    while (is_word_character(*text))
        text++;
    return text;
}

/* As in C, a number runs on over letters and points. It also holds the # of 1.#INF. */
static const char *number_end(const char *text)
{
    for (text = word_end(text); *text == '.';)
        text = word_end(text + 1 + (text[1] == '#' && text[2] != '#'));
    return text;
}

/* The end of a name in quotes or brackets, which is on the same line; or NULL. */
static const char *quotation_end(const char *text)
{
    const char closing = *text == '<' ? '>' : '"';
    for (text++; *text && *text != '\n'; text++)
        if (*text == closing)
            return text + 1;
    return NULL;
}

static const char *operator_end(const char *text)
{
    static const char pairs[][3] = {"##", "&&", "||", "==", "!=", "<=", ">=", "<<", ">>"};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (text[0] == pairs[i][0] && text[1] == pairs[i][1])
            return text + 2;
    return text + character_size(text);
}

/* Passes what stands before the next token. The result has no length yet. */
static struct pp_token begin_token(struct pp_lexer *lexer)
{
    const char *start = lexer->at;
    const char *end;
    while ((end = gap_end(lexer)) && end != lexer->at) {
        lexer->is_at_line_start |= *lexer->at == '\n';
        lexer_move_to(lexer, end);
    }
    return (struct pp_token){
        .text = lexer->at,
        .kind = end ? PP_END : PP_UNCLOSED_COMMENT,
        .follows_blank = lexer->at != start || lexer->is_at_line_start,
        .starts_line = lexer->is_at_line_start,
        .place = lexer->place,
    };
}

static struct pp_token end_token(struct pp_lexer *lexer, struct pp_token token, enum pp_kind kind,
                                 const char *end)
{
    token.kind = (uint8_t)kind;
    token.length = (uint32_t)(end - token.text);
    lexer_move_to(lexer, end);
    lexer->is_at_line_start = false;
    return token;
}

struct pp_token pp_lex(struct pp_lexer *lexer)
{
    const struct pp_token token = begin_token(lexer);
    const char *text = token.text;
    if (token.kind == PP_UNCLOSED_COMMENT)
        return end_token(lexer, token, PP_UNCLOSED_COMMENT, lexer->end);
    if (text == lexer->end || *text == '\n')
        return token;
    if (is_digit(*text))
        return end_token(lexer, token, PP_NUMBER, number_end(text));
    if (is_word_character(*text))
        return end_token(lexer, token, PP_WORD, word_end(text));
    const char *end = *text == '"' ? quotation_end(text) : NULL;
    return end_token(lexer, token, end ? PP_STRING : PP_OTHER, end ? end : operator_end(text));
}

struct pp_token pp_lex_rest_of_line(struct pp_lexer *lexer)
{
    lexer_move_to(lexer, lexer->at + blank_span(lexer->at));
    const struct pp_token rest = {.text = lexer->at, .place = lexer->place};
    return end_token(lexer, rest, PP_OTHER, lexer_find(lexer, lexer->at, '\n'));
}

bool pp_lex_file_name(struct pp_lexer *lexer, struct pp_token *name)
{
    *name = begin_token(lexer);
    const char *end = *name->text == '"' || *name->text == '<' ? quotation_end(name->text) : NULL;
    if (end)
        *name = end_token(lexer, *name, PP_STRING, end);
    return end != NULL;
}

bool pp_token_is(const struct pp_token *token, const char *text)
{
    if (token->length != strlen(text))
        return false;
    for (uint32_t i = 0; i < token->length; i++)
        if (to_lower_case(token->text[i]) != text[i])
            return false;
    return true;
}
