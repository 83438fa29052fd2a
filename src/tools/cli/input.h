/* Reads input files, tells their kinds apart by content, and prints the library's messages. */
#ifndef DX9SPV_CLI_INPUT_H
#define DX9SPV_CLI_INPUT_H

#include "tools/cli/messages.h"

#include <dx9spv/dx9spv.h>
#include <dx9spv/effect.h>
#include <stdbool.h>

struct shader {
    const void *bytecode;
    size_t size;
    const dx9spv_assembly *assembly; /* NULL unless it came from text */
    size_t offset;                   /* in the file */
};

/* One thread's compiler and current file. */
struct input {
    dx9spv_compiler *compiler;
    struct buffer *messages; /* NULL for standard error */
    const char *name;        /* of the file, in messages */
    struct buffer file;
    dx9spv_effect *effect; /* NULL unless the file is one */
    struct shader shader;  /* unless it is an effect */
};

struct input input_create(void);
void input_destroy(struct input *input);

/* What messages call the input at this path. */
const char *input_name(const char *path);

/* Reads a file, or standard input for "-", and opens an effect or assembles text. */
enum status input_open(struct input *input, const char *path);

/* The shaders of an effect, or the file's only one. */
uint32_t input_shader_count(const struct input *input);
struct shader input_shader(const struct input *input, uint32_t index);

/* Prints the diagnostics of the compiler's last call, which gave `result`. `shader` is what that
 * call was about, or NULL for the file itself. */
enum status input_report(const struct input *input, const struct shader *shader,
                         dx9spv_result result);

#endif
