#include "bytecode/plain.h"

#define FORM_BITS (OPERAND_MARK | OPERAND_RELATIVE)
#define PAIR(first, second) ((uint64_t)(second) << 32 | (first))

enum { MAX_PLAIN_LENGTH = 4, DCL_LENGTH = 2, DEF_LENGTH = 5 };

/* In a token's place for the length, this is a bit that is never checked, so no token matches. */
enum { NEVER_PLAIN = 0x20 };

static uint32_t plain_token(uint32_t opcode, uint32_t length)
{
    return opcode | length << LENGTH_SHIFT;
}

COLD static void list_forms(uint8_t lengths[PLAIN_FORM_COUNT], enum encoding encoding)
{
    memset(lengths, NEVER_PLAIN, PLAIN_FORM_COUNT);
    for (uint32_t opcode = 0; opcode < OP_PHASE; opcode++) {
        const struct opcode_info *info = &opcode_table[opcode];
        const uint32_t length = 1U + info->source_count[encoding];
        if (info->has_destination && !info->literal_count && length <= MAX_PLAIN_LENGTH)
            lengths[opcode] = (uint8_t)length;
    }
}

/* The bits in which a token must match its form. Before model 2 it has no length. */
static uint32_t checked_bits(const struct reader *reader)
{
    const uint32_t length = reader->encoding >= ENCODING_2_X ? 0xfU << LENGTH_SHIFT : 0;
    return 0xffff | INSTRUCTION_PREDICATED | OPERAND_MARK | length;
}

/* The offset that a run of instructions must end by, to leave room for an end token and to fit
 * into `list`. Each has two tokens or more. */
static size_t end_of_run(const struct reader *reader, const struct buffer *list)
{
    const size_t room = (list->capacity - list->size) / sizeof(struct instruction);
    const size_t full = reader->offset + room * 2 * TOKEN_SIZE;
    const size_t last_token = reader->size - TOKEN_SIZE;
    return full < last_token ? full : last_token;
}

/* Returns whether a token follows. */
static bool skip_comments(struct reader *reader)
{
    while (reader->offset < reader->size) {
        const uint32_t token = load_word(reader->bytes + reader->offset);
        const uint32_t size = (1 + comment_length(token)) * TOKEN_SIZE;
        if (!is_comment(token) || size > reader->size - reader->offset)
            return true;
        reader->offset += size;
        reader->has_met_comment = true;
    }
    return false;
}

static void read_declarations(struct reader *reader, struct buffer *list)
{
    const uint32_t checked = checked_bits(reader);
    const size_t end = end_of_run(reader, list);
    const uint8_t *bytes = reader->bytes;
    struct instruction *next = buffer_last(list, 0);
    size_t offset = reader->offset;
    for (; offset + (1 + DCL_LENGTH) * TOKEN_SIZE <= end; next++) {
        const uint8_t *operands = bytes + offset + TOKEN_SIZE;
        const uint32_t token = load_word(bytes + offset);
        const bool is_dcl = !((token ^ plain_token(OP_DCL, DCL_LENGTH)) & checked);
        const size_t after = offset + (is_dcl ? 1U + DCL_LENGTH : 1U + DEF_LENGTH) * TOKEN_SIZE;
        if (!is_dcl && (((token ^ plain_token(OP_DEF, DEF_LENGTH)) & checked) || after > end))
            break;
        next->destination = load_word(operands + (is_dcl ? TOKEN_SIZE : 0));
        if ((next->destination & FORM_BITS) != OPERAND_MARK)
            break;
        if (is_dcl)
            next->literals[0] = load_word(operands);
        else
            load_words(next->literals, operands + TOKEN_SIZE, COUNT_OF(next->literals));
        next->opcode = is_dcl ? OP_DCL : OP_DEF;
        next->token = token;
        next->offset = (uint32_t)offset;
        next->source_count = 0;
        offset = after;
    }
    reader->offset = (uint32_t)offset;
    list->size = (size_t)((char *)next - (char *)list->data);
}

/* Where the size is unknown, any token that is no operand may be the last that can be read. */
static bool has_all_operands(const uint8_t *instruction, size_t length)
{
    for (size_t i = 1; i <= length; i++)
        if (!(load_word(instruction + i * TOKEN_SIZE) & OPERAND_MARK))
            return false;
    return true;
}

/* Takes instructions for as long as they are plain; the full reader takes the one that it stops at.
 * Without this way, translation runs a fifth more instructions. It has no branch on the opcode or
 * the length, as neither can be predicted:
 *
 * - The opcode's low bits pick a length, and one masked comparison then finds a token with a higher
 *   opcode, a predicate or another length. NEVER_PLAIN fails it for every token.
 * - The first two operands and the last two cover any length from 1 to 4, overlapping if need be.
 *   With one operand, the pairs take in this instruction's token and the next one's. Both can be
 *   read, since `end` leaves room for an end token, and `operand_bits` leaves them unchecked.
 * - The pairs are stored before they are checked. `end` also leaves room for that in the list,
 * which grows only by the instructions that pass. */
ALWAYS_INLINE void read_code(struct reader *reader, const uint8_t *lengths, struct buffer *list,
                             bool is_size_unknown)
{
#define BOTH(bits) PAIR(bits, bits)
    static const struct {
        uint64_t first;
        uint64_t last;
    } operand_bits[MAX_PLAIN_LENGTH + 1] = {{0, 0},
                                            {FORM_BITS, 0},
                                            {BOTH(FORM_BITS), 0},
                                            {BOTH(FORM_BITS), BOTH(FORM_BITS)},
                                            {BOTH(FORM_BITS), BOTH(FORM_BITS)}};
    const uint64_t marks = BOTH(OPERAND_MARK);
#undef BOTH
    const uint32_t checked = checked_bits(reader) & ~(uint32_t)(PLAIN_FORM_COUNT - 1);
    const uint32_t length_bits = checked | NEVER_PLAIN << LENGTH_SHIFT;
    const size_t end = end_of_run(reader, list);
    const uint8_t *bytes = reader->bytes;
    struct instruction *next = buffer_last(list, 0);
    size_t offset = reader->offset;
    for (;; next++) {
        const uint32_t token = load_word(bytes + offset);
        const uint32_t opcode = token % PLAIN_FORM_COUNT;
        const size_t length = lengths[opcode];
        const size_t after = offset + (1 + length) * TOKEN_SIZE;
        if ((token & checked) != (length << LENGTH_SHIFT & length_bits) || after > end ||
            (is_size_unknown && !has_all_operands(bytes + offset, length)))
            break;
        next->opcode = (enum opcode)opcode;
        next->offset = (uint32_t)offset;
        next->source_count = (uint32_t)length - 1;
        next->token = token;
        const uint64_t first = load_word_pair(bytes + offset + TOKEN_SIZE);
        const uint64_t last = load_word_pair(bytes + after - 2 * TOKEN_SIZE);
        store_word_pair(&next->words[1], first);
        store_word_pair(&next->words[length - 1], last);
        if (((first ^ marks) & operand_bits[length].first) |
            ((last ^ marks) & operand_bits[length].last))
            break;
        offset = after;
    }
    reader->offset = (uint32_t)offset;
    list->size = (size_t)((char *)next - (char *)list->data);
}

void read_plain_instructions(struct reader *reader, struct plain_forms *forms,
                             struct buffer *declarations, struct buffer *code)
{
    uint8_t *lengths = forms->lengths[reader->encoding];
    if (!(forms->known_encodings >> reader->encoding & 1)) {
        list_forms(lengths, reader->encoding);
        forms->known_encodings |= 1U << reader->encoding;
    }
    if (!skip_comments(reader))
        return;
    read_declarations(reader, declarations);
    if (reader->is_capped)
        read_code(reader, lengths, code, true);
    else
        read_code(reader, lengths, code, false);
}
