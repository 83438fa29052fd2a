/* The input is assembly text. It must get one located error, or give bytecode that survives the
 * round trip and that the checker can judge. */
#include "fuzzer.h"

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

static void require_verdict(dx9spv_compiler *compiler, const dx9spv_assembly *assembly)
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
        require_verdict(compiler, assembly);
    } else {
        require(blames_input(result) && !assembly);
        require_error_in_text(assembler, size);
    }
    dx9spv_compiler_destroy(compiler);
    dx9spv_compiler_destroy(assembler);
    return 0;
}
