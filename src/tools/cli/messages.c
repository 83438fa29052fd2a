#include "tools/cli/messages.h"

#include "tools/cli/interrupt.h"
#include "tools/cli/printable.h"

#include <stdarg.h>
#include <stdlib.h>

enum { MESSAGE_SIZE = 1024, REASON_SIZE = 128 };

PRINTF_LIKE(3, 0)
static void print_error_line(FILE *stream, const char *place, const char *format, va_list values)
{
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof(message), format, values);
    print_escaped(stream, place);
    fputs(": error: ", stream);
    print_escaped(stream, message);
    fputc('\n', stream);
}

enum status print_error(FILE *stream, const char *place, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_error_line(stream, place, format, values);
    va_end(values);
    return STATUS_FAILED;
}

enum status print_system_error(FILE *stream, const char *place, const char *action, int error)
{
    char reason[REASON_SIZE] = "unknown error";
    strerror_r(error, reason, sizeof(reason));
    return print_error(stream, place, "cannot %s: %s", action, reason);
}

enum status print_call_error(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    print_error_line(stderr, PROGRAM_NAME, format, values);
    va_end(values);
    return STATUS_WRONG_CALL;
}

void *need_memory(void *memory)
{
    if (memory)
        return memory;
    print_error(stderr, PROGRAM_NAME, "out of memory");
    exit_between_files(STATUS_FAILED);
}

char *format_text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
    va_end(values);
    char *text = need_memory(malloc(size));
    va_start(values, format);
    vsnprintf(text, size, format, values);
    va_end(values);
    return text;
}
