#include "tools/extract/window.h"

enum { GLIMPSE_SIZE = 4096 };

struct window window_on_stream(FILE *stream, uint64_t start, bool can_seek)
{
    return (struct window){.start = start,
                           .end = start,
                           .stream = stream,
                           .loaded = heap_buffer(),
                           .can_seek = can_seek,
                           .glimpse = heap_buffer(),
                           .glimpse_start = UINT64_MAX};
}

void window_free(struct window *window)
{
    buffer_free(&window->loaded);
    buffer_free(&window->glimpse);
}

bool window_load(struct window *window, uint64_t end)
{
    if (!window->stream)
        return false;
    const size_t wanted = (size_t)(end - window->end + WINDOW_STEP - 1) / WINDOW_STEP * WINDOW_STEP;
    const uint64_t wanted_end = window->end + wanted;
    window->error = os_read_stream(window->stream, wanted, &window->loaded);
    window->bytes = window->loaded.data;
    window->end = window->start + window->loaded.size;
    if (window->end < wanted_end)
        window->stream = NULL;
    return end <= window->end;
}

const uint8_t *window_glimpse(struct window *window, uint64_t offset, size_t size)
{
    if (offset + size <= window->end || !window->stream || !window->can_seek)
        return window_reach(window, offset + size) ? window_at(window, offset) : NULL;
    struct buffer *glimpse = &window->glimpse;
    /* A short glimpse has shown where the input ends. */
    if (offset < window->glimpse_start ||
        (glimpse->size == GLIMPSE_SIZE && offset + size > window->glimpse_start + GLIMPSE_SIZE)) {
        buffer_clear(glimpse);
        window->glimpse_start = offset;
        /* A fault in reading shows when the window gets there. */
        if (os_seek(window->stream, offset) == 0)
            os_read_stream(window->stream, GLIMPSE_SIZE, glimpse);
        window->error = os_seek(window->stream, window->end);
        if (window->error)
            window->stream = NULL;
    }
    if (offset + size > window->glimpse_start + glimpse->size)
        return NULL;
    return (const uint8_t *)glimpse->data + (offset - window->glimpse_start);
}

void window_leave(struct window *window, uint64_t offset)
{
    /* Moving no more than is dropped keeps the time linear. */
    const size_t kept = (size_t)(window->end - offset);
    if (!window->stream || offset - window->start <= kept)
        return;
    memmove(window->loaded.data, window_at(window, offset), kept);
    window->loaded.size = kept;
    window->start = offset;
}
