#include "tools/cli/paths.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <strings.h>

bool is_folder(const char *path)
{
    struct stat file;
    return !is_standard_stream(path) && stat(path, &file) == 0 && S_ISDIR(file.st_mode);
}

bool has_suffix(const char *path, const char *suffix)
{
    const size_t length = strlen(path);
    return length >= strlen(suffix) && strcasecmp(path + length - strlen(suffix), suffix) == 0;
}

int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

char *join_path(const char *folder, const char *name)
{
    return format_text("%s%s%s", folder, has_suffix(folder, "/") ? "" : "/", name);
}

static void add_file(struct file_list *list, const char *path)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 1;
        list->paths = need_memory(realloc(list->paths, list->capacity * sizeof(*list->paths)));
    }
    list->paths[list->count++] = format_text("%s", path);
}

static enum status add_folder(struct file_list *list, const char *folder);

static enum status add_entry(struct file_list *list, const char *path)
{
    struct stat file;
    if (lstat(path, &file) != 0)
        return print_system_error(stderr, path, "read", errno);
    const bool is_real_folder = S_ISDIR(file.st_mode);
    /* A broken link is taken, so that reading it gives an error. */
    const bool is_broken_link = S_ISLNK(file.st_mode) && stat(path, &file) != 0;
    if (!is_real_folder && !is_broken_link && !S_ISREG(file.st_mode))
        return STATUS_OK;
    if (list->wants && !list->wants(path, &file, list->context))
        return STATUS_OK;
    if (is_real_folder)
        return add_folder(list, path);
    add_file(list, path);
    return STATUS_OK;
}

static int is_visible(const struct dirent *entry)
{
    return entry->d_name[0] != '.';
}

static enum status add_folder(struct file_list *list, const char *folder)
{
    struct dirent **entries = NULL;
    /* The command stays in the C locale, where alphasort compares bytes. */
    const int count = scandir(folder, &entries, is_visible, alphasort);
    if (count < 0)
        return print_system_error(stderr, folder, "read the folder", errno);
    enum status status = STATUS_OK;
    for (int i = 0; i < count; i++) {
        char *path = join_path(folder, entries[i]->d_name);
        status = worse_status(status, add_entry(list, path));
        free(path);
        free(entries[i]);
    }
    free(entries);
    return status;
}

static enum status add_operand(struct file_list *list, const char *operand, const char *kind)
{
    if (!is_folder(operand)) {
        add_file(list, operand);
        return STATUS_OK;
    }
    const size_t count_before = list->count;
    const enum status status = add_folder(list, operand);
    if (status == STATUS_OK && list->count == count_before)
        return print_error(stderr, operand, "this folder holds no %s", kind);
    return status;
}

enum status list_files(struct file_list *list, const char *const *operands, size_t count,
                       const char *kind)
{
    enum status status = STATUS_OK;
    for (size_t i = 0; i < count; i++)
        status = worse_status(status, add_operand(list, operands[i], kind));
    return status;
}

void file_list_free(struct file_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
}
