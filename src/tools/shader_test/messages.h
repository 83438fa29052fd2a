/* Why a test failed. */
#ifndef DX9SPV_SHADER_TEST_MESSAGES_H
#define DX9SPV_SHADER_TEST_MESSAGES_H

#include "base/compiler_hints.h"
#include "tools/shader_test/list.h"

#include <stdarg.h>

/* Zeroed, it is empty and its messages name no file. */
struct messages {
    const char *path;
    uint32_t line;   /* the place that messages are about; 0 for the whole file */
    uint32_t column; /* 0 for the whole line */
    uint32_t count;
    struct list text;
};

/* Adds "path:line:column: error: ...", with control characters and bytes that are not UTF-8
 * escaped. Returns false, for `return messages_add(...)`. */
bool messages_add(struct messages *messages, const char *format, ...) PRINTF_LIKE(2, 3);
bool messages_add_list(struct messages *messages, const char *format, va_list arguments)
    PRINTF_LIKE(2, 0);

bool messages_out_of_memory(struct messages *messages);

static inline void messages_move_to(struct messages *messages, uint32_t line, uint32_t column)
{
    messages->line = line;
    messages->column = column;
}

const char *messages_text(const struct messages *messages);

/* Copies the first message, without its newline. */
void messages_copy_first(const struct messages *messages, char *text, size_t size);

void messages_free(struct messages *messages);

#endif
