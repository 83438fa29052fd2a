#include "tools/cli/printable.h"

/* Besides C0 and C1, the marks that break a line or turn its direction round. */
static bool is_control(uint32_t code)
{
    return code < ' ' || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
           (code >= 0x2066 && code <= 0x2069);
}

struct character decode_character(const char *text)
{
    static const uint32_t lowest_code_of_size[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint32_t first = (unsigned char)text[0];
    const struct character lone_byte = {first, 1, first >= ' ' && first <= '~'};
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
    const bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    if (code < lowest_code_of_size[size] || code > 0x10ffff || is_surrogate)
        return lone_byte;
    return (struct character){code, size, !is_control(code)};
}

static void print_text(FILE *stream, const char *text, bool keeps_line_feeds)
{
    const char *unwritten = text;
    while (*text) {
        const struct character character = decode_character(text);
        if (character.is_printable || (keeps_line_feeds && *text == '\n')) {
            text += character.size;
            continue;
        }
        fwrite(unwritten, 1, (size_t)(text - unwritten), stream);
        fprintf(stream, "\\x%02x", (unsigned char)*text);
        unwritten = ++text;
    }
    fputs(unwritten, stream);
}

void print_escaped(FILE *stream, const char *text)
{
    print_text(stream, text, false);
}

void print_escaped_lines(FILE *stream, const char *text)
{
    print_text(stream, text, true);
}
