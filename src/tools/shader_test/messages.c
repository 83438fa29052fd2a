#include "tools/shader_test/messages.h"

#include "base/text.h"

#include <stdio.h>

enum { MAX_MESSAGES = 100, MESSAGE_SIZE = 2048 };

static void append_line(struct messages *messages, const char *message)
{
    struct buffer *text = &messages->text;
    if (messages->path) {
        append_printable(text, messages->path);
        if (messages->line)
            buffer_printf(text, ":%u:%u", messages->line, messages->column ? messages->column : 1);
        buffer_printf(text, ": error: ");
    }
    append_printable(text, message);
    buffer_printf(text, "\n");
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
