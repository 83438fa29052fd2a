/* The lines, words and numbers of a .shader_test file.
 *
 * The first error sticks: after it every line and section is at its end and every value is the
 * lowest allowed, so callers need not check each step. */
#ifndef DX9SPV_SHADER_TEST_SCANNER_H
#define DX9SPV_SHADER_TEST_SCANNER_H

#include "tools/shader_test/messages.h"

struct scanner {
    struct messages *messages;
    const char *line_start;
    const char *at;
    const char *line_end;
    const char *next_line; /* NULL after the last one */
    uint32_t line;
    uint32_t version; /* of the format */
    bool failed;
};

struct word {
    const char *text;
    size_t length;
};

/* A table of these ends with a NULL name. */
struct named_value {
    const char *name;
    uint32_t value;
};

/* In such a table, the names after this entry need version 2 of the format. */
#define SINCE_VERSION_2 "", 0

/* An entry for one of Direct3D's names, which tests write without its prefix. */
#define NAMED(prefix, name) #name, prefix##name

void scanner_init(struct scanner *scanner, const char *text, struct messages *messages);

/* Reports an error at `place`, which is in the current line. */
void scanner_fail(struct scanner *scanner, const char *place, const char *format, ...)
    PRINTF_LIKE(3, 4);
void scanner_fail_expected(struct scanner *scanner, struct word found, const char *expected);

/* Reports an error unless the file has version 2, which `word` needs. */
void scanner_need_version_2(struct scanner *scanner, struct word word);

/* Moves to the section's next line that is neither blank nor a comment. */
bool scan_next_line(struct scanner *scanner);

/* Once scan_next_line has returned false, moves to what is between the next header's brackets. */
bool scan_next_section(struct scanner *scanner);

bool scan_at_end(struct scanner *scanner);
void scan_expect_end(struct scanner *scanner);

/* The next word, which is empty at the end of the line. */
struct word scan_word(struct scanner *scanner);
struct word scan_peek(struct scanner *scanner); /* the same, but it stays */
struct word scan_rest_of_line(struct scanner *scanner);

/* Takes the next word if it is `keyword`. */
bool scan_accept(struct scanner *scanner, const char *keyword);

bool word_is(struct word word, const char *keyword);

/* Removes `prefix` from the front of `word`, if it is there. */
bool word_skip_prefix(struct word *word, const char *prefix);

/* Cuts `word` at its first `separator` and returns what follows, whose text is NULL if there is
 * no separator. */
struct word word_split(struct word *word, char separator);

/* Cuts the digits off the end of `word` and returns them. */
struct word word_split_number(struct word *word);

int64_t word_integer(struct scanner *scanner, struct word word, int64_t lowest, int64_t highest);
uint32_t word_hex(struct scanner *scanner, struct word word);
uint32_t word_choice(struct scanner *scanner, struct word word, const struct named_value *choices);

uint32_t scan_unsigned(struct scanner *scanner, uint32_t lowest, uint32_t highest);
uint32_t scan_choice(struct scanner *scanner, const struct named_value *choices);
float scan_float(struct scanner *scanner);
float scan_float_between(struct scanner *scanner, float lowest, float highest, const char *what);

/* Stores the bits of `count` floats. */
void scan_floats(struct scanner *scanner, uint32_t *words, size_t count);

#endif
