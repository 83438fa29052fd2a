/* Text from files and file names, made safe for a terminal. */
#ifndef DX9SPV_CLI_PRINTABLE_H
#define DX9SPV_CLI_PRINTABLE_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

struct character {
    uint32_t code;
    uint32_t size;     /* in bytes */
    bool is_printable; /* it is valid UTF-8, and no control character */
};

/* The first character of `text`. A byte that starts no valid UTF-8 stands alone as its own code. */
struct character decode_character(const char *text);

/* Writes what is not printable as \xNN. */
void print_escaped(FILE *stream, const char *text);

/* The same, but line feeds stay. */
void print_escaped_lines(FILE *stream, const char *text);

#endif
