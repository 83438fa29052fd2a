/* FNA3D's and FNA's part for the effect functions, with a backend that only keeps books. */
#ifndef DX9SPV_TESTS_FNA_HOST_H
#define DX9SPV_TESTS_FNA_HOST_H

#include "fna/effect_interface.h"
#include "support/counting_allocator.h"

/* The backend's shader is a copy of the bytecode, and `refused_size` makes it refuse some. */
struct host {
    struct fna_backend backend;
    struct counting_allocator counter;
    struct fna_changes changes;
    size_t refused_size;
    size_t live_shaders;
    void *bound[2]; /* by dx9spv_stage, as are the registers */
    float floats[2][FNA_FLOAT_REGISTERS][4];
    int32_t ints[2][FNA_INT_REGISTERS][4];
    uint8_t bools[2][FNA_BOOL_REGISTERS];
};

/* The caller frees it. */
struct host *create_host(void);

/* FNA3D's kind of allocator over `counter`, which this initializes. */
struct fna_allocator counted_allocator(struct counting_allocator *counter);

/* As FNA3D does when another effect was applied last. */
void apply_afresh(struct fna_effect *effect, uint32_t pass, struct fna_changes *changes);

/* NULL if there is none. */
struct fna_value *find_value(const struct fna_effect *effect, const char *name);

/* The name of the texture that FNA binds for a slot, found in FNA's way; NULL for none. */
const char *texture_of(const struct fna_effect *effect, const struct fna_slot *slot);

#endif
