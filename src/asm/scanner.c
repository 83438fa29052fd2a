#include "asm/scanner.h"

enum {
    DOS_END_OF_FILE = 0x1a,
    NO_BREAK_SPACE = 0xa0,
    ZERO_WIDTH_SPACE = 0x200b,
    MINUS_SIGN = 0x2212,
    IDEOGRAPHIC_SPACE = 0x3000,
    BYTE_ORDER_MARK = 0xfeff,
    LAST_CODE_POINT = 0x10ffff,
};

/* ---- Characters ---- */

static uint32_t unit_at(const struct scanner *scanner, const uint8_t *bytes)
{
    uint32_t unit = 0;
    for (uint32_t i = 0; i < scanner->unit_size; i++)
        unit = unit << 8 | bytes[scanner->is_big_endian ? i : scanner->unit_size - 1 - i];
    return unit;
}

static bool next_unit_is(const struct scanner *scanner, char character)
{
    return scanner->next < scanner->end && unit_at(scanner, scanner->next) == (uint32_t)character;
}

/* A byte that starts no UTF-8 sequence is a character of some code page. Which one does not
 * matter, as it can only stand in a comment. */
static uint32_t finish_utf8(struct scanner *scanner, uint32_t lead)
{
    const uint32_t count = 1U + (lead >= 0xe0) + (lead >= 0xf0);
    uint32_t character = lead & (0x3fU >> count);
    for (uint32_t i = 0; i < count; i++) {
        if (scanner->next + i == scanner->end || (scanner->next[i] & 0xc0) != 0x80)
            return lead;
        character = character << 6 | (scanner->next[i] & 0x3fU);
    }
    if (character < 0x80)
        return lead;
    scanner->next += count;
    return character;
}

static int32_t take_character(struct scanner *scanner)
{
    if (scanner->next == scanner->end)
        return END_OF_TEXT;
    uint32_t character = unit_at(scanner, scanner->next);
    scanner->next += scanner->unit_size;
    if (character >= 'A' && character <= 'Z')
        return (int32_t)character - 'A' + 'a';
    if (character == '\r') {
        scanner->next += next_unit_is(scanner, '\n') ? scanner->unit_size : 0;
        return '\n';
    }
    if (character >= 0xc0 && scanner->unit_size == 1)
        character = finish_utf8(scanner, character);
    if (character == MINUS_SIGN)
        return '-';
    return character < LAST_CODE_POINT ? (int32_t)character : LAST_CODE_POINT;
}

static void advance(struct scanner *scanner)
{
    if (scanner->character == '\n')
        scanner->place = (struct text_place){scanner->place.line + 1, 1};
    else if (scanner->character != BYTE_ORDER_MARK)
        scanner->place.column++;
    scanner->character = take_character(scanner);
}

/* ---- Blanks and comments ---- */

static bool is_blank(int32_t character)
{
    return character == ' ' || (character >= '\t' && character <= '\r') ||
           character == NO_BREAK_SPACE || character == ZERO_WIDTH_SPACE ||
           character == IDEOGRAPHIC_SPACE || character == BYTE_ORDER_MARK;
}

static void advance_to_line_end(struct scanner *scanner)
{
    while (scanner->character != '\n' && scanner->character != END_OF_TEXT)
        advance(scanner);
}

static void skip_block_comment(struct scanner *scanner)
{
    const struct text_place start = scanner->place;
    advance(scanner);
    do {
        advance(scanner);
        if (scanner->character == END_OF_TEXT) {
            scanner->character = UNCLOSED_COMMENT;
            scanner->place = start;
            return;
        }
    } while (scanner->character != '*' || !next_unit_is(scanner, '/'));
    advance(scanner);
    advance(scanner);
}

static void skip_blanks(struct scanner *scanner)
{
    for (;;) {
        const int32_t character = scanner->character;
        if (is_blank(character))
            advance(scanner);
        else if (character == ';' || (character == '/' && next_unit_is(scanner, '/')))
            advance_to_line_end(scanner);
        else if (character == '/' && next_unit_is(scanner, '*'))
            skip_block_comment(scanner);
        else
            return;
    }
}

/* Assembly starts with a byte-order mark or an ASCII character, so its first bytes tell. */
static void detect_encoding(struct scanner *scanner, size_t size)
{
    for (scanner->unit_size = 4; scanner->unit_size > 1; scanner->unit_size /= 2) {
        for (uint32_t order = 0; order < 2 && size >= scanner->unit_size; order++) {
            scanner->is_big_endian = order;
            const uint32_t first = unit_at(scanner, scanner->next);
            if (first == BYTE_ORDER_MARK || first <= NO_BREAK_SPACE)
                return;
        }
    }
}

void scanner_open(struct scanner *scanner, const void *text, size_t size,
                  struct diagnostics *diagnostics)
{
    *scanner = (struct scanner){.next = text, .place = {1, 0}, .diagnostics = diagnostics};
    detect_encoding(scanner, size);
    /* A C string's terminator, or the mark that DOS editors leave, is no part of the text. */
    for (size -= size % scanner->unit_size; size; size -= scanner->unit_size) {
        const uint32_t last = unit_at(scanner, scanner->next + size - scanner->unit_size);
        if (last != 0 && last != DOS_END_OF_FILE)
            break;
    }
    scanner->end = scanner->next + size;
    skip_character(scanner);
}

void skip_character(struct scanner *scanner)
{
    advance(scanner);
    skip_blanks(scanner);
}

void skip_line(struct scanner *scanner)
{
    advance_to_line_end(scanner);
    skip_blanks(scanner);
}

bool accept_character(struct scanner *scanner, char character)
{
    if (scanner->character != character)
        return false;
    skip_character(scanner);
    return true;
}

bool expect_character(struct scanner *scanner, char character)
{
    const char quoted[] = {'\'', character, '\'', '\0'};
    return accept_character(scanner, character) || report_expected(scanner, quoted);
}

/* ---- Words ---- */

static bool continues_word(int32_t character)
{
    return (character >= 'a' && character <= 'z') || is_digit(character) || character == '_';
}

static bool continues_float(int32_t character, const struct word *word, size_t length)
{
    if (character == '.' || length == 0)
        return character == '.';
    const char previous = word->text[length - 1];
    if (character == '+' || character == '-')
        return previous == 'e' && (is_digit(word->text[0]) || word->text[0] == '.');
    if (character == '(' || character == ')')
        return word->text[0] == 'n';
    return character == '#' && previous == '.';
}

static bool take_run(struct scanner *scanner, struct word *word, bool is_dotted)
{
    size_t length = 0;
    word->place = scanner->place;
    while (continues_word(scanner->character) ||
           (is_dotted && continues_float(scanner->character, word, length))) {
        if (length < WORD_SIZE - 1)
            word->text[length++] = (char)scanner->character;
        else
            memset(word->text + length - strlen("..."), '.', strlen("..."));
        advance(scanner);
    }
    word->text[length] = '\0';
    skip_blanks(scanner);
    return length != 0;
}

bool take_word(struct scanner *scanner, struct word *word)
{
    return take_run(scanner, word, false);
}

bool take_dotted_word(struct scanner *scanner, struct word *word)
{
    return take_run(scanner, word, true);
}

bool report_expected(const struct scanner *scanner, const char *expected)
{
    struct diagnostics *diagnostics = scanner->diagnostics;
    const struct place place = in_text(scanner->place);
    const int32_t character = scanner->character;
    struct scanner ahead = *scanner;
    struct word word;
    if (character == UNCLOSED_COMMENT)
        return report_error(diagnostics, place, "this comment is never closed");
    if (character == END_OF_TEXT)
        return report_error(diagnostics, place, "expected %s, but the text ends", expected);
    if (accept_character(&ahead, '#') && take_word(&ahead, &word) && word.place.line == place.line)
        return report_error(diagnostics, place,
                            "the preprocessor line #%.32s is not handled; run the text through a "
                            "C preprocessor first (comments start with // or ;)",
                            word.text);
    ahead = *scanner;
    if (take_word(&ahead, &word))
        return report_error(diagnostics, place, "expected %s, not '%s'", expected, word.text);
    if (character > ' ' && character <= '~')
        return report_error(diagnostics, place, "expected %s, not '%c'", expected, character);
    return report_error(diagnostics, place, "expected %s, not the character U+%04X", expected,
                        (uint32_t)character);
}
