/* The decompressors, against libmspack and liblz4, and on broken streams. */
#include "compress/decompress.h"
#include "compress/streams.h"
#include "support/files.h"
#include "support/unit.h"

#include <mspack.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct decompression decompressor(const uint8_t *, size_t, uint8_t *, size_t);

static void expect_output(decompressor *decompress, struct bytes input, const void *expected,
                          size_t size)
{
    uint8_t *output = malloc(size);
    const struct decompression result = decompress(input.data, input.size, output, size);
    if (result.fault)
        fail_msg("byte %zu: %s", result.offset, result.fault);
    assert_true(memcmp(output, expected, size) == 0);
    free(output);
}

/* The copy is exact, so that a sanitizer sees a read past it. */
static struct decompression outcome(decompressor *decompress, const void *data, size_t size,
                                    size_t output_size)
{
    uint8_t *input = memcpy(malloc(size), data, size);
    uint8_t *output = malloc(output_size);
    const struct decompression result = decompress(input, size, output, output_size);
    free(input);
    free(output);
    return result;
}

/* Wraps the blocks in a cabinet of one file, and has libmspack extract that. */
static char *extract_with_libmspack(struct bytes blocks, uint32_t size)
{
    enum { FILES_AT = 44, BLOCKS_AT = 64, LZX_64_KB = 0x1003 };
    static const char cabinet_path[] = "decompress_test.cab";
    static const char plain_path[] = "decompress_test.out";
    const uint32_t block_count = (size + XNA_FRAME_SIZE - 1) / XNA_FRAME_SIZE;
    const uint32_t cabinet_size = BLOCKS_AT + (uint32_t)blocks.size;
    const uint32_t header[] = {0x4643534d, 0, cabinet_size, 0, FILES_AT, 0, 0x10103, 1, 0};
    const uint32_t folder[] = {BLOCKS_AT, LZX_64_KB << 16 | block_count};
    const uint32_t entry[] = {size, 0, 0, 0, 0x616161};
    FILE *file = fopen(cabinet_path, "wb");
    assert_true(file && fwrite(header, sizeof(header), 1, file) &&
                fwrite(folder, sizeof(folder), 1, file) && fwrite(entry, sizeof(entry), 1, file) &&
                fwrite(blocks.data, blocks.size, 1, file) && fclose(file) == 0);

    struct mscab_decompressor *library = mspack_create_cab_decompressor(NULL);
    struct mscabd_cabinet *cabinet = library->open(library, cabinet_path);
    assert_int_equal(library->last_error(library), MSPACK_ERR_OK);
    assert_int_equal(library->extract(library, cabinet->files, plain_path), MSPACK_ERR_OK);
    library->close(library, cabinet);
    mspack_destroy_cab_decompressor(library);

    size_t plain_size;
    char *plain = read_whole_file(plain_path, &plain_size);
    assert_int_equal(plain_size, size);
    remove(cabinet_path);
    remove(plain_path);
    return plain;
}

static uint32_t size_for(uint32_t seed)
{
    return seed % 10 ? 1 + seed * seed * 5 : (1 + seed % 3) * XNA_FRAME_SIZE;
}

static void lzx_agrees_with_libmspack(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 200; seed++) {
        const uint32_t size = size_for(seed);
        const struct lzx_stream stream = random_lzx(seed, size);
        char *expected = extract_with_libmspack(stream.cabinet_blocks, size);
        expect_output(lzx_decompress, stream.framed, expected, size);
        free(expected);
        free(stream.framed.data);
        free(stream.cabinet_blocks.data);
    }
}

static void lz4_restores_what_liblz4_packed(void **state)
{
    (void)state;
    for (uint32_t seed = 0; seed < 200; seed++) {
        const struct lz4_stream stream = random_lz4(seed, size_for(seed));
        expect_output(lz4_decompress, stream.block, stream.plain.data, stream.plain.size);
        free(stream.plain.data);
        free(stream.block.data);
    }
}

static void expect_sizes_to_be_checked(decompressor *decompress, struct bytes input, uint32_t size)
{
    for (size_t kept = 1; kept < input.size; kept++)
        assert_string_equal(outcome(decompress, input.data, kept, size).fault,
                            "the data ends too soon");
    assert_string_equal(outcome(decompress, input.data, input.size, size + 1).fault,
                        "the data ends too soon");
    assert_string_equal(outcome(decompress, input.data, input.size, size - 1).fault,
                        "the data is longer than the file claims");
}

static void a_cut_stream_and_a_wrong_size_are_faults(void **state)
{
    enum { SIZE = 700 };
    (void)state;
    for (uint32_t seed = 0; seed < 8; seed++) {
        const struct lzx_stream lzx = random_lzx(seed, SIZE);
        const struct lz4_stream lz4 = random_lz4(seed, SIZE);
        expect_sizes_to_be_checked(lzx_decompress, lzx.framed, SIZE);
        expect_sizes_to_be_checked(lz4_decompress, lz4.block, SIZE);
        free(lzx.framed.data);
        free(lzx.cabinet_blocks.data);
        free(lz4.plain.data);
        free(lz4.block.data);
    }
}

static void lz4_matches_stay_in_the_data(void **state)
{
    (void)state;
    assert_null(outcome(lz4_decompress, "\x10x\1\0\x10y", 6, 6).fault);
    assert_string_equal(outcome(lz4_decompress, "\x10x\2\0\x10y", 6, 6).fault,
                        "a match starts outside the data");
    assert_string_equal(outcome(lz4_decompress, "\x10x\0\0\x10y", 6, 6).fault,
                        "a match starts outside the data");
    assert_string_equal(outcome(lz4_decompress, "\x10x\1\0\x10y", 6, 4).fault,
                        "the data is longer than the file claims");
}

static void each_lzx_fault_is_named_and_located(void **state)
{
    enum { SIZE = 300, HEADER_SIZE = 5 };
    const char *unseen[] = {
        "the data ends too soon",
        "a block has an unknown type",
        "a Huffman tree has too many codes",
        "a Huffman tree has a wrong run of lengths",
        "a code is not in its Huffman tree",
        "a match starts outside the data",
        "a match runs past the end of its block or frame",
    };
    size_t unseen_count = sizeof(unseen) / sizeof(*unseen);
    (void)state;
    for (uint32_t seed = 0; seed < 4; seed++) {
        const struct lzx_stream stream = random_lzx(seed, SIZE);
        const struct bytes input = stream.framed;
        for (size_t bit = 8 * HEADER_SIZE; bit < 8 * input.size; bit++) {
            input.data[bit / 8] ^= (uint8_t)(1 << bit % 8);
            const struct decompression result =
                outcome(lzx_decompress, input.data, input.size, SIZE);
            input.data[bit / 8] ^= (uint8_t)(1 << bit % 8);
            if (!result.fault)
                continue;
            assert_in_range(result.offset + 4, bit / 8, input.size + 4);
            for (size_t i = 0; i < unseen_count; i++) {
                if (strcmp(result.fault, unseen[i]) == 0)
                    unseen[i] = unseen[--unseen_count];
            }
        }
        free(stream.framed.data);
        free(stream.cabinet_blocks.data);
    }
    if (unseen_count)
        fail_msg("no flipped bit gave: %s", unseen[0]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lzx_agrees_with_libmspack),
        cmocka_unit_test(lz4_restores_what_liblz4_packed),
        cmocka_unit_test(a_cut_stream_and_a_wrong_size_are_faults),
        cmocka_unit_test(lz4_matches_stay_in_the_data),
        cmocka_unit_test(each_lzx_fault_is_named_and_located),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
