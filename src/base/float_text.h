/* Floats as text: exact, and the same in every locale and floating-point mode. */
#ifndef DX9SPV_BASE_FLOAT_TEXT_H
#define DX9SPV_BASE_FLOAT_TEXT_H

#include <stdbool.h>
#include <stdint.h>

enum { FLOAT_TEXT_SIZE = 32 };

/* The shortest text that reads back as the same bits. A finite value is a JSON number; the others
 * are inf, nan and nan(0xMANTISSA), with their sign. */
void format_float(char text[FLOAT_TEXT_SIZE], uint32_t bits);

/* Reads the whole of `text`, in lower case, to the nearest float. It takes what format_float
 * prints, C's decimal forms (.5, 1.0f) and Microsoft's 1.#inf, 1.#ind, 1.#qnan and 1.#snan. */
bool parse_float(const char *text, uint32_t *bits);

#endif
