/* What stands behind a dx9spv_module. */
#ifndef DX9SPV_API_MODULE_H
#define DX9SPV_API_MODULE_H

#include "lift/lifter.h"

struct module {
    dx9spv_module public;
    dx9spv_allocator allocator;
    const dx9spv_varying *inputs;
    const dx9spv_varying *outputs;
    const dx9spv_descriptor *descriptors;
    const dx9spv_definition *definitions;
    const uint64_t *read_constants; /* by key */
    struct constant_layout constants;
    bool has_constant_block;
    bool has_integer_block;
    struct shader_usage usage;
    uint8_t sampler_images[PIXEL_SAMPLER_COUNT]; /* the declared ir_image */
    uint32_t first_specialization_id;
    uint64_t specialized_words[BIT_SET_WORDS(DX9SPV_STATE_WORD_COUNT)];
};

static inline const struct module *module_of(const dx9spv_module *public)
{
    return (const struct module *)public;
}

/* The arrays of a module that is still the compiler's. */
struct reflection {
    dx9spv_varying inputs[DX9SPV_MAX_LOCATIONS];
    dx9spv_varying outputs[DX9SPV_MAX_LOCATIONS];
    struct buffer descriptors;
};

/* Describes a lifted shader whose live nodes are marked. It fills in all but the words and the
 * allocator. Returns false when out of memory. */
bool reflect(struct module *module, struct reflection *arrays, const struct lifter *lifter);

#endif
