/* Memory from the allocator that FNA3D names. */
#ifndef DX9SPV_FNA_ALLOCATION_H
#define DX9SPV_FNA_ALLOCATION_H

#include "effect_interface.h"

#include <dx9spv/compiler.h>
#include <stdbool.h>

#define OUT_OF_MEMORY "out of memory"

/* Zeroed memory, or NULL. */
void *fna_allocate(const struct fna_allocator *allocator, size_t size);

/* Takes NULL. */
void fna_release(const struct fna_allocator *allocator, void *memory);

/* `allocator` must outlive the compiler and all that it makes. */
dx9spv_compiler *fna_create_compiler(struct fna_allocator *allocator);

/* Many small things that are freed at once. */
struct pool {
    const struct fna_allocator *allocator;
    struct pool_chunk *chunks;
    size_t room; /* in the first chunk */
    bool failed; /* some pool_take gave NULL */
};

/* Zeroed memory, which is not NULL even for no items, or NULL. */
void *pool_take(struct pool *pool, size_t count, size_t item_size);
void pool_release(struct pool *pool);

#endif
