#include "tools/cli/messages.h"

#include "base/text.h"
#include "tools/os/process.h"

#include <stdarg.h>

enum { MESSAGE_SIZE = 1024 };

void release_messages(struct buffer *held)
{
    if (os_is_terminal(stdout)) /* Windows does not flush it line by line */
        fflush(stdout);
    if (held->size > 0)
        fwrite(held->data, 1, held->size, stderr);
    fflush(stderr);
    buffer_free(held);
}

void print_message(struct buffer *held, const char *place, const char *severity,
                   const char *message)
{
    struct buffer own = heap_buffer();
    struct buffer *line = held ? held : &own;
    append_printable(line, place);
    buffer_printf(line, ": %s: ", severity);
    append_printable(line, message);
    buffer_printf(line, "\n");
    if (!held)
        release_messages(&own);
}

PRINTF_LIKE(3, 0)
static void print_error_line(struct buffer *held, const char *place, const char *format,
                             va_list values)
{
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof(message), format, values);
    print_message(held, place, "error", message);
}

enum status print_error(struct buffer *held, const char *place, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_error_line(held, place, format, values);
    va_end(values);
    return STATUS_FAILED;
}

enum status print_system_error(struct buffer *held, const char *place, const char *action,
                               int error)
{
    return error ? print_error(held, place, "cannot %s: %s", action, os_error_text(error))
                 : STATUS_OK;
}

enum status print_call_error(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_error_line(NULL, PROGRAM_NAME, format, values);
    va_end(values);
    return STATUS_WRONG_CALL;
}
