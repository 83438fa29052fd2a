#ifndef DX9SPV_TESTS_SUPPORT_FILES_H
#define DX9SPV_TESTS_SUPPORT_FILES_H

#include <stddef.h>

/* The file's bytes with a NUL after them, for the caller to free; NULL if it cannot be read. */
char *read_whole_file(const char *path, size_t *size);

#endif
