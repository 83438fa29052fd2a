#include "tools/os/paths.h"
#include "tools/os/system.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, LINK_SIZE = 4096, PERMISSION_BITS = 0777, NEW_FILE_PERMISSIONS = 0666 };

static int describe(int result, const struct stat *status, struct os_file *file)
{
    if (result != 0)
        return errno;
    const bool is_regular = S_ISREG(status->st_mode);
    const enum os_file_kind other_kind = S_ISDIR(status->st_mode) ? OS_FOLDER : OS_SPECIAL;
    *file = (struct os_file){
        .kind = is_regular ? OS_REGULAR : other_kind,
        .is_replaceable = is_regular && status->st_nlink > 0, /* /dev/fd reaches deleted files */
        .size = (uint64_t)status->st_size,
        .device = (uint64_t)status->st_dev,
        .number = status->st_ino,
    };
    return 0;
}

int os_examine(const char *path, struct os_file *file)
{
    struct stat status;
    return describe(stat(path, &status), &status, file);
}

int os_examine_stream(FILE *stream, struct os_file *file)
{
    struct stat status;
    return describe(fstat(fileno(stream), &status), &status, file);
}

bool os_is_link(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

bool os_is_closed_pipe(int error)
{
    return error == EPIPE;
}

int os_seek(FILE *stream, uint64_t offset)
{
    return fseeko(stream, (off_t)offset, SEEK_SET) == 0 ? 0 : errno;
}

int os_list_folder(const char *path, struct buffer *names)
{
    DIR *folder = opendir(path);
    if (!folder)
        return errno;
    for (const struct dirent *entry; (errno = 0, entry = readdir(folder));) {
        char *name = format_text("%s", entry->d_name);
        buffer_append(names, &name, sizeof(name));
    }
    const int error = errno;
    closedir(folder);
    return error;
}

int system_open(const char *path, enum system_access access, FILE **stream)
{
    static const int flags[] = {
        [SYSTEM_READ] = O_RDONLY,
        [SYSTEM_READ_AT_ONCE] = O_RDONLY | O_NONBLOCK,
        [SYSTEM_WRITE] = O_WRONLY | O_TRUNC,
        [SYSTEM_CREATE] = O_WRONLY | O_CREAT | O_EXCL,
    };
    const int descriptor = open(path, flags[access] | O_NOCTTY, NEW_FILE_PERMISSIONS);
    if (descriptor < 0)
        return errno;
    *stream = fdopen(descriptor, flags[access] & O_WRONLY ? "wb" : "rb");
    if (!*stream)
        close(descriptor);
    return *stream ? 0 : ENOMEM;
}

int system_make_folder(const char *path)
{
    return mkdir(path, PERMISSION_BITS) == 0 ? 0 : errno;
}

void system_remove(const char *path)
{
    unlink(path);
}

int system_inherit(FILE *stream, const char *path)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return 0;
    fchmod(fileno(stream), old.st_mode & PERMISSION_BITS);
    return access(path, W_OK) == 0 ? 0 : errno;
}

int system_rename(const char *from, const char *to)
{
    return rename(from, to) == 0 ? 0 : errno;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
char *system_follow_links(const char *path)
{
    char *reached = format_text("%s", path);
    char target[LINK_SIZE];
    for (uint32_t links = 0; links < MAX_LINKS; links++) {
        const ssize_t length = readlink(reached, target, sizeof(target) - 1);
        if (length <= 0)
            break;
        target[length] = '\0';
        char *next = path_beside(reached, target);
        free(reached);
        reached = next;
    }
    return reached;
}
