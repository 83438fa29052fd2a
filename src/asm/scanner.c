#include "asm/scanner.h"

/* ---- Characters ---- */

static void load_character(struct scanner *scanner)
{
    const size_t offset = (size_t)(scanner->at - scanner->start);
    for (; scanner->next_mark && scanner->next_mark->offset <= offset; scanner->next_mark++)
        scanner->place = scanner->next_mark->place;
    const int32_t code = (int32_t)first_character(scanner->at).code;
    scanner->character = code == MINUS_SIGN ? '-' : to_lower_case(code);
    if (scanner->at == scanner->end)
        scanner->character = END_OF_TEXT;
}

static void advance(struct scanner *scanner)
{
    if (scanner->at == scanner->end)
        return;
    step_place(&scanner->place, *scanner->at);
    scanner->at += character_size(scanner->at);
    load_character(scanner);
}

static void skip_blanks(struct scanner *scanner)
{
    while (scanner->character == ' ' || scanner->character == '\n')
        advance(scanner);
}

void scanner_open(struct scanner *scanner, const char *text, size_t size,
                  const struct place_mark *marks, struct diagnostics *diagnostics)
{
    *scanner = (struct scanner){text, text, text + size, 0, at_line(1, 1), marks, diagnostics};
    load_character(scanner);
    skip_blanks(scanner);
}

void skip_character(struct scanner *scanner)
{
    advance(scanner);
    skip_blanks(scanner);
}

void skip_line(struct scanner *scanner)
{
    while (scanner->character != '\n' && scanner->character != END_OF_TEXT)
        advance(scanner);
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

static bool continues_float(int32_t character, const struct word *word, size_t length)
{
    if (character == '.' || length == 0)
        return character == '.';
    const char previous = word->text[length - 1];
    if (character == '+' || character == '-')
        return (previous == 'e' || previous == 'p') &&
               (is_digit(word->text[0]) || word->text[0] == '.');
    if (character == '(' || character == ')')
        return word->text[0] == 'n';
    return character == '#' && previous == '.';
}

static bool take_run(struct scanner *scanner, struct word *word, bool is_dotted)
{
    size_t length = 0;
    word->place = scanner->place;
    while (is_word_character(scanner->character) ||
           (is_dotted && continues_float(scanner->character, word, length))) {
        if (length < ASSEMBLY_WORD_SIZE - 1)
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
    const struct place place = scanner->place;
    const int32_t character = scanner->character;
    struct scanner ahead = *scanner;
    struct word word;
    if (character == END_OF_TEXT)
        return report_error(diagnostics, place, "expected %s, but the text ends", expected);
    if (accept_character(&ahead, '#') && take_word(&ahead, &word) && word.place.line == place.line)
        return report_error(diagnostics, place,
                            "#%.32s is no preprocessor line here (comments start with // or ;)",
                            word.text);
    ahead = *scanner;
    if (take_word(&ahead, &word))
        return report_error(diagnostics, place, "expected %s, not '%s'", expected, word.text);
    if (character > ' ' && character <= '~')
        return report_error(diagnostics, place, "expected %s, not '%c'", expected, character);
    return report_error(diagnostics, place, "expected %s, not the character U+%04X", expected,
                        (uint32_t)character);
}
