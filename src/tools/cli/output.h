/* Output files, which appear whole or not at all. */
#ifndef DX9SPV_CLI_OUTPUT_H
#define DX9SPV_CLI_OUTPUT_H

#include "tools/cli/messages.h"

/* Has write_output refuse this file under any of its names. Call it before threads start. */
void protect_input(const char *path);

/* "-" is standard output. A device or a pipe is written to, and a symbolic link is followed. */
enum status write_output(FILE *messages, const char *path, const void *bytes, size_t size);

/* Makes the folder and those above it, where they are missing. */
enum status make_folder(FILE *messages, const char *path);

/* Flushes standard output, and reports whether all that was printed arrived. */
enum status finish_standard_output(void);

#endif
