/* Reads assembly text that has been preprocessed, and so has no comments and only plain blanks.
 * Between calls the scanner stands on a character that is no blank. Copy it to look ahead. */
#ifndef DX9SPV_ASM_SCANNER_H
#define DX9SPV_ASM_SCANNER_H

#include "base/diagnostics.h"
#include "base/text.h"

enum { END_OF_TEXT = -1, ASSEMBLY_WORD_SIZE = 128 };

/* From this offset in the text on, places count from `place`. */
struct place_mark {
    size_t offset;
    struct place place;
};

struct scanner {
    const char *start;
    const char *at; /* where `character` is */
    const char *end;
    int32_t character; /* in lower case */
    struct place place;
    const struct place_mark *next_mark;
    struct diagnostics *diagnostics;
};

/* In lower case. One that is too long ends in "...", which nothing matches. */
struct word {
    char text[ASSEMBLY_WORD_SIZE];
    struct place place;
};

/* `marks` is NULL, or ends with one at SIZE_MAX. */
void scanner_open(struct scanner *scanner, const char *text, size_t size,
                  const struct place_mark *marks, struct diagnostics *diagnostics);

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

static inline bool word_is(const struct word *word, const char *text)
{
    return strcmp(word->text, text) == 0;
}

#endif
