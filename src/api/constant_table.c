#include "bytecode/constant_table.h"
#include "base/compiler.h"
#include "bytecode/reader.h"

dx9spv_result dx9spv_read_constant_table(dx9spv_compiler *compiler, const void *bytecode,
                                         size_t size, const dx9spv_constant_table **table)
{
    if (table)
        *table = NULL;
    if (!compiler)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct diagnostics *diagnostics = &compiler->diagnostics;
    diagnostics_clear(diagnostics);
    if (!bytecode || !table) {
        report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                       "an argument is NULL");
        return diagnostics->result;
    }
    arena_reset(&compiler->constant_table);
    struct reader reader;
    const uint8_t *payload;
    uint32_t payload_size;
    if (reader_open(&reader, bytecode, size, diagnostics) &&
        find_comment(&reader, "CTAB", &payload, &payload_size))
        *table = constant_table_parse(&compiler->constant_table, payload, payload_size,
                                      (size_t)(payload - reader.bytes), diagnostics);
    return diagnostics->result;
}
