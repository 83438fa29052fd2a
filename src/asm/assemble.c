/* A text as a whole: what surrounds the instructions, and what it may be instead of assembly. */
#include "asm/statement.h"
#include "base/compiler.h"
#include "bytecode/reader.h"

struct assembly {
    dx9spv_assembly public;
    const struct text_place *places; /* one for each token */
};

/* ---- What fxc adds to a listing ---- */

static bool accept_word(struct scanner *scanner, const char *text)
{
    struct scanner ahead = *scanner;
    struct word word;
    if (!take_word(&ahead, &word) || !word_is(&word, text))
        return false;
    *scanner = ahead;
    return true;
}

static bool accept_directive(struct scanner *scanner, const char *name)
{
    struct scanner ahead = *scanner;
    if (!accept_character(&ahead, '#') || !accept_word(&ahead, name))
        return false;
    *scanner = ahead;
    return true;
}

/* A header from /Fh holds the listing between #if 0 and #endif, before an array of the bytes. */
static void enter_c_header(struct scanner *scanner)
{
    struct scanner listing = *scanner;
    if (!accept_directive(&listing, "if") || !accept_word(&listing, "0"))
        return;
    for (struct scanner line = listing; line.character >= 0; skip_line(&line)) {
        struct scanner after = line;
        if (!accept_directive(&after, "endif"))
            continue;
        if (listing.character != '#' &&
            (accept_word(&after, "const") || accept_word(&after, "static"))) {
            *scanner = listing;
            scanner->end = line.at;
        }
        return;
    }
}

/* /Zi points into the HLSL source with #line. Our places stay those of the listing. */
static void skip_line_directives(struct scanner *scanner)
{
    for (struct scanner ahead = *scanner; accept_directive(&ahead, "line"); ahead = *scanner)
        skip_line(scanner);
}

/* /Ni and /No put an instruction's number and offset before it, and a colon. */
static void skip_margin(struct scanner *scanner)
{
    if (!is_digit(scanner->character))
        return;
    struct scanner ahead = *scanner;
    struct word word;
    while (is_digit(ahead.character))
        take_word(&ahead, &word);
    if (accept_character(&ahead, ':'))
        *scanner = ahead;
}

/* ---- The version ---- */

/* Takes a word, and gives the profile that it names or PROFILE_COUNT. */
static enum profile take_version(struct scanner *scanner, struct word *word)
{
    take_dotted_word(scanner, word);
    char name[sizeof(profile_table[0].name)] = "";
    if (strlen(word->text) >= sizeof(name))
        return PROFILE_COUNT;
    for (size_t i = 0; word->text[i]; i++)
        name[i] = (char)(word->text[i] == '.' ? '_' : word->text[i]);
    /* The compiler's targets 2_a and 2_b are both encoded as 2_x. */
    if (strcmp(name + 1, "s_2_a") == 0 || strcmp(name, "ps_2_b") == 0)
        name[strlen("ps_2_")] = 'x';
    enum profile profile = VS_1_0;
    while (profile < PROFILE_COUNT && strcmp(profile_table[profile].name, name) != 0)
        profile++;
    return profile;
}

static bool is_hlsl_word(const struct word *word)
{
    static const char words[][10] = {"float2",  "float3",  "float4",   "float4x4",
                                     "half3",   "half4",   "tex2d",    "technique",
                                     "cbuffer", "sampler", "float3x3", "struct"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (word_is(word, words[i]))
            return true;
    return false;
}

/* What a text without a version is instead of assembly, or NULL. */
static const char *mistaken_language(struct scanner scanner)
{
    struct word word;
    while (scanner.character >= 0) {
        if (scanner.character == '\x1b')
            return "text with a terminal's escape codes; save it without them";
        if (scanner.character < ' ')
            return "binary data, not assembly text";
        if (!take_word(&scanner, &word))
            skip_character(&scanner);
        else if (is_hlsl_word(&word))
            return "HLSL source, not assembly; compile it with fxc first";
    }
    return NULL;
}

static bool report_no_version(const struct scanner *start, const struct word *word)
{
    struct diagnostics *diagnostics = start->diagnostics;
    const struct place place = in_text(word->place);
    const char *stage = word->text + (word->text[0] == 'x'); /* as in the Xbox's xvs.1.1 */
    if (strlen(stage) > 3 && stage[1] == 's' && strchr("_.", stage[2]) && is_digit(stage[3]))
        return report_error(diagnostics, place, "%s is no Direct3D 9 profile%s", word->text,
                            stage[3] >= '4' ? "; it is for Direct3D 10 or later" : "");
    const char *language = mistaken_language(*start);
    if (language)
        return report_error(diagnostics, place, "this is %s", language);
    return report_expected(start, "a version such as vs_1_1 or ps_3_0");
}

static bool parse_version(struct scanner *scanner, enum profile *profile, struct text_place *place)
{
    enter_c_header(scanner);
    skip_line_directives(scanner);
    const struct scanner start = *scanner;
    struct word first;
    *profile = take_version(scanner, &first);
    *place = first.place;
    /* fxc prints its banner and any preshader before the shader. */
    const bool has_preamble = word_is(&first, "microsoft") || word_is(&first, "preshader");
    while (has_preamble && *profile == PROFILE_COUNT && scanner->character >= 0) {
        struct word word;
        if (scanner->place.line == place->line)
            skip_line(scanner);
        *profile = take_version(scanner, &word);
        *place = word.place;
    }
    return *profile != PROFILE_COUNT || report_no_version(&start, &first);
}

/* ---- The instructions ---- */

/* Whether all that is left is nothing, "end", or the line with which fxc signs off. */
static bool is_at_end(struct scanner scanner)
{
    struct word word;
    if (scanner.character == 'e' || scanner.character == 'c') {
        take_word(&scanner, &word);
        if (word_is(&word, "compilation") && scanner.place.line == word.place.line)
            skip_line(&scanner);
        else if (!word_is(&word, "end"))
            return false;
    }
    return scanner.character == END_OF_TEXT;
}

static bool append_statement(dx9spv_compiler *compiler, const struct statement *statement)
{
    const size_t count = statement->token_count;
    buffer_append(&compiler->assembly_tokens, statement->bytes, count * TOKEN_SIZE);
    buffer_append(&compiler->assembly_places, statement->places, count * sizeof(struct text_place));
    return (!compiler->assembly_tokens.failed && !compiler->assembly_places.failed) ||
           report_out_of_memory(&compiler->diagnostics);
}

static bool append_token(dx9spv_compiler *compiler, uint32_t token, struct text_place place)
{
    struct statement statement = {0};
    add_token(&statement, token, place);
    return append_statement(compiler, &statement);
}

static bool assemble_text(dx9spv_compiler *compiler, struct scanner *scanner)
{
    enum profile profile;
    struct text_place place;
    if (!parse_version(scanner, &profile, &place) ||
        !append_token(compiler, profile_table[profile].version_token, place))
        return false;
    for (uint32_t count = 0;; count++) {
        skip_line_directives(scanner);
        if (is_at_end(*scanner))
            return append_token(compiler, TOKEN_END, place);
        if (count == DX9SPV_MAX_INSTRUCTIONS)
            return report_too_many_instructions(scanner->diagnostics, in_text(scanner->place));
        skip_margin(scanner);
        struct statement statement;
        if (!parse_statement(scanner, profile, &statement) ||
            !append_statement(compiler, &statement))
            return false;
        place = statement.places[0];
    }
}

static bool assemble(dx9spv_compiler *compiler, const void *text, size_t size,
                     const dx9spv_assembly **result)
{
    struct diagnostics *diagnostics = &compiler->diagnostics;
    if (!result || (!text && size))
        return report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                              "the text or the place for the result is NULL");
    if (size > DX9SPV_MAX_TEXT_SIZE)
        return report_failure(diagnostics, DX9SPV_ERROR_LIMIT, at_line(1, 1),
                              "the text is larger than the limit of %u bytes",
                              DX9SPV_MAX_TEXT_SIZE);
    arena_reset(&compiler->assembly);
    buffer_clear(&compiler->assembly_tokens);
    buffer_clear(&compiler->assembly_places);
    struct buffer *source = &compiler->assembly_source;
    buffer_clear(source);
    append_saved_text(source, text, size);
    if (source->failed)
        return report_out_of_memory(diagnostics);
    struct scanner scanner;
    scanner_open(&scanner, source->data, source->size, diagnostics);
    if (!assemble_text(compiler, &scanner))
        return false;
    struct assembly *assembly = arena_allocate(&compiler->assembly, 1, sizeof(*assembly));
    if (!assembly)
        return report_out_of_memory(diagnostics);
    assembly->public.bytecode = compiler->assembly_tokens.data;
    assembly->public.size = compiler->assembly_tokens.size;
    assembly->places = compiler->assembly_places.data;
    *result = &assembly->public;
    return true;
}

dx9spv_result dx9spv_assemble(dx9spv_compiler *compiler, const void *text, size_t size,
                              const dx9spv_assembly **assembly)
{
    if (assembly)
        *assembly = NULL;
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    diagnostics_clear(&compiler->diagnostics);
    assemble(compiler, text, size, assembly);
    return compiler->diagnostics.result;
}

void dx9spv_assembly_locate(const dx9spv_assembly *assembly, size_t offset, uint32_t *line,
                            uint32_t *column)
{
    struct text_place place = {1, 1};
    if (assembly) {
        /* What has no place of its own is about the shader as a whole, so it gets the version's. */
        const size_t index = offset < assembly->size ? offset / TOKEN_SIZE : 0;
        place = ((const struct assembly *)assembly)->places[index];
    }
    if (line)
        *line = place.line;
    if (column)
        *column = place.column;
}
