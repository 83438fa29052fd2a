/* Draws as PNG files. */
#ifndef DX9SPV_RUNNER_PICTURES_H
#define DX9SPV_RUNNER_PICTURES_H

#include "tools/runner/harness.h"
#include "tools/shader_test/shader_test.h"

/* Where every draw is saved, under the names that harness.h describes. */
struct album {
    const char *folder;
    struct buffer names; /* the strings taken so far, end to end */
    size_t name;         /* where that of the present test starts */
};

/* `draw` counts from 1 in each test, whose path the messages have. */
bool album_save(struct album *album, uint32_t draw, uint32_t target, struct harness_pixels pixels,
                struct messages *messages);

/* `rgba` has four bytes for each pixel. */
void append_png(struct buffer *png, const uint8_t *rgba, uint32_t width, uint32_t height);

/* Appends a PNG for people, of what a draw left in one target beside what its probes want there.
 * The `count` commands start with that draw, and `failed` is the first probe that is not met. */
void append_failure_picture(struct buffer *png, struct harness_pixels pixels,
                            const struct command *commands, size_t count,
                            const struct command *failed);

/* The last part of a test's path without its suffix, cut to a length that any folder takes. */
char *test_stem(const char *path);

#endif
