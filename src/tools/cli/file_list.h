/* The files that a command's operands stand for. */
#ifndef DX9SPV_CLI_FILE_LIST_H
#define DX9SPV_CLI_FILE_LIST_H

#include "tools/cli/messages.h"
#include "tools/os/files.h"
#include "tools/os/paths.h"

static inline bool is_standard_stream(const char *path)
{
    return strcmp(path, "-") == 0;
}

/* Zeroed, it is empty and takes every file. */
struct file_list {
    /* Whether to take a file or folder that was found in a folder. */
    bool (*wants)(const char *path, const struct os_file *file, const void *context);
    const void *context;
    char **paths;
    size_t count;
};

/* Lists each operand. For a folder, lists the files in and below it instead, in the byte order of
 * their names, but for hidden files, special files and links to folders. A folder that gives
 * nothing is an error, which calls the missing files `kind`. */
enum status list_files(struct file_list *list, const char *const *operands, size_t count,
                       const char *kind);

void file_list_free(struct file_list *list);

#endif
