#ifndef DX9SPV_COMPRESS_MATCH_H
#define DX9SPV_COMPRESS_MATCH_H

#include <stddef.h>
#include <stdint.h>

#define FAULT_CUT_SHORT "the data ends too soon"
#define FAULT_TOO_LONG "the data is longer than the file claims"
#define FAULT_BAD_DISTANCE "a match starts outside the data"

/* Byte by byte, as a match that is longer than its distance repeats what it has just written. */
static inline void copy_match(uint8_t *to, size_t distance, size_t length)
{
    const uint8_t *from = to - distance;
    for (size_t i = 0; i < length; i++)
        to[i] = from[i];
}

#endif
