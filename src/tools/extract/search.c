#include "tools/extract/search.h"

#include "bytecode/program.h"
#include "effect/loader.h"
#include "tools/extract/extent.h"

#include <stdlib.h>

#define EFFECT_TAG 0xfeff0901U

enum {
    LARGE_BLOCK = 256,
    SMALL_BLOCK = 16,
    XNB_TRIAL_SIZE = 256 << 10, /* its second half has room for any LZX frame that is cut short */
    /* Effects and .xnb files that overlap would be read again and again. So all together may take
     * this many times the bytes searched, and one of the largest more. */
    CONTAINER_WORK_RATIO = 8,
};

/* "XNB", a letter for the platform, and then: */
enum { XNB_VERSION_AT = 4, XNB_FLAGS_AT = 5, XNB_SIZE_AT = 6, XNB_HEADER_END = 10 };
enum { XNB_HIGH_PROFILE = 0x01, XNB_LZ4 = 0x40, XNB_LZX = 0x80 };

struct scan {
    struct search *search;
    struct window *window;
    uint64_t start;
    const uint64_t *xnb_offset; /* while the window is on a decompressed .xnb */
    bool is_stopped;
    struct walk_counts walks;
    uint64_t container_work;
    struct buffer unpacked;
    struct program program;
    struct diagnostics diagnostics;
};

static bool scan_window(struct search *search, struct window *window, uint64_t end,
                        const uint64_t *xnb_offset);

static void report_find(struct scan *scan, enum find_kind kind, const char *profile,
                        uint64_t offset, size_t size)
{
    const struct find find = {
        .kind = kind,
        .profile = profile,
        .bytes = window_at(scan->window, offset),
        .size = size,
        .offset = scan->xnb_offset ? *scan->xnb_offset : offset,
        .unpacked_offset = scan->xnb_offset ? (size_t)offset : 0,
    };
    scan->is_stopped = !scan->search->take(scan->search->context, &find);
}

/* Returns the size of what it found, or 0. */
static size_t try_shader(struct scan *scan, uint64_t offset)
{
    const size_t size = shader_extent(scan->window, offset, &scan->walks);
    diagnostics_clear(&scan->diagnostics);
    if (!size ||
        !read_program(&scan->program, window_at(scan->window, offset), size, &scan->diagnostics))
        return 0;
    const enum profile profile = scan->program.profile;
    report_find(scan, is_pixel_profile(profile) ? FIND_PIXEL_SHADER : FIND_VERTEX_SHADER,
                profile_table[profile].name, offset, scan->program.size);
    return scan->program.size;
}

static bool may_open_container(struct scan *scan, uint64_t offset)
{
    const bool may = scan->container_work <=
                     (offset - scan->start) * CONTAINER_WORK_RATIO + DX9SPV_MAX_EFFECT_SIZE;
    scan->search->has_passed_over |= !may;
    return may;
}

static void try_effect(struct scan *scan, uint64_t offset)
{
    if (!may_open_container(scan, offset))
        return;
    const size_t size = effect_extent(scan->window, offset, &scan->container_work);
    scan->container_work += size;
    dx9spv_effect *effect = NULL;
    if (!size || dx9spv_effect_open(scan->search->compiler, window_at(scan->window, offset), size,
                                    &effect) != DX9SPV_OK)
        return;
    dx9spv_effect_destroy(effect);
    report_find(scan, FIND_EFFECT, "fx_2_0", offset, size);
}

static bool is_compressed_xnb(const uint8_t *header)
{
    const uint32_t compression = header[XNB_FLAGS_AT] & ~(uint32_t)XNB_HIGH_PROFILE;
    const uint32_t size = load_word(header + XNB_SIZE_AT);
    return header[XNB_VERSION_AT] >= 3 && header[XNB_VERSION_AT] <= 5 &&
           (compression == XNB_LZ4 || compression == XNB_LZX) && size > XNB_HEADER_END &&
           size <= DX9SPV_MAX_EFFECT_SIZE;
}

/* Decompresses the first `size` bytes. Returns 0, or the offset of a fault. */
static size_t unpack_xnb(struct scan *scan, uint64_t offset, size_t size)
{
    const uint8_t *packed = window_at(scan->window, offset);
    const struct span span = {packed, packed + size};
    struct buffer *unpacked = &scan->unpacked;
    size_t unpacked_size = 0;
    buffer_clear(unpacked);
    diagnostics_clear(&scan->diagnostics);
    const bool is_whole = effect_measure(&scan->diagnostics, span, &unpacked_size) &&
                          effect_copy(&scan->diagnostics, span,
                                      buffer_extend(unpacked, unpacked_size), unpacked_size);
    scan->container_work += is_whole ? size : scan->diagnostics.first_error.offset;
    return is_whole ? 0 : scan->diagnostics.first_error.offset;
}

static void try_xnb(struct scan *scan, uint64_t offset)
{
    struct window *window = scan->window;
    if (scan->xnb_offset || !window_reach(window, offset + XNB_HEADER_END) ||
        !is_compressed_xnb(window_at(window, offset)) || !may_open_container(scan, offset))
        return;
    const uint32_t size = load_word(window_at(window, offset + XNB_SIZE_AT));
    /* Before all that it claims is loaded, its start must be sound. */
    if (size > XNB_TRIAL_SIZE) {
        if (!window_reach(window, offset + XNB_TRIAL_SIZE))
            return;
        const size_t fault = unpack_xnb(scan, offset, XNB_TRIAL_SIZE);
        if (fault && fault < XNB_TRIAL_SIZE / 2)
            return;
    }
    if (!window_reach(window, offset + size) || unpack_xnb(scan, offset, size) != 0)
        return;
    struct window inner = window_on_bytes(scan->unpacked.data, scan->unpacked.size);
    scan->is_stopped = !scan_window(scan->search, &inner, inner.end, &offset);
}

/* Returns how far to move on. The search goes on inside an effect, and so finds its shaders. */
static size_t try_start(struct scan *scan, uint64_t offset)
{
    const uint8_t *bytes = window_at(scan->window, offset);
    const uint32_t word = load_word(bytes);
    size_t size = 0;
    if (word == EFFECT_TAG)
        try_effect(scan, offset);
    else if (memcmp(bytes, "XNB", 3) == 0)
        try_xnb(scan, offset);
    else if (is_version_token(word))
        size = try_shader(scan, offset);
    return size ? size : 1;
}

/* 0 for a version token, the effect's tag and "XNB", and for little else: the second byte is 1 to
 * 16 and the last two are 0xfe or 0xff, or the middle two are "NB". It is arithmetic on bytes
 * alone, so that gcc and clang take the least of a whole block with vector instructions. */
static inline uint8_t unlikeness(const uint8_t *bytes)
{
    const uint8_t token = (uint8_t)(((bytes[1] - 1) & 0xf0) | (~(bytes[2] & bytes[3]) & 0xfe));
    const uint8_t xnb = (bytes[1] ^ 'N') | (bytes[2] ^ 'B');
    return token < xnb ? token : xnb;
}

/* Moves on by whole blocks while they hold no start. */
ALWAYS_INLINE size_t skip_blocks(const uint8_t *bytes, size_t at, size_t count, size_t block_size)
{
    for (; count - at >= block_size; at += block_size) {
        uint8_t least = UINT8_MAX;
        for (size_t i = 0; i < block_size; i++) {
            const uint8_t next = unlikeness(bytes + at + i);
            least = next < least ? next : least;
        }
        if (least == 0)
            break;
    }
    return at;
}

/* The first of `count` places that may be a start, or `count`. Three more bytes follow them. */
static size_t next_start(const uint8_t *bytes, size_t count)
{
    const size_t block = skip_blocks(bytes, 0, count, LARGE_BLOCK);
    return skip_blocks(bytes, skip_blocks(bytes, block, count, SMALL_BLOCK), count, 1);
}

/* Returns whether to go on. */
static bool scan_window(struct search *search, struct window *window, uint64_t end,
                        const uint64_t *xnb_offset)
{
    struct scan scan = {search, window, window->start, xnb_offset, .unpacked = heap_buffer()};
    program_init(&scan.program, &heap_allocator);
    diagnostics_init(&scan.diagnostics, &heap_allocator);
    for (uint64_t at = scan.start; at < end && !scan.is_stopped;) {
        window_leave(window, at);
        if (!window_reach(window, at + TOKEN_SIZE))
            break;
        const uint64_t loaded_end = window->end - (TOKEN_SIZE - 1);
        const uint64_t last = loaded_end < end ? loaded_end : end;
        at += next_start(window_at(window, at), (size_t)(last - at));
        if (at < last)
            at += try_start(&scan, at);
    }
    diagnostics_free(&scan.diagnostics);
    program_free(&scan.program);
    buffer_free(&scan.unpacked);
    free(scan.walks.counts);
    return !scan.is_stopped;
}

void search_window(struct search *search, struct window *window, uint64_t end)
{
    scan_window(search, window, end, NULL);
}

const char *archive_kind(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *magic;
        const char *name;
    } archives[] = {
        {"PK\3\4", "ZIP"},    {"7z\xbc\xaf", "7-Zip"},      {"Rar!\x1a", "RAR"},
        {"MSCF", "cabinet"},  {"\x1f\x8b\x08", "gzip"},     {"\xfd\x37zXZ", "xz"},
        {"MPQ\x1a", "MPQ"},   {"\x28\xb5\x2f\xfd", "zstd"}, {"BZh9", "bzip2"},
        {"UnityFS", "Unity"},
    };
    for (size_t i = 0; i < COUNT_OF(archives); i++)
        if (size >= strlen(archives[i].magic) &&
            memcmp(bytes, archives[i].magic, strlen(archives[i].magic)) == 0)
            return archives[i].name;
    return NULL;
}
