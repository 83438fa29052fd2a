/* The lines that start with #. */
#include "asm/preprocessor/state.h"

#include "base/float_text.h"

enum pp_directive {
    /* The first six also count where text is skipped. */
    DIRECTIVE_IF,
    DIRECTIVE_IFDEF,
    DIRECTIVE_IFNDEF,
    DIRECTIVE_ELIF,
    DIRECTIVE_ELSE,
    DIRECTIVE_ENDIF,
    DIRECTIVE_DEFINE,
    DIRECTIVE_UNDEF,
    DIRECTIVE_INCLUDE,
    DIRECTIVE_PRAGMA,
    DIRECTIVE_ERROR,
    DIRECTIVE_LINE,
    DIRECTIVE_OTHER,
};

static const char directive_names[DIRECTIVE_OTHER][8] = {
    "if",     "ifdef", "ifndef",  "elif",   "else",  "endif",
    "define", "undef", "include", "pragma", "error", "line",
};

/* ---- Conditions ---- */

struct pp_condition {
    struct place place;
    bool is_taking;  /* the present group of lines */
    bool is_settled; /* no later group will be taken */
    bool has_else;
};

/* The innermost one of this file, or NULL. */
static struct pp_condition *open_condition(const struct preprocessor *pp)
{
    const struct buffer *conditions = &pp->memory->conditions;
    if (conditions->size == pp_current_source(pp)->outer_condition_size)
        return NULL;
    return buffer_last(conditions, sizeof(struct pp_condition));
}

static bool is_skipping_lines(const struct preprocessor *pp)
{
    const struct pp_condition *condition = open_condition(pp);
    return condition && !condition->is_taking;
}

static bool condition_holds(struct preprocessor *pp, enum pp_directive directive)
{
    if (directive == DIRECTIVE_IF || directive == DIRECTIVE_ELIF)
        return pp_evaluate_condition(pp);
    if (directive == DIRECTIVE_ELSE)
        return true;
    const struct pp_token name = pp_lex_source(pp);
    return pp_is_defined(pp, &name) == (directive == DIRECTIVE_IFDEF);
}

static void run_conditional(struct preprocessor *pp, enum pp_directive directive,
                            struct place place)
{
    struct buffer *conditions = &pp->memory->conditions;
    if (directive <= DIRECTIVE_IFNDEF) {
        const struct pp_condition opened = {place, .is_settled = is_skipping_lines(pp)};
        if (pp_may_nest(pp, place, conditions->size / sizeof(opened), "#if lines"))
            pp_append(pp, conditions, &opened, sizeof(opened));
    }
    struct pp_condition *condition = open_condition(pp);
    if (!condition) {
        pp_fail(pp, place, "this #%s has no #if", directive_names[directive]);
    } else if (directive == DIRECTIVE_ENDIF) {
        conditions->size -= sizeof(*condition);
    } else if (condition->has_else) {
        pp_fail(pp, place, "this #%s comes after the #else", directive_names[directive]);
    } else {
        condition->is_taking = !condition->is_settled && condition_holds(pp, directive);
        condition->is_settled |= condition->is_taking;
        condition->has_else = directive == DIRECTIVE_ELSE;
    }
}

/* ---- Files ---- */

bool pp_push_source(struct preprocessor *pp, struct pp_lexer lexer, const char *path)
{
    const struct pp_source source = {lexer, path, pp->memory->conditions.size};
    return pp_append(pp, &pp->memory->sources, &source, sizeof(source));
}

static struct pp_token path_token(const char *path, struct place place)
{
    return (struct pp_token){.text = path, .length = (uint32_t)strlen(path), .place = place};
}

static void finish_directive(struct preprocessor *pp)
{
    while (pp_lex_source(pp).kind != PP_END)
        continue;
    pp_current_source(pp)->lexer.is_in_directive = false;
}

/* A string, with its quotes or brackets. */
static struct pp_token read_include_name(struct preprocessor *pp)
{
    struct pp_token name;
    if (pp_lex_file_name(&pp_current_source(pp)->lexer, &name))
        return name;
    pp_queue_directive(pp);
    name = pp_next(pp);
    if (name.kind != PP_STRING)
        pp_fail_expected(pp, &name, "a file's name in quotes or <>");
    while (pp_next(pp).kind != PP_END)
        continue;
    return name;
}

static bool ask_for_include(struct preprocessor *pp, dx9spv_include *include, struct place place)
{
    const dx9spv_assemble_options *options = pp->options;
    const size_t depth = pp->memory->sources.size / sizeof(struct pp_source) - 1;
    if (!pp_may_nest(pp, place, depth, "included files"))
        return false;
    if (pp->include_count++ == DX9SPV_MAX_INCLUDES)
        return report_failure(pp->diagnostics, DX9SPV_ERROR_LIMIT, place,
                              "there are more includes than the limit of %u", DX9SPV_MAX_INCLUDES);
    dx9spv_result result = DX9SPV_ERROR_INVALID_INPUT;
    if (options->include)
        result = options->include(options->context, include);
    else
        include->error = "no files can be included here";
    if (result == DX9SPV_OK && !include->text && include->size)
        result = DX9SPV_ERROR_INVALID_ARGUMENT;
    return result == DX9SPV_OK ||
           report_failure(pp->diagnostics, result, place, "cannot include '%.150s'%s%s",
                          include->name, include->error ? ": " : "",
                          include->error ? include->error : "");
}

static void run_include(struct preprocessor *pp)
{
    const struct pp_token name = read_include_name(pp);
    finish_directive(pp);
    if (pp_failed(pp))
        return;
    dx9spv_include include = {
        .name = pp_keep(pp, name.text + 1, name.length - 2),
        .from = pp_current_source(pp)->path,
        .is_system = *name.text == '<',
    };
    if (!include.name || !ask_for_include(pp, &include, name.place))
        return;
    const struct pp_token found =
        path_token(include.path ? include.path : include.name, name.place);
    const struct pp_symbol *symbol = pp_find_symbol(pp, &found);
    /* The host has read even a file that is now skipped, so that one is paid for too. */
    if (!pp_spend(pp, name.place, 0, include.size) || (symbol && symbol->is_included_once))
        return;
    struct buffer *decoded = &pp->memory->included;
    buffer_clear(decoded);
    append_saved_text(decoded, include.text, include.size);
    if (decoded->failed)
        report_out_of_memory(pp->diagnostics);
    const char *path = pp_keep(pp, found.text, found.length);
    const char *text = pp_keep(pp, decoded->data, decoded->size);
    if (text)
        pp_push_source(pp, pp_open(text, decoded->size, path), path);
}

/* Any other pragma is for some other tool. */
static void run_pragma(struct preprocessor *pp)
{
    const struct pp_token word = pp_lex_source(pp);
    const char *path = pp_current_source(pp)->path;
    if (!pp_token_is(&word, "once") || !path)
        return;
    const struct pp_token name = path_token(path, word.place);
    struct pp_symbol *symbol =
        pp_spend(pp, word.place, 0, name.length) ? pp_add_symbol(pp, &name) : NULL;
    if (symbol)
        symbol->is_included_once = true;
}

/* ---- Line markers ---- */

/* Takes what follows the opening quote. cpp doubles each backslash, which fxc does not. */
static const char *marked_file_name(struct preprocessor *pp, const char *text)
{
    const size_t length = strcspn(text, "\"\n");
    char *name = pp_keep(pp, NULL, length);
    for (size_t from = 0, to = 0; name && from < length; from++) {
        from += text[from] == '\\' && text[from + 1] == '\\';
        name[to++] = text[from];
    }
    return name;
}

/* Reads a line's number and perhaps a file's name. One that makes no sense changes nothing. */
static void run_line_marker(struct preprocessor *pp)
{
    struct pp_lexer *lexer = &pp_current_source(pp)->lexer;
    const struct pp_token rest = pp_lex_rest_of_line(lexer);
    lexer->is_in_directive = false;
    const size_t digits = strspn(rest.text, "0123456789");
    const char *name = rest.text + digits + blank_span(rest.text + digits);
    int64_t line = 0;
    if (!pp->follows_line_markers || lexer->at == lexer->end ||
        !integer_from_text(rest.text, digits, &line) || line > INT32_MAX ||
        !pp_spend(pp, rest.place, 1, 0))
        return;
    lexer->at++;
    lexer->is_at_line_start = true;
    lexer->place = in_file(*name == '"' ? marked_file_name(pp, name + 1) : rest.place.file,
                           line ? (uint32_t)line : 1, 1);
}

/* ---- Directives ---- */

static void run_undef(struct preprocessor *pp)
{
    const struct pp_token name = pp_lex_source(pp);
    if (pp_is_defined(pp, &name))
        pp_find_symbol(pp, &name)->macro.is_defined = false;
}

static void run_error(struct preprocessor *pp, struct place place)
{
    const struct pp_token rest = pp_lex_rest_of_line(&pp_current_source(pp)->lexer);
    pp_fail(pp, place, "#error%s%.*s", rest.length ? " " : "", (int)rest.length, rest.text);
}

/* Reads what follows a # at `place`. Returns false, with nothing read, if that is no directive. */
static bool run_directive(struct preprocessor *pp, struct place place)
{
    struct pp_lexer *lexer = &pp_current_source(pp)->lexer;
    struct pp_lexer ahead = *lexer;
    ahead.is_in_directive = true;
    const struct pp_token name = pp_lex(&ahead);
    enum pp_directive directive = DIRECTIVE_IF;
    while (directive < DIRECTIVE_OTHER && !pp_token_is(&name, directive_names[directive]))
        directive++;
    if (directive > DIRECTIVE_ENDIF && directive != DIRECTIVE_DEFINE && is_skipping_lines(pp))
        return false;
    if (name.kind == PP_NUMBER) {
        run_line_marker(pp);
        return true;
    }
    if (directive == DIRECTIVE_OTHER)
        return name.kind == PP_END;
    *lexer = ahead;
    switch (directive) {
    case DIRECTIVE_LINE:
        run_line_marker(pp);
        return true;
    case DIRECTIVE_INCLUDE:
        run_include(pp);
        return true;
    case DIRECTIVE_DEFINE:
        /* A skipped one is still read to its end, which a comment's backslash may put off. */
        if (!is_skipping_lines(pp))
            pp_define(pp);
        break;
    case DIRECTIVE_UNDEF:
        run_undef(pp);
        break;
    case DIRECTIVE_PRAGMA:
        run_pragma(pp);
        break;
    case DIRECTIVE_ERROR:
        run_error(pp, place);
        break;
    default:
        run_conditional(pp, directive, place);
    }
    finish_directive(pp);
    return true;
}

struct pp_token pp_next_in_file(struct preprocessor *pp)
{
    struct buffer *sources = &pp->memory->sources;
    for (;;) {
        const struct pp_token token = pp_lex_source(pp);
        if (token.kind == PP_END) {
            const struct pp_condition *condition = open_condition(pp);
            if (condition)
                pp_fail(pp, condition->place, "this #if has no #endif");
            if (pp_failed(pp) || sources->size == sizeof(struct pp_source))
                return token;
            sources->size -= sizeof(struct pp_source);
        } else if (token.starts_line && pp_token_is(&token, "#") &&
                   run_directive(pp, token.place)) {
            continue;
        } else if (!is_skipping_lines(pp)) {
            return token;
        }
    }
}
