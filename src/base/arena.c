#include "base/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <string.h>

/* Stands for max_align_t, which MSVC lacks in C. */
union most_aligned {
    long double real;
    uint64_t integer;
    void *pointer;
};

enum {
    FIRST_BLOCK_SIZE = 4096,
    LARGEST_GROWN_BLOCK = 1 << 20,
    ALIGNMENT = alignof(union most_aligned)
};

struct arena_block {
    struct arena_block *next;
    size_t size;
    alignas(union most_aligned) unsigned char bytes[];
};

/* Moves on to a block with room for `size` bytes, a kept one if it can. */
static struct arena_block *advance_arena(struct arena *arena, size_t size)
{
    struct arena_block **link = arena->current ? &arena->current->next : &arena->first;
    while (*link && (*link)->size < size)
        link = &(*link)->next;
    if (!*link) {
        size_t block_size = arena->current ? arena->current->size * 2 : FIRST_BLOCK_SIZE;
        if (block_size > LARGEST_GROWN_BLOCK)
            block_size = LARGEST_GROWN_BLOCK;
        if (block_size < size)
            block_size = size;
        struct arena_block *block =
            arena->allocator->allocate(arena->allocator->context, sizeof(*block) + block_size);
        if (!block)
            return NULL;
        block->next = NULL;
        block->size = block_size;
        *link = block;
    }
    arena->used = 0;
    arena->current = *link;
    return *link;
}

void *arena_allocate(struct arena *arena, size_t count, size_t item_size)
{
    if (item_size && count > SIZE_MAX / 4 / item_size)
        return NULL;
    const size_t size = (count * item_size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    struct arena_block *block = arena->current;
    if (!block || block->size - arena->used < size)
        block = advance_arena(arena, size);
    if (!block)
        return NULL;
    void *memory = block->bytes + arena->used;
    arena->used += size;
    return memset(memory, 0, size);
}

void arena_reset(struct arena *arena)
{
    arena->current = NULL;
    arena->used = 0;
}

void arena_free(struct arena *arena)
{
    while (arena->first) {
        struct arena_block *block = arena->first;
        arena->first = block->next;
        arena->allocator->release(arena->allocator->context, block);
    }
    arena_reset(arena);
}
