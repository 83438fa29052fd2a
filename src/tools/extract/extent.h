/* Where something that starts like a shader or an effect ends. These walks judge little; the
 * library has the last word. Each gives a size that the window then holds, or 0. */
#ifndef DX9SPV_EXTRACT_EXTENT_H
#define DX9SPV_EXTRACT_EXTENT_H

#include "tools/extract/window.h"

/* False starts can all lead into one long run of instructions, through comments and literals that
 * hide the next false start. So each place takes part in just a few walks. */
struct walk_counts {
    uint8_t *counts; /* a ring of MAX_FOUND_SHADER_SIZE, by offset. Its owner frees it. */
    uint64_t end;    /* of the offsets that have a count */
};

bool is_version_token(uint32_t word);

/* `start` holds a version token, and grows from call to call. */
size_t shader_extent(struct window *window, uint64_t start, struct walk_counts *walks);

/* `start` holds an effect's tag. Adds the bytes that it looked at to `*work`. */
size_t effect_extent(struct window *window, uint64_t start, uint64_t *work);

#endif
