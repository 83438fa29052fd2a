/* Macros, by C's rules. An expansion is pushed on the pending tokens, above a PP_MACRO_END, and so
 * is read again. */
#include "asm/preprocessor/state.h"

/* ---- Definitions ---- */

/* Reads what follows the opening parenthesis, and returns how many there are. */
static uint32_t define_parameters(struct preprocessor *pp)
{
    struct pp_token token = pp_lex_source(pp);
    if (pp_token_is(&token, ")"))
        return 0;
    for (uint32_t count = 0;; token = pp_lex_source(pp)) {
        struct pp_symbol *symbol = token.kind == PP_WORD ? pp_add_symbol(pp, &token) : NULL;
        if (!symbol || symbol->parameter_of == pp->definition_count)
            return pp_fail_expected(pp, &token, "the name of a new parameter");
        symbol->parameter_of = pp->definition_count;
        symbol->parameter = count++;
        token = pp_lex_source(pp);
        if (pp_token_is(&token, ")"))
            return count;
        if (!pp_token_is(&token, ","))
            return pp_fail_expected(pp, &token, "',' or ')'");
    }
}

/* `token` is the first. */
static void define_body(struct preprocessor *pp, struct pp_token token)
{
    bool has_operand = false;
    struct pp_token last = token;
    for (; token.kind != PP_END; last = token, token = pp_lex_source(pp)) {
        if (pp_token_is(&token, "##") && !has_operand)
            break;
        has_operand = !pp_token_is(&token, "##");
        const struct pp_symbol *symbol = token.kind == PP_WORD ? pp_find_symbol(pp, &token) : NULL;
        if (symbol && symbol->parameter_of == pp->definition_count) {
            token.kind = PP_PARAMETER;
            token.parameter = symbol->parameter;
            token.length = 0;
        }
        pp_add_token(pp, &pp->memory->bodies, token);
    }
    if (pp_token_is(&last, "##"))
        pp_fail(pp, last.place, "## needs something on each side");
}

void pp_define(struct preprocessor *pp)
{
    const struct pp_token name = pp_lex_source(pp);
    struct pp_symbol *symbol = name.kind == PP_WORD ? pp_add_symbol(pp, &name) : NULL;
    if (!symbol) {
        pp_fail_expected(pp, &name, "the name of a macro");
        return;
    }
    pp->definition_count++;
    struct pp_macro macro = {.first = pp_token_count(&pp->memory->bodies), .is_defined = true};
    struct pp_token token = pp_lex_source(pp);
    macro.is_function = pp_token_is(&token, "(") && !token.follows_blank;
    if (macro.is_function) {
        macro.parameter_count = define_parameters(pp);
        token = pp_lex_source(pp);
    }
    define_body(pp, token);
    macro.count = pp_token_count(&pp->memory->bodies) - macro.first;
    symbol->macro = macro;
}

/* ---- Pending tokens ---- */

/* Indices in `scratch`. */
struct pp_range {
    uint32_t first;
    uint32_t end;
};

static uint32_t scratch_end(const struct preprocessor *pp)
{
    return pp_token_count(&pp->memory->scratch);
}

static struct pp_token *scratch_token(const struct preprocessor *pp, uint32_t index)
{
    return pp_token_at(&pp->memory->scratch, index);
}

static void cut_scratch(const struct preprocessor *pp, uint32_t end)
{
    pp->memory->scratch.size = end * sizeof(struct pp_token);
}

static void add_to_scratch(struct preprocessor *pp, struct pp_token token)
{
    pp_add_token(pp, &pp->memory->scratch, token);
}

/* The range, then `last`, will be read next. They were paid for on their way into `scratch`. */
static void queue_tokens(struct preprocessor *pp, struct pp_range range, struct pp_token last)
{
    pp_append(pp, &pp->memory->pending, &last, sizeof(last));
    for (uint32_t i = range.end; i > range.first; i--)
        pp_append(pp, &pp->memory->pending, scratch_token(pp, i - 1), sizeof(last));
}

void pp_queue_directive(struct preprocessor *pp)
{
    const uint32_t first = scratch_end(pp);
    struct pp_token token;
    while ((token = pp_lex_source(pp)).kind != PP_END)
        add_to_scratch(pp, token);
    queue_tokens(pp, (struct pp_range){first, scratch_end(pp)}, token);
    cut_scratch(pp, first);
}

struct pp_token pp_next_unexpanded(struct preprocessor *pp)
{
    struct buffer *pending = &pp->memory->pending;
    while (pending->size && !pp_failed(pp)) {
        struct pp_token token = *pp_token_at(pending, pp_token_count(pending) - 1);
        pending->size -= sizeof(token);
        if (token.kind != PP_MACRO_END) {
            const struct pp_symbol *symbol =
                token.kind == PP_WORD ? pp_find_symbol(pp, &token) : NULL;
            token.is_final |= symbol && symbol->is_expanding;
            return token;
        }
        token.macro->is_expanding = false;
        pp->macro_depth--;
    }
    return pp_failed(pp) ? (struct pp_token){.kind = PP_END} : pp_next_in_file(pp);
}

/* ---- Arguments ---- */

struct macro_call {
    struct pp_token name;
    struct pp_macro macro; /* a copy, as a directive among the arguments may change it */
    size_t first_bound;    /* in `arguments` */
};

static void add_argument_bound(struct preprocessor *pp)
{
    const uint32_t bound = scratch_end(pp);
    pp_spend(pp, pp_current_source(pp)->lexer.place, 1, 0);
    pp_append(pp, &pp->memory->arguments, &bound, sizeof(bound));
}

static struct pp_range call_argument(const struct preprocessor *pp, const struct macro_call *call,
                                     uint32_t index)
{
    const uint32_t *bounds = (const uint32_t *)pp->memory->arguments.data + call->first_bound;
    return (struct pp_range){bounds[index], bounds[index + 1]};
}

/* Reads what follows the opening parenthesis into `scratch`. */
static bool collect_arguments(struct preprocessor *pp, const struct macro_call *call)
{
    const struct pp_token *name = &call->name;
    const uint32_t first = scratch_end(pp);
    uint32_t count = 0;
    add_argument_bound(pp);
    for (uint32_t depth = 1; depth;) {
        const struct pp_token token = pp_next_unexpanded(pp);
        if (token.kind == PP_END)
            return pp_fail(pp, name->place, "the arguments of %.*s have no ')'", pp_shown(name),
                           name->text);
        depth = depth + pp_token_is(&token, "(") - pp_token_is(&token, ")");
        if (depth > 1 || (depth == 1 && !pp_token_is(&token, ","))) {
            add_to_scratch(pp, token);
        } else {
            add_argument_bound(pp);
            count++;
        }
    }
    const uint32_t wanted = call->macro.parameter_count;
    if (count == wanted || (count == 1 && !wanted && scratch_end(pp) == first))
        return !pp_failed(pp);
    return pp_fail(pp, name->place, "%.*s takes %u argument%s, not %u", pp_shown(name), name->text,
                   wanted, wanted == 1 ? "" : "s", count);
}

static void copy_argument(struct preprocessor *pp, struct pp_range argument)
{
    for (uint32_t i = argument.first; i < argument.end; i++)
        add_to_scratch(pp, *scratch_token(pp, i));
}

/* An argument is expanded alone, as if nothing followed it. */
static void expand_argument(struct preprocessor *pp, struct pp_range argument)
{
    /* It is copied first to pay for each reading, as it may expand to nothing. */
    const uint32_t first = scratch_end(pp);
    copy_argument(pp, argument);
    queue_tokens(pp, (struct pp_range){first, scratch_end(pp)}, (struct pp_token){.kind = PP_END});
    cut_scratch(pp, first);
    for (struct pp_token token; (token = pp_next(pp)).kind != PP_END;)
        add_to_scratch(pp, token);
}

/* ---- The operators # and ## ---- */

static void quote_argument(struct preprocessor *pp, struct pp_range argument, struct place place)
{
    size_t room = strlen("\"\"");
    for (uint32_t i = argument.first; i < argument.end; i++)
        room += 1 + scratch_token(pp, i)->length;
    char *text = pp_spend(pp, place, 0, room) ? pp_keep(pp, NULL, room) : NULL;
    if (!text)
        return;
    uint32_t length = 0;
    text[length++] = '"';
    for (uint32_t i = argument.first; i < argument.end; i++) {
        const struct pp_token *token = scratch_token(pp, i);
        if (token->follows_blank && i != argument.first)
            text[length++] = ' ';
        memcpy(text + length, token->text, token->length);
        length += token->length;
    }
    text[length++] = '"';
    add_to_scratch(
        pp, (struct pp_token){.text = text, .length = length, .kind = PP_STRING, .place = place});
}

/* Joins the token at `index` to the one before it. Two that make no one token, as in r0.##lane,
 * stay side by side. */
static void paste_tokens(struct preprocessor *pp, uint32_t index)
{
    struct pp_token *left = scratch_token(pp, index - 1);
    struct pp_token *right = left + 1;
    const uint32_t length = left->length + right->length;
    char *text = pp_spend(pp, left->place, 0, length) ? pp_keep(pp, NULL, length) : NULL;
    if (!text)
        return;
    memcpy(text, left->text, left->length);
    memcpy(text + left->length, right->text, right->length);
    struct pp_lexer lexer = pp_open(text, length, NULL);
    struct pp_token joined = pp_lex(&lexer);
    right->follows_blank = false;
    if (joined.length != length || joined.kind == PP_UNCLOSED_COMMENT)
        return;
    joined.follows_blank = left->follows_blank;
    joined.place = left->place;
    *left = joined;
    memmove(right, right + 1, (scratch_end(pp) - index - 1) * sizeof(*right));
    cut_scratch(pp, scratch_end(pp) - 1);
}

/* ---- Expansion ---- */

/* PP_END past the last one. The body's own tokens get the place of the call. */
static struct pp_token body_token(const struct preprocessor *pp, const struct macro_call *call,
                                  uint32_t index)
{
    struct pp_token token = {.kind = PP_END};
    if (index < call->macro.count)
        token = *pp_token_at(&pp->memory->bodies, call->macro.first + index);
    token.place = call->name.place;
    return token;
}

/* Adds the body to `scratch`, with the arguments in it. */
static void substitute_arguments(struct preprocessor *pp, const struct macro_call *call)
{
    bool is_pasting = false;
    bool has_left_side = false;
    for (uint32_t i = 0; i < call->macro.count && !pp_failed(pp); i++) {
        const struct pp_token token = body_token(pp, call, i);
        const struct pp_token next = body_token(pp, call, i + 1);
        const uint32_t first = scratch_end(pp);
        if (pp_token_is(&token, "##")) {
            is_pasting = true;
            continue;
        }
        if (pp_token_is(&token, "#") && next.kind == PP_PARAMETER) {
            quote_argument(pp, call_argument(pp, call, next.parameter), token.place);
            i++;
        } else if (token.kind != PP_PARAMETER) {
            add_to_scratch(pp, token);
        } else if (is_pasting || pp_token_is(&next, "##")) {
            copy_argument(pp, call_argument(pp, call, token.parameter));
        } else {
            expand_argument(pp, call_argument(pp, call, token.parameter));
        }
        const bool is_empty = scratch_end(pp) == first;
        const bool joins = is_pasting && has_left_side;
        if (is_empty)
            pp_spend(pp, token.place, 1, 0);
        else if (joins)
            paste_tokens(pp, first);
        else
            scratch_token(pp, first)->follows_blank = token.follows_blank;
        has_left_side = joins || !is_empty;
        is_pasting = false;
    }
}

/* Returns false if the name stays, as that of a function-like macro does without arguments. */
static bool expand_macro(struct preprocessor *pp, struct pp_symbol *symbol, struct pp_token name)
{
    struct buffer *arguments = &pp->memory->arguments;
    const struct macro_call call = {name, symbol->macro, arguments->size / sizeof(uint32_t)};
    if (call.macro.is_function) {
        const struct pp_token next = pp_next_unexpanded(pp);
        if (!pp_token_is(&next, "(")) {
            queue_tokens(pp, (struct pp_range){0, 0}, next);
            return false;
        }
    }
    const uint32_t start = scratch_end(pp);
    if ((call.macro.is_function && !collect_arguments(pp, &call)) ||
        !pp_may_nest(pp, name.place, pp->macro_depth++, "macros"))
        return true;
    const uint32_t first = scratch_end(pp);
    substitute_arguments(pp, &call);
    if (scratch_end(pp) > first)
        scratch_token(pp, first)->follows_blank = name.follows_blank;
    symbol->is_expanding = true;
    queue_tokens(pp, (struct pp_range){first, scratch_end(pp)},
                 (struct pp_token){.macro = symbol, .kind = PP_MACRO_END});
    cut_scratch(pp, start);
    arguments->size = call.first_bound * sizeof(uint32_t);
    return true;
}

struct pp_token pp_next(struct preprocessor *pp)
{
    for (;;) {
        const struct pp_token token = pp_next_unexpanded(pp);
        struct pp_symbol *symbol =
            token.kind == PP_WORD && !token.is_final ? pp_find_symbol(pp, &token) : NULL;
        if (!symbol || !symbol->macro.is_defined || !expand_macro(pp, symbol, token))
            return token;
    }
}
