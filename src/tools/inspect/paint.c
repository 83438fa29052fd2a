#include "tools/inspect/paint.h"

#include "base/text.h"
#include "tools/os/memory.h"
#include "tools/print/printable.h"

static bool has_color;

void use_color(bool is_on)
{
    has_color = is_on;
}

size_t line_length(const char *text)
{
    const size_t length = strcspn(text, "\n");
    return length + (text[length] == '\n');
}

static void paint_span(enum paint paint, const char *text, size_t length)
{
    /* These can be read on a dark ground and on a light one. */
    static const char *const codes[] = {
        [PAINT_HEADING] = "1",  [PAINT_COMMENT] = "32",   [PAINT_INSTRUCTION] = "1;33",
        [PAINT_REGISTER] = "1", [PAINT_OPERATION] = "36", [PAINT_NUMBER] = "35",
        [PAINT_STRING] = "32",
    };
    struct buffer line = heap_buffer();
    /* Each line has its own colour codes, as pagers and grep need. */
    for (const char *end = text + length; text < end;) {
        const char *feed = memchr(text, '\n', (size_t)(end - text));
        const int size = (int)((feed ? feed : end) - text);
        const bool is_colored = has_color && paint != PAINT_PLAIN && size;
        buffer_clear(&line);
        buffer_printf(&line, "%.*s", size, text);
        if (is_colored)
            printf("\x1b[%sm", codes[paint]);
        print_escaped(stdout, line.data);
        fputs(is_colored ? "\x1b[0m" : "", stdout);
        fputs(feed ? "\n" : "", stdout);
        text += size + (feed != NULL);
    }
    buffer_free(&line);
}

void paint_text(enum paint paint, const char *text)
{
    paint_span(paint, text, strlen(text));
}

/* ---- Code ---- */

struct painter {
    enum language language;
    bool wants_operation; /* the line's own is still to come */
};

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static enum paint paint_of_word(struct painter *painter, const char *word, size_t length)
{
    const bool wanted_operation = painter->wants_operation;
    if (painter->language == LANGUAGE_IR) {
        const size_t letters = strspn(word, "abcdefghijklmnopqrstuvwxyz_");
        const bool is_type = (letters == 5 && starts_with(word, "float")) ||
                             (letters == 4 && starts_with(word, "bool")) ||
                             (letters == 3 && starts_with(word, "int"));
        if (is_type || word[length] == ':')
            return PAINT_PLAIN;
    }
    /* After OpExtInst, the next word is what it does. */
    painter->wants_operation = starts_with(word, "OpExtInst ");
    if (painter->language == LANGUAGE_ASSEMBLY)
        return wanted_operation ? PAINT_INSTRUCTION : PAINT_REGISTER;
    return wanted_operation ? PAINT_OPERATION : PAINT_PLAIN;
}

/* Gives the paint and the length of what `text` starts with. */
static enum paint next_piece(struct painter *painter, const char *text, size_t *length)
{
    *length = 1;
    if (*text == ';' || starts_with(text, "//")) {
        *length = strcspn(text, "\n");
        return PAINT_COMMENT;
    }
    if (*text == '"') {
        *length += strcspn(text + 1, "\"");
        *length += text[*length] == '"';
        return PAINT_STRING;
    }
    if (*text != '%' && !is_word_character(*text)) {
        painter->wants_operation |= *text == '\n';
        *length = *text == ' ' ? strspn(text, " ") : character_size(text);
        return PAINT_PLAIN;
    }
    while (is_word_character(text[*length]) || text[*length] == '.' ||
           (is_digit(*text) && text[*length - 1] == 'e' && text[*length] &&
            strchr("+-", text[*length])))
        ++*length;
    if (*text == '%')
        return PAINT_PLAIN;
    return is_digit(*text) ? PAINT_NUMBER : paint_of_word(painter, text, *length);
}

void paint_code(enum language language, const char *text, size_t length)
{
    struct painter painter = {language, true};
    for (size_t done = 0, size; done < length; done += size) {
        size = length;
        const enum paint paint = has_color ? next_piece(&painter, text + done, &size) : PAINT_PLAIN;
        paint_span(paint, text + done, size < length - done ? size : length - done);
    }
}
