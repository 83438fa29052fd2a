#include "bytecode/program.h"

#include "bytecode/structure.h"

#define FORM_BITS (OPERAND_MARK | OPERAND_RELATIVE)
#define BOTH(bits) ((uint64_t)(bits) << 32 | (bits))

enum {
    LONGEST_PLAIN_SIZE = (2 + MAX_SOURCES) * TOKEN_SIZE,
    CACHE_LINE_SIZE = 64,
    PREFETCHED_SIZE = 4096
};

/* Nearly all instructions are plain: they have a destination, and no predicate or index. These
 * functions copy the most tokens that one can have and then check those that count, which takes no
 * branch on its length. They return that length, or 0 to leave the instruction to the reader. */
ALWAYS_INLINE uint32_t read_plain_operation(const uint8_t *restrict operands,
                                            const struct opcode_info *info, enum encoding encoding,
                                            struct instruction *restrict instruction)
{
    /* By source count, the bits to check in the first two sources and in the last two. */
    static const uint64_t checked_bits[2][MAX_SOURCES + 1] = {
        {0, FORM_BITS, BOTH(FORM_BITS), BOTH(FORM_BITS), BOTH(FORM_BITS)},
        {0, 0, 0, FORM_BITS, BOTH(FORM_BITS)},
    };
    const uint32_t count = info->source_count[encoding];
    const uint32_t destination = load_word(operands);
    if (info->literal_count || (destination & FORM_BITS) != OPERAND_MARK ||
        ((load_word_pair(operands + TOKEN_SIZE) ^ BOTH(OPERAND_MARK)) & checked_bits[0][count]) ||
        ((load_word_pair(operands + 3 * TOKEN_SIZE) ^ BOTH(OPERAND_MARK)) & checked_bits[1][count]))
        return 0;
    instruction->source_count = count;
    instruction->destination = destination;
    load_words(instruction->sources, operands + TOKEN_SIZE, MAX_SOURCES);
    return 1 + count;
}

ALWAYS_INLINE uint32_t read_plain_declaration(const uint8_t *restrict operands,
                                              const struct opcode_info *info,
                                              struct instruction *restrict instruction)
{
    const bool is_dcl = info->kind == KIND_DECLARATION;
    const uint32_t destination = load_word(operands + (is_dcl ? TOKEN_SIZE : 0));
    if (!info->literal_count || (destination & FORM_BITS) != OPERAND_MARK)
        return 0;
    instruction->source_count = 0;
    instruction->destination = destination;
    load_words(instruction->literals, operands + (is_dcl ? 0 : TOKEN_SIZE),
               COUNT_OF(instruction->literals));
    return 1U + info->literal_count;
}

/* Reads plain instructions of one sort until another comes, or the memory for them is full. */
ALWAYS_INLINE void read_plain_run(struct reader *reader, struct buffer *list, bool of_declarations)
{
    const uint8_t *bytes = reader->bytes;
    const size_t last_offset = reader->size - LONGEST_PLAIN_SIZE;
    const enum encoding encoding = reader->encoding;
    const uint32_t length_bits = encoding >= ENCODING_2_X ? 0xf : 0;
    struct instruction *next = (void *)((char *)list->data + list->size);
    const struct instruction *end = (void *)((char *)list->data + list->capacity - sizeof(*next));
    size_t offset = reader->offset;
    while (offset <= last_offset && next < end) {
        const uint32_t token = load_word(bytes + offset);
        const uint32_t opcode = token & (0xffff | INSTRUCTION_PREDICATED | OPERAND_MARK);
        if (opcode >= OP_PHASE || !opcode_table[opcode].has_destination)
            break;
        next->opcode = (enum opcode)opcode;
        const uint8_t *operands = bytes + offset + TOKEN_SIZE;
        const uint32_t length =
            of_declarations ? read_plain_declaration(operands, &opcode_table[opcode], next)
                            : read_plain_operation(operands, &opcode_table[opcode], encoding, next);
        if (!length || ((token >> LENGTH_SHIFT ^ length) & length_bits))
            break;
        next->token = token;
        next++->offset = (uint32_t)offset;
        offset += (1 + length) * TOKEN_SIZE;
    }
    reader->offset = (uint32_t)offset;
    list->size = (size_t)((char *)next - (char *)list->data);
}

NEVER_INLINE static void read_plain_instructions(struct reader *reader, struct program *program)
{
    /* Input of unknown size may end right after its end token. */
    if (reader->is_capped || reader->size < LONGEST_PLAIN_SIZE)
        return;
    read_plain_run(reader, &program->declarations, true);
    read_plain_run(reader, &program->code, false);
}

/* Takes the code's last instruction out if it does nothing, or belongs among the declarations. */
static bool sort_last(struct program *program, const struct instruction *last, size_t *idle_count)
{
    const enum opcode_kind kind = opcode_table[last->opcode].kind;
    const bool is_idle = last->opcode == OP_NOP || last->opcode == OP_PHASE;
    if (kind == KIND_DECLARATION || kind == KIND_DEFINITION) {
        struct instruction *copy = buffer_extend(&program->declarations, sizeof(*copy));
        if (!copy)
            return false;
        *copy = *last;
    } else if (!is_idle) {
        return true;
    }
    *idle_count += is_idle;
    program->code.size -= sizeof(*last);
    return true;
}

bool read_program(struct program *program, const void *bytecode, size_t size,
                  struct diagnostics *diagnostics)
{
    /* Bytecode is rarely in the cache. This lets the waits for it overlap. */
    for (size_t at = 0;
         size <= DX9SPV_MAX_BYTECODE_SIZE && at < size && at < PREFETCHED_SIZE && bytecode;
         at += CACHE_LINE_SIZE)
        PREFETCH((const char *)bytecode + at);
    struct reader reader;
    if (!reader_open(&reader, bytecode, size, diagnostics))
        return false;
    program->profile = reader.profile;
    buffer_clear(&program->code);
    buffer_clear(&program->declarations);
    if (!buffer_reserve(&program->declarations, sizeof(struct instruction)))
        return report_out_of_memory(diagnostics);
    size_t idle_count = 0;
    bool has_flow = false;
    for (;;) {
        if ((program->code.size + program->declarations.size) / sizeof(struct instruction) +
                idle_count >
            DX9SPV_MAX_INSTRUCTIONS)
            return report_too_many_instructions(diagnostics, at_byte(reader.offset));
        struct instruction *next = buffer_extend(&program->code, sizeof(*next));
        if (!next)
            return report_out_of_memory(diagnostics);
        const enum read_status status = read_instruction(&reader, next);
        if (status == READ_ERROR)
            return false;
        if (status == READ_END) {
            *next = (struct instruction){.opcode = OP_RET, .offset = reader.offset - TOKEN_SIZE};
            program->size = reader.offset;
            return !has_flow || resolve_structure(program, diagnostics);
        }
        has_flow |= opcode_table[next->opcode].kind == KIND_FLOW;
        if (!sort_last(program, next, &idle_count))
            return report_out_of_memory(diagnostics);
        read_plain_instructions(&reader, program);
    }
}
