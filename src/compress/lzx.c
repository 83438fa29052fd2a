/* From Microsoft's "LZX Data Compression Format" and [MS-PATCH].
 *
 * The output is cut up in two independent ways. A block has its own Huffman codes, or is stored. A
 * frame is 32 KB of output, whose bits start on a fresh word; XNA puts a header before each. The
 * whole output is at hand, so it serves as the window. */
#include "compress/decompress.h"
#include "compress/match.h"

#include <stdbool.h>
#include <string.h>

enum {
    LZX_FRAME_SIZE = 32768,
    LZX_LITERALS = 256,
    LZX_POSITION_SLOTS = 32, /* for a window of 64 KB */
    LZX_RECENT_DISTANCES = 3,
    LZX_SHORTEST_MATCH = 2,
    LZX_LONG_MATCH = 7, /* in a main symbol's low three bits: a length symbol follows */
    LZX_ALIGNED_BITS = 3,
    LZX_LONGEST_CODE = 16,
    LZX_MAIN_SYMBOLS = LZX_LITERALS + 8 * LZX_POSITION_SLOTS,
    LZX_LENGTH_SYMBOLS = 249,
    LZX_PRETREE_SYMBOLS = 20,
    LZX_ALIGNED_SYMBOLS = 1 << LZX_ALIGNED_BITS
};

enum lzx_block_type { LZX_VERBATIM = 1, LZX_ALIGNED = 2, LZX_STORED = 3 };

/* A canonical Huffman code. Padded to 16 bits, the codes of length n fill the range from
 * ends[n - 1] up to ends[n], and stand for the symbols from symbols[firsts[n]] on. */
struct lzx_tree {
    uint32_t ends[LZX_LONGEST_CODE + 1];
    uint16_t firsts[LZX_LONGEST_CODE + 1];
    uint16_t symbols[LZX_MAIN_SYMBOLS];
    uint8_t lengths[LZX_MAIN_SYMBOLS];
};

struct lzx_decoder {
    const uint8_t *input;
    size_t at;        /* the current word; it may pass `end`, where all bits read as 0 */
    uint32_t used;    /* bits of that word, from the top */
    size_t end;       /* of the frame's input */
    bool owes_a_byte; /* the padding after a stored block of odd size is still to come */
    uint8_t *output;
    size_t written;
    struct decompression result;

    enum lzx_block_type block_type;
    uint32_t block_size;
    uint32_t block_left;
    uint32_t recent[LZX_RECENT_DISTANCES];
    struct lzx_tree main_tree, length_tree, aligned_tree;
};

/* ---- Bits ---- */

static bool lzx_ran_out(const struct lzx_decoder *lzx)
{
    return lzx->at + (lzx->used ? 2 : 0) > lzx->end;
}

/* The first fault stays. Whatever went wrong after the input ran out is only an effect of that. */
static bool lzx_fail(struct lzx_decoder *lzx, const char *fault)
{
    if (!lzx->result.fault)
        lzx->result = lzx_ran_out(lzx) ? (struct decompression){FAULT_CUT_SHORT, lzx->end}
                                       : (struct decompression){fault, lzx->at};
    return false;
}

static uint32_t lzx_word(const struct lzx_decoder *lzx, size_t at)
{
    return at + 2 <= lzx->end ? lzx->input[at] | (uint32_t)lzx->input[at + 1] << 8 : 0;
}

static uint32_t lzx_peek_16_bits(const struct lzx_decoder *lzx)
{
    return (lzx_word(lzx, lzx->at) << 16 | lzx_word(lzx, lzx->at + 2)) << lzx->used >> 16;
}

static void lzx_skip_bits(struct lzx_decoder *lzx, uint32_t count)
{
    lzx->at += (lzx->used + count) / 16 * 2;
    lzx->used = (lzx->used + count) % 16;
}

/* Takes 0 to 16 bits. */
static uint32_t lzx_take_bits(struct lzx_decoder *lzx, uint32_t count)
{
    const uint32_t bits = lzx_peek_16_bits(lzx) >> (16 - count);
    lzx_skip_bits(lzx, count);
    return bits;
}

/* Takes 16 bits, and `more` below them. */
static uint32_t lzx_take_long(struct lzx_decoder *lzx, uint32_t more)
{
    const uint32_t high = lzx_take_bits(lzx, 16);
    return high << more | lzx_take_bits(lzx, more);
}

static uint32_t lzx_load_32(const uint8_t *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* ---- Trees ---- */

/* A tree may leave codes unused, or be empty: only meeting such a code is a fault. */
static bool lzx_build_tree(struct lzx_decoder *lzx, struct lzx_tree *tree, uint32_t symbol_count)
{
    uint16_t counts[LZX_LONGEST_CODE + 1] = {0};
    uint16_t next[LZX_LONGEST_CODE + 1];
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++)
        counts[tree->lengths[symbol]]++;
    uint16_t first = 0;
    tree->ends[0] = 0;
    for (uint32_t n = 1; n <= LZX_LONGEST_CODE; n++) {
        tree->ends[n] = tree->ends[n - 1] + ((uint32_t)counts[n] << (LZX_LONGEST_CODE - n));
        tree->firsts[n] = next[n] = first;
        first = (uint16_t)(first + counts[n]);
    }
    if (tree->ends[LZX_LONGEST_CODE] > 1U << LZX_LONGEST_CODE)
        return lzx_fail(lzx, "a Huffman tree has too many codes");
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++) {
        if (tree->lengths[symbol])
            tree->symbols[next[tree->lengths[symbol]]++] = (uint16_t)symbol;
    }
    return true;
}

/* After a fault, this gives symbol 0. */
static uint32_t lzx_take_symbol(struct lzx_decoder *lzx, const struct lzx_tree *tree)
{
    const uint32_t bits = lzx_peek_16_bits(lzx);
    for (uint32_t n = 1; n <= LZX_LONGEST_CODE; n++) {
        if (bits >= tree->ends[n])
            continue;
        lzx_skip_bits(lzx, n);
        const uint32_t rank = (bits - tree->ends[n - 1]) >> (LZX_LONGEST_CODE - n);
        return tree->symbols[tree->firsts[n] + rank];
    }
    lzx_fail(lzx, "a code is not in its Huffman tree");
    return 0;
}

/* A small tree, whose lengths are written out in `bits` bits each. */
static bool lzx_read_plain_tree(struct lzx_decoder *lzx, struct lzx_tree *tree,
                                uint32_t symbol_count, uint32_t bits)
{
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++)
        tree->lengths[symbol] = (uint8_t)lzx_take_bits(lzx, bits);
    return lzx_build_tree(lzx, tree, symbol_count);
}

/* The lengths of a large tree come in the code of a pretree, as changes to the last block's. */
static bool lzx_update_lengths(struct lzx_decoder *lzx, uint8_t *lengths, uint32_t count)
{
    enum { CHANGES = LZX_LONGEST_CODE + 1, FEW_ZEROS = 17, MANY_ZEROS = 18, SAME = 19 };
    struct lzx_tree pretree;
    if (!lzx_read_plain_tree(lzx, &pretree, LZX_PRETREE_SYMBOLS, 4))
        return false;
    for (uint32_t i = 0, run; i < count; i += run) {
        uint32_t change = lzx_take_symbol(lzx, &pretree);
        run = 1;
        if (change == FEW_ZEROS || change == MANY_ZEROS) {
            run = change == FEW_ZEROS ? 4 + lzx_take_bits(lzx, 4) : 20 + lzx_take_bits(lzx, 5);
            change = lengths[i];
        } else if (change == SAME) {
            run = 4 + lzx_take_bits(lzx, 1);
            change = lzx_take_symbol(lzx, &pretree);
        }
        if (change >= CHANGES || run > count - i)
            return lzx_fail(lzx, "a Huffman tree has a wrong run of lengths");
        memset(lengths + i, (int)((lengths[i] + CHANGES - change) % CHANGES), run);
    }
    return !lzx->result.fault;
}

static bool lzx_read_trees(struct lzx_decoder *lzx)
{
    uint8_t *main_lengths = lzx->main_tree.lengths;
    return lzx_update_lengths(lzx, main_lengths, LZX_LITERALS) &&
           lzx_update_lengths(lzx, main_lengths + LZX_LITERALS, LZX_MAIN_SYMBOLS - LZX_LITERALS) &&
           lzx_build_tree(lzx, &lzx->main_tree, LZX_MAIN_SYMBOLS) &&
           lzx_update_lengths(lzx, lzx->length_tree.lengths, LZX_LENGTH_SYMBOLS) &&
           lzx_build_tree(lzx, &lzx->length_tree, LZX_LENGTH_SYMBOLS);
}

/* ---- Blocks ---- */

static bool lzx_take_bytes(struct lzx_decoder *lzx, uint8_t *bytes, size_t count)
{
    lzx->at += count;
    if (lzx_ran_out(lzx))
        return lzx_fail(lzx, FAULT_CUT_SHORT);
    memcpy(bytes, lzx->input + lzx->at - count, count);
    return true;
}

static bool lzx_start_stored_block(struct lzx_decoder *lzx)
{
    lzx_skip_bits(lzx, 16 - lzx->used); /* a whole word, if it is at the start of one */
    for (uint32_t i = 0; i < LZX_RECENT_DISTANCES; i++) {
        uint8_t bytes[4] = {0};
        if (!lzx_take_bytes(lzx, bytes, sizeof(bytes)))
            return false;
        lzx->recent[i] = lzx_load_32(bytes);
    }
    return true;
}

static bool lzx_start_block(struct lzx_decoder *lzx)
{
    lzx->at += lzx->owes_a_byte;
    lzx->owes_a_byte = false;
    const uint32_t type = lzx_take_bits(lzx, 3);
    if (type < LZX_VERBATIM || type > LZX_STORED)
        return lzx_fail(lzx, "a block has an unknown type");
    lzx->block_type = (enum lzx_block_type)type;
    lzx->block_size = lzx->block_left = lzx_take_long(lzx, 8);
    if (type == LZX_STORED)
        return lzx_start_stored_block(lzx);
    if (type == LZX_ALIGNED &&
        !lzx_read_plain_tree(lzx, &lzx->aligned_tree, LZX_ALIGNED_SYMBOLS, 3))
        return false;
    return lzx_read_trees(lzx);
}

static bool lzx_copy_stored(struct lzx_decoder *lzx, size_t count)
{
    if (!lzx_take_bytes(lzx, lzx->output + lzx->written, count))
        return false;
    lzx->written += count;
    if (count == lzx->block_left && lzx->block_size % 2) {
        /* When the block ends with the frame, either frame may hold its padding. */
        lzx->owes_a_byte = lzx->at == lzx->end;
        lzx->at += !lzx->owes_a_byte;
    }
    return true;
}

/* The first slots name a recent distance. The others give a distance's two highest bits. */
static uint32_t lzx_take_distance(struct lzx_decoder *lzx, uint32_t slot)
{
    uint32_t *recent = lzx->recent;
    uint32_t distance;
    if (slot < LZX_RECENT_DISTANCES) {
        distance = recent[slot];
        recent[slot] = recent[0];
    } else {
        const uint32_t low_bits = slot / 2 - 1;
        distance = ((2 | slot % 2) << low_bits) - (LZX_RECENT_DISTANCES - 1);
        if (lzx->block_type == LZX_ALIGNED && low_bits >= LZX_ALIGNED_BITS) {
            distance += lzx_take_bits(lzx, low_bits - LZX_ALIGNED_BITS) << LZX_ALIGNED_BITS;
            distance += lzx_take_symbol(lzx, &lzx->aligned_tree);
        } else {
            distance += lzx_take_bits(lzx, low_bits);
        }
        recent[2] = recent[1];
        recent[1] = recent[0];
    }
    recent[0] = distance;
    return distance;
}

static bool lzx_decode_symbols(struct lzx_decoder *lzx, size_t count)
{
    const size_t end = lzx->written + count;
    while (lzx->written < end && !lzx->result.fault) {
        const uint32_t symbol = lzx_take_symbol(lzx, &lzx->main_tree);
        if (symbol < LZX_LITERALS) {
            lzx->output[lzx->written++] = (uint8_t)symbol;
            continue;
        }
        uint32_t length = symbol % 8;
        if (length == LZX_LONG_MATCH)
            length += lzx_take_symbol(lzx, &lzx->length_tree);
        length += LZX_SHORTEST_MATCH;
        const uint32_t distance = lzx_take_distance(lzx, (symbol - LZX_LITERALS) / 8);
        if (distance == 0 || distance > lzx->written)
            return lzx_fail(lzx, FAULT_BAD_DISTANCE);
        if (length > end - lzx->written)
            return lzx_fail(lzx, "a match runs past the end of its block or frame");
        copy_match(lzx->output + lzx->written, distance, length);
        lzx->written += length;
    }
    return !lzx->result.fault;
}

/* ---- Frames ---- */

static bool lzx_take_frame_number(struct lzx_decoder *lzx, size_t *number)
{
    uint8_t bytes[2];
    if (!lzx_take_bytes(lzx, bytes, sizeof(bytes)))
        return false;
    *number = (size_t)bytes[0] << 8 | bytes[1];
    return true;
}

/* The header is the size of the frame's input. Before it, 0xff announces the size of its output. */
static bool lzx_start_frame(struct lzx_decoder *lzx, size_t input_size, size_t *frame_size)
{
    size_t packed_size;
    lzx->at = lzx->end;
    lzx->used = 0;
    lzx->end = input_size;
    *frame_size = LZX_FRAME_SIZE;
    if (lzx->at < input_size && lzx->input[lzx->at] == UINT8_MAX) {
        lzx->at++;
        if (!lzx_take_frame_number(lzx, frame_size))
            return false;
    }
    if (!lzx_take_frame_number(lzx, &packed_size))
        return false;
    if (*frame_size == 0 || packed_size > input_size - lzx->at)
        return lzx_fail(lzx, FAULT_CUT_SHORT);
    lzx->end = lzx->at + packed_size;
    return true;
}

static bool lzx_decode_frame(struct lzx_decoder *lzx, size_t left)
{
    while (left) {
        if (!lzx->block_left && !lzx_start_block(lzx))
            return false;
        const size_t count = left < lzx->block_left ? left : lzx->block_left;
        if (lzx->block_type == LZX_STORED ? !lzx_copy_stored(lzx, count)
                                          : !lzx_decode_symbols(lzx, count))
            return false;
        if (lzx_ran_out(lzx))
            return lzx_fail(lzx, FAULT_CUT_SHORT);
        lzx->block_left -= (uint32_t)count;
        left -= count;
    }
    return true;
}

/* The compressor may have made the targets of x86 calls absolute, except near a frame's end.
 * Matches refer to the bytes in that form, so this comes last. */
static void lzx_restore_calls(uint8_t *output, size_t size, int64_t image_size)
{
    enum { CALL = 0xe8, CALL_SIZE = 5, SPARED = 10, MOST_BYTES = 1 << 30 };
    for (size_t frame = 0; frame < size && frame < MOST_BYTES; frame += LZX_FRAME_SIZE) {
        const size_t end = size - frame < LZX_FRAME_SIZE ? size : frame + LZX_FRAME_SIZE;
        for (size_t at = frame; at + SPARED < end; at += output[at] == CALL ? CALL_SIZE : 1) {
            if (output[at] != CALL)
                continue;
            const int64_t target = (int32_t)lzx_load_32(output + at + 1);
            if (target < -(int64_t)at || target >= image_size)
                continue;
            const uint32_t jump =
                (uint32_t)(target < 0 ? target + image_size : target - (int64_t)at);
            for (uint32_t i = 0; i < sizeof(jump); i++)
                output[at + 1 + i] = (uint8_t)(jump >> 8 * i);
        }
    }
}

struct decompression lzx_decompress(const uint8_t *input, size_t input_size, uint8_t *output,
                                    size_t output_size)
{
    struct lzx_decoder lzx = {.input = input, .output = output, .recent = {1, 1, 1}};
    int32_t image_size = 0;
    size_t frame_size;
    while (lzx.written < output_size && lzx_start_frame(&lzx, input_size, &frame_size)) {
        if (frame_size > output_size - lzx.written)
            return (struct decompression){FAULT_TOO_LONG, lzx.at};
        if (lzx.written == 0 && lzx_take_bits(&lzx, 1))
            image_size = (int32_t)lzx_take_long(&lzx, 16);
        if (!lzx_decode_frame(&lzx, frame_size))
            break;
    }
    if (image_size && !lzx.result.fault)
        lzx_restore_calls(output, output_size, image_size);
    return lzx.result;
}
