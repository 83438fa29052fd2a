/* Floats as text, the same in every locale. */
#ifndef DX9SPV_BASE_FLOAT_TEXT_H
#define DX9SPV_BASE_FLOAT_TEXT_H

#include <stdint.h>

enum { FLOAT_TEXT_SIZE = 32 };

/* The shortest text that reads back as the same bits. */
void format_float(char text[FLOAT_TEXT_SIZE], uint32_t bits);

#endif
