#include "tools/cli/output.h"

#include "tools/cli/file_list.h"
#include "tools/cli/pair_set.h"
#include "tools/os/process.h"

#include <errno.h>

static struct pair_set protected_files; /* under os_lock */

static bool examine(const char *path, FILE *standard_stream, struct os_file *file)
{
    return !(is_standard_stream(path) ? os_examine_stream(standard_stream, file)
                                      : os_examine(path, file));
}

void protect_input(const char *path)
{
    struct os_file file;
    if (!examine(path, stdin, &file) || file.kind != OS_REGULAR || !file.number)
        return;
    os_lock();
    pair_set_add(&protected_files, (struct pair){file.number, file.device});
    os_unlock();
}

static bool is_protected(const struct os_file *file)
{
    os_lock();
    const bool is_in_set =
        pair_set_has(&protected_files, (struct pair){file->number, file->device});
    os_unlock();
    return is_in_set;
}

static enum status report_write(struct buffer *held, const char *name, int error)
{
    if (os_is_closed_pipe(error)) /* the reader has all that it wants, as with `| head` */
        return STATUS_FAILED;
    if (error != OS_ERROR_TERMINAL)
        return print_system_error(held, name, "write", error);
    print_error(held, name, "binary output is not for a terminal; name a file, or use 'dump'");
    return STATUS_WRONG_CALL;
}

enum status write_output(struct buffer *held, const char *path, const void *bytes, size_t size)
{
    const char *name = is_standard_stream(path) ? "<stdout>" : path;
    struct os_file old;
    struct os_file standard;
    const bool exists = examine(path, stdout, &old);
    if (exists && is_protected(&old))
        return print_error(held, name, "the output would replace an input");
    if (is_standard_stream(path) ||
        (exists && examine("-", stdout, &standard) && os_is_same_file(&old, &standard)))
        return report_write(held, name, os_write_stream(stdout, bytes, size));
    return report_write(held, name, os_write_file(path, bytes, size));
}

enum status make_folder(struct buffer *held, const char *path)
{
    return print_system_error(held, path, "make the folder", os_make_folders(path));
}

enum status finish_standard_output(void)
{
    const int earlier_error = errno;
    fflush(stderr);
    const int error = fflush(stdout) != 0 ? errno : earlier_error;
    if (!ferror(stdout))
        return STATUS_OK;
    clearerr(stdout);
    return report_write(NULL, "<stdout>", error ? error : EIO);
}
