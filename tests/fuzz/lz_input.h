/* What the decompressors' fuzzers share. Their input is the output's size as a word, and a stream.
 * The answer must be a fault with a place, or the same bytes whatever the buffer held before. */
#ifndef DX9SPV_TESTS_FUZZ_LZ_INPUT_H
#define DX9SPV_TESTS_FUZZ_LZ_INPUT_H

#include "compress/decompress.h"

#include <stdlib.h>
#include <string.h>

typedef struct decompression decompressor(const uint8_t *, size_t, uint8_t *, size_t);

static inline void check_decompressor(decompressor *decompress, const uint8_t *data, size_t size)
{
    enum { LARGEST_OUTPUT = 1 << 17 };
    uint32_t output_size;
    if (size < sizeof(output_size))
        return;
    memcpy(&output_size, data, sizeof(output_size));
    output_size = output_size % LARGEST_OUTPUT ? output_size % LARGEST_OUTPUT : LARGEST_OUTPUT;
    data += sizeof(output_size);
    size -= sizeof(output_size);

    uint8_t *first = calloc(1, output_size);
    const struct decompression result = decompress(data, size, first, output_size);
    if (result.offset > size)
        abort();
    if (!result.fault) {
        uint8_t *second = memset(malloc(output_size), 0xff, output_size);
        if (decompress(data, size, second, output_size).fault ||
            memcmp(first, second, output_size) != 0)
            abort();
        free(second);
    }
    free(first);
}

#endif
