/* Files and folders. Paths are UTF-8 on Windows too. A function that returns an int gives 0, an
 * errno value or an os_error. */
#ifndef DX9SPV_OS_FILES_H
#define DX9SPV_OS_FILES_H

#include "tools/os/memory.h"

#include <stdio.h>

enum os_error { OS_ERROR_NOT_REGULAR = -1, OS_ERROR_TERMINAL = -2 };

const char *os_error_text(int error);

/* Whether a write failed because the reader has gone. */
bool os_is_closed_pipe(int error);

/* Special are devices, pipes and sockets. */
enum os_file_kind { OS_REGULAR, OS_FOLDER, OS_SPECIAL };

struct os_file {
    enum os_file_kind kind;
    bool is_replaceable; /* it is regular, and some folder still lists it */
    uint64_t size;
    uint64_t device;
    uint64_t number; /* on the device; 0 where the system gives none */
};

/* Follows links. */
int os_examine(const char *path, struct os_file *file);
int os_examine_stream(FILE *stream, struct os_file *file);

bool os_is_link(const char *path);
bool os_is_folder(const char *path);

static inline bool os_is_same_file(const struct os_file *a, const struct os_file *b)
{
    return a->number != 0 && a->number == b->number && a->device == b->device;
}

/* A path that comes from a file must not be able to name a pipe or a device, and so stall us. */
enum os_reading { OS_ANY_FILE, OS_REGULAR_ONLY };

/* For reading bytes. The caller closes the stream. */
int os_open(const char *path, enum os_reading reading, FILE **stream);
int os_seek(FILE *stream, uint64_t offset);

/* Append bytes until the file ends or `limit` have been read. */
int os_read_stream(FILE *stream, size_t limit, struct buffer *bytes);
int os_read_file(const char *path, enum os_reading reading, size_t limit, struct buffer *bytes);

/* The file appears whole or not at all, also on a full disk or after an interrupt. A link is
 * followed. A device or a pipe is written to, but not a terminal. */
int os_write_file(const char *path, const void *bytes, size_t size);

/* Writes and flushes, unless the stream is a terminal. */
int os_write_stream(FILE *stream, const void *bytes, size_t size);

/* Makes the folder and those above it, where they are missing. */
int os_make_folders(const char *path);

/* Appends a `char *` for each entry, . and .. too, in no order. The caller frees them. */
int os_list_folder(const char *path, struct buffer *names);

#endif
