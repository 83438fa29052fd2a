/* The input is assembly text. It must get one located error, or give bytecode that survives the
 * round trip, that the checker can judge, and that translates to valid SPIR-V or is refused. */
#include "fuzzer.h"
#include "support/random.h"
#include "support/validate.h"

#include <dx9spv/dx9spv.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void require_printable(const char *message)
{
    require(*message);
    for (; *message; message++)
        require(*message >= ' ' && *message <= '~');
}

static bool blames_input(dx9spv_result result)
{
    return result == DX9SPV_ERROR_INVALID_INPUT || result == DX9SPV_ERROR_LIMIT;
}

static void require_error_in_text(const dx9spv_compiler *compiler, size_t size)
{
    const dx9spv_diagnostic *error = dx9spv_compiler_diagnostic(compiler, 0);
    require(error && !dx9spv_compiler_diagnostic(compiler, 1));
    require(error->line >= 1 && error->column >= 1 && error->line + error->column <= size + 2);
    require_printable(error->message);
}

static void require_round_trip(dx9spv_compiler *compiler, const dx9spv_assembly *assembly)
{
    const char *text;
    const dx9spv_assembly *again;
    require(dx9spv_disassemble(compiler, assembly->bytecode, assembly->size, &text) == DX9SPV_OK);
    require(dx9spv_assemble(compiler, text, strlen(text), &again) == DX9SPV_OK);
    require(again->size == assembly->size &&
            memcmp(again->bytecode, assembly->bytecode, again->size) == 0);
}

/* Returns whether the shader passes. */
static bool require_verdict(dx9spv_compiler *compiler, const dx9spv_assembly *assembly)
{
    const dx9spv_result result = dx9spv_check(compiler, assembly->bytecode, assembly->size);
    bool has_error = false;
    const dx9spv_diagnostic *diagnostic;
    for (uint32_t i = 0; (diagnostic = dx9spv_compiler_diagnostic(compiler, i)); i++) {
        require(diagnostic->offset < assembly->size);
        require_printable(diagnostic->message);
        has_error |= diagnostic->severity == DX9SPV_SEVERITY_ERROR;
    }
    require(has_error ? blames_input(result) : result == DX9SPV_OK);
    return !has_error;
}

static void require_translation(dx9spv_compiler *compiler, const dx9spv_assembly *assembly,
                                bool keeps_the_rules)
{
    const dx9spv_options options = {
        .size = sizeof(options),
        .float_mode = assembly->size % 8 ? DX9SPV_FLOAT_STRICT : DX9SPV_FLOAT_FAST,
        .flags = DX9SPV_OPTION_VERIFY | DX9SPV_OPTION_SOFTWARE_CONSTANTS,
    };
    const dx9spv_module *module;
    const dx9spv_result result =
        dx9spv_compile(compiler, assembly->bytecode, assembly->size, &options, &module);
    if (result == DX9SPV_OK) {
        require(spirv_is_valid(module->words, module->word_count));
        return;
    }
    /* The translator is the more lenient of the two. */
    require(keeps_the_rules ? result == DX9SPV_ERROR_LIMIT : blames_input(result));
    require_printable(dx9spv_compiler_error(compiler));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    /* The second compiler works on what the first one owns. */
    dx9spv_compiler *assembler = dx9spv_compiler_create(NULL);
    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    const dx9spv_assembly *assembly;
    const dx9spv_result result = dx9spv_assemble(assembler, data, size, &assembly);
    if (result == DX9SPV_OK) {
        require_round_trip(compiler, assembly);
        require_translation(compiler, assembly, require_verdict(compiler, assembly));
    } else {
        require(blames_input(result) && !assembly);
        require_error_in_text(assembler, size);
    }
    dx9spv_compiler_destroy(compiler);
    dx9spv_compiler_destroy(assembler);
    return 0;
}

/* The first start of a line at or after `offset`, or `size`. */
static size_t line_start(const uint8_t *text, size_t size, size_t offset)
{
    while (offset > 0 && offset < size && text[offset - 1] != '\n')
        offset++;
    return offset < size ? offset : size;
}

/* Moves whole lines between texts, since a cut inside one seldom gets past the parser. */
size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t size, const uint8_t *donor,
                                 size_t donor_size, uint8_t *out, size_t room, unsigned seed)
{
    enum { MOST_MOVED = 80 };
    struct random random = {seed};
    const size_t cut = line_start(data, size, random_below(&random, (uint32_t)size));
    const size_t from = line_start(donor, donor_size, random_below(&random, (uint32_t)donor_size));
    const size_t moved =
        line_start(donor, donor_size, from + 1 + random_below(&random, MOST_MOVED)) - from;
    if (size + moved > room)
        return 0;
    memcpy(out, data, cut);
    memcpy(out + cut, donor + from, moved);
    memcpy(out + cut + moved, data + cut, size - cut);
    return size + moved;
}
