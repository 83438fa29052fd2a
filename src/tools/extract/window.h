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

    bool can_seek;
    struct buffer glimpse; /* a few bytes from further on */
    uint64_t glimpse_start;
};

static inline struct window window_on_bytes(const void *bytes, size_t size)
{
    return (struct window){.bytes = bytes, .end = size};
}

/* The stream stands at `start`. If it can seek, offsets are its own. */
struct window window_on_stream(FILE *stream, uint64_t start, bool can_seek);
void window_free(struct window *window);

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

/* A few bytes from any distance ahead, or NULL. If the stream can seek, what lies between is not
 * loaded. They last until the next call. */
const uint8_t *window_glimpse(struct window *window, uint64_t offset, size_t size);

/* Nothing before `offset` will be asked for again. */
void window_leave(struct window *window, uint64_t offset);

#endif
