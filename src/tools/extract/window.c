#include "tools/extract/window.h"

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
