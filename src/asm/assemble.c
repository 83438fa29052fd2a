#include "asm/preprocessor/preprocess.h"
#include "asm/statement.h"
#include "asm/surroundings.h"
#include "base/compiler.h"
#include "bytecode/reader.h"

struct assembler {
    dx9spv_assembly public; /* first, so that it leads to the rest */
    struct buffer source;   /* the caller's text, decoded */
    struct buffer tokens;
    struct buffer places; /* one for each token */
    struct pp_memory preprocessor;
};

static void destroy_assembler(struct assembler *assembler)
{
    const dx9spv_allocator *allocator = assembler->source.allocator;
    buffer_free(&assembler->source);
    buffer_free(&assembler->tokens);
    buffer_free(&assembler->places);
    pp_memory_free(&assembler->preprocessor);
    allocator->release(allocator->context, assembler);
}

static bool prepare_assembler(dx9spv_compiler *compiler)
{
    const dx9spv_allocator *allocator = &compiler->allocator;
    if (!compiler->assembler) {
        compiler->assembler = allocator->allocate(allocator->context, sizeof(struct assembler));
        if (!compiler->assembler)
            return false;
        compiler->destroy_assembler = destroy_assembler;
        *compiler->assembler = (struct assembler){
            .source.allocator = allocator,
            .tokens.allocator = allocator,
            .places.allocator = allocator,
            .preprocessor.arena.allocator = allocator,
        };
    }
    buffer_clear(&compiler->assembler->source);
    buffer_clear(&compiler->assembler->tokens);
    buffer_clear(&compiler->assembler->places);
    return true;
}

/* ---- The instructions ---- */

static bool append_statement(dx9spv_compiler *compiler, const struct statement *statement)
{
    struct assembler *assembler = compiler->assembler;
    const size_t count = statement->token_count;
    buffer_append(&assembler->tokens, statement->bytes, count * TOKEN_SIZE);
    buffer_append(&assembler->places, statement->places, count * sizeof(struct place));
    return (!assembler->tokens.failed && !assembler->places.failed) ||
           report_out_of_memory(&compiler->diagnostics);
}

static bool append_token(dx9spv_compiler *compiler, uint32_t token, struct place place)
{
    struct statement statement = {0};
    add_token(&statement, token, place);
    return append_statement(compiler, &statement);
}

static bool assemble_instructions(dx9spv_compiler *compiler, struct scanner *scanner,
                                  enum profile profile, struct place place)
{
    if (!append_token(compiler, profile_table[profile].version_token, place))
        return false;
    for (uint32_t count = 0; find_instruction(scanner); count++) {
        if (count == DX9SPV_MAX_INSTRUCTIONS)
            return report_too_many_instructions(scanner->diagnostics, scanner->place);
        struct statement statement;
        if (!parse_statement(scanner, profile, &statement) ||
            !append_statement(compiler, &statement))
            return false;
        place = statement.places[0];
    }
    return compiler->diagnostics.result == DX9SPV_OK && append_token(compiler, TOKEN_END, place);
}

static bool assemble_text(dx9spv_compiler *compiler, const void *text, size_t size,
                          const dx9spv_assemble_options *options)
{
    struct diagnostics *diagnostics = &compiler->diagnostics;
    if (size > DX9SPV_MAX_TEXT_SIZE)
        return report_failure(diagnostics, DX9SPV_ERROR_LIMIT, at_line(1, 1),
                              "the text is larger than the limit of %u bytes",
                              DX9SPV_MAX_TEXT_SIZE);
    if (!prepare_assembler(compiler))
        return report_out_of_memory(diagnostics);
    struct buffer *source = &compiler->assembler->source;
    append_saved_text(source, text, size);
    if (source->failed)
        return report_out_of_memory(diagnostics);
    struct pp_input input = {pp_open(source->data, source->size, NULL), size, .options = options};
    input.follows_line_markers = options->name && !is_compiler_listing(input.lexer);
    enter_c_header(&input.lexer);
    ((char *)source->data)[input.lexer.end - (const char *)source->data] = '\0';

    struct scanner scanner;
    enum profile profile;
    struct place place;
    if (preprocess(&compiler->assembler->preprocessor, &input, &scanner, diagnostics) &&
        parse_version(&scanner, &profile, &place))
        return assemble_instructions(compiler, &scanner, profile, place);
    if (diagnostics->result == DX9SPV_ERROR_INVALID_INPUT)
        explain_mistaken_text(input.lexer, diagnostics);
    return false;
}

/* ---- The calls ---- */

dx9spv_result dx9spv_assemble_with_options(dx9spv_compiler *compiler, const void *text, size_t size,
                                           const dx9spv_assemble_options *options,
                                           const dx9spv_assembly **assembly)
{
    if (assembly)
        *assembly = NULL;
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct diagnostics *diagnostics = &compiler->diagnostics;
    diagnostics_clear(diagnostics);
    dx9spv_assemble_options known = {0};
    if (!assembly || (!text && size)) {
        report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "the text or the place for the result is NULL");
    } else if (!copy_sized_struct(&known, sizeof(known), options, sizeof(known)) ||
               (known.define_count && !known.defines)) {
        report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "the options have an unknown size, or their defines are NULL");
    } else if (assemble_text(compiler, text, size, &known)) {
        struct assembler *assembler = compiler->assembler;
        assembler->public = (dx9spv_assembly){assembler->tokens.data, assembler->tokens.size};
        *assembly = &assembler->public;
    }
    return diagnostics->result;
}

dx9spv_result dx9spv_assemble(dx9spv_compiler *compiler, const void *text, size_t size,
                              const dx9spv_assembly **assembly)
{
    return dx9spv_assemble_with_options(compiler, text, size, NULL, assembly);
}

static struct place place_of_token(const dx9spv_assembly *assembly, size_t offset)
{
    if (!assembly)
        return at_line(1, 1);
    const struct place *places = ((const struct assembler *)assembly)->places.data;
    /* What has no place of its own is about the shader as a whole, so it gets the version's. */
    return places[offset < assembly->size ? offset / TOKEN_SIZE : 0];
}

void dx9spv_assembly_locate(const dx9spv_assembly *assembly, size_t offset, uint32_t *line,
                            uint32_t *column)
{
    const struct place place = place_of_token(assembly, offset);
    if (line)
        *line = place.line;
    if (column)
        *column = place.column;
}

const char *dx9spv_assembly_file(const dx9spv_assembly *assembly, size_t offset)
{
    return place_of_token(assembly, offset).file;
}
