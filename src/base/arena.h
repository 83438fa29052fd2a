/* Memory for results whose parts point at each other: it never moves, and is freed as a whole. */
#ifndef DX9SPV_BASE_ARENA_H
#define DX9SPV_BASE_ARENA_H

#include <dx9spv/compiler.h>

/* Zeroed but for the allocator, it is empty. */
struct arena {
    const dx9spv_allocator *allocator;
    struct arena_block *first;
    struct arena_block *current;
    size_t used; /* of the current block */
};

/* Zeroed memory for `count` items, aligned for any type; NULL when there is none. */
void *arena_allocate(struct arena *arena, size_t count, size_t item_size);

/* Forgets the contents and keeps the memory. */
void arena_reset(struct arena *arena);

void arena_free(struct arena *arena);

#endif
