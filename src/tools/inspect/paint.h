/* Writes the views to standard output, in colour if that is wanted. Everything passes through here,
 * and what is not printable comes out as \xNN. */
#ifndef DX9SPV_INSPECT_PAINT_H
#define DX9SPV_INSPECT_PAINT_H

#include <stdbool.h>
#include <stddef.h>

enum paint {
    PAINT_PLAIN,
    PAINT_HEADING,
    PAINT_COMMENT,
    PAINT_INSTRUCTION, /* of Direct3D, which stands out from the code that it became */
    PAINT_REGISTER,
    PAINT_OPERATION,
    PAINT_NUMBER,
    PAINT_STRING,
};

enum language { LANGUAGE_ASSEMBLY, LANGUAGE_IR, LANGUAGE_SPIRV };

/* It is off at first. */
void use_color(bool is_on);

/* Line feeds stay, so escape a name from a file before it comes here. */
void paint_text(enum paint paint, const char *text);
void paint_code(enum language language, const char *text, size_t length);

/* The length of the first line, with its line feed. */
size_t line_length(const char *text);

#endif
