/* What the commands write. It appears whole or not at all, and never in place of an input. */
#ifndef DX9SPV_CLI_OUTPUT_H
#define DX9SPV_CLI_OUTPUT_H

#include "tools/cli/messages.h"

/* Has write_output refuse this file under any of its names. */
void protect_input(const char *path);

/* "-" is standard output. */
enum status write_output(struct buffer *held, const char *path, const void *bytes, size_t size);

/* Makes the folder and those above it, where they are missing. */
enum status make_folder(struct buffer *held, const char *path);

/* Flushes both standard streams, and reports whether all that was printed arrived. */
enum status finish_standard_output(void);

#endif
