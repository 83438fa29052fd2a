/* Reads assembly text that append_saved_text has made. Between calls the scanner stands on a
 * character that is neither blank nor in a comment. Copy it to look ahead. */
#ifndef DX9SPV_ASM_SCANNER_H
#define DX9SPV_ASM_SCANNER_H

#include "base/diagnostics.h"
#include "base/text.h"

enum { END_OF_TEXT = -1, UNCLOSED_COMMENT = -2, ASSEMBLY_WORD_SIZE = 128 };

struct text_place {
    uint32_t line;
    uint32_t column;
};

struct scanner {
    const char *at; /* where `character` is */
    const char *end;
    int32_t character; /* in lower case */
    struct text_place place;
    struct diagnostics *diagnostics;
};

/* In lower case. One that is too long ends in "...", which nothing matches. */
struct word {
    char text[ASSEMBLY_WORD_SIZE];
    struct text_place place;
};

void scanner_open(struct scanner *scanner, const char *text, size_t size,
                  struct diagnostics *diagnostics);

void skip_character(struct scanner *scanner);
void skip_line(struct scanner *scanner);

/* Takes the character if it is next. */
bool accept_character(struct scanner *scanner, char character);

/* The same, but it is an error if it is not. */
bool expect_character(struct scanner *scanner, char character);

/* Takes letters, digits and underscores. Returns whether there were any. */
bool take_word(struct scanner *scanner, struct word *word);

/* The same with points and whatever else a float holds, less its sign. */
bool take_dotted_word(struct scanner *scanner, struct word *word);

/* Reports that `expected` should stand here, and what does. Returns false. */
bool report_expected(const struct scanner *scanner, const char *expected);

static inline struct place in_text(struct text_place place)
{
    return at_line(place.line, place.column);
}

static inline bool word_is(const struct word *word, const char *text)
{
    return strcmp(word->text, text) == 0;
}

#endif
