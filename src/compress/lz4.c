/* From "LZ4 Block Format Description". A block is a series of sequences, each a token, literals and
 * a match; the last one stops after its literals. */
#include "compress/decompress.h"
#include "compress/match.h"

#include <stdbool.h>
#include <string.h>

enum { LZ4_SHORTEST_MATCH = 4, LZ4_LONG_LENGTH = 15 };

/* Half a token holds a length. At its greatest, bytes add to it until one is not 255. */
static bool lz4_take_length(const uint8_t *input, size_t input_size, size_t *at, uint64_t *length)
{
    for (bool more = *length == LZ4_LONG_LENGTH; more; more = input[(*at)++] == UINT8_MAX) {
        if (*at == input_size)
            return false;
        *length += input[*at];
    }
    return true;
}

struct decompression lz4_decompress(const uint8_t *input, size_t input_size, uint8_t *output,
                                    size_t output_size)
{
    size_t at = 0;
    size_t written = 0;
    while (at < input_size) {
        const size_t sequence = at;
        const uint8_t token = input[at++];

        uint64_t length = token >> 4;
        if (!lz4_take_length(input, input_size, &at, &length) || length > input_size - at)
            break;
        if (length > output_size - written)
            return (struct decompression){FAULT_TOO_LONG, sequence};
        if (length)
            memcpy(output + written, input + at, (size_t)length);
        at += (size_t)length;
        written += (size_t)length;
        if (written == output_size)
            return (struct decompression){NULL, at};

        if (input_size - at < 2)
            break;
        const size_t distance = input[at] | (size_t)input[at + 1] << 8;
        at += 2;
        length = token & LZ4_LONG_LENGTH;
        if (!lz4_take_length(input, input_size, &at, &length))
            break;
        length += LZ4_SHORTEST_MATCH;
        if (distance == 0 || distance > written)
            return (struct decompression){FAULT_BAD_DISTANCE, sequence};
        if (length > output_size - written)
            return (struct decompression){FAULT_TOO_LONG, sequence};
        copy_match(output + written, distance, (size_t)length);
        written += (size_t)length;
    }
    return (struct decompression){FAULT_CUT_SHORT, input_size};
}
