#include "tools/cli/output.h"

#include "tools/cli/interrupt.h"
#include "tools/cli/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <search.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAX_LINKS = 40, PERMISSION_BITS = 0777, NEW_FILE_PERMISSIONS = 0666 };

static void *protected_files; /* a tsearch tree of struct stat */

static int compare_files(const void *left, const void *right)
{
    const struct stat *a = left;
    const struct stat *b = right;
    if (a->st_dev != b->st_dev)
        return a->st_dev < b->st_dev ? -1 : 1;
    return (a->st_ino > b->st_ino) - (a->st_ino < b->st_ino);
}

static bool is_protected(const struct stat *file)
{
    return tfind(file, &protected_files, compare_files) != NULL;
}

void protect_input(const char *path)
{
    struct stat file;
    const int result = is_standard_stream(path) ? fstat(STDIN_FILENO, &file) : stat(path, &file);
    if (result != 0 || !S_ISREG(file.st_mode) || is_protected(&file))
        return;
    struct stat *kept = need_memory(malloc(sizeof(*kept)));
    *kept = file;
    need_memory(tsearch(kept, &protected_files, compare_files));
}

/* Like the next three, returns 0 or an errno value. */
static int write_all(int descriptor, const char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t written = write(descriptor, bytes, size);
        if (written < 0)
            return errno;
        bytes += written;
        size -= (size_t)written;
    }
    return 0;
}

static int write_and_close(int descriptor, const void *bytes, size_t size)
{
    const int error = write_all(descriptor, bytes, size);
    return close(descriptor) == 0 || error ? error : errno;
}

static int write_and_rename(const char *temporary, const char *path, const struct stat *old,
                            const void *bytes, size_t size)
{
    const int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL, NEW_FILE_PERMISSIONS);
    if (descriptor < 0)
        return errno;
    if (old)
        fchmod(descriptor, old->st_mode & PERMISSION_BITS);
    int error = write_and_close(descriptor, bytes, size);
    if (!error && rename(temporary, path) != 0)
        error = errno;
    if (error)
        unlink(temporary);
    return error;
}

static int replace_file(const char *path, const struct stat *old, const void *bytes, size_t size)
{
    static atomic_uint temporary_count;
    if (old && access(path, W_OK) != 0)
        return errno;
    int error = 0;
    do {
        char *temporary = format_text("%.*s." PROGRAM_NAME "-%ld-%u", folder_length(path), path,
                                      (long)getpid(), temporary_count++);
        postpone_exit();
        error = write_and_rename(temporary, path, old, bytes, size);
        allow_exit();
        free(temporary);
    } while (error == EEXIST);
    return error;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static char *follow_links(const char *start)
{
    char *path = format_text("%s", start);
    char target[PATH_MAX];
    for (uint32_t links = 0; links < MAX_LINKS; links++) {
        const ssize_t length = readlink(path, target, sizeof(target));
        if (length <= 0)
            break;
        const int kept = target[0] == '/' ? 0 : folder_length(path);
        char *next = format_text("%.*s%.*s", kept, path, (int)length, target);
        free(path);
        path = next;
    }
    return path;
}

static enum status report_write(FILE *messages, const char *name, int error)
{
    if (error == EPIPE) /* the reader has all that it wants, as with `| head` */
        return STATUS_FAILED;
    return error ? print_system_error(messages, name, "write", error) : STATUS_OK;
}

static enum status write_stream(FILE *messages, const char *name, int descriptor, const void *bytes,
                                size_t size)
{
    if (descriptor < 0)
        return report_write(messages, name, errno);
    if (!isatty(descriptor))
        return report_write(messages, name, write_and_close(descriptor, bytes, size));
    close(descriptor);
    print_error(messages, name, "binary output is not for a terminal; name a file, or use 'dump'");
    return STATUS_WRONG_CALL;
}

static bool is_standard_output(const struct stat *file)
{
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && is_same_file(file, &output);
}

enum status write_output(FILE *messages, const char *path, const void *bytes, size_t size)
{
    const bool is_dash = is_standard_stream(path);
    const char *name = is_dash ? "<stdout>" : path;
    struct stat old;
    const bool exists = (is_dash ? fstat(STDOUT_FILENO, &old) : stat(path, &old)) == 0;
    if (!exists && errno != ENOENT)
        return report_write(messages, name, errno);
    if (exists && is_protected(&old))
        return print_error(messages, name, "the output would replace an input");
    if (exists && is_standard_output(&old))
        return write_stream(messages, name, dup(STDOUT_FILENO), bytes, size);
    /* A file with no name left is reached through /dev/fd, and cannot be renamed over. */
    if (exists && (!S_ISREG(old.st_mode) || old.st_nlink == 0))
        return write_stream(messages, name, open(path, O_WRONLY | O_NOCTTY | O_TRUNC), bytes, size);
    char *target = follow_links(path);
    const int error = replace_file(target, exists ? &old : NULL, bytes, size);
    free(target);
    return report_write(messages, name, error);
}

enum status make_folder(FILE *messages, const char *path)
{
    if (is_folder(path))
        return STATUS_OK;
    char *above = format_text("%s", path);
    for (char *slash = strchr(above, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(above, PERMISSION_BITS);
        *slash = '/';
    }
    free(above);
    const int error = mkdir(path, PERMISSION_BITS) == 0 ? 0 : errno;
    if (!error || is_folder(path))
        return STATUS_OK;
    return print_system_error(messages, path, "make the folder", error);
}

enum status finish_standard_output(void)
{
    if (fflush(stdout) == 0 && !ferror(stdout))
        return STATUS_OK;
    const enum status status = report_write(stderr, "<stdout>", errno ? errno : EIO);
    clearerr(stdout);
    return status;
}
