#include "bytecode/reader.h"

#define SPIRV_MAGIC 0x07230203U
#define EFFECT_MAGIC 0xfeff0901U
#define XNA_EFFECT_MAGIC 0xbcf00bcfU
#define XBOX_CONTAINER_MAGIC 0x00112a10U /* 10 2a 11 xx, read little-endian */

static uint32_t swap_bytes(uint32_t word)
{
    return word << 24 | (word & 0xff00) << 8 | (word >> 8 & 0xff00) | word >> 24;
}

static enum profile find_profile(uint32_t version_token)
{
    enum profile profile = version_token >= VERSION_PIXEL ? PS_1_0 : VS_1_0;
    while (profile < PROFILE_COUNT && profile_table[profile].version_token != version_token)
        profile++;
    return profile;
}

static bool starts_like_text(const uint8_t *bytes)
{
    if (memcmp(bytes, "\xef\xbb\xbf", 3) == 0)
        return true;
    for (uint32_t i = 0; i < TOKEN_SIZE; i++)
        if ((bytes[i] < ' ' || bytes[i] > '~') && (bytes[i] < '\t' || bytes[i] > '\r'))
            return false;
    return true;
}

/* What a file that starts with these four bytes is instead of a shader, or NULL. */
static const char *mistaken_format(const uint8_t *bytes)
{
    const uint32_t word = load_word(bytes);
    const uint32_t swapped = swap_bytes(word);
    if (memcmp(bytes, "DXBC", TOKEN_SIZE) == 0)
        return "a DXBC container for Direct3D 10 or later";
    if (word == SPIRV_MAGIC || swapped == SPIRV_MAGIC)
        return "SPIR-V already";
    if (find_profile(swapped) != PROFILE_COUNT || swapped == EFFECT_MAGIC ||
        (word & 0xffffff) == XBOX_CONTAINER_MAGIC)
        return "byte-swapped code for the Xbox 360";
    if (word == EFFECT_MAGIC || word == XNA_EFFECT_MAGIC || memcmp(bytes, "XNB", 3) == 0)
        return "a compiled effect or XNA content";
    return starts_like_text(bytes) ? "text" : NULL;
}

static bool report_bad_version(const uint8_t *bytes, struct diagnostics *diagnostics)
{
    const uint32_t word = load_word(bytes);
    const char *format = mistaken_format(bytes);
    if (format)
        return report_error(diagnostics, at_byte(0), "this is %s, not Direct3D 9 shader bytecode",
                            format);
    if (word >= VERSION_VERTEX)
        return report_error(diagnostics, at_byte(0), "%s_%u_%u is no Direct3D 9 profile",
                            word >= VERSION_PIXEL ? "ps" : "vs", word >> 8 & 0xff, word & 0xff);
    return report_error(diagnostics, at_byte(0),
                        "this is not Direct3D 9 shader bytecode: 0x%08x is no version token", word);
}

bool reader_open(struct reader *reader, const void *bytecode, size_t size,
                 struct diagnostics *diagnostics)
{
    if (!bytecode && size)
        return report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                              "the bytecode is NULL");
    if (size < TOKEN_SIZE)
        return report_error(diagnostics, at_byte(0), "the input is %s",
                            size ? "too short to hold a version token" : "empty");
    const enum profile profile = find_profile(load_word(bytecode));
    if (profile == PROFILE_COUNT)
        return report_bad_version(bytecode, diagnostics);
    const bool is_capped = size > DX9SPV_MAX_BYTECODE_SIZE;
    *reader = (struct reader){
        .bytes = bytecode,
        .size = is_capped ? DX9SPV_MAX_BYTECODE_SIZE : (uint32_t)size / TOKEN_SIZE * TOKEN_SIZE,
        .offset = TOKEN_SIZE,
        .is_capped = is_capped,
        .profile = profile,
        .encoding = profile_table[profile].encoding,
        .diagnostics = diagnostics,
    };
    return true;
}

static bool report_cut_short(const struct reader *reader, uint32_t offset, const char *where)
{
    if (reader->is_capped)
        return report_failure(reader->diagnostics, DX9SPV_ERROR_LIMIT, at_byte(offset),
                              "the shader is larger than the limit of %u bytes",
                              DX9SPV_MAX_BYTECODE_SIZE);
    return report_error(reader->diagnostics, at_byte(offset), "the bytecode ends %s", where);
}

/* Gives the next token without taking it. */
static bool peek_token(const struct reader *reader, uint32_t *token)
{
    if (reader->offset == reader->size) {
        report_cut_short(reader, reader->offset, "without an end token");
        return false;
    }
    *token = load_word(reader->bytes + reader->offset);
    return true;
}

static bool skip_comment(struct reader *reader, uint32_t token)
{
    const uint32_t size = (1 + comment_length(token)) * TOKEN_SIZE;
    if (size > reader->size - reader->offset)
        return report_cut_short(reader, reader->offset, "inside a comment");
    reader->offset += size;
    reader->has_met_comment = true;
    return true;
}

static bool take_token(struct reader *reader, const struct instruction *instruction, uint32_t *word)
{
    if (reader->offset == reader->size)
        return report_cut_short(reader, instruction->offset, "inside an instruction");
    *word = load_word(reader->bytes + reader->offset);
    reader->offset += TOKEN_SIZE;
    return true;
}

static bool take_register(struct reader *reader, const struct instruction *instruction,
                          uint32_t *token)
{
    if (!take_token(reader, instruction, token))
        return false;
    /* This also stops a short instruction from swallowing the end token. */
    return (*token & OPERAND_MARK) ||
           report_error(reader->diagnostics, at_byte(reader->offset - TOKEN_SIZE),
                        "%s lacks an operand: 0x%08x is no operand token",
                        opcode_table[instruction->opcode].name, *token);
}

static bool take_operand(struct reader *reader, const struct instruction *instruction,
                         uint32_t *token, uint32_t *address)
{
    if (!take_register(reader, instruction, token))
        return false;
    *address = register_token(REGISTER_ADDRESS, 0);
    if ((*token & OPERAND_RELATIVE) && has_address_tokens(reader->profile))
        return take_register(reader, instruction, address);
    return true;
}

static bool take_operands(struct reader *reader, struct instruction *instruction)
{
    const struct opcode_info *info = &opcode_table[instruction->opcode];
    if (info->kind == KIND_DECLARATION && !take_token(reader, instruction, instruction->literals))
        return false;
    instruction->destination = 0;
    if (info->has_destination && !take_operand(reader, instruction, &instruction->destination,
                                               &instruction->destination_address))
        return false;
    if ((instruction->token & INSTRUCTION_PREDICATED) &&
        !take_register(reader, instruction, &instruction->predicate))
        return false;
    instruction->source_count = info->source_count[reader->encoding];
    for (uint32_t i = 0; i < instruction->source_count; i++)
        if (!take_operand(reader, instruction, &instruction->sources[i],
                          &instruction->source_addresses[i]))
            return false;
    for (uint32_t i = 0; info->kind == KIND_DEFINITION && i < info->literal_count; i++)
        if (!take_token(reader, instruction, &instruction->literals[i]))
            return false;
    return true;
}

static bool decode_instruction(struct reader *reader, uint32_t token,
                               struct instruction *instruction)
{
    const uint32_t code = token & 0xffff;
    const bool is_known = code < OP_PHASE && opcode_table[code].kind != KIND_UNKNOWN;
    if ((token & OPERAND_MARK) || (!is_known && code != PHASE_TOKEN))
        return report_error(reader->diagnostics, at_byte(reader->offset),
                            "0x%08x is no instruction token", token);
    instruction->opcode = is_known ? (enum opcode)code : OP_PHASE;
    instruction->token = token;
    instruction->offset = reader->offset;
    reader->offset += TOKEN_SIZE;
    if (!take_operands(reader, instruction))
        return false;
    const uint32_t length = (reader->offset - instruction->offset) / TOKEN_SIZE - 1;
    if (reader->encoding >= ENCODING_2_X && length != instruction_length(token))
        return report_error(reader->diagnostics, at_byte(instruction->offset),
                            "%s has %u tokens of operands, but its length says %u",
                            opcode_table[instruction->opcode].name, length,
                            instruction_length(token));
    return true;
}

enum read_status read_instruction(struct reader *reader, struct instruction *instruction)
{
    uint32_t token;
    while (peek_token(reader, &token)) {
        if (token == TOKEN_END) {
            reader->offset += TOKEN_SIZE;
            return READ_END;
        }
        if (!is_comment(token))
            return decode_instruction(reader, token, instruction) ? READ_INSTRUCTION : READ_ERROR;
        if (!skip_comment(reader, token))
            break;
    }
    return READ_ERROR;
}

bool find_comment(struct reader *reader, const char fourcc[4], const uint8_t **payload,
                  uint32_t *size)
{
    uint32_t token;
    while (peek_token(reader, &token) && token != TOKEN_END) {
        const uint8_t *contents = reader->bytes + reader->offset + TOKEN_SIZE;
        struct instruction ignored = {0};
        if (!(is_comment(token) ? skip_comment(reader, token)
                                : decode_instruction(reader, token, &ignored)))
            break;
        if (is_comment(token) && comment_length(token) &&
            memcmp(contents, fourcc, TOKEN_SIZE) == 0) {
            *payload = contents + TOKEN_SIZE;
            *size = (comment_length(token) - 1) * TOKEN_SIZE;
            return true;
        }
    }
    return false;
}
