#include "base/buffer.h"

#include <stdarg.h>
#include <stdio.h>

enum { SMALLEST_CAPACITY = 256 };

bool buffer_grow(struct buffer *buffer, size_t capacity)
{
    if (capacity < buffer->capacity * 2)
        capacity = buffer->capacity * 2;
    if (capacity < SMALLEST_CAPACITY)
        capacity = SMALLEST_CAPACITY;
    const dx9spv_allocator *allocator = buffer->allocator;
    void *data = allocator->allocate(allocator->context, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    if (buffer->data) {
        memcpy(data, buffer->data, buffer->size);
        allocator->release(allocator->context, buffer->data);
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

void buffer_append(struct buffer *buffer, const void *bytes, size_t size)
{
    void *room = size ? buffer_extend(buffer, size) : NULL;
    if (room)
        memcpy(room, bytes, size);
}

void buffer_printf(struct buffer *buffer, const char *format, ...)
{
    size_t needed = 1;
    while (buffer_reserve(buffer, buffer->size + needed)) {
        const size_t room = buffer->capacity - buffer->size;
        va_list values;
        va_start(values, format);
        const int length = vsnprintf((char *)buffer->data + buffer->size, room, format, values);
        va_end(values);
        if (length < 0) {
            buffer->failed = true;
            return;
        }
        needed = (size_t)length + 1;
        if (needed <= room) {
            buffer->size += (size_t)length;
            return;
        }
    }
}

void buffer_free(struct buffer *buffer)
{
    if (buffer->data)
        buffer->allocator->release(buffer->allocator->context, buffer->data);
    *buffer = (struct buffer){.allocator = buffer->allocator};
}
