/* A growable run of bytes that keeps its memory between uses. */
#ifndef DX9SPV_BASE_BUFFER_H
#define DX9SPV_BASE_BUFFER_H

#include "base/compiler_hints.h"

#include <dx9spv/compiler.h>
#include <stdbool.h>

/* Zeroed but for the allocator, it is empty. */
struct buffer {
    const dx9spv_allocator *allocator;
    void *data;
    size_t size;
    size_t capacity;
    bool failed; /* some growth failed since the last clear, so a writer can check once */
};

bool buffer_grow(struct buffer *buffer, size_t capacity);

/* Makes room for `capacity` bytes in all, keeping the first `size`. */
static inline bool buffer_reserve(struct buffer *buffer, size_t capacity)
{
    return capacity <= buffer->capacity || buffer_grow(buffer, capacity);
}

static inline void buffer_clear(struct buffer *buffer)
{
    buffer->size = 0;
    buffer->failed = false;
}

/* The last `size` bytes, which it has. */
static inline void *buffer_last(const struct buffer *buffer, size_t size)
{
    return (char *)buffer->data + buffer->size - size;
}

/* Adds `size` bytes, at least one, for the caller to fill. Returns them, or NULL. */
static inline void *buffer_extend(struct buffer *buffer, size_t size)
{
    if (!buffer_reserve(buffer, buffer->size + size))
        return NULL;
    buffer->size += size;
    return buffer_last(buffer, size);
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size);

/* Appends text and keeps a NUL after it, outside `size`. Print floats with format_float, as %f
 * follows the locale. */
void buffer_printf(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

void buffer_free(struct buffer *buffer);

#endif
