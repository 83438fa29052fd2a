/* What a constant table calls things. Names are appended with their control characters escaped. */
#ifndef DX9SPV_INSPECT_NAMES_H
#define DX9SPV_INSPECT_NAMES_H

#include "base/buffer.h"

#include <dx9spv/constant_table.h>

/* For where a name is repeated or room is short: a long one ends in "...". */
void append_short_name(struct buffer *text, const char *name);

/* As HLSL spells it, such as "float4x4" or "sampler2D". */
void append_type_name(struct buffer *text, const dx9spv_type *type);

/* Such as c4, or c4-7. */
void append_register_range(struct buffer *text, dx9spv_register_set set, uint32_t first,
                           uint32_t count);

/* The comment with which fxc heads a listing. */
void append_table_heading(struct buffer *text, const dx9spv_constant_table *table);

/* Which constant each register belongs to. */
struct register_names {
    const dx9spv_constant_table *table;
    struct buffer owners; /* a uint32_t for each: the constant's index and one, or 0 */
};

/* `table` may be NULL. Free `owners` afterwards. */
struct register_names index_register_names(const dx9spv_constant_table *table);

/* NULL for a register without a name. */
const dx9spv_constant *find_constant(const struct register_names *names, dx9spv_register_set set,
                                     unsigned long index);

/* Tint, World[2], or Lights+5 where a register is no element or vector of the constant. */
void append_register_name(struct buffer *text, const dx9spv_constant *constant, uint32_t index);

/* Appends the names of the registers in the first line of some assembly, with commas between. */
void append_register_names(struct buffer *text, const struct register_names *names,
                           const char *line);

#endif
