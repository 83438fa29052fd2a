#include "tools/shader_test/scanner.h"

#include "tools/shader_test/text.h"

#include <errno.h>
#include <inttypes.h>
#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_NUMBER_LENGTH = 255, MAX_QUOTED_LENGTH = 60 };

void scanner_init(struct scanner *scanner, const char *text, struct messages *messages)
{
    *scanner = (struct scanner){
        .messages = messages, .line_start = text, .at = text, .line_end = text, .next_line = text};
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

void *scanner_add(struct scanner *scanner, struct list *list, size_t count, size_t item_size)
{
    void *items = list_add(list, count, item_size);
    if (!items)
        scanner_fail(scanner, scanner->at, "out of memory");
    return items;
}

/* ---- Lines ---- */

/* Text pasted from a web page often has no-break spaces. */
static size_t blank_length(const char *text)
{
    if (*text == ' ' || *text == '\t' || *text == '\f' || *text == '\v')
        return 1;
    return strncmp(text, "\xc2\xa0", 2) ? 0 : 2;
}

static const char *skip_blanks(const char *text)
{
    while (blank_length(text))
        text += blank_length(text);
    return text;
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
    while (scanner->at < scanner->line_end && !blank_length(scanner->at))
        scanner->at++;
    return (struct word){start, (size_t)(scanner->at - start)};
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
    const char *start = scanner->at;
    if (word_is(scan_word(scanner), keyword))
        return true;
    scanner->at = start;
    return false;
}

bool word_is(struct word word, const char *keyword)
{
    return word_skip_prefix(&word, keyword) && !word.length;
}

bool word_skip_prefix(struct word *word, const char *prefix)
{
    size_t length = strlen(prefix);
    if (length > word->length || !starts_with_any_case(word->text, prefix))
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

uint32_t word_choice(struct scanner *scanner, struct word word, const struct named_value *choices)
{
    for (const struct named_value *choice = choices; choice->name; choice++)
        if (word_is(word, choice->name))
            return choice->value;
    char expected[512];
    size_t length = 0;
    for (size_t i = 0; choices[i].name && length < sizeof(expected); i++) {
        const char *separator = choices[i + 1].name ? ", " : " or ";
        length += (size_t)snprintf(expected + length, sizeof(expected) - length, "%s%s",
                                   i ? separator : "", choices[i].name);
    }
    scanner_fail_expected(scanner, word, expected);
    return choices[0].value;
}

uint32_t scan_choice(struct scanner *scanner, const struct named_value *choices)
{
    return word_choice(scanner, scan_word(scanner), choices);
}

/* ---- Numbers ---- */

static bool parse_digits(struct word word, int base, int64_t *value)
{
    size_t digits = strspn(word.text, base == 16 ? "0123456789abcdefABCDEF" : "0123456789");
    if (!word.length || digits != word.length)
        return false;
    char *end;
    *value = strtoll(word.text, &end, base); /* too many digits give a value out of every range */
    return end == word.text + word.length;
}

int64_t word_integer(struct scanner *scanner, struct word word, int64_t lowest, int64_t highest)
{
    struct word digits = word;
    bool is_negative = !word_skip_prefix(&digits, "+") && word_skip_prefix(&digits, "-");
    int base = word_skip_prefix(&digits, "0x") ? 16 : 10;
    int64_t value = 0;
    bool is_number = parse_digits(digits, base, &value);
    value = is_negative ? -value : value;
    if (is_number && value >= lowest && value <= highest)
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
    int64_t value;
    if (parse_digits(digits, 16, &value) && value <= UINT32_MAX)
        return (uint32_t)value;
    scanner_fail_expected(scanner, word, "a 32-bit word in hex");
    return 0;
}

uint32_t scan_unsigned(struct scanner *scanner, uint32_t lowest, uint32_t highest)
{
    return (uint32_t)word_integer(scanner, scan_word(scanner), lowest, highest);
}

/* strtof wants the locale's decimal point, so it gets a copy that has it. */
static bool parse_float(struct word word, float *value)
{
    static const char allowed[] = "0123456789+-.abcdefABCDEFxXpPiInNtTyY";
    if (!word.length || word.length > MAX_NUMBER_LENGTH || strspn(word.text, allowed) < word.length)
        return false;
    char copy[MAX_NUMBER_LENGTH + 16];
    struct word fraction = word_split(&word, '.');
    memcpy(copy, word.text, word.length);
    copy[word.length] = '\0';
    if (fraction.text)
        (void)snprintf(copy + word.length, sizeof(copy) - word.length, "%s%.*s",
                       localeconv()->decimal_point, (int)fraction.length, fraction.text);
    char *end;
    errno = 0;
    *value = strtof(copy, &end);
    bool overflows = errno == ERANGE && isinf(*value);
    if (end > copy && isfinite(*value) && (*end == 'f' || *end == 'F'))
        end++;
    return !*end && !overflows;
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

void scan_vector(struct scanner *scanner, float vector[4])
{
    for (size_t i = 0; i < 4; i++)
        vector[i] = scan_float(scanner);
}
