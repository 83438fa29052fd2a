#include "tools/shader_test/scanner.h"

#include "base/float_text.h"
#include "base/text.h"
#include "tools/os/paths.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_QUOTED_LENGTH = 60 };

void scanner_init(struct scanner *scanner, const char *text, struct messages *messages)
{
    *scanner = (struct scanner){.messages = messages,
                                .version = 1,
                                .line_start = text,
                                .at = text,
                                .line_end = text,
                                .next_line = text};
}

void scanner_fail(struct scanner *scanner, const char *place, const char *format, ...)
{
    if (scanner->failed)
        return;
    scanner->failed = true;
    messages_move_to(scanner->messages, scanner->line, (uint32_t)(place - scanner->line_start) + 1);
    va_list arguments;
    va_start(arguments, format);
    messages_add_list(scanner->messages, format, arguments);
    va_end(arguments);
}

void scanner_fail_expected(struct scanner *scanner, struct word found, const char *expected)
{
    int shown = found.length < MAX_QUOTED_LENGTH ? (int)found.length : MAX_QUOTED_LENGTH;
    if (shown)
        scanner_fail(scanner, found.text, "expected %s, found '%.*s'", expected, shown, found.text);
    else
        scanner_fail(scanner, found.text, "expected %s", expected);
}

void scanner_need_version_2(struct scanner *scanner, struct word word)
{
    if (scanner->version < 2)
        scanner_fail(scanner, word.text,
                     "'%.*s' needs the line 'version 2' before the first section", (int)word.length,
                     word.text);
}

/* ---- Lines ---- */

static const char *skip_blanks(const char *text)
{
    return text + blank_span(text);
}

static void enter_next_line(struct scanner *scanner)
{
    scanner->line++;
    scanner->line_start = scanner->next_line;
    scanner->at = skip_blanks(scanner->line_start);
    scanner->line_end = scanner->at + strcspn(scanner->at, "\n");
    scanner->next_line = *scanner->line_end ? scanner->line_end + 1 : NULL;
}

bool scan_next_line(struct scanner *scanner)
{
    while (!scanner->failed && scanner->next_line && *skip_blanks(scanner->next_line) != '[') {
        enter_next_line(scanner);
        if (!scan_at_end(scanner) && *scanner->at != '#')
            return true;
    }
    scanner->at = scanner->line_end;
    return false;
}

bool scan_next_section(struct scanner *scanner)
{
    if (scanner->failed || !scanner->next_line)
        return false;
    enter_next_line(scanner);
    const char *bracket = scanner->line_end;
    while (bracket > scanner->at && *bracket != ']')
        bracket--;
    if (bracket == scanner->at)
        scanner_fail(scanner, scanner->line_end, "expected ']'");
    else if (skip_blanks(bracket + 1) != scanner->line_end)
        scanner_fail(scanner, skip_blanks(bracket + 1), "expected the end of the line after ']'");
    scanner->at++;
    scanner->line_end = bracket;
    return !scanner->failed;
}

bool scan_at_end(struct scanner *scanner)
{
    scanner->at = skip_blanks(scanner->at);
    return scanner->failed || scanner->at >= scanner->line_end;
}

void scan_expect_end(struct scanner *scanner)
{
    if (!scan_at_end(scanner))
        scanner_fail_expected(scanner, scan_word(scanner),
                              *scanner->line_end == ']' ? "']'" : "the end of the line");
}

/* ---- Words ---- */

struct word scan_word(struct scanner *scanner)
{
    if (scan_at_end(scanner))
        return (struct word){scanner->line_end, 0};
    const char *start = scanner->at;
    const char *end = start + nonblank_span(start);
    scanner->at = end < scanner->line_end ? end : scanner->line_end;
    return (struct word){start, (size_t)(scanner->at - start)};
}

struct word scan_peek(struct scanner *scanner)
{
    const struct word word = scan_word(scanner);
    scanner->at = word.text;
    return word;
}

struct word scan_rest_of_line(struct scanner *scanner)
{
    struct word rest = scan_word(scanner);
    while (!scan_at_end(scanner)) {
        struct word last = scan_word(scanner);
        rest.length = (size_t)(last.text - rest.text) + last.length;
    }
    return rest;
}

bool scan_accept(struct scanner *scanner, const char *keyword)
{
    return word_is(scan_peek(scanner), keyword) && scan_word(scanner).length;
}

bool word_is(struct word word, const char *keyword)
{
    return word_skip_prefix(&word, keyword) && !word.length;
}

bool word_skip_prefix(struct word *word, const char *prefix)
{
    size_t length = strlen(prefix);
    if (length > word->length || !has_prefix(word->text, prefix))
        return false;
    word->text += length;
    word->length -= length;
    return true;
}

struct word word_split(struct word *word, char separator)
{
    const char *found = memchr(word->text, separator, word->length);
    if (!found)
        return (struct word){NULL, 0};
    size_t before = (size_t)(found - word->text);
    struct word after = {found + 1, word->length - before - 1};
    word->length = before;
    return after;
}

struct word word_split_number(struct word *word)
{
    const size_t length = word->length;
    while (word->length && is_digit(word->text[word->length - 1]))
        word->length--;
    return (struct word){word->text + word->length, length - word->length};
}

static void fail_with_choices(struct scanner *scanner, struct word found,
                              const struct named_value *choices)
{
    const struct named_value *last = choices;
    while (last[1].name && (*last[1].name || scanner->version >= 2))
        last++;
    struct buffer expected = heap_buffer();
    for (const struct named_value *choice = choices; choice->name && choice <= last; choice++)
        if (*choice->name)
            buffer_printf(&expected, "%s%s",
                          choice == choices ? ""
                          : choice == last  ? " or "
                                            : ", ",
                          choice->name);
    scanner_fail_expected(scanner, found, expected.data);
    buffer_free(&expected);
}

uint32_t word_choice(struct scanner *scanner, struct word word, const struct named_value *choices)
{
    bool is_newer = false;
    for (const struct named_value *choice = choices; choice->name; choice++) {
        is_newer |= !*choice->name;
        if (!*choice->name || !word_is(word, choice->name))
            continue;
        if (is_newer)
            scanner_need_version_2(scanner, word);
        return choice->value;
    }
    fail_with_choices(scanner, word, choices);
    return choices[0].value;
}

uint32_t scan_choice(struct scanner *scanner, const struct named_value *choices)
{
    return word_choice(scanner, scan_word(scanner), choices);
}

/* ---- Numbers ---- */

int64_t word_integer(struct scanner *scanner, struct word word, int64_t lowest, int64_t highest)
{
    int64_t value;
    if (integer_from_text(word.text, word.length, &value) && value >= lowest && value <= highest)
        return value;
    char expected[80];
    (void)snprintf(expected, sizeof(expected), "an integer from %" PRId64 " to %" PRId64, lowest,
                   highest);
    scanner_fail_expected(scanner, word, expected);
    return lowest;
}

uint32_t word_hex(struct scanner *scanner, struct word word)
{
    struct word digits = word;
    word_skip_prefix(&digits, "0x");
    char *text = format_text("0x%.*s", (int)digits.length, digits.text);
    int64_t value;
    const bool is_number = integer_from_text(text, strlen(text), &value);
    free(text);
    if (is_number && value <= UINT32_MAX)
        return (uint32_t)value;
    scanner_fail_expected(scanner, word, "a 32-bit word in hex");
    return 0;
}

uint32_t scan_unsigned(struct scanner *scanner, uint32_t lowest, uint32_t highest)
{
    return (uint32_t)word_integer(scanner, scan_word(scanner), lowest, highest);
}

static bool parse_float(struct word word, float *value)
{
    uint32_t bits = 0;
    const bool is_read = float_from_text(word.text, word.length, &bits) == FLOAT_READ;
    *value = float_from_bits(bits);
    return is_read;
}

float scan_float(struct scanner *scanner)
{
    struct word word = scan_word(scanner);
    float value;
    if (parse_float(word, &value))
        return value;
    scanner_fail_expected(scanner, word, "a number");
    return 0;
}

float scan_float_between(struct scanner *scanner, float lowest, float highest, const char *what)
{
    struct word word = scan_word(scanner);
    float value;
    if (parse_float(word, &value) && value >= lowest && value <= highest)
        return value;
    scanner_fail_expected(scanner, word, what);
    return lowest;
}

void scan_floats(struct scanner *scanner, uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        words[i] = float_bits(scan_float(scanner));
}
