#include "tools/shader_test/text.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, REPLACEMENT = 0xfffd, DOS_END_OF_FILE = 0x1a };

struct encoding {
    size_t unit_size;
    bool is_big_endian;
};

int append_file(const char *path, size_t limit, struct list *bytes)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return errno;
    int error = 0;
    do {
        char block[16384];
        size_t size = fread(block, 1, sizeof(block), file);
        if (ferror(file))
            error = errno ? errno : EIO;
        else if (bytes->count + size > limit)
            error = EFBIG;
        else if (!list_append(bytes, block, size, 1))
            error = ENOMEM;
    } while (!error && !feof(file));
    (void)fclose(file);
    return error;
}

static uint32_t unit_at(const uint8_t *bytes, struct encoding encoding)
{
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_size; i++)
        unit = unit << 8 | bytes[encoding.is_big_endian ? i : encoding.unit_size - 1 - i];
    return unit;
}

/* A test begins with an ASCII character, so its zero bytes show the encoding if no mark does. */
static struct encoding detect_encoding(const uint8_t *bytes, size_t size)
{
    static const struct encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < sizeof(wide) / sizeof(*wide); i++) {
        uint32_t first = size >= wide[i].unit_size ? unit_at(bytes, wide[i]) : 0;
        if (first == BYTE_ORDER_MARK || (first >= '\t' && first <= '~'))
            return wide[i];
    }
    return (struct encoding){1, false};
}

static bool append_utf8(struct list *text, uint32_t code)
{
    static const uint8_t leads[] = {0, 0x00, 0xc0, 0xe0, 0xf0};
    size_t length = 1U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    uint8_t bytes[4];
    for (size_t i = length - 1; i > 0; i--, code >>= 6)
        bytes[i] = (uint8_t)(0x80 | (code & 0x3f));
    bytes[0] = (uint8_t)(leads[length] | code);
    return list_append(text, bytes, length, 1);
}

static bool append_wide(struct list *text, const uint8_t *bytes, size_t size,
                        struct encoding encoding)
{
    size_t step = encoding.unit_size;
    for (size_t at = 0; at + step <= size; at += step) {
        uint32_t code = unit_at(bytes + at, encoding);
        uint32_t next = at + 2 * step <= size ? unit_at(bytes + at + step, encoding) : 0;
        if (code >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += step;
        }
        if (!append_utf8(text, code <= 0x10ffff ? code : REPLACEMENT))
            return false;
    }
    /* Half a character means that the file was cut short, which must not pass unseen. */
    return size % step ? append_utf8(text, REPLACEMENT) : list_add(text, 0, 1) != NULL;
}

static void normalise(struct list *text, size_t first)
{
    char *chars = text->items;
    size_t from = first;
    size_t to = first;
    while (!strncmp(chars + from, "\xef\xbb\xbf", 3))
        from += 3;
    if (text->count > from && chars[text->count - 1] == DOS_END_OF_FILE)
        text->count--;
    for (; from < text->count; from++) {
        if (chars[from] != '\r')
            chars[to++] = chars[from];
        else if (chars[from + 1] != '\n')
            chars[to++] = '\n';
    }
    chars[to] = '\0';
    text->count = to;
}

bool decode_text(const void *bytes, size_t size, struct list *text)
{
    size_t first = text->count;
    struct encoding encoding = detect_encoding(bytes, size);
    if (encoding.unit_size == 1 ? !list_append(text, bytes, size, 1)
                                : !append_wide(text, bytes, size, encoding))
        return false;
    normalise(text, first);
    return true;
}

static int lower_case(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

bool starts_with_any_case(const char *text, const char *prefix)
{
    while (*prefix && lower_case(*text) == lower_case(*prefix)) {
        text++;
        prefix++;
    }
    return !*prefix;
}
