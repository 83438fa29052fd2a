/* The simplest streams of each kind. The decompressors' own tests have real ones. */
#include "effect/builder.h"

#include <stdlib.h>
#include <string.h>

enum { FLAGS_AT = 5, FILE_SIZE_AT = 6, HEADER_SIZE = 10 };

/* `file` has room for them. */
static void put(struct bytes *file, const void *data, size_t size)
{
    memcpy(file->data + file->size, data, size);
    file->size += size;
}

static void put_byte(struct bytes *file, size_t value)
{
    file->data[file->size++] = (uint8_t)value;
}

/* One frame, of one stored block. */
static void put_lzx(struct bytes *file, const uint8_t *data, size_t size)
{
    enum { BLOCK_STORED = 3, FRAME_SIZE = 32768 };
    const uint32_t head = (uint32_t)(BLOCK_STORED << 24 | size) << 4;
    const uint32_t block[] = {head >> 16 | head << 16, 1, 1, 1};
    const size_t sizes[] = {size, sizeof(block) + size + size % 2};
    if (size > FRAME_SIZE)
        abort();
    put_byte(file, 0xff);
    for (size_t i = 0; i < 2; i++) {
        put_byte(file, sizes[i] >> 8);
        put_byte(file, sizes[i]);
    }
    put(file, block, sizeof(block));
    put(file, data, size);
    file->size += size % 2;
}

/* The part of a length past the 15 that a token holds. */
static void put_lz4_length(struct bytes *file, size_t length)
{
    for (length -= 15; length >= 255; length -= 255)
        put_byte(file, 255);
    put_byte(file, length);
}

static void put_lz4(struct bytes *file, const uint8_t *data, size_t size)
{
    enum { SHORTEST_MATCH = 4, LAST_LITERALS = 5, LONG_RUN = 64 };
    size_t run = 0; /* of bytes that repeat the one before */
    while (run + 1 < size && data[size - run - 2] == data[size - 1])
        run++;
    if (run < LONG_RUN)
        run = 0;
    put_byte(file, run ? 0xff : 0xf0);
    put_lz4_length(file, size - run);
    put(file, data, size - run);
    if (run) {
        put(file, "\1\0", 2);
        put_lz4_length(file, run - SHORTEST_MATCH - LAST_LITERALS);
        put_byte(file, LAST_LITERALS << 4);
        put(file, data + size - LAST_LITERALS, LAST_LITERALS);
    }
}

struct bytes compress_xnb(struct bytes xnb, dx9spv_compression compression)
{
    const bool is_lzx = compression == DX9SPV_COMPRESSION_LZX;
    const uint32_t size = (uint32_t)xnb.size - HEADER_SIZE;
    struct bytes file = {calloc(xnb.size + xnb.size / 128 + 64, 1), 0};
    if (!file.data)
        abort();
    put(&file, xnb.data, HEADER_SIZE);
    put(&file, &size, sizeof(size));
    (is_lzx ? put_lzx : put_lz4)(&file, xnb.data + HEADER_SIZE, size);
    file.data[FLAGS_AT] = is_lzx ? 0x80 : 0x40;
    bytes_set_word(file, FILE_SIZE_AT, (uint32_t)file.size);
    free(xnb.data);
    return file;
}
