#include "base/compiler.h"

#include <stdlib.h>

#define STRINGIFY(value) #value
#define VERSION_TEXT(major, minor, patch) STRINGIFY(major) "." STRINGIFY(minor) "." STRINGIFY(patch)

const char *dx9spv_version(void)
{
    return VERSION_TEXT(DX9SPV_VERSION_MAJOR, DX9SPV_VERSION_MINOR, DX9SPV_VERSION_PATCH);
}

bool copy_sized_struct(void *known, uint32_t known_size, const void *given, uint32_t first_size)
{
    enum { MAX_SIZE = 4096 };
    if (!given)
        return true;
    uint32_t size;
    memcpy(&size, given, sizeof(size));
    size = size ? size : first_size;
    if (size < first_size || size > MAX_SIZE)
        return false;
    for (uint32_t i = known_size; i < size; i++)
        if (((const uint8_t *)given)[i])
            return false;
    memcpy(known, given, size < known_size ? size : known_size);
    return true;
}

static void *allocate_with_libc(void *context, size_t size)
{
    (void)context;
    return malloc(size);
}

static void release_with_libc(void *context, void *memory)
{
    (void)context;
    free(memory);
}

bool choose_allocator(dx9spv_allocator *chosen, const dx9spv_allocator *given)
{
    *chosen = (dx9spv_allocator){sizeof(*chosen), allocate_with_libc, release_with_libc, NULL};
    if (given && (given->allocate || given->release))
        *chosen = *given;
    return chosen->allocate && chosen->release;
}

dx9spv_compiler *dx9spv_compiler_create(const dx9spv_allocator *allocator)
{
    dx9spv_allocator chosen;
    if (!choose_allocator(&chosen, allocator))
        return NULL;
    dx9spv_compiler *compiler = chosen.allocate(chosen.context, sizeof(*compiler));
    if (!compiler)
        return NULL;
    *compiler = (dx9spv_compiler){
        .allocator = chosen,
        .text.allocator = &compiler->allocator,
        .constant_table.allocator = &compiler->allocator,
    };
    diagnostics_init(&compiler->diagnostics, &compiler->allocator);
    return compiler;
}

void dx9spv_compiler_destroy(dx9spv_compiler *compiler)
{
    if (!compiler)
        return;
    if (compiler->translator)
        compiler->destroy_translator(compiler->translator);
    if (compiler->assembler)
        compiler->destroy_assembler(compiler->assembler);
    diagnostics_free(&compiler->diagnostics);
    buffer_free(&compiler->text);
    arena_free(&compiler->constant_table);
    compiler->allocator.release(compiler->allocator.context, compiler);
}

const char *dx9spv_compiler_error(const dx9spv_compiler *compiler)
{
    return compiler ? compiler->diagnostics.first_error_line : "there is no compiler";
}

const dx9spv_diagnostic *dx9spv_compiler_diagnostic(const dx9spv_compiler *compiler, uint32_t index)
{
    return compiler ? diagnostics_get(&compiler->diagnostics, index) : NULL;
}

dx9spv_result begin_text_call(dx9spv_compiler *compiler, const char **text)
{
    if (text)
        *text = NULL;
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    diagnostics_clear(&compiler->diagnostics);
    buffer_clear(&compiler->text);
    if (text)
        return DX9SPV_OK;
    report_failure(&compiler->diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                   "the place for the text is NULL");
    return DX9SPV_ERROR_INVALID_ARGUMENT;
}

dx9spv_result end_text_call(dx9spv_compiler *compiler, const char **text)
{
    if (compiler->diagnostics.result == DX9SPV_OK && compiler->text.failed)
        report_out_of_memory(&compiler->diagnostics);
    if (compiler->diagnostics.result == DX9SPV_OK)
        *text = compiler->text.data;
    return compiler->diagnostics.result;
}
