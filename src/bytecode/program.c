#include "bytecode/program.h"

#include "bytecode/structure.h"

#define FORM_BITS (OPERAND_MARK | OPERAND_RELATIVE)

enum { LONGEST_PLAIN_SIZE = (2 + MAX_SOURCES) * TOKEN_SIZE };

/* Nearly all instructions are plain: a destination and sources, with no predicate or index. This
 * copies the most tokens that one can have and then checks those that count, which takes no branch
 * on its length. Returns the size taken, or 0 to leave the instruction to the reader. */
static uint32_t read_plain(const uint8_t *bytes, enum encoding encoding,
                           struct instruction *instruction)
{
    static const uint32_t checked_bits[MAX_SOURCES + 1][MAX_SOURCES] = {
        {0},
        {FORM_BITS},
        {FORM_BITS, FORM_BITS},
        {FORM_BITS, FORM_BITS, FORM_BITS},
        {FORM_BITS, FORM_BITS, FORM_BITS, FORM_BITS},
    };
    const uint32_t token = load_word(bytes);
    const uint32_t opcode = token & (0xffff | INSTRUCTION_PREDICATED | OPERAND_MARK);
    if (opcode >= OP_PHASE)
        return 0;
    const struct opcode_info *info = &opcode_table[opcode];
    const uint32_t count = info->source_count[encoding];
    instruction->opcode = (enum opcode)opcode;
    instruction->token = token;
    instruction->source_count = count;
    instruction->destination = load_word(bytes + TOKEN_SIZE);
    load_words(instruction->sources, bytes + 2 * TOKEN_SIZE, MAX_SOURCES);

    uint32_t faults = (instruction->destination ^ OPERAND_MARK) & FORM_BITS;
    for (uint32_t i = 0; i < MAX_SOURCES; i++)
        faults |= (instruction->sources[i] ^ OPERAND_MARK) & checked_bits[count][i];
    faults |= (uint32_t)!info->has_destination | info->literal_count;
    faults |= encoding >= ENCODING_2_X ? instruction_length(token) ^ (count + 1) : 0;
    return faults ? 0 : (count + 2) * TOKEN_SIZE;
}

/* Reads plain instructions until another comes, or the code's memory is full. */
static void read_plain_run(struct reader *reader, struct buffer *code)
{
    /* Input of unknown size may end right after its end token. */
    if (reader->is_capped)
        return;
    const struct reader input = *reader;
    struct instruction *first = code->data;
    const struct instruction *end = first + code->capacity / sizeof(*first);
    struct instruction *next = first + code->size / sizeof(*first);
    uint32_t offset = input.offset;
    while (next < end && input.size - offset >= LONGEST_PLAIN_SIZE) {
        const uint32_t size = read_plain(input.bytes + offset, input.encoding, next);
        if (!size)
            break;
        next++->offset = offset;
        offset += size;
    }
    reader->offset = offset;
    code->size = (size_t)(next - first) * sizeof(*first);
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
    struct reader reader;
    if (!reader_open(&reader, bytecode, size, diagnostics))
        return false;
    program->profile = reader.profile;
    buffer_clear(&program->code);
    buffer_clear(&program->declarations);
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
        read_plain_run(&reader, &program->code);
    }
}
