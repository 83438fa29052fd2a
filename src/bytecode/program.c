#include "bytecode/program.h"

#include "bytecode/structure.h"

#define FORM_BITS (OPERAND_MARK | OPERAND_RELATIVE)
#define BOTH(bits) ((uint64_t)(bits) << 32 | (bits))

enum {
    MAX_PLAIN_OPERANDS = 4,
    LONGEST_PLAIN_SIZE = 6 * TOKEN_SIZE, /* a def */

};

void program_init(struct program *program, const dx9spv_allocator *allocator)
{
    program->code = program->declarations = program->label_starts =
        (struct buffer){.allocator = allocator};
    for (uint32_t opcode = 0; opcode < OP_PHASE; opcode++) {
        const struct opcode_info *info = &opcode_table[opcode];
        for (uint32_t encoding = 0; encoding < ENCODING_COUNT; encoding++) {
            const uint8_t length = (uint8_t)(1 + info->source_count[encoding]);
            const bool is_plain =
                info->has_destination && !info->literal_count && length <= MAX_PLAIN_OPERANDS;
            program->plain_lengths[encoding][opcode] = is_plain ? length : 0;
        }
    }
}

void program_free(struct program *program)
{
    buffer_free(&program->code);
    buffer_free(&program->declarations);
    buffer_free(&program->label_starts);
}

static struct instruction *end_of(const struct buffer *list)
{
    return buffer_last(list, 0);
}

/* Past it, the memory has no room for another instruction. */
static const struct instruction *last_room_in(const struct buffer *list)
{
    return (const void *)((const char *)list->data + list->capacity - sizeof(struct instruction));
}

/* The bits of a length that must agree with the operands: before model 2 there is none. */
static uint32_t length_bits(const struct reader *reader)
{
    return reader->encoding >= ENCODING_2_X ? 0xf : 0;
}

/* Nearly all instructions are plain: a destination and sources, with no predicate or index. This
 * copies the most operands that one can have and checks those that count, which takes no branch on
 * its length. It stops at any other, and leaves that to the reader. */
NEVER_INLINE static void read_plain_code(struct reader *reader, struct program *program)
{
    /* By length, the bits to check in the first two operands and in the next two. */
    static const uint64_t checked_bits[2][MAX_PLAIN_OPERANDS + 1] = {
        {0, FORM_BITS, BOTH(FORM_BITS), BOTH(FORM_BITS), BOTH(FORM_BITS)},
        {0, 0, 0, FORM_BITS, BOTH(FORM_BITS)},
    };
    const uint8_t *lengths = program->plain_lengths[reader->encoding];
    const uint32_t checked_length = length_bits(reader);
    const uint8_t *bytes = reader->bytes;
    const struct instruction *last = last_room_in(&program->code);
    struct instruction *next = end_of(&program->code);
    const size_t last_offset = reader->size - LONGEST_PLAIN_SIZE;
    size_t offset = reader->offset;
    for (; offset <= last_offset && next <= last; next++) {
        const uint8_t *operands = bytes + offset + TOKEN_SIZE;
        const uint32_t token = load_word(bytes + offset);
        const uint32_t opcode = token & (0xffff | INSTRUCTION_PREDICATED | OPERAND_MARK);
        const size_t length = opcode < OP_PHASE ? lengths[opcode] : 0;
        if (!length || ((token >> LENGTH_SHIFT ^ length) & checked_length) ||
            ((load_word_pair(operands) ^ BOTH(OPERAND_MARK)) & checked_bits[0][length]) ||
            ((load_word_pair(operands + 2 * TOKEN_SIZE) ^ BOTH(OPERAND_MARK)) &
             checked_bits[1][length]))
            break;
        next->opcode = (enum opcode)opcode;
        next->token = token;
        next->destination = load_word(operands);
        load_words(next->sources, operands + TOKEN_SIZE, MAX_SOURCES);
        next->offset = (uint32_t)offset;
        next->source_count = (uint32_t)length - 1;
        offset += (1 + length) * TOKEN_SIZE;
    }
    reader->offset = (uint32_t)offset;
    program->code.size = (size_t)((char *)next - (char *)program->code.data);
}

/* The same for dcl and def. */
static void read_plain_declarations(struct reader *reader, struct buffer *list)
{
    const struct instruction *last = last_room_in(list);
    for (struct instruction *next = end_of(list);
         reader->offset <= reader->size - LONGEST_PLAIN_SIZE && next <= last; next++) {
        const uint8_t *bytes = reader->bytes + reader->offset;
        const uint32_t token = load_word(bytes);
        const uint32_t opcode = token & ~(0xfU << LENGTH_SHIFT);
        const bool is_dcl = opcode == OP_DCL;
        const uint32_t length = is_dcl ? 2 : 5;
        const uint32_t destination = load_word(bytes + (is_dcl ? 2 : 1) * TOKEN_SIZE);
        if ((!is_dcl && opcode != OP_DEF) || (destination & FORM_BITS) != OPERAND_MARK ||
            ((instruction_length(token) ^ length) & length_bits(reader)))
            break;
        next->opcode = (enum opcode)opcode;
        next->token = token;
        next->destination = destination;
        load_words(next->literals, bytes + (is_dcl ? 1 : 2) * TOKEN_SIZE, COUNT_OF(next->literals));
        next->offset = reader->offset;
        next->source_count = 0;
        reader->offset += (1 + length) * TOKEN_SIZE;
        list->size += sizeof(*next);
    }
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
        /* Input of unknown size may end right after its end token. */
        if (!reader.is_capped && reader.size >= LONGEST_PLAIN_SIZE) {
            read_plain_declarations(&reader, &program->declarations);
            read_plain_code(&reader, program);
        }
    }
}
