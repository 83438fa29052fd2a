/* Random compressed streams that are valid. Any failure aborts. */
#ifndef DX9SPV_TESTS_COMPRESS_STREAMS_H
#define DX9SPV_TESTS_COMPRESS_STREAMS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The caller frees `data`. */
struct bytes {
    uint8_t *data;
    size_t size;
};

enum { XNA_FRAME_SIZE = 32768 };

/* `size` bytes' worth of LZX, with every kind of block, match and run of lengths. It comes in XNA's
 * frames, and as the data blocks of a cabinet file. */
struct lzx_stream {
    struct bytes framed;
    struct bytes cabinet_blocks;
};

struct lzx_stream random_lzx(uint64_t seed, uint32_t size);

/* `size` random bytes with repeats, and liblz4's block for them. */
struct lz4_stream {
    struct bytes plain;
    struct bytes block;
};

struct lz4_stream random_lz4(uint64_t seed, uint32_t size);

#endif
