/* Reads the CTAB comment, whose records are D3DXSHADER_CONSTANTTABLE and those it points to. */
#ifndef DX9SPV_BYTECODE_CONSTANT_TABLE_H
#define DX9SPV_BYTECODE_CONSTANT_TABLE_H

#include "base/diagnostics.h"

#include <dx9spv/constant_table.h>

/* Records may be shared, so a small table can spell a huge or endless tree. One past these limits
 * is broken, which also bounds whoever walks the result. */
enum {
    MAX_TYPE_NESTING = 16,        /* structs around a type */
    MAX_TABLE_EXPANSION = 1 << 20 /* bytes of records, names and defaults, counted at each use */
};

/* `payload` is as find_comment gives it, and lies at `offset_for_messages` in the input. The table
 * points only into `arena`. Returns NULL with a warning when it is broken, and NULL with an error
 * when out of memory. */
const dx9spv_constant_table *constant_table_parse(struct arena *arena, const uint8_t *payload,
                                                  uint32_t size, size_t offset_for_messages,
                                                  struct diagnostics *diagnostics);

/* The same for a payload that outlives the table: the names point into it. `*expansion` is how
 * much of MAX_TABLE_EXPANSION it took, broken or not. */
const dx9spv_constant_table *constant_table_parse_in_place(struct arena *arena,
                                                           const uint8_t *payload, uint32_t size,
                                                           size_t offset_for_messages,
                                                           struct diagnostics *diagnostics,
                                                           uint32_t *expansion);

/* The words that one register of `set` holds. */
static inline uint32_t register_width(dx9spv_register_set set)
{
    return set == DX9SPV_REGISTER_SET_BOOL ? 1 : 4;
}

#endif
