#include "tools/shader_test/messages.h"

#include <stdio.h>

enum { MAX_MESSAGES = 100, MESSAGE_SIZE = 2048 };

/* The length of the printable UTF-8 character at `text`, or 0. */
static size_t printable_length(const uint8_t *text)
{
    static const uint32_t lowest[] = {[2] = 0xa0, [3] = 0x800, [4] = 0x10000};
    if (*text < 0xc0 || *text > 0xf4)
        return *text >= ' ' && *text <= '~';
    size_t length = 2U + (*text >= 0xe0) + (*text >= 0xf0);
    uint32_t code = *text & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    bool is_surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= lowest[length] && code <= 0x10ffff && !is_surrogate ? length : 0;
}

static void append_escaped(struct list *list, const char *text)
{
    while (*text) {
        size_t length = printable_length((const uint8_t *)text);
        char escape[5];
        if (length)
            list_append(list, text, length, 1);
        else
            list_append(list, escape, (size_t)snprintf(escape, 5, "\\x%02x", (uint8_t)*text), 1);
        text += length ? length : 1;
    }
}

static void append_line(struct messages *messages, const char *message)
{
    char place[32] = "";
    if (messages->line)
        (void)snprintf(place, sizeof(place), ":%u:%u", messages->line,
                       messages->column ? messages->column : 1);
    if (messages->path) {
        append_escaped(&messages->text, messages->path);
        append_escaped(&messages->text, place);
        append_escaped(&messages->text, ": error: ");
    }
    append_escaped(&messages->text, message);
    list_append(&messages->text, "\n", 1, 1);
}

bool messages_add_list(struct messages *messages, const char *format, va_list arguments)
{
    char message[MESSAGE_SIZE];
    (void)vsnprintf(message, sizeof(message), format, arguments);
    if (messages->count < MAX_MESSAGES)
        append_line(messages, message);
    else if (messages->count == MAX_MESSAGES)
        append_line(messages, "too many errors; the rest are not shown");
    messages->count++;
    return false;
}

bool messages_add(struct messages *messages, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    messages_add_list(messages, format, arguments);
    va_end(arguments);
    return false;
}

bool messages_out_of_memory(struct messages *messages)
{
    return messages_add(messages, "out of memory");
}

const char *messages_text(const struct messages *messages)
{
    if (messages->text.count)
        return messages->text.items;
    return messages->count ? "error: out of memory\n" : "";
}

void messages_copy_first(const struct messages *messages, char *text, size_t size)
{
    const char *all = messages_text(messages);
    (void)snprintf(text, size, "%.*s", (int)strcspn(all, "\n"), all);
}

void messages_free(struct messages *messages)
{
    list_free(&messages->text);
    *messages = (struct messages){0};
}
