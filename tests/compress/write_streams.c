/* write_streams LZX_FOLDER LZ4_FOLDER: seeds for the decompressors' fuzzers. */
#include "compress/streams.h"

#include <stdio.h>
#include <stdlib.h>

/* Frees `stream`. */
static bool save(const char *folder, uint32_t size, struct bytes stream)
{
    char path[4096];
    snprintf(path, sizeof(path), "%s/%u", folder, size);
    FILE *file = fopen(path, "wb");
    const bool written =
        file && fwrite(&size, sizeof(size), 1, file) && fwrite(stream.data, stream.size, 1, file);
    free(stream.data);
    if (file && fclose(file) == 0 && written)
        return true;
    perror(path);
    return false;
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: write_streams LZX_FOLDER LZ4_FOLDER\n", stderr);
        return 2;
    }
    for (uint32_t size = 1; size < 2 * XNA_FRAME_SIZE; size += 1 + size / 4) {
        const struct lzx_stream lzx = random_lzx(size, size);
        const struct lz4_stream lz4 = random_lz4(size, size);
        free(lzx.cabinet_blocks.data);
        free(lz4.plain.data);
        if (!save(argv[1], size, lzx.framed) || !save(argv[2], size, lz4.block))
            return 1;
    }
    return 0;
}
