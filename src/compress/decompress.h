/* The two ways in which an .xnb file is compressed. Each function fills exactly `output_size`
 * bytes and ignores the input after them. It allocates nothing, and takes time in proportion to its
 * input and output. */
#ifndef DX9SPV_COMPRESS_DECOMPRESS_H
#define DX9SPV_COMPRESS_DECOMPRESS_H

#include <stddef.h>
#include <stdint.h>

struct decompression {
    const char *fault; /* NULL after success */
    size_t offset;     /* of the fault, from the start of the input */
};

/* LZX with a window of 64 KB, in XNA's frames. */
struct decompression lzx_decompress(const uint8_t *input, size_t input_size, uint8_t *output,
                                    size_t output_size);

/* One LZ4 block, as MonoGame writes it. */
struct decompression lz4_decompress(const uint8_t *input, size_t input_size, uint8_t *output,
                                    size_t output_size);

#endif
