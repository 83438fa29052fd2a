#include "asm/statement.h"

#include "asm/operand.h"
#include "asm/spelling.h"
#include "bytecode/reader.h"

enum { NOT_FOUND = -1, USAGE_INDEX_COUNT = 16 };

/* What the prefixes and the mnemonic say about the tokens. */
struct head {
    struct word mnemonic;
    enum opcode opcode;
    uint32_t flags;        /* of the instruction token */
    uint32_t result_flags; /* of the destination */
    uint32_t declaration;
    struct operand predicate;
};

static void store_word(uint8_t *bytes, uint32_t word)
{
    for (uint32_t i = 0; i < TOKEN_SIZE; i++)
        bytes[i] = (uint8_t)(word >> 8 * i);
}

void add_token(struct statement *statement, uint32_t token, struct place place)
{
    store_word(statement->bytes + (size_t)statement->token_count * TOKEN_SIZE, token);
    statement->places[statement->token_count++] = place;
}

static void add_operand(struct statement *statement, const struct operand *operand)
{
    add_token(statement, operand->token, operand->place);
    if (operand->address)
        add_token(statement, operand->address, operand->address_place);
}

/* ---- The mnemonic ---- */

static bool matches(const char *text, size_t length, const char *name)
{
    return name[0] == text[0] && length && strncmp(text, name, length) == 0 && !name[length];
}

static int32_t find_suffix(const char *text, size_t length, const char (*names)[SUFFIX_SIZE],
                           int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (matches(text, length, names[i]))
            return i;
    return NOT_FOUND;
}

static bool find_opcode(struct head *head, size_t length)
{
    static const struct {
        char name[7];
        uint8_t opcode;
        uint8_t control;
    } later_names[] = {
        {"texld", OP_TEX, 0},
        {"texldp", OP_TEX, TEXLD_PROJECT},
        {"texldb", OP_TEX, TEXLD_BIAS},
        {"texcrd", OP_TEXCOORD, 0},
    };
    for (head->opcode = OP_NOP; head->opcode < OPCODE_COUNT; head->opcode++)
        if (matches(head->mnemonic.text, length, opcode_table[head->opcode].name))
            return true;
    for (size_t i = 0; i < COUNT_OF(later_names); i++) {
        if (matches(head->mnemonic.text, length, later_names[i].name)) {
            head->opcode = (enum opcode)later_names[i].opcode;
            head->flags |= (uint32_t)later_names[i].control << CONTROL_SHIFT;
            return true;
        }
    }
    return false;
}

static bool apply_declaration(struct head *head, const char *text, size_t length)
{
    const int32_t type = find_suffix(text, length, sampler_type_names, SAMPLER_VOLUME + 1);
    if (type != NOT_FOUND) {
        head->declaration = OPERAND_MARK | (uint32_t)type << SAMPLER_TYPE_SHIFT;
        return true;
    }
    const size_t letters = strcspn(text, "0123456789_");
    const char *rest = text + letters;
    const uint32_t index = read_digit_run(&rest);
    for (uint32_t usage = 0; usage < USAGE_COUNT; usage++) {
        if (matches(text, letters, usage_names[usage])) {
            head->declaration = OPERAND_MARK | index << USAGE_INDEX_SHIFT | usage;
            return rest == text + length && index < USAGE_INDEX_COUNT;
        }
    }
    return false;
}

static bool apply_comparison(struct head *head, uint32_t comparison)
{
    if (head->opcode == OP_IF || head->opcode == OP_BREAK)
        head->opcode = head->opcode == OP_IF ? OP_IF_COMP : OP_BREAK_COMP;
    if (!has_comparison(head->opcode) || instruction_control(head->flags))
        return false;
    head->flags |= comparison << CONTROL_SHIFT;
    return true;
}

static bool apply_suffix(struct head *head, const char *text, size_t length)
{
    const int32_t comparison = find_suffix(text, length, comparison_names, COMPARISON_LE + 1);
    if (comparison != NOT_FOUND)
        return apply_comparison(head, (uint32_t)comparison);
    const int32_t flag = find_suffix(text, length, result_flag_names, RESULT_FLAG_COUNT);
    const int32_t shift = find_suffix(text, length, shift_names, FIELD_VALUES);
    if (flag != NOT_FOUND)
        head->result_flags |= RESULT_SATURATE << flag;
    else if (shift != NOT_FOUND && !result_shift(head->result_flags))
        head->result_flags |= (uint32_t)shift << RESULT_SHIFT_SHIFT;
    else
        return head->opcode == OP_DCL && !head->declaration &&
               apply_declaration(head, text, length);
    return opcode_table[head->opcode].has_destination;
}

static bool decode_mnemonic(const struct scanner *scanner, struct head *head)
{
    const struct place place = head->mnemonic.place;
    const char *text = head->mnemonic.text;
    size_t length = strcspn(text, "_");
    if (!find_opcode(head, length))
        return report_error(scanner->diagnostics, place, "'%s' is no instruction", text);
    while (text[length]) {
        text += length + 1;
        length = strcspn(text, "_");
        if (!apply_suffix(head, text, length))
            return report_error(scanner->diagnostics, place, "'_%.*s' does not belong in '%s'",
                                (int)length, text, head->mnemonic.text);
    }
    if (head->opcode == OP_SETP && !instruction_control(head->flags))
        return report_error(scanner->diagnostics, place, "setp needs a comparison, as in setp_gt");
    /* Some listings spell breakp as a break with an operand. */
    struct scanner ahead = *scanner;
    struct word next;
    if (head->opcode == OP_BREAK &&
        (ahead.character == '!' || (take_word(&ahead, &next) && word_is(&next, "p0"))))
        head->opcode = OP_BREAKP;
    return true;
}

static bool parse_prefixes(struct scanner *scanner, enum profile profile, struct head *head)
{
    if (accept_character(scanner, '+'))
        head->flags |= INSTRUCTION_COISSUED;
    if (!accept_character(scanner, '('))
        return true;
    head->flags |= INSTRUCTION_PREDICATED;
    if (!parse_source(scanner, profile, &head->predicate))
        return false;
    if (head->predicate.token & OPERAND_RELATIVE)
        return report_error(scanner->diagnostics, head->predicate.place,
                            "a predicate takes no index");
    return expect_character(scanner, ')');
}

/* ---- The operands ---- */

static bool parse_literal(struct scanner *scanner, enum opcode opcode, struct operand *operand)
{
    *operand = (struct operand){.place = scanner->place};
    if (opcode == OP_DEF)
        return parse_real(scanner, &operand->token);
    return opcode == OP_DEFI ? parse_integer(scanner, &operand->token)
                             : parse_boolean(scanner, &operand->token);
}

static bool report_operand_count(const struct scanner *scanner, enum profile profile,
                                 const struct head *head, uint32_t count)
{
    return report_error(scanner->diagnostics, head->mnemonic.place, "%s takes %u operand%s in %s",
                        head->mnemonic.text, count, count == 1 ? "" : "s",
                        profile_table[profile].name);
}

/* Reports whatever stands where a comma should: the next line, or something on this one. */
static bool report_no_comma(const struct scanner *scanner, enum profile profile,
                            const struct head *head, uint32_t count)
{
    if (scanner->character == END_OF_TEXT || scanner->place.line != head->mnemonic.place.line)
        return report_operand_count(scanner, profile, head, count);
    return report_expected(scanner, "','");
}

static bool parse_operands(struct scanner *scanner, enum profile profile, const struct head *head,
                           struct statement *statement)
{
    const struct opcode_info *info = &opcode_table[head->opcode];
    const bool is_definition = info->kind == KIND_DEFINITION;
    const uint32_t count =
        (uint32_t)info->has_destination +
        (is_definition ? info->literal_count : info->source_count[profile_table[profile].encoding]);
    struct operand operand;
    if (info->kind == KIND_DECLARATION)
        add_token(statement, OPERAND_MARK | head->declaration, head->mnemonic.place);
    if (info->has_destination) {
        if (!parse_destination(scanner, profile, head->opcode, &operand))
            return false;
        operand.token |= head->result_flags;
        add_operand(statement, &operand);
    }
    if (head->flags & INSTRUCTION_PREDICATED)
        add_operand(statement, &head->predicate);
    for (uint32_t i = info->has_destination; i < count; i++) {
        if (i && !accept_character(scanner, ','))
            return report_no_comma(scanner, profile, head, count);
        if (!(is_definition ? parse_literal(scanner, head->opcode, &operand)
                            : parse_source(scanner, profile, &operand)))
            return false;
        add_operand(statement, &operand);
    }
    return scanner->character != ',' || report_operand_count(scanner, profile, head, count);
}

/* ---- Instructions given as tokens ---- */

static bool is_one_instruction(const struct statement *statement, enum profile profile)
{
    uint8_t shader[TOKEN_SIZE + sizeof(statement->bytes)];
    const uint32_t size = (1 + statement->token_count) * TOKEN_SIZE;
    store_word(shader, profile_table[profile].version_token);
    memcpy(shader + TOKEN_SIZE, statement->bytes, size - TOKEN_SIZE);
    struct diagnostics ignored;
    diagnostics_init(&ignored, NULL); /* one error needs no memory */
    struct reader reader;
    struct instruction instruction;
    return reader_open(&reader, shader, size, &ignored) &&
           read_instruction(&reader, &instruction) == READ_INSTRUCTION &&
           instruction.offset == TOKEN_SIZE && reader.offset == size;
}

static bool parse_raw(struct scanner *scanner, enum profile profile, const struct head *head,
                      struct statement *statement)
{
    do {
        const struct place place = scanner->place;
        uint32_t token = 0;
        if (!parse_integer(scanner, &token))
            return false;
        add_token(statement, token, place);
    } while (statement->token_count < MAX_STATEMENT_TOKENS && accept_character(scanner, ','));
    return is_one_instruction(statement, profile) ||
           report_error(scanner->diagnostics, head->mnemonic.place,
                        "these tokens are not one instruction of %s", profile_table[profile].name);
}

bool parse_statement(struct scanner *scanner, enum profile profile, struct statement *statement)
{
    struct head head = {0};
    statement->token_count = 0;
    if (!parse_prefixes(scanner, profile, &head))
        return false;
    if (!take_word(scanner, &head.mnemonic))
        return report_expected(scanner, "an instruction");
    if (!head.flags && word_is(&head.mnemonic, RAW_MNEMONIC))
        return parse_raw(scanner, profile, &head, statement);
    add_token(statement, 0, head.mnemonic.place);
    if (!decode_mnemonic(scanner, &head) || !parse_operands(scanner, profile, &head, statement))
        return false;
    const uint32_t code = head.opcode == OP_PHASE ? PHASE_TOKEN : (uint32_t)head.opcode;
    const uint32_t length = profile_major(profile) >= 2 ? statement->token_count - 1 : 0;
    store_word(statement->bytes, code | head.flags | length << LENGTH_SHIFT);
    return true;
}
