#include "tools/os/paths.h"
#include "tools/os/system.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <wchar.h>
#include <windows.h>

enum {
    WIDE_PATH_SIZE = 32768,
    PREFIX_ROOM = 8,
    LONGEST_PLAIN_PATH = MAX_PATH - 13, /* for a folder, which must leave room for an 8.3 name */
};

/* On the stack, as the writer may not ask for memory. */
struct wide_path {
    wchar_t room[PREFIX_ROOM + WIDE_PATH_SIZE];
};

static int last_error(void)
{
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_PATHNAME:
        return ENOENT;
    case ERROR_ALREADY_EXISTS:
    case ERROR_FILE_EXISTS:
        return EEXIST;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_WRITE_PROTECT:
        return EACCES;
    case ERROR_DISK_FULL:
        return ENOSPC;
    case ERROR_FILENAME_EXCED_RANGE:
        return ENAMETOOLONG;
    default:
        return EIO;
    }
}

/* The full path in UTF-16, with \\?\ in front where it is too long without. Empty if it is bad. */
static const wchar_t *widen(const char *path, struct wide_path *wide)
{
    wchar_t given[WIDE_PATH_SIZE];
    wchar_t *full = wide->room + PREFIX_ROOM;
    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, given, WIDE_PATH_SIZE))
        return L"";
    const DWORD length = GetFullPathNameW(given, WIDE_PATH_SIZE, full, NULL);
    if (length == 0 || length >= WIDE_PATH_SIZE)
        return L"";
    const bool is_on_drive = full[1] == L':';
    if (length <= LONGEST_PLAIN_PATH || (!is_on_drive && wcschr(L"?.", full[2])))
        return full;
    /* \\server becomes \\?\UNC\server. */
    const wchar_t *prefix = is_on_drive ? L"\\\\?\\" : L"\\\\?\\UNC";
    return wmemcpy(full + !is_on_drive - wcslen(prefix), prefix, wcslen(prefix));
}

char *system_from_wide_text(const wchar_t *wide)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *text = need_memory(calloc((size_t)size + 1, 1));
    WideCharToMultiByte(CP_UTF8, 0, wide, -1, text, size, NULL, NULL);
    return text;
}

void *system_handle_of(FILE *stream)
{
    const intptr_t handle = _get_osfhandle(_fileno(stream));
    return (HANDLE)handle; /* NOLINT(performance-no-int-to-ptr) */
}

static HANDLE open_to_examine(const wchar_t *path)
{
    return CreateFileW(path, 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, NULL,
                       OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
}

static struct os_file describe(HANDLE handle)
{
    BY_HANDLE_FILE_INFORMATION facts;
    if (GetFileType(handle) != FILE_TYPE_DISK || !GetFileInformationByHandle(handle, &facts))
        return (struct os_file){.kind = OS_SPECIAL};
    const bool is_regular = !(facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY);
    return (struct os_file){
        .kind = is_regular ? OS_REGULAR : OS_FOLDER,
        .is_replaceable = is_regular,
        .size = (uint64_t)facts.nFileSizeHigh << 32 | facts.nFileSizeLow,
        .device = facts.dwVolumeSerialNumber,
        .number = (uint64_t)facts.nFileIndexHigh << 32 | facts.nFileIndexLow,
    };
}

int os_examine(const char *path, struct os_file *file)
{
    struct wide_path wide;
    const wchar_t *name = widen(path, &wide);
    /* NUL, CON and pipes come out as \\.\NAME. Opening a pipe would already use it up. */
    if (wcsncmp(name, L"\\\\.\\", wcslen(L"\\\\.\\")) == 0) {
        *file = (struct os_file){.kind = OS_SPECIAL};
        return 0;
    }
    const HANDLE handle = open_to_examine(name);
    if (handle == INVALID_HANDLE_VALUE)
        return last_error();
    *file = describe(handle);
    CloseHandle(handle);
    return 0;
}

int os_examine_stream(FILE *stream, struct os_file *file)
{
    *file = describe(system_handle_of(stream));
    return 0;
}

/* Other reparse points, such as the files of a cloud folder, are no links. */
bool os_is_link(const char *path)
{
    struct wide_path wide;
    WIN32_FIND_DATAW entry;
    const HANDLE search = FindFirstFileW(widen(path, &wide), &entry);
    if (search == INVALID_HANDLE_VALUE)
        return false;
    FindClose(search);
    return entry.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT &&
           IsReparseTagNameSurrogate(entry.dwReserved0);
}

bool os_is_closed_pipe(int error)
{
    return error == EPIPE || (error == EINVAL && _doserrno == ERROR_NO_DATA);
}

int os_seek(FILE *stream, uint64_t offset)
{
    return _fseeki64(stream, (int64_t)offset, SEEK_SET) == 0 ? 0 : errno;
}

int os_list_folder(const char *path, struct buffer *names)
{
    struct wide_path wide;
    WIN32_FIND_DATAW entry;
    char *pattern = join_path(path, "*");
    const HANDLE search = FindFirstFileW(widen(pattern, &wide), &entry);
    int error = GetLastError() == ERROR_FILE_NOT_FOUND ? 0 : last_error();
    free(pattern);
    if (search == INVALID_HANDLE_VALUE)
        return error;
    do {
        char *name = system_from_wide_text(entry.cFileName);
        buffer_append(names, &name, sizeof(name));
    } while (FindNextFileW(search, &entry));
    error = GetLastError() == ERROR_NO_MORE_FILES ? 0 : last_error();
    FindClose(search);
    return error;
}

int system_open(const char *path, enum system_access access, FILE **stream)
{
    static const int flags[] = {
        [SYSTEM_READ] = _O_RDONLY,
        [SYSTEM_READ_AT_ONCE] = _O_RDONLY,
        [SYSTEM_WRITE] = _O_WRONLY,
        [SYSTEM_CREATE] = _O_WRONLY | _O_CREAT | _O_EXCL,
    };
    struct wide_path wide;
    const int descriptor =
        _wopen(widen(path, &wide), flags[access] | _O_BINARY, _S_IREAD | _S_IWRITE);
    if (descriptor < 0)
        return errno;
    *stream = _fdopen(descriptor, flags[access] & _O_WRONLY ? "wb" : "rb");
    if (!*stream)
        _close(descriptor);
    return *stream ? 0 : EMFILE;
}

int system_make_folder(const char *path)
{
    struct wide_path wide;
    return CreateDirectoryW(widen(path, &wide), NULL) ? 0 : last_error();
}

void system_remove(const char *path)
{
    struct wide_path wide;
    DeleteFileW(widen(path, &wide));
}

/* A new file gets its folder's permissions. */
int system_inherit(FILE *stream, const char *path)
{
    (void)stream;
    struct wide_path wide;
    const DWORD attributes = GetFileAttributesW(widen(path, &wide));
    return attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_READONLY ? EACCES
                                                                                         : 0;
}

int system_rename(const char *from, const char *to)
{
    struct wide_path wide[2];
    return MoveFileExW(widen(from, &wide[0]), widen(to, &wide[1]), MOVEFILE_REPLACE_EXISTING)
               ? 0
               : last_error();
}

char *system_follow_links(const char *path)
{
    struct wide_path wide;
    const HANDLE handle =
        os_is_link(path) ? open_to_examine(widen(path, &wide)) : INVALID_HANDLE_VALUE;
    DWORD length = 0;
    if (handle != INVALID_HANDLE_VALUE) {
        length = GetFinalPathNameByHandleW(handle, wide.room, WIDE_PATH_SIZE, 0);
        CloseHandle(handle);
    }
    return length > 0 && length < WIDE_PATH_SIZE ? system_from_wide_text(wide.room)
                                                 : format_text("%s", path);
}
