#define _POSIX_C_SOURCE 200809L

#include "tools/runner/pictures.h"

#include "tools/runner/texels.h"

#include <errno.h>
#include <png.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define TEST_SUFFIX ".shader_test"

enum { PATH_SIZE = 4096, LONGEST_NAME = 200 };

bool make_picture_directory(const char *path, struct messages *messages)
{
    char prefix[PATH_SIZE];
    size_t length = strlen(path);
    int error = length < sizeof(prefix) ? ENOTDIR : ENAMETOOLONG;
    for (size_t end = 1; end <= length && length < sizeof(prefix); end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        (void)snprintf(prefix, sizeof(prefix), "%.*s", (int)end, path);
        if (mkdir(prefix, 0777) != 0 && errno != EEXIST)
            error = errno;
    }
    struct stat status;
    return (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) ||
           messages_add(messages, "cannot make the folder %s: %s", path, strerror(error));
}

static bool is_taken(const struct list *names, const char *name)
{
    const char *all = names->items;
    for (size_t at = 0; at < names->count; at += strlen(all + at) + 1)
        if (strcmp(all + at, name) == 0)
            return true;
    return false;
}

static bool take_name(struct run *run)
{
    const char *slash = strrchr(run->path, '/');
    const char *base = slash ? slash + 1 : run->path;
    size_t length = strlen(base);
    if (length > strlen(TEST_SUFFIX) &&
        strcmp(base + length - strlen(TEST_SUFFIX), TEST_SUFFIX) == 0)
        length -= strlen(TEST_SUFFIX);
    int kept = length < LONGEST_NAME ? (int)length : LONGEST_NAME;

    struct list *names = &run->harness->picture_names;
    char name[LONGEST_NAME + 16];
    (void)snprintf(name, sizeof(name), "%.*s", kept, base);
    for (uint32_t number = 2; is_taken(names, name); number++)
        (void)snprintf(name, sizeof(name), "%.*s-%u", kept, base, number);
    run->picture_name = names->count;
    return list_append(names, name, strlen(name) + 1, 1) || messages_out_of_memory(run->messages);
}

static bool encode_png(struct harness_pixels pixels, struct list *png)
{
    size_t count = (size_t)pixels.width * pixels.height;
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = pixels.width,
                       .height = pixels.height,
                       .format = PNG_FORMAT_BGRA};
    png_alloc_size_t size = PNG_IMAGE_PNG_SIZE_MAX(image);
    struct list texels = {0};
    uint32_t *words = list_add(&texels, count, sizeof(*words));
    for (size_t i = 0; words && i < count; i++)
        pack_texel(texel_format(D3DFMT_A8R8G8B8), pixels.rgba + 4 * i, &words[i]);
    bool is_encoded = words && list_add(png, size, 1) &&
                      png_image_write_to_memory(&image, png->items, &size, 0, words, 0, NULL);
    png->count = size;
    list_free(&texels);
    return is_encoded;
}

/* Returns 0 or an errno value. Neither a failure nor a signal leaves part of a file. */
static int write_whole_file(const char *path, const struct list *bytes)
{
    char temporary[PATH_SIZE + 32];
    (void)snprintf(temporary, sizeof(temporary), "%s.%ld.tmp", path, (long)getpid());
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    FILE *file = fopen(temporary, "wbx");
    int error = file ? 0 : errno;
    if (file) {
        bool is_written = fwrite(bytes->items, 1, bytes->count, file) == bytes->count;
        if (fclose(file) != 0 || !is_written || rename(temporary, path) != 0) {
            error = errno;
            (void)remove(temporary);
        }
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return error;
}

static bool save_picture(struct run *run, uint32_t target)
{
    const struct harness *harness = run->harness;
    char draw_part[24] = "";
    char target_part[24] = "";
    if (run->draw_count > 1)
        (void)snprintf(draw_part, sizeof(draw_part), ".draw%u", run->draw_count);
    if (target > 0)
        (void)snprintf(target_part, sizeof(target_part), ".target%u", target);
    char path[PATH_SIZE];
    int length = snprintf(path, sizeof(path), "%s/%s%s%s.png", harness->config.image_directory,
                          (const char *)harness->picture_names.items + run->picture_name, draw_part,
                          target_part);

    struct list png = {0};
    int error = ENAMETOOLONG;
    if (length < PATH_SIZE)
        error = encode_png(harness_last_draw(harness, target), &png) ? write_whole_file(path, &png)
                                                                     : ENOMEM;
    list_free(&png);
    return !error || messages_add(run->messages, "cannot write %s: %s", path, strerror(error));
}

bool save_pictures(struct run *run)
{
    if (run->draw_count == 1 && !take_name(run))
        return false;
    for (uint32_t target = 0; target < run->device.target.count; target++)
        if (!save_picture(run, target))
            return false;
    return true;
}
