#include "tools/cli/file_list.h"

#include <stdlib.h>

struct listing {
    const struct file_list *list;
    struct buffer paths; /* of char * */
};

static enum status add_file(struct listing *listing, const char *path)
{
    char *copy = format_text("%s", path);
    buffer_append(&listing->paths, &copy, sizeof(copy));
    return STATUS_OK;
}

static enum status add_folder(struct listing *listing, const char *folder);

static enum status add_entry(struct listing *listing, const char *path)
{
    /* What cannot be examined, such as a broken link, is taken, so that reading gives an error. */
    struct os_file file = {.kind = OS_REGULAR};
    os_examine(path, &file);
    const struct file_list *list = listing->list;
    if (file.kind == OS_SPECIAL || (file.kind == OS_FOLDER && os_is_link(path)) ||
        (list->wants && !list->wants(path, &file, list->context)))
        return STATUS_OK;
    return file.kind == OS_FOLDER ? add_folder(listing, path) : add_file(listing, path);
}

static int compare_names(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

static enum status add_folder(struct listing *listing, const char *folder)
{
    struct buffer entries = heap_buffer();
    enum status status =
        print_system_error(NULL, folder, "read the folder", os_list_folder(folder, &entries));
    char **names = entries.data;
    const size_t count = entries.size / sizeof(*names);
    if (count > 0)
        qsort(names, count, sizeof(*names), compare_names);
    for (size_t i = 0; i < count; i++) {
        char *path = join_path(folder, names[i]);
        if (names[i][0] != '.')
            status = worse_status(status, add_entry(listing, path));
        free(path);
        free(names[i]);
    }
    buffer_free(&entries);
    return status;
}

static enum status add_operand(struct listing *listing, const char *operand, const char *kind)
{
    if (is_standard_stream(operand) || !os_is_folder(operand))
        return add_file(listing, operand);
    const size_t size_before = listing->paths.size;
    const enum status status = add_folder(listing, operand);
    if (status == STATUS_OK && listing->paths.size == size_before)
        return print_error(NULL, operand, "this folder holds no %s", kind);
    return status;
}

enum status list_files(struct file_list *list, const char *const *operands, size_t count,
                       const char *kind)
{
    struct listing listing = {list, heap_buffer()};
    enum status status = STATUS_OK;
    for (size_t i = 0; i < count; i++)
        status = worse_status(status, add_operand(&listing, operands[i], kind));
    list->paths = listing.paths.data;
    list->count = listing.paths.size / sizeof(*list->paths);
    return status;
}

void file_list_free(struct file_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
}
