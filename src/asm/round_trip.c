/* The public disassembly parses each line back: where that loses a bit, the tokens are printed
 * instead. So the round trip holds for any input that the reader takes. */
#include "asm/disassemble.h"
#include "asm/spelling.h"
#include "asm/statement.h"
#include "base/compiler.h"

enum { MAX_REMARK = 72 };

static bool reads_back(const struct printed_line *line)
{
    struct diagnostics ignored;
    diagnostics_init(&ignored, NULL); /* one error needs no memory */
    struct scanner scanner;
    scanner_open(&scanner, (const char *)line->text->data + line->start,
                 line->text->size - line->start, NULL, &ignored);
    struct statement statement;
    return parse_statement(&scanner, line->profile, &statement) &&
           scanner.character == END_OF_TEXT && statement.token_count * TOKEN_SIZE == line->size &&
           memcmp(statement.bytes, line->bytes, line->size) == 0;
}

/* Where the tokens replace the text, it stays as a remark. */
static void keep_every_bit(const struct printed_line *line)
{
    if (reads_back(line))
        return;
    struct buffer *text = line->text;
    char remark[MAX_REMARK + 1] = "";
    const size_t length = text->size - line->start;
    memcpy(remark, (const char *)text->data + line->start,
           length < MAX_REMARK ? length : MAX_REMARK);
    text->size = line->start;
    for (uint32_t offset = 0; offset < line->size; offset += TOKEN_SIZE)
        buffer_printf(text, "%s 0x%08x", offset ? "," : RAW_MNEMONIC,
                      load_word(line->bytes + offset));
    buffer_printf(text, " // %s", remark);
}

dx9spv_result dx9spv_disassemble(dx9spv_compiler *compiler, const void *bytecode, size_t size,
                                 const char **text)
{
    const dx9spv_result result = begin_text_call(compiler, text);
    if (result != DX9SPV_OK)
        return result;
    disassemble_revised(bytecode, size, &compiler->text, keep_every_bit, &compiler->diagnostics);
    return end_text_call(compiler, text);
}
