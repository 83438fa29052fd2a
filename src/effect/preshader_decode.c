#include "effect/preshader.h"

#define SCALAR_SOURCE 0x80000000U

enum { OPCODE_SHIFT = 20, OPCODE_MASK = 0x7ff, LANE_COUNT_MASK = 0xffff };

static const struct operation {
    uint16_t code; /* in the file */
    uint8_t opcode;
    uint8_t source_count;
    char name[sizeof("dot_swiz")];
} operations[] = {
    {0x205, PRESHADER_MUL, 2, "mul"},
    {0x204, PRESHADER_ADD, 2, "add"},
    {0x100, PRESHADER_MOV, 1, "mov"},
    {0x101, PRESHADER_NEG, 1, "neg"},
    {0x103, PRESHADER_RCP, 1, "rcp"},
    {0x104, PRESHADER_FRC, 1, "frc"},
    {0x200, PRESHADER_MIN, 2, "min"},
    {0x201, PRESHADER_MAX, 2, "max"},
    {0x500, PRESHADER_DOT, 2, "dot"},
    {0x300, PRESHADER_CMP, 3, "cmp"},
    {0x301, PRESHADER_MOVC, 3, "movc"},
    {0x202, PRESHADER_LT, 2, "lt"},
    {0x203, PRESHADER_GE, 2, "ge"},
    {0x105, PRESHADER_EXP, 1, "exp"},
    {0x106, PRESHADER_LOG, 1, "log"},
    {0x107, PRESHADER_RSQ, 1, "rsq"},
    {0x108, PRESHADER_SIN, 1, "sin"},
    {0x109, PRESHADER_COS, 1, "cos"},
    {0x10a, PRESHADER_ASIN, 1, "asin"},
    {0x10b, PRESHADER_ACOS, 1, "acos"},
    {0x10c, PRESHADER_ATAN, 1, "atan"},
    {0x206, PRESHADER_ATAN2, 2, "atan2"},
    {0x208, PRESHADER_DIV, 2, "div"},
    {0x502, PRESHADER_NOISE, 1, "noise"},
    {0x70e, PRESHADER_DOT_SCALARS, 4, "dot_swiz"},
    {0x70e, PRESHADER_DOT_SCALARS, 6, "dot_swiz"},
    {0x70e, PRESHADER_DOT_SCALARS, 8, "dot_swiz"},
    {0x000, PRESHADER_NOP, 0, "nop"},
};

static const char cut_short[] = "is cut short";

static bool decode_place(const uint8_t *words, struct preshader_place *place)
{
    const uint32_t table = load_word(words);
    const uint32_t offset = load_word(words + sizeof(uint32_t));
    if (table == TABLE_NONE || table >= TABLE_COUNT || table == TABLE_INPUT + 1)
        return false;
    place->table = (enum preshader_table)table;
    /* Booleans are spaced as if their registers had four lanes. */
    place->offset = table == TABLE_BOOL_OUT ? offset / 4 : offset;
    return true;
}

/* An operand is the number of its indices, a place for each, and its own place. */
static const char *decode_operand(const uint8_t **code, const uint8_t *end,
                                  struct preshader_operand *operand)
{
    enum { COUNT_SIZE = 4, PLACE_SIZE = 8 };
    const uint8_t *words = *code;
    if (end - words < COUNT_SIZE + PLACE_SIZE)
        return cut_short;
    const uint32_t index_count = load_word(words);
    if (index_count > 1)
        return "has an operand with more than one index";
    const uint8_t *place = words + COUNT_SIZE + (index_count ? PLACE_SIZE : 0);
    if (end - place < PLACE_SIZE)
        return cut_short;
    *code = place + PLACE_SIZE;
    operand->index = (struct preshader_place){TABLE_NONE, 0};
    const bool is_known = decode_place(place, &operand->place) &&
                          (!index_count || decode_place(words + COUNT_SIZE, &operand->index));
    return is_known ? NULL : "names an unknown register table";
}

static const struct operation *find_operation(uint32_t code, uint32_t source_count)
{
    for (size_t i = 0; i < COUNT_OF(operations); i++) {
        if (operations[i].code == code && operations[i].source_count == source_count)
            return &operations[i];
    }
    return NULL;
}

const char *preshader_decode(const uint8_t **code, const uint8_t *end,
                             struct preshader_instruction *instruction)
{
    enum { HEAD_SIZE = 8 };
    if (end - *code < HEAD_SIZE)
        return cut_short;
    const uint32_t word = load_word(*code);
    const struct operation *operation =
        find_operation(word >> OPCODE_SHIFT & OPCODE_MASK, load_word(*code + sizeof(word)));
    if (!operation)
        return "has an unknown opcode, or the wrong number of sources";
    *code += HEAD_SIZE;
    instruction->opcode = (enum preshader_opcode)operation->opcode;
    instruction->name = operation->name;
    instruction->source_count = operation->source_count;
    instruction->has_scalar_source = (word & SCALAR_SOURCE) != 0;
    instruction->lane_count = word & LANE_COUNT_MASK;
    if (instruction->lane_count == 0 || instruction->lane_count > MAX_PRESHADER_LANES)
        return "does not have 1 to 4 lanes";

    for (uint32_t i = 0; i < instruction->source_count; i++) {
        const char *fault = decode_operand(code, end, &instruction->sources[i]);
        if (fault)
            return fault;
    }
    const struct preshader_operand *destination = &instruction->destination;
    const char *fault = decode_operand(code, end, &instruction->destination);
    if (!fault && (destination->index.table || destination->place.table == TABLE_LITERAL))
        return "writes to a literal or through an index";
    return fault;
}
