/* What the portable files of this folder need from posix_*.c or windows_*.c. */
#ifndef DX9SPV_OS_SYSTEM_H
#define DX9SPV_OS_SYSTEM_H

#include "tools/os/files.h"

enum system_access {
    SYSTEM_READ,
    SYSTEM_READ_AT_ONCE, /* never waits for data */
    SYSTEM_WRITE,        /* to what exists */
    SYSTEM_CREATE        /* what does not */
};

int system_open(const char *path, enum system_access access, FILE **stream);
int system_make_folder(const char *path);
void system_remove(const char *path);

/* Fails unless the user may write the file at `path`. If it exists, the new one, which is open at
 * `stream`, gets its permissions. */
int system_inherit(FILE *stream, const char *path);

/* In one step, over any file at `to`. */
int system_rename(const char *from, const char *to);

/* The caller frees the result. */
char *system_follow_links(const char *path);

/* For the names of temporary files. No other running process has the same. */
uint32_t system_writer_id(void);

/* Between these two calls the end of the process waits, so that it leaves no temporary file. What
 * they enclose must be brief, and must not call need_memory. */
void system_postpone_exit(void);
void system_allow_exit(void);

_Noreturn void system_exit_between_files(int status);

/* What Linux gives its first thread. macOS gives the others a sixteenth of it, and musl less. */
enum { SYSTEM_STACK_SIZE = 8 << 20 };

struct system_task {
    void (*work)(void *context);
    void *context;
};

/* On Windows only. The caller frees the text. */
char *system_from_wide_text(const wchar_t *wide);
void *system_handle_of(FILE *stream);

#endif
