/* Exit statuses and error messages. A message goes to standard error, or into `held` unless that is
 * NULL, with its control characters escaped. */
#ifndef DX9SPV_CLI_MESSAGES_H
#define DX9SPV_CLI_MESSAGES_H

#include "tools/os/files.h"

enum status {
    STATUS_OK = 0,
    STATUS_FAILED = 1,    /* bad input, a failed test, or output that could not be written */
    STATUS_WRONG_CALL = 2 /* also: no usable device */
};

static inline enum status worse_status(enum status a, enum status b)
{
    return a > b ? a : b;
}

/* "PLACE: SEVERITY: ..." */
void print_remark(struct buffer *held, const char *place, const char *severity, const char *format,
                  ...) PRINTF_LIKE(4, 5);

/* "PLACE: error: ...". Returns STATUS_FAILED. */
enum status print_error(struct buffer *held, const char *place, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Unless `error` is 0, says "cannot ACTION" and why, and returns STATUS_FAILED. */
enum status print_system_error(struct buffer *held, const char *place, const char *action,
                               int error);

/* "dx9spv: error: ...". Returns STATUS_WRONG_CALL. */
enum status print_call_error(const char *format, ...) PRINTF_LIKE(1, 2);

/* Writes the messages to standard error, and frees them. */
void release_messages(struct buffer *held);

#endif
