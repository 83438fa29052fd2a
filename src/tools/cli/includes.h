/* Assembles text with the command line's -D and -I, and reads what it includes. */
#ifndef DX9SPV_CLI_INCLUDES_H
#define DX9SPV_CLI_INCLUDES_H

#include <dx9spv/assembly.h>

/* `path` is where the text lies. */
dx9spv_result assemble_with_includes(dx9spv_compiler *compiler, const char *path, const void *text,
                                     size_t size, const dx9spv_assembly **assembly);

#endif
