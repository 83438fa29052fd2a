/* Why a test failed. */
#ifndef DX9SPV_SHADER_TEST_MESSAGES_H
#define DX9SPV_SHADER_TEST_MESSAGES_H

#include "tools/os/memory.h"

#include <stdarg.h>

struct messages {
    const char *path; /* NULL if they are about no file */
    uint32_t line;    /* the place that messages are about; 0 for the whole file */
    uint32_t column;  /* 0 for the whole line */
    uint32_t count;
    const char *lack; /* the first message, if it only says what the device cannot do */
    struct buffer text;
};

static inline struct messages messages_about(const char *path)
{
    return (struct messages){.path = path, .text = heap_buffer()};
}

/* Adds "path:line:column: error: ...", with control characters and bytes that are not UTF-8
 * escaped. Returns false, for `return messages_add(...)`. */
bool messages_add(struct messages *messages, const char *format, ...) PRINTF_LIKE(2, 3);
bool messages_add_list(struct messages *messages, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);

/* `what` is a literal. */
static inline bool messages_add_lack(struct messages *messages, const char *what)
{
    if (!messages->count)
        messages->lack = what;
    return messages_add(messages, "%s", what);
}

static inline void messages_move_to(struct messages *messages, uint32_t line, uint32_t column)
{
    messages->line = line;
    messages->column = column;
}

static inline const char *messages_text(const struct messages *messages)
{
    return messages->count ? messages->text.data : "";
}

static inline void messages_free(struct messages *messages)
{
    buffer_free(&messages->text);
    *messages = messages_about(NULL);
}

#endif
