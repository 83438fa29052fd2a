#include "tools/os/files.h"

#include "tools/os/paths.h"
#include "tools/os/process.h"
#include "tools/os/system.h"

#include <errno.h>
#include <stdlib.h>

enum { SMALLEST_READ = 65536 };

const char *os_error_text(int error)
{
    if (error == OS_ERROR_NOT_REGULAR)
        return "it is not a regular file";
    return error == OS_ERROR_TERMINAL ? "it is a terminal" : strerror(error);
}

bool os_is_folder(const char *path)
{
    struct os_file file;
    return os_examine(path, &file) == 0 && file.kind == OS_FOLDER;
}

int os_open(const char *path, enum os_reading reading, FILE **stream)
{
    struct os_file file;
    const int error = os_examine(path, &file);
    if (error || file.kind == OS_FOLDER)
        return error ? error : EISDIR;
    if (reading == OS_ANY_FILE)
        return system_open(path, SYSTEM_READ, stream);
    return file.kind == OS_REGULAR ? system_open(path, SYSTEM_READ_AT_ONCE, stream)
                                   : OS_ERROR_NOT_REGULAR;
}

int os_read_stream(FILE *stream, size_t limit, struct buffer *bytes)
{
    struct os_file file;
    const bool has_size = os_examine_stream(stream, &file) == 0 && file.kind == OS_REGULAR;
    /* One byte more shows the end without a second piece of memory. */
    uint64_t step = has_size ? file.size + 1 : SMALLEST_READ;
    while (limit > 0) {
        const size_t wanted = step < limit ? (size_t)step : limit;
        if (!buffer_reserve(bytes, bytes->size + wanted))
            return ENOMEM;
        const size_t count = fread((char *)bytes->data + bytes->size, 1, wanted, stream);
        bytes->size += count;
        if (count < wanted)
            return ferror(stream) ? errno : 0;
        limit -= count;
        step = SMALLEST_READ;
    }
    return 0;
}

int os_read_file(const char *path, enum os_reading reading, size_t limit, struct buffer *bytes)
{
    FILE *stream = NULL;
    int error = os_open(path, reading, &stream);
    if (error)
        return error;
    error = os_read_stream(stream, limit, bytes);
    fclose(stream);
    return error;
}

int os_write_stream(FILE *stream, const void *bytes, size_t size)
{
    if (os_is_terminal(stream))
        return OS_ERROR_TERMINAL;
    const bool is_written = (size == 0 || fwrite(bytes, size, 1, stream) == 1) && !fflush(stream);
    clearerr(stream);
    return is_written ? 0 : errno;
}

static int write_and_close(FILE *stream, const void *bytes, size_t size)
{
    const int error = os_write_stream(stream, bytes, size);
    return fclose(stream) == 0 || error ? error : errno;
}

static int write_and_rename(const char *temporary, const char *path, const void *bytes, size_t size)
{
    FILE *stream = NULL;
    int error = system_open(temporary, SYSTEM_CREATE, &stream);
    if (error)
        return error;
    error = system_inherit(stream, path);
    if (error)
        fclose(stream);
    else
        error = write_and_close(stream, bytes, size);
    if (!error)
        error = system_rename(temporary, path);
    if (error)
        system_remove(temporary);
    return error;
}

static int replace_file(const char *path, const void *bytes, size_t size)
{
    int error = EEXIST;
    for (uint32_t attempt = 0; error == EEXIST; attempt++) {
        char *temporary = format_text("%.*s." PROGRAM_NAME "-%u-%u", folder_length(path), path,
                                      system_writer_id(), attempt);
        system_postpone_exit();
        error = write_and_rename(temporary, path, bytes, size);
        system_allow_exit();
        free(temporary);
    }
    return error;
}

int os_write_file(const char *path, const void *bytes, size_t size)
{
    struct os_file old;
    int error = os_examine(path, &old);
    if (error && error != ENOENT)
        return error;
    if (!error && !old.is_replaceable) {
        FILE *stream = NULL;
        error = old.kind == OS_FOLDER ? EISDIR : system_open(path, SYSTEM_WRITE, &stream);
        return error ? error : write_and_close(stream, bytes, size);
    }
    char *target = system_follow_links(path);
    error = replace_file(target, bytes, size);
    free(target);
    return error;
}

int os_make_folders(const char *path)
{
    if (os_is_folder(path))
        return 0;
    char *above = format_text("%s", path);
    for (size_t i = 0; path[i]; i++) {
        if (!is_path_separator(path[i]))
            continue;
        above[i] = '\0';
        system_make_folder(above);
        above[i] = path[i];
    }
    free(above);
    const int error = system_make_folder(path);
    return os_is_folder(path) ? 0 : error;
}
