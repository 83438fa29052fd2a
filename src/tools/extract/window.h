/* The part of an input that is in memory. It moves forward only. */
#ifndef DX9SPV_EXTRACT_WINDOW_H
#define DX9SPV_EXTRACT_WINDOW_H

#include "tools/os/files.h"

/* Small enough to be searched while it is still in the processor's cache. */
enum { WINDOW_STEP = 128 << 10 };

struct window {
    const uint8_t *bytes;
    uint64_t start; /* offsets in the input */
    uint64_t end;
    FILE *stream; /* NULL once there is nothing more to read */
    struct buffer loaded;
    int error; /* of reading, which then ends */
};

static inline struct window window_on_bytes(const void *bytes, size_t size)
{
    return (struct window){.bytes = bytes, .end = size};
}

/* The stream stands at `start`. The caller frees `loaded`. */
static inline struct window window_on_stream(FILE *stream, uint64_t start)
{
    return (struct window){.start = start, .end = start, .stream = stream, .loaded = heap_buffer()};
}

bool window_load(struct window *window, uint64_t end);

/* Reads on to `end`, unless the input is shorter. The bytes may move. */
static inline bool window_reach(struct window *window, uint64_t end)
{
    return end <= window->end || window_load(window, end);
}

static inline const uint8_t *window_at(const struct window *window, uint64_t offset)
{
    return window->bytes + (offset - window->start);
}

/* Nothing before `offset` will be asked for again. */
void window_leave(struct window *window, uint64_t offset);

#endif
