#include "tools/runner/pictures.h"

#include "tools/os/files.h"
#include "tools/os/paths.h"
#include "tools/runner/texels.h"

#include <stdlib.h>

#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_WRITE_NO_STDIO
#define STBIW_MALLOC(size) need_memory(malloc(size))
#define STBIW_REALLOC(memory, size) need_memory(realloc(memory, size))
#define STBIW_FREE free
#include <stb_image_write.h>

enum { LONGEST_STEM = 200 };

static void append_bytes(void *png, void *bytes, int size)
{
    buffer_append(png, bytes, (size_t)size);
}

void append_png(struct buffer *png, const uint8_t *rgba, uint32_t width, uint32_t height)
{
    stbi_write_png_to_func(append_bytes, png, (int)width, (int)height, 4, rgba, 0);
}

char *test_stem(const char *path)
{
    const char *name = path + folder_length(path);
    size_t length = strlen(name);
    if (length > strlen(TEST_SUFFIX) && has_suffix(name, TEST_SUFFIX))
        length -= strlen(TEST_SUFFIX);
    return format_text("%.*s", length < LONGEST_STEM ? (int)length : LONGEST_STEM, name);
}

static bool is_taken(const struct album *album, const char *name)
{
    const char *all = album->names.data;
    for (size_t at = 0; at < album->name; at += strlen(all + at) + 1)
        if (strcmp(all + at, name) == 0)
            return true;
    return false;
}

static void take_name(struct album *album, const char *path)
{
    char *stem = test_stem(path);
    album->name = album->names.size;
    buffer_printf(&album->names, "%s", stem);
    for (uint32_t number = 2; is_taken(album, (char *)album->names.data + album->name); number++) {
        album->names.size = album->name;
        buffer_printf(&album->names, "%s-%u", stem, number);
    }
    album->names.size++;
    free(stem);
}

bool album_save(struct album *album, uint32_t draw, uint32_t target, struct harness_pixels pixels,
                struct messages *messages)
{
    if (draw == 1 && target == 0)
        take_name(album, messages->path);
    struct buffer path = heap_buffer();
    buffer_printf(&path, "%s/%s", album->folder, (char *)album->names.data + album->name);
    if (draw > 1)
        buffer_printf(&path, ".draw%u", draw);
    if (target > 0)
        buffer_printf(&path, ".target%u", target);
    buffer_printf(&path, ".png");

    const size_t count = (size_t)4 * pixels.width * pixels.height;
    uint8_t *rgba = need_memory(malloc(count));
    for (size_t i = 0; i < count; i++)
        rgba[i] = byte_of(pixels.rgba[i]);
    struct buffer png = heap_buffer();
    append_png(&png, rgba, pixels.width, pixels.height);
    const int error = os_write_file(path.data, png.data, png.size);
    if (error)
        messages_add(messages, "cannot write %s: %s", (char *)path.data, os_error_text(error));
    free(rgba);
    buffer_free(&png);
    buffer_free(&path);
    return !error;
}
