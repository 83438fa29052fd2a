/* Paths, and the files that a command's operands stand for. */
#ifndef DX9SPV_CLI_PATHS_H
#define DX9SPV_CLI_PATHS_H

#include "tools/cli/messages.h"

#include <stdbool.h>
#include <sys/stat.h>

static inline bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

static inline bool is_same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool is_folder(const char *path);

/* Ignores letter case. */
bool has_suffix(const char *path, const char *suffix);

/* The length up to and with the last slash. */
int folder_length(const char *path);

/* The caller frees the result. */
char *join_path(const char *folder, const char *name);

/* Zeroed, it is empty and takes every file. */
struct file_list {
    /* Whether to take a file or folder that was found in a folder. */
    bool (*wants)(const char *path, const struct stat *file, const void *context);
    const void *context;
    char **paths;
    size_t count;
    size_t capacity;
};

/* Adds each operand. For a folder, adds the files in and below it instead, in the byte order of
 * their names, but for hidden files, special files and links to folders. A folder that gives
 * nothing is an error, which calls the missing files `kind`. */
enum status list_files(struct file_list *list, const char *const *operands, size_t count,
                       const char *kind);

void file_list_free(struct file_list *list);

#endif
