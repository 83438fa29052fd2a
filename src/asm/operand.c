#include "asm/operand.h"

#include "asm/spelling.h"
#include "base/float_text.h"
#include "bytecode/names.h"
#include "bytecode/reader.h"

#include <stdlib.h>

enum { CONSTANT_BANKS = 4, HUGE_NUMBER = 1000000 };

/* ---- Numbers ---- */

uint32_t read_digit_run(const char **text)
{
    uint32_t number = 0;
    for (; is_digit(**text); ++*text)
        if (number < HUGE_NUMBER)
            number = number * 10 + (uint32_t)(**text - '0');
    return number;
}

/* Takes an optional sign, and returns whether it was a minus. */
static bool take_sign(struct scanner *scanner)
{
    return !accept_character(scanner, '+') && accept_character(scanner, '-');
}

bool parse_integer(struct scanner *scanner, uint32_t *value)
{
    const bool is_negative = take_sign(scanner);
    struct word word;
    if (!is_digit(scanner->character) || !take_dotted_word(scanner, &word))
        return report_expected(scanner, "an integer");
    int64_t magnitude = 0;
    if (!integer_from_text(word.text, strlen(word.text), &magnitude) ||
        magnitude > (is_negative ? -(int64_t)INT32_MIN : UINT32_MAX))
        return report_error(scanner->diagnostics, word.place, "'%s%s' is no 32-bit integer",
                            is_negative ? "-" : "", word.text);
    *value = (uint32_t)(is_negative ? -magnitude : magnitude);
    return true;
}

bool parse_boolean(struct scanner *scanner, uint32_t *value)
{
    if (is_digit(scanner->character) || scanner->character == '-')
        return parse_integer(scanner, value);
    const struct scanner start = *scanner;
    struct word word;
    take_word(scanner, &word);
    *value = word_is(&word, "true");
    return *value || word_is(&word, "false") || report_expected(&start, "true or false");
}

/* 0x and eight digits, as fxc /Lx prints them. */
static bool parse_float_bits(const char *text, uint32_t *bits)
{
    const size_t length = strlen("0x3f800000");
    int64_t value = 0;
    if (strlen(text) != length || text[1] != 'x' || !integer_from_text(text, length, &value))
        return false;
    *bits = (uint32_t)value;
    return true;
}

bool parse_real(struct scanner *scanner, uint32_t *bits)
{
    const bool is_negative = take_sign(scanner);
    struct word word;
    if (!take_dotted_word(scanner, &word))
        return report_expected(scanner, "a number");
    if (!parse_float_bits(word.text, bits) &&
        float_from_text(word.text, strlen(word.text), bits) == FLOAT_MISSPELLED)
        return report_error(scanner->diagnostics, word.place, "'%s' is no decimal number",
                            word.text);
    *bits ^= (uint32_t)is_negative << 31;
    return true;
}

/* ---- Registers ---- */

/* A register as written, before its parts are held against what the operand may have. */
struct register_text {
    const struct register_name *name;
    int32_t number;
    bool has_number;
    char suffix[SUFFIX_SIZE];
    uint32_t lane_count;
    uint32_t lanes[4];
    struct place place;
};

static bool spells(const char *text, size_t length, const char *name)
{
    enum { LOWER_CASE_BIT = 0x20 };
    size_t same = 0;
    while (same < length && name[same] && text[same] == (name[same] | LOWER_CASE_BIT))
        same++;
    return same == length && !name[same];
}

static const struct register_name *find_name(const char *text, size_t length)
{
    for (uint32_t i = 0; i < REGISTER_NAME_COUNT; i++)
        if (spells(text, length, register_names[i].text))
            return &register_names[i];
    return NULL;
}

static bool set_suffix(const struct scanner *scanner, struct register_text *text,
                       const char *suffix)
{
    const size_t size = strlen(suffix) + 1;
    if (size == 1)
        return true;
    if (text->suffix[0] || size > sizeof(text->suffix))
        return report_error(scanner->diagnostics, text->place, "'%s%s' is no source modifier",
                            text->suffix, suffix);
    memcpy(text->suffix, suffix, size);
    return true;
}

/* A name with its number and modifier, such as c12_abs. */
static bool parse_name(struct scanner *scanner, enum profile profile, struct register_text *text)
{
    const struct scanner start = *scanner;
    struct word word;
    take_word(scanner, &word);
    const char *rest = word.text + strcspn(word.text, "0123456789_");
    const struct register_name *name = find_name(word.text, (size_t)(rest - word.text));
    *text =
        (struct register_text){.name = name, .has_number = is_digit(*rest), .place = word.place};
    text->number = (int32_t)read_digit_run(&rest);
    const bool is_numbered = name && name->index == NUMBERED;
    if (!name || (*rest && *rest != '_') ||
        (is_numbered ? !text->has_number && scanner->character != '[' : text->has_number)) {
        report_expected(&start, "a register");
        return false;
    }
    if (!name_applies(name, profile))
        return report_error(scanner->diagnostics, word.place, "%s has no %s# registers",
                            profile_table[profile].name, name->text);
    if (!is_numbered)
        text->number = (uint8_t)name->index;
    return set_suffix(scanner, text, rest);
}

/* The optional .xyzw, and a modifier that stands before or after it. */
static bool parse_lanes(struct scanner *scanner, struct register_text *text)
{
    static const char letters[] = "xyzwrgba";
    struct word word;
    if (scanner->character == '_' && take_word(scanner, &word) &&
        !set_suffix(scanner, text, word.text))
        return false;
    if (!accept_character(scanner, '.'))
        return true;
    const struct scanner start = *scanner;
    take_word(scanner, &word);
    const size_t count = strspn(word.text, letters);
    if (count == 0 || count > 4 || (word.text[count] && word.text[count] != '_'))
        return report_expected(&start, "up to four of xyzw or rgba");
    for (text->lane_count = 0; text->lane_count < count; text->lane_count++)
        text->lanes[text->lane_count] =
            (uint32_t)(strchr(letters, word.text[text->lane_count]) - letters) % 4;
    return set_suffix(scanner, text, word.text + count);
}

static bool encode_register(const struct scanner *scanner, const struct register_text *text,
                            uint32_t *token)
{
    enum register_type type = (enum register_type)text->name->type;
    const int32_t count = REGISTER_INDEX_COUNT * (type == REGISTER_CONST ? CONSTANT_BANKS : 1);
    if (text->number < 0 || text->number >= count)
        return report_error(scanner->diagnostics, text->place,
                            "the number of a %s# register must be from 0 to %d", text->name->text,
                            (int)count - 1);
    const uint32_t bank = (uint32_t)text->number / REGISTER_INDEX_COUNT;
    if (bank)
        type = (enum register_type)(REGISTER_CONST2 + bank - 1);
    *token |= register_token(type, (uint32_t)text->number % REGISTER_INDEX_COUNT);
    return true;
}

/* A short swizzle repeats its last lane. */
static uint32_t encode_swizzle(const struct register_text *text)
{
    uint32_t swizzle = text->lane_count ? 0 : SWIZZLE_XYZW;
    for (uint32_t i = 0; i < 4 && text->lane_count; i++)
        swizzle |= text->lanes[i < text->lane_count ? i : text->lane_count - 1] << 2 * i;
    return swizzle << SWIZZLE_SHIFT;
}

static bool parse_address(struct scanner *scanner, enum profile profile, struct operand *operand)
{
    struct register_text text;
    if (!parse_name(scanner, profile, &text) || !parse_lanes(scanner, &text))
        return false;
    uint32_t address = encode_swizzle(&text);
    if (!encode_register(scanner, &text, &address))
        return false;
    if (text.suffix[0])
        return report_error(scanner->diagnostics, text.place,
                            "an index register takes no modifier");
    operand->token |= OPERAND_RELATIVE;
    operand->address_place = text.place;
    if (has_address_tokens(profile)) {
        operand->address = address;
        return true;
    }
    const bool is_a0_x = register_type(address) == REGISTER_ADDRESS && text.number == 0 &&
                         swizzled_lane(address, 0) == 0 && text.lane_count <= 1;
    return (is_a0_x && !is_pixel_profile(profile)) ||
           report_error(scanner->diagnostics, text.place, "%s %s", profile_table[profile].name,
                        is_pixel_profile(profile) ? "has no relative addressing"
                                                  : "can index only by a0.x");
}

/* What follows a '[': a sum of numbers and at most one register. */
static bool parse_index(struct scanner *scanner, enum profile profile, struct register_text *text,
                        struct operand *operand)
{
    do {
        const bool is_negative = accept_character(scanner, '-');
        const struct scanner start = *scanner;
        struct word word;
        if (is_digit(scanner->character) && take_word(scanner, &word)) {
            const char *rest = word.text;
            const int32_t term = (int32_t)read_digit_run(&rest);
            if (*rest)
                return report_expected(&start, "a whole number");
            if (abs(text->number) < HUGE_NUMBER)
                text->number += is_negative ? -term : term;
        } else if (is_negative || (operand->token & OPERAND_RELATIVE)) {
            return report_expected(scanner, "a whole number");
        } else if (!parse_address(scanner, profile, operand)) {
            return false;
        }
    } while (accept_character(scanner, '+') || scanner->character == '-');
    return expect_character(scanner, ']');
}

static bool parse_register(struct scanner *scanner, enum profile profile,
                           struct register_text *text, struct operand *operand)
{
    return parse_name(scanner, profile, text) &&
           (!accept_character(scanner, '[') || parse_index(scanner, profile, text, operand)) &&
           parse_lanes(scanner, text) && encode_register(scanner, text, &operand->token);
}

bool parse_destination(struct scanner *scanner, enum profile profile, enum opcode opcode,
                       struct operand *operand)
{
    *operand = (struct operand){.place = scanner->place};
    struct register_text text;
    if (!parse_register(scanner, profile, &text, operand))
        return false;
    if (text.suffix[0])
        return report_error(scanner->diagnostics, text.place,
                            "a destination takes no modifier such as %s", text.suffix);
    uint32_t mask = text.lane_count ? 0 : unwritten_mask(opcode);
    for (uint32_t i = 0; i < text.lane_count; i++) {
        if (mask >> text.lanes[i])
            return report_error(scanner->diagnostics, text.place,
                                "a write mask names each lane once, in the order xyzw");
        mask |= 1U << text.lanes[i];
    }
    operand->token |= mask << MASK_SHIFT;
    return true;
}

static const char *take_prefix(struct scanner *scanner)
{
    if (accept_character(scanner, '-'))
        return "-";
    if (accept_character(scanner, '!'))
        return "!";
    struct scanner ahead = *scanner;
    struct word word;
    uint32_t bits;
    if (scanner->character != '1' || !take_dotted_word(&ahead, &word) ||
        float_from_text(word.text, strlen(word.text), &bits) != FLOAT_READ ||
        bits != float_bits(1) || !accept_character(&ahead, '-'))
        return "";
    *scanner = ahead;
    return "1-";
}

bool parse_source(struct scanner *scanner, enum profile profile, struct operand *operand)
{
    *operand = (struct operand){.place = scanner->place};
    const char *prefix = take_prefix(scanner);
    struct register_text text;
    if (!parse_register(scanner, profile, &text, operand))
        return false;
    const char *suffix = text.suffix;
    if (strcmp(suffix, "_db") == 0 || strcmp(suffix, "_da") == 0)
        suffix = suffix[2] == 'b' ? "_dz" : "_dw";
    for (uint32_t modifier = 0; modifier < MODIFIER_COUNT; modifier++) {
        const struct modifier_spelling *spelling = &modifier_spellings[modifier];
        if (strcmp(spelling->prefix, prefix) == 0 && strcmp(spelling->suffix, suffix) == 0) {
            operand->token |= modifier << MODIFIER_SHIFT | encode_swizzle(&text);
            return true;
        }
    }
    return report_error(scanner->diagnostics, operand->place, "'%s%s%s' is no source modifier",
                        prefix, *prefix ? "' with '" : "", text.suffix);
}
