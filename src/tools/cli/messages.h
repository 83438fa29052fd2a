/* Exit statuses, error messages, and memory whose lack ends the command. */
#ifndef DX9SPV_CLI_MESSAGES_H
#define DX9SPV_CLI_MESSAGES_H

#include "base/compiler_hints.h"

#include <stdio.h>

#define PROGRAM_NAME "dx9spv"

enum status {
    STATUS_OK = 0,
    STATUS_FAILED = 1,    /* bad input, a failed test, or output that could not be written */
    STATUS_WRONG_CALL = 2 /* also: no usable device */
};

static inline enum status worse_status(enum status a, enum status b)
{
    return a > b ? a : b;
}

/* Prints "PLACE: error: ..." with control characters escaped. Returns STATUS_FAILED. */
enum status print_error(FILE *stream, const char *place, const char *format, ...) PRINTF_LIKE(3, 4);

/* Prints "PLACE: error: cannot ACTION: " and what the errno value means. Returns STATUS_FAILED. */
enum status print_system_error(FILE *stream, const char *place, const char *action, int error);

/* Prints "dx9spv: error: ..." to standard error. Returns STATUS_WRONG_CALL. */
enum status print_call_error(const char *format, ...) PRINTF_LIKE(1, 2);

/* Returns `memory`. If that is NULL, says so and ends the process. */
void *need_memory(void *memory);

/* The caller frees the result, which is never NULL. */
char *format_text(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
