/* What can stand around an effect, and what is mistaken for one. */
#include "compress/decompress.h"
#include "effect/loader.h"

#define TAG_FX_2_0 0xfeff0901U
#define TAG_XNA 0xbcf00bcfU

/* In a compressed .xnb, the header is followed by the size of the rest once decompressed. */
enum { XNB_FLAGS = 5, XNB_HEADER_SIZE = 10, XNB_STREAM = XNB_HEADER_SIZE + WORD_SIZE };
enum { XNB_FLAG_LZ4 = 0x40, XNB_FLAG_LZX = 0x80 };

static bool starts_with(struct span span, const char *text)
{
    return span_size(span) >= strlen(text) && memcmp(span.at, text, strlen(text)) == 0;
}

static uint32_t tag_of(struct span span)
{
    return span_size(span) >= WORD_SIZE ? load_word(span.at) : 0;
}

/* Direct3D 10 keeps an effect in a DXBC container, as a chunk named FX10. */
static bool is_dxbc_effect(struct span file)
{
    enum { CHUNK_COUNT = 7, FIRST_CHUNK = 8 };
    const size_t word_count = span_size(file) / WORD_SIZE;
    if (!starts_with(file, "DXBC"))
        return false;
    for (uint32_t i = 0; FIRST_CHUNK + i < word_count && i < word_at(file.at, CHUNK_COUNT); i++) {
        const uint32_t offset = word_at(file.at, FIRST_CHUNK + i);
        if (offset < span_size(file) &&
            starts_with((struct span){file.at + offset, file.end}, "FX10"))
            return true;
    }
    return false;
}

/* What kind of effect this is, if it is one that we cannot open. */
static const char *foreign_effect(struct span file)
{
    const uint32_t tag = tag_of(file);
    if (tag == 0xfeff1001U || tag == 0xfeff1011U || tag == 0xfeff2001U || is_dxbc_effect(file))
        return "an effect for Direct3D 10 or later";
    if (tag == 0x0109fffeU || tag == 0xcf0bf0bcU)
        return "a byte-swapped effect for the Xbox 360";
    return starts_with(file, "MGFX") ? "a MonoGame effect (MGFX)" : NULL;
}

int dx9spv_is_effect(const void *data, size_t size)
{
    if (!data || size < WORD_SIZE)
        return 0;
    const struct span file = {data, (const uint8_t *)data + size};
    return tag_of(file) == TAG_FX_2_0 || tag_of(file) == TAG_XNA || starts_with(file, "XNB") ||
           foreign_effect(file);
}

static dx9spv_compression compression_of(struct span file)
{
    const bool has_header = starts_with(file, "XNB") && span_size(file) >= XNB_HEADER_SIZE;
    const uint8_t flags = has_header ? file.at[XNB_FLAGS] : 0;
    if (flags & XNB_FLAG_LZX)
        return DX9SPV_COMPRESSION_LZX;
    return flags & XNB_FLAG_LZ4 ? DX9SPV_COMPRESSION_LZ4 : DX9SPV_COMPRESSION_NONE;
}

static const char xnb_cut_short[] = "the .xnb file is cut short";

bool effect_measure(struct diagnostics *diagnostics, struct span data, size_t *size)
{
    *size = span_size(data);
    if (*size > DX9SPV_MAX_EFFECT_SIZE)
        return report_failure(diagnostics, DX9SPV_ERROR_LIMIT, at_byte(DX9SPV_MAX_EFFECT_SIZE),
                              "the effect is longer than %u bytes (DX9SPV_MAX_EFFECT_SIZE)",
                              DX9SPV_MAX_EFFECT_SIZE);
    if (compression_of(data) == DX9SPV_COMPRESSION_NONE)
        return true;
    if (*size < XNB_STREAM)
        return report_error(diagnostics, at_byte(XNB_HEADER_SIZE), "%s", xnb_cut_short);
    const uint32_t claimed = load_word(data.at + XNB_HEADER_SIZE);
    if (claimed > DX9SPV_MAX_EFFECT_SIZE - XNB_HEADER_SIZE)
        return report_failure(diagnostics, DX9SPV_ERROR_LIMIT, at_byte(XNB_HEADER_SIZE),
                              "the .xnb file decompresses to more than %u bytes "
                              "(DX9SPV_MAX_EFFECT_SIZE)",
                              DX9SPV_MAX_EFFECT_SIZE);
    *size = XNB_HEADER_SIZE + claimed;
    return true;
}

bool effect_copy(struct diagnostics *diagnostics, struct span data, uint8_t *copy, size_t size)
{
    const dx9spv_compression compression = compression_of(data);
    memcpy(copy, data.at, compression == DX9SPV_COMPRESSION_NONE ? size : XNB_HEADER_SIZE);
    if (compression == DX9SPV_COMPRESSION_NONE)
        return true;
    const bool is_lzx = compression == DX9SPV_COMPRESSION_LZX;
    const struct decompression result = (is_lzx ? lzx_decompress : lz4_decompress)(
        data.at + XNB_STREAM, span_size(data) - XNB_STREAM, copy + XNB_HEADER_SIZE,
        size - XNB_HEADER_SIZE);
    return !result.fault || report_error(diagnostics, at_byte(XNB_STREAM + result.offset),
                                         "the .xnb file's %s data is damaged: %s",
                                         is_lzx ? "LZX" : "LZ4", result.fault);
}

static bool xnb_is_cut(struct loader *loader, struct span file)
{
    loader_damage(loader, file.at, "%s", xnb_cut_short);
    return false;
}

/* A number in groups of seven bits, lowest first. */
static bool take_packed_number(struct loader *loader, struct span *file, uint32_t *number)
{
    *number = 0;
    for (uint32_t shift = 0; shift < 32 && file->at < file->end; shift += 7) {
        const uint8_t byte = *file->at++;
        *number |= (uint32_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return true;
    }
    return xnb_is_cut(loader, *file);
}

/* The list of type readers, each a name and a version, says what the file holds. */
static bool skip_xnb_readers(struct loader *loader, struct span *file)
{
    enum { LONGEST_QUOTE = 100 };
    uint32_t count;
    if (!take_packed_number(loader, file, &count))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t length;
        if (!take_packed_number(loader, file, &length))
            return false;
        if ((uint64_t)length + WORD_SIZE > span_size(*file))
            return xnb_is_cut(loader, *file);
        const struct span name = {file->at, file->at + length};
        if (i == 0 && !starts_with(name, "Microsoft.Xna.Framework.Content.EffectReader"))
            return report_error(loader->diagnostics, place_of(loader, name.at),
                                "this .xnb file holds no effect: its reader is %.*s",
                                (int)(length < LONGEST_QUOTE ? length : LONGEST_QUOTE),
                                (const char *)name.at);
        file->at = name.end + WORD_SIZE;
    }
    return true;
}

static bool unwrap_xnb(struct loader *loader, struct span *file)
{
    if (span_size(*file) < XNB_HEADER_SIZE)
        return xnb_is_cut(loader, *file);
    loader->effect->view.compression = compression_of(*file);
    file->at += XNB_HEADER_SIZE;
    uint32_t shared_resource_count;
    uint32_t reader_number;
    struct span content;
    if (!skip_xnb_readers(loader, file) ||
        !take_packed_number(loader, file, &shared_resource_count) ||
        !take_packed_number(loader, file, &reader_number) ||
        !loader_take_block(loader, file, &content))
        return false;
    *file = content;
    return true;
}

static bool skip_xna_prefix(struct loader *loader, struct span *file)
{
    loader->body = *file;
    return loader_expect(loader, *file, 1, 2, "XNA's prefix") &&
           loader_follow(loader, file->at, 1, file);
}

static const char *name_mistake(struct span file)
{
    const char *foreign = foreign_effect(file);
    if (foreign)
        return foreign;
    if (starts_with(file, "DXBC"))
        return "a shader for Direct3D 10 or later (DXBC)";
    return tag_of(file) >> 17 == 0x7fff ? "a lone shader" : NULL;
}

bool effect_unwrap(struct loader *loader, struct span *file)
{
    dx9spv_container *container = &loader->effect->view.container;
    if (starts_with(*file, "XNB")) {
        *container = DX9SPV_CONTAINER_XNB;
        if (!unwrap_xnb(loader, file))
            return false;
    }
    if (tag_of(*file) == TAG_XNA) {
        if (*container == DX9SPV_CONTAINER_BARE)
            *container = DX9SPV_CONTAINER_XNA;
        if (!skip_xna_prefix(loader, file))
            return false;
    }
    if (tag_of(*file) == TAG_FX_2_0)
        return true;
    const char *mistake = name_mistake(*file);
    return report_error(loader->diagnostics, place_of(loader, file->at),
                        "this is %s%snot a compiled Direct3D 9 effect (fx_2_0)",
                        mistake ? mistake : "", mistake ? ", " : "");
}
