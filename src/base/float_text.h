/* Numbers as text: exact, and the same in every locale and floating-point mode. */
#ifndef DX9SPV_BASE_FLOAT_TEXT_H
#define DX9SPV_BASE_FLOAT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FLOAT_TEXT_SIZE = 32 };

/* The shortest text that reads back as the same bits. A finite value is a JSON number; the others
 * are inf, nan and nan(0xMANTISSA), with their sign. */
void format_float(char text[FLOAT_TEXT_SIZE], uint32_t bits);

/* Both readers take exactly `length` bytes, up to 255, in any letter case, with an optional sign.
 * U+2212 is a minus. */

enum float_reading {
    FLOAT_MISSPELLED,
    FLOAT_READ,
    FLOAT_OVERFLOWED, /* a finite number that rounds to infinity, which is the result */
};

/* To the nearest float. It takes what format_float prints, C's decimal and hexadecimal forms (.5,
 * 1.0f, 0x1f, 0x1p-2) and Microsoft's 1.#INF, 1.#IND, 1.#QNAN and 1.#SNAN. */
enum float_reading float_from_text(const char *text, size_t length, uint32_t *bits);

/* Decimal, or hexadecimal after 0x. What is past 64 bits comes out as INT64_MAX or its negation. */
bool integer_from_text(const char *text, size_t length, int64_t *value);

#endif
