#include "allocation.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static void *allocate_uncleared(void *context, size_t size)
{
    const struct fna_allocator *allocator = context;
    if (size > INT_MAX)
        return NULL;
    return allocator->allocate ? allocator->allocate((int)size, allocator->context) : malloc(size);
}

void *fna_allocate(const struct fna_allocator *allocator, size_t size)
{
    struct fna_allocator copy = *allocator;
    void *memory = allocate_uncleared(&copy, size);
    return memory ? memset(memory, 0, size) : NULL;
}

void fna_release(const struct fna_allocator *allocator, void *memory)
{
    if (!allocator->release)
        free(memory);
    else if (memory)
        allocator->release(memory, allocator->context);
}

static void release_for_compiler(void *allocator, void *memory)
{
    fna_release(allocator, memory);
}

dx9spv_compiler *fna_create_compiler(struct fna_allocator *allocator)
{
    return dx9spv_compiler_create(&(dx9spv_allocator){sizeof(dx9spv_allocator), allocate_uncleared,
                                                      release_for_compiler, allocator});
}

struct pool_chunk {
    struct pool_chunk *next;
    void *cells[];
};

/* Items are taken from the chunk's end. */
void *pool_take(struct pool *pool, size_t count, size_t item_size)
{
    enum { CHUNK_CELLS = 512 };
    const uint64_t cells = ((uint64_t)count * item_size + sizeof(void *) - 1) / sizeof(void *);
    if (cells > pool->room || !pool->chunks) {
        const uint64_t room = cells > CHUNK_CELLS ? cells : CHUNK_CELLS;
        const uint64_t size = sizeof(struct pool_chunk) + room * sizeof(void *);
        struct pool_chunk *chunk =
            size <= INT_MAX ? fna_allocate(pool->allocator, (size_t)size) : NULL;
        if (!chunk) {
            pool->failed = true;
            return NULL;
        }
        chunk->next = pool->chunks;
        pool->chunks = chunk;
        pool->room = (size_t)room;
    }
    pool->room -= (size_t)cells;
    return pool->chunks->cells + pool->room;
}

void pool_release(struct pool *pool)
{
    while (pool->chunks) {
        struct pool_chunk *next = pool->chunks->next;
        fna_release(pool->allocator, pool->chunks);
        pool->chunks = next;
    }
}
