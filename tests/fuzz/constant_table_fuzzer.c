/* The input is the payload of a CTAB comment. The answer must be a table that can be walked in
 * full, or a warning. A table may come with warnings too, and each has a place. */
#include "base/compiler.h"
#include "bytecode/constant_table.h"
#include "fuzzer.h"

#include <stdlib.h>

static void require(bool condition)
{
    if (!condition)
        abort();
}

/* Returns the bytes of the names, so that they are all read. */
static size_t walk_type(const dx9spv_type *type, uint32_t nesting)
{
    require(nesting <= MAX_TYPE_NESTING && type->element_count > 0);
    require(type->type_class <= DX9SPV_CLASS_STRUCT && type->base_type <= DX9SPV_TYPE_UNSUPPORTED);
    size_t size = 1;
    for (uint32_t i = 0; i < type->member_count; i++)
        size += strlen(type->members[i]->member_name) + walk_type(type->members[i], nesting + 1);
    return size;
}

static void walk_table(const dx9spv_constant_table *table)
{
    require(strlen(table->creator) + strlen(table->target) <= MAX_TABLE_EXPANSION);
    size_t size = 0;
    for (uint32_t i = 0; i < table->constant_count; i++) {
        const dx9spv_constant *constant = table->constants[i];
        require(constant->register_set <= DX9SPV_REGISTER_SET_SAMPLER);
        size += strlen(constant->name) + walk_type(constant->type, 0);
        for (uint32_t k = 0; k < constant->default_word_count; k++)
            size += constant->default_words[k] != 0;
    }
    require(size <= MAX_TABLE_EXPANSION);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    dx9spv_compiler *compiler = dx9spv_compiler_create(NULL);
    const dx9spv_constant_table *table = constant_table_parse(
        &compiler->constant_table, data, (uint32_t)size, 0, &compiler->diagnostics);
    require(compiler->diagnostics.result == DX9SPV_OK);
    require(table || dx9spv_compiler_diagnostic(compiler, 0));
    const dx9spv_diagnostic *warning;
    for (uint32_t i = 0; (warning = dx9spv_compiler_diagnostic(compiler, i)); i++)
        require(warning->offset <= size);
    if (table)
        walk_table(table);
    dx9spv_compiler_destroy(compiler);
    return 0;
}
