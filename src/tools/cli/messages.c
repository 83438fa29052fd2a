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

PRINTF_LIKE(4, 0)
static void print_line(struct buffer *held, const char *place, const char *severity,
                       const char *format, va_list values)
{
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof(message), format, values);
    struct buffer own = heap_buffer();
    struct buffer *line = held ? held : &own;
    append_printable(line, place);
    buffer_printf(line, ": %s: ", severity);
    append_printable(line, message);
    buffer_printf(line, "\n");
    if (!held)
        release_messages(&own);
}

void print_remark(struct buffer *held, const char *place, const char *severity, const char *format,
                  ...)
{
    va_list values;
    va_start(values, format);
    print_line(held, place, severity, format, values);
    va_end(values);
}

enum status print_error(struct buffer *held, const char *place, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_line(held, place, "error", format, values);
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
    print_line(NULL, PROGRAM_NAME, "error", format, values);
    va_end(values);
    return STATUS_WRONG_CALL;
}
