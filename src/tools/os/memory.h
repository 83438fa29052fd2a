/* Memory whose lack ends the process, with a message and the status 1. */
#ifndef DX9SPV_OS_MEMORY_H
#define DX9SPV_OS_MEMORY_H

#include "base/buffer.h"

#define PROGRAM_NAME "dx9spv"

/* Returns `memory`, unless that is NULL. */
void *need_memory(void *memory);

extern const dx9spv_allocator heap_allocator;

/* An empty buffer that never fails to grow. */
static inline struct buffer heap_buffer(void)
{
    return (struct buffer){.allocator = &heap_allocator};
}

/* The caller frees the result. */
char *format_text(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
