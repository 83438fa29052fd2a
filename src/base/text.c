#include "base/text.h"

enum {
    DOS_END_OF_FILE = 0x1a,
    NO_BREAK_SPACE = 0xa0,
    ZERO_WIDTH_SPACE = 0x200b,
    IDEOGRAPHIC_SPACE = 0x3000,
    HIGH_SURROGATES = 0xd800,
    LOW_SURROGATES = 0xdc00,
    SURROGATE_BITS = 10,
    REPLACEMENT_CHARACTER = 0xfffd,
    LAST_CODE_POINT = 0x10ffff,
};

static bool is_unicode_character(uint32_t code)
{
    return code <= LAST_CODE_POINT && (code < HIGH_SURROGATES || code > 0xdfff);
}

/* ---- Encodings ---- */

struct text_encoding {
    size_t unit_size; /* 1, 2 or 4 bytes */
    bool is_big_endian;
};

static uint32_t code_unit_at(const uint8_t *bytes, struct text_encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_size; i++)
        unit = unit << 8 | bytes[encoding.is_big_endian ? i : encoding.unit_size - 1 - i];
    return unit;
}

/* Our formats start with a byte-order mark, a blank or ASCII, so the first bytes tell. */
static struct text_encoding detect_text_encoding(const uint8_t *bytes, size_t size)
{
    static const struct text_encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(wide); i++) {
        const uint32_t first = size >= wide[i].unit_size ? code_unit_at(bytes, wide[i]) : 0;
        if (first == BYTE_ORDER_MARK || (first && first <= NO_BREAK_SPACE))
            return wide[i];
    }
    return (struct text_encoding){1, false};
}

static void append_code_point(struct buffer *text, uint32_t code)
{
    static const uint8_t leads[] = {0, 0x00, 0xc0, 0xe0, 0xf0};
    const size_t size = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    uint8_t bytes[4];
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3f));
    bytes[0] = (uint8_t)(leads[size] | code);
    buffer_append(text, bytes, size);
}

static void append_wide_text(struct buffer *text, const uint8_t *bytes, size_t size,
                             struct text_encoding encoding)
{
    const size_t step = encoding.unit_size;
    for (size_t at = 0; at + step <= size && !text->failed; at += step) {
        uint32_t code = code_unit_at(bytes + at, encoding);
        const uint32_t next = at + 2 * step <= size ? code_unit_at(bytes + at + step, encoding) : 0;
        const uint32_t high = code - HIGH_SURROGATES;
        const uint32_t low = next - LOW_SURROGATES;
        if ((high | low) >> SURROGATE_BITS == 0) {
            code = 0x10000 + (high << SURROGATE_BITS | low);
            at += step;
        }
        append_code_point(text, is_unicode_character(code) ? code : REPLACEMENT_CHARACTER);
    }
}

/* In place, on `size` bytes and a NUL. Returns how many are left. */
static size_t drop_editor_marks(char *text, size_t size)
{
    while (size && (text[size - 1] == '\0' || text[size - 1] == DOS_END_OF_FILE))
        size--;
    size_t from = 0;
    while (first_character(text + from).code == BYTE_ORDER_MARK)
        from += first_character(text + from).size;
    size_t to = 0;
    for (; from < size; from++) {
        if (text[from] != '\r')
            text[to++] = text[from];
        else if (text[from + 1] != '\n')
            text[to++] = '\n';
    }
    text[to] = '\0';
    return to;
}

bool append_saved_text(struct buffer *text, const void *bytes, size_t size)
{
    const size_t start = text->size;
    const struct text_encoding encoding = detect_text_encoding(bytes, size);
    buffer_reserve(text, start + size / encoding.unit_size + 1);
    if (encoding.unit_size == 1)
        buffer_append(text, bytes, size);
    else
        append_wide_text(text, bytes, size, encoding);
    buffer_append(text, "", 1);
    if (!text->failed)
        text->size = start + drop_editor_marks((char *)text->data + start, text->size - start - 1);
    return size % encoding.unit_size == 0;
}

/* ---- Characters ---- */

/* Besides C0 and C1, the marks that break a line or turn its direction round. */
static bool is_control_character(uint32_t code)
{
    return code < ' ' || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

struct text_character first_character(const char *text)
{
    static const uint32_t lowest_code_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t first = (unsigned char)text[0];
    const struct text_character lone_byte = {first, 1, first >= ' ' && first <= '~'};
    if (first < 0xc0 || first >= 0xf8)
        return lone_byte;
    const uint32_t size = 2U + (first >= 0xe0) + (first >= 0xf0);
    uint32_t code = first & (0x7fU >> size);
    for (uint32_t i = 1; i < size; i++) {
        const uint32_t byte = (unsigned char)text[i];
        if ((byte & 0xc0) != 0x80)
            return lone_byte;
        code = code << 6 | (byte & 0x3f);
    }
    if (code < lowest_code_of_size[size] || !is_unicode_character(code))
        return lone_byte;
    return (struct text_character){code, size, !is_control_character(code)};
}

void append_printable(struct buffer *out, const char *text)
{
    const char *unwritten = text;
    while (*text) {
        const struct text_character character = first_character(text);
        if (character.is_printable) {
            text += character.size;
            continue;
        }
        buffer_append(out, unwritten, (size_t)(text - unwritten));
        buffer_printf(out, "\\x%02x", (unsigned char)*text);
        unwritten = ++text;
    }
    buffer_printf(out, "%s", unwritten);
}

/* ---- Blanks ---- */

/* Text pasted from a web page, or joined from several files, has the last four. */
static bool is_blank_character(uint32_t code)
{
    return code == ' ' || code == '\t' || code == '\v' || code == '\f' || code == NO_BREAK_SPACE ||
           code == ZERO_WIDTH_SPACE || code == IDEOGRAPHIC_SPACE || code == BYTE_ORDER_MARK;
}

static size_t span_within_line(const char *text, bool of_blanks)
{
    for (size_t size = 0;;) {
        const struct text_character next = first_character(text + size);
        if (next.code == '\0' || next.code == '\n' || is_blank_character(next.code) != of_blanks)
            return size;
        size += next.size;
    }
}

size_t blank_span(const char *text)
{
    return span_within_line(text, true);
}

size_t nonblank_span(const char *text)
{
    return span_within_line(text, false);
}
