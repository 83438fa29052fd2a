/* Finds shaders and effects at any alignment in bytes of any kind. The time is linear in the input,
 * whatever that holds, and the memory depends only on the limits of a find. */
#ifndef DX9SPV_EXTRACT_SEARCH_H
#define DX9SPV_EXTRACT_SEARCH_H

#include "tools/extract/window.h"

#include <dx9spv/compiler.h>

/* Twice what the longest program that Direct3D 9 takes can fill. An effect's limit is the
 * library's. */
enum { MAX_FOUND_SHADER_SIZE = 2 << 20 };

enum find_kind { FIND_VERTEX_SHADER, FIND_PIXEL_SHADER, FIND_EFFECT };

/* A program that the library's reader accepts, or an effect that it opens. */
struct find {
    enum find_kind kind;
    const char *profile;  /* lasts for good */
    const uint8_t *bytes; /* last until `take` returns */
    size_t size;
    uint64_t offset;        /* in the input; if it is compressed, of the .xnb that holds it */
    size_t unpacked_offset; /* in that .xnb once decompressed, or 0 */
};

struct search {
    dx9spv_compiler *compiler;
    /* Gets each find in order, an effect before its shaders. Returns whether to go on. */
    bool (*take)(void *context, const struct find *find);
    void *context;
    /* Set if so much looked like effects and .xnb files, without being any, that some of it was
     * not opened. Shaders that lie bare are found even so. */
    bool has_passed_over;
};

/* Finds what starts from the window's start up to `end`, and reads on as far as that needs. */
void search_window(struct search *search, struct window *window, uint64_t end);

/* If these first bytes of a file are those of a well-known compressed archive, its name. */
const char *archive_kind(const uint8_t *bytes, size_t size);

#endif
