/* Text from files and file names, made safe for a terminal. */
#ifndef DX9SPV_PRINT_PRINTABLE_H
#define DX9SPV_PRINT_PRINTABLE_H

#include <stdio.h>

/* Writes what is not printable as \xNN. */
void print_escaped(FILE *stream, const char *text);

/* The same, but line feeds stay. */
void print_escaped_lines(FILE *stream, const char *text);

#endif
