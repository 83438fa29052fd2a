/* Text as people save it: its encodings, its blanks, and what of it is safe to show. Nothing here
 * depends on the locale. Text that comes without a length ends with a NUL. */
#ifndef DX9SPV_BASE_TEXT_H
#define DX9SPV_BASE_TEXT_H

#include "base/buffer.h"

enum {
    MINUS_SIGN = 0x2212, /* which web pages and word processors put for a '-' */
    BYTE_ORDER_MARK = 0xfeff,
};

/* Appends saved text as UTF-8, with \n for every kind of line end and a NUL after it, outside
 * `size`. UTF-16 and UTF-32 are recognised; the bytes of a legacy code page stay as they are. A
 * byte-order mark, a C string's terminator and the mark that DOS editors leave are dropped.
 * Returns false if the bytes end in half a character. Lack of memory shows in `failed`. */
bool append_saved_text(struct buffer *text, const void *bytes, size_t size);

struct text_character {
    uint32_t code;
    uint32_t size;     /* in bytes */
    bool is_printable; /* it is valid UTF-8, and no control character */
};

/* A byte that starts no valid UTF-8 stands alone as its own code, as in Latin-1. */
struct text_character first_character(const char *text);

static inline uint32_t character_size(const char *text)
{
    return (unsigned char)*text < 0x80 ? 1 : first_character(text).size;
}

/* Appends `text` with \xNN for each byte that is not printable, and a NUL outside `size`. */
void append_printable(struct buffer *out, const char *text);

/* The bytes of blanks that `text` starts with. A line's end is no blank. */
size_t blank_span(const char *text);

/* The bytes up to the next blank, the line's end or a NUL. */
size_t nonblank_span(const char *text);

static inline bool is_digit(int32_t character)
{
    return character >= '0' && character <= '9';
}

static inline int32_t to_lower_case(int32_t character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

/* A letter of ASCII, a digit or an underscore. */
static inline bool is_word_character(int32_t character)
{
    character = to_lower_case(character);
    return (character >= 'a' && character <= 'z') || is_digit(character) || character == '_';
}

#endif
