/* Nothing is compressed here: the trees and symbols are drawn at random, and another decoder says
 * what they stand for. */
#include "compress/streams.h"
#include "support/random.h"

#include <stdlib.h>
#include <string.h>

enum { VERBATIM = 1, ALIGNED, STORED };
enum { LITERALS = 256, MAIN_SYMBOLS = 512, LENGTH_SYMBOLS = 249, FARTHEST = 65533 };

struct tree {
    uint8_t lengths[MAIN_SYMBOLS];
    uint32_t codes[MAIN_SYMBOLS];
};

struct writer {
    struct random random;
    struct lzx_stream stream;
    struct bytes frame;
    uint32_t bits, bit_count;
    uint32_t written, size;
    uint32_t recent[3];
    struct tree main, length, aligned;
};

static uint32_t least(uint32_t a, uint32_t b)
{
    return a < b ? a : b;
}

/* The room grows by whole pages: under a sanitizer each realloc is a copy. */
static void append(struct bytes *bytes, const void *data, size_t size)
{
    enum { PAGE = 4096 };
    const size_t pages = (bytes->size + size) / PAGE + 1;
    if (!bytes->data || pages > bytes->size / PAGE + 1) {
        uint8_t *grown = realloc(bytes->data, pages * PAGE);
        if (!grown)
            abort();
        bytes->data = grown;
    }
    memcpy(bytes->data + bytes->size, data, size);
    bytes->size += size;
}

static void append_word(struct bytes *bytes, uint32_t word)
{
    append(bytes, &word, sizeof(word));
}

static void put_bits(struct writer *writer, uint32_t value, uint32_t count)
{
    while (count--) {
        writer->bits = writer->bits << 1 | (value >> count & 1);
        if (++writer->bit_count % 16 == 0)
            append(&writer->frame, &(uint16_t){(uint16_t)writer->bits}, 2);
    }
}

static void put_symbol(struct writer *writer, const struct tree *tree, uint32_t symbol)
{
    put_bits(writer, tree->codes[symbol], tree->lengths[symbol]);
}

/* Counts output, and closes the frame that this fills. */
static void advance(struct writer *writer, uint32_t count)
{
    writer->written += count;
    if (writer->written % XNA_FRAME_SIZE && writer->written < writer->size)
        return;
    put_bits(writer, 0, -writer->bit_count % 16);
    const uint32_t size = (writer->written - 1) % XNA_FRAME_SIZE + 1;
    const uint32_t packed = (uint32_t)writer->frame.size;
    const uint8_t header[] = {0xff, (uint8_t)(size >> 8), (uint8_t)size, (uint8_t)(packed >> 8),
                              (uint8_t)packed};
    const size_t skipped = size == XNA_FRAME_SIZE ? 3 : 0;
    append(&writer->stream.framed, header + skipped, sizeof(header) - skipped);
    append(&writer->stream.framed, writer->frame.data, packed);
    append_word(&writer->stream.cabinet_blocks, 0); /* no checksum */
    append_word(&writer->stream.cabinet_blocks, size << 16 | packed);
    append(&writer->stream.cabinet_blocks, writer->frame.data, packed);
    writer->frame.size = 0;
}

/* A complete tree. With `gaps`, runs of symbols after the first two have no code. */
static void draw_tree(struct random *random, struct tree *tree, uint32_t count, uint32_t longest,
                      bool gaps)
{
    memset(tree, 0, sizeof(*tree));
    tree->lengths[0] = tree->lengths[1] = 1;
    for (uint32_t symbol = 2; symbol < count; symbol++) {
        if (gaps && random_chance(random, 3)) {
            symbol += random_below(random, 60);
            continue;
        }
        uint32_t sibling;
        do
            sibling = random_below(random, symbol);
        while (tree->lengths[sibling] == 0 || tree->lengths[sibling] == longest);
        tree->lengths[symbol] = ++tree->lengths[sibling];
    }
    for (uint32_t length = 1, code = 0; length <= longest; length++, code *= 2) {
        for (uint32_t symbol = 0; symbol < count; symbol++) {
            if (tree->lengths[symbol] == length)
                tree->codes[symbol] = code++;
        }
    }
}

static void put_plain_tree(struct writer *writer, struct tree *tree, uint32_t count, uint32_t bits)
{
    draw_tree(&writer->random, tree, count, (1U << bits) - 1, false);
    for (uint32_t symbol = 0; symbol < count; symbol++)
        put_bits(writer, tree->lengths[symbol], bits);
}

static void put_lengths(struct writer *writer, const uint8_t *before, const uint8_t *lengths,
                        uint32_t count)
{
    struct tree pretree;
    put_plain_tree(writer, &pretree, 20, 4);
    for (uint32_t i = 0, run; i < count; i += run) {
        run = 1;
        while (i + run < count && lengths[i + run] == lengths[i] && run < (lengths[i] ? 5 : 51))
            run++;
        if (run < 4) {
            run = 1;
        } else if (lengths[i]) {
            put_symbol(writer, &pretree, 19);
            put_bits(writer, run - 4, 1);
        } else {
            put_symbol(writer, &pretree, run < 20 ? 17 : 18);
            put_bits(writer, run < 20 ? run - 4 : run - 20, run < 20 ? 4 : 5);
            continue;
        }
        put_symbol(writer, &pretree, (17U + before[i] - lengths[i]) % 17);
    }
}

static void put_trees(struct writer *writer)
{
    const struct tree main = writer->main;
    const struct tree length = writer->length;
    draw_tree(&writer->random, &writer->main, MAIN_SYMBOLS, 16, true);
    draw_tree(&writer->random, &writer->length, LENGTH_SYMBOLS, 16, true);
    put_lengths(writer, main.lengths, writer->main.lengths, LITERALS);
    put_lengths(writer, main.lengths + LITERALS, writer->main.lengths + LITERALS, LITERALS);
    put_lengths(writer, length.lengths, writer->length.lengths, LENGTH_SYMBOLS);
}

/* Returns the match's length, or 0 if the one that it drew cannot stand here. */
static uint32_t try_match(struct writer *writer, uint32_t type, uint32_t symbol, uint32_t room)
{
    const uint32_t slot = (symbol - LITERALS) / 8;
    const bool is_long = symbol % 8 == 7;
    const uint32_t more = is_long ? random_below(&writer->random, LENGTH_SYMBOLS) : 0;
    const uint32_t length = 2 + symbol % 8 + more;
    uint32_t base = 0;
    uint32_t footer_bits = 0;
    for (uint32_t i = 0; i < slot; i++) {
        base += 1U << footer_bits;
        footer_bits += i >= 3 && i % 2;
    }
    const uint32_t footer = random_below(&writer->random, 1U << footer_bits);
    const uint32_t distance = slot < 3 ? writer->recent[slot] : base + footer - 2;
    if (!writer->length.lengths[more] || length > room || distance > writer->written)
        return 0;

    put_symbol(writer, &writer->main, symbol);
    if (is_long)
        put_symbol(writer, &writer->length, more);
    if (type == ALIGNED && footer_bits >= 3) {
        put_bits(writer, footer >> 3, footer_bits - 3);
        put_symbol(writer, &writer->aligned, footer % 8);
    } else {
        put_bits(writer, footer, footer_bits);
    }
    if (slot < 3)
        writer->recent[slot] = writer->recent[0];
    else
        memmove(writer->recent + 1, writer->recent, 2 * sizeof(*writer->recent));
    writer->recent[0] = distance;
    return length;
}

static void put_symbols(struct writer *writer, uint32_t type, uint32_t end)
{
    while (writer->written < end) {
        const uint32_t symbol = random_below(&writer->random, MAIN_SYMBOLS);
        const uint32_t room =
            least(end - writer->written, XNA_FRAME_SIZE - writer->written % XNA_FRAME_SIZE);
        if (!writer->main.lengths[symbol])
            continue;
        if (symbol < LITERALS)
            put_symbol(writer, &writer->main, symbol);
        const uint32_t length = symbol < LITERALS ? 1 : try_match(writer, type, symbol, room);
        if (length)
            advance(writer, length);
    }
}

static void put_stored(struct writer *writer, uint32_t size)
{
    static const uint8_t call_like[] = {0xe8, 0, 0, 0xff, 0xff, 0x12};
    put_bits(writer, 0, 16 - writer->bit_count % 16);
    for (uint32_t i = 0; i < 3; i++) {
        writer->recent[i] = 1 + random_below(&writer->random, least(writer->written, FARTHEST));
        append_word(&writer->frame, writer->recent[i]);
    }
    const bool pads_early = random_chance(&writer->random, 50); /* matters at a frame's end */
    for (uint32_t left = size; left--;) {
        append(&writer->frame, &call_like[random_below(&writer->random, sizeof(call_like))], 1);
        append(&writer->frame, "", !left && size % 2 && pads_early);
        advance(writer, 1);
    }
    append(&writer->frame, "", size % 2 && !pads_early);
}

struct lzx_stream random_lzx(uint64_t seed, uint32_t size)
{
    struct writer writer = {.random = {seed}, .size = size, .recent = {1, 1, 1}};
    const bool has_calls = random_chance(&writer.random, 30);
    put_bits(&writer, has_calls, 1);
    put_bits(&writer, 12000000, has_calls ? 32 : 0);
    while (writer.written < size) {
        const uint32_t type = VERBATIM + random_below(&writer.random, 3);
        const uint32_t wanted = random_chance(&writer.random, 20)
                                    ? XNA_FRAME_SIZE - writer.written % XNA_FRAME_SIZE
                                    : 1 + random_below(&writer.random, least(size, 80000));
        const uint32_t block_size = least(wanted, size - writer.written);
        put_bits(&writer, type, 3);
        put_bits(&writer, block_size, 24);
        if (type == STORED) {
            put_stored(&writer, block_size);
            continue;
        }
        if (type == ALIGNED)
            put_plain_tree(&writer, &writer.aligned, 8, 3);
        put_trees(&writer);
        put_symbols(&writer, type, writer.written + block_size);
    }
    free(writer.frame.data);
    return writer.stream;
}
