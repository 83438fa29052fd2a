/* Paths as text. On Windows, \ and a drive's colon also end a folder. */
#ifndef DX9SPV_OS_PATHS_H
#define DX9SPV_OS_PATHS_H

#include <stdbool.h>

bool is_path_separator(char character);

/* Whether the path means the same in any folder. */
bool is_absolute_path(const char *path);

/* The length up to and with the last separator. The file's own name follows. */
int folder_length(const char *path);

/* Ignore the case of ASCII letters. */
bool has_prefix(const char *text, const char *prefix);
bool has_suffix(const char *text, const char *suffix);

/* The caller frees the results of these two. */
char *join_path(const char *folder, const char *name);

/* Where `name` leads when the file at `path` says it. */
char *path_beside(const char *path, const char *name);

#endif
