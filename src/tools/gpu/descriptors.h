/* Descriptor sets, laid out and filled from a list of what is bound. */
#ifndef DX9SPV_GPU_DESCRIPTORS_H
#define DX9SPV_GPU_DESCRIPTORS_H

#include "tools/gpu/image.h"

enum { GPU_MAX_SETS = 32, GPU_MAX_BINDINGS = 320 };

struct binding {
    uint32_t set;
    uint32_t number;
    VkDescriptorType type;
    VkShaderStageFlags stage;
    void *bytes; /* of a buffer */
    size_t size;
    const struct image *image; /* also for a lone sampler: the image that it will sample */
    VkSamplerCreateInfo sampler;
};

struct bindings {
    struct binding *all;
    uint32_t count;
};

struct descriptors {
    uint32_t set_count;
    VkDescriptorSetLayout set_layouts[GPU_MAX_SETS];
    VkDescriptorSet sets[GPU_MAX_SETS];
    VkDescriptorPool pool;
    VkPipelineLayout layout;
};

/* `descriptors` starts zeroed, and must be destroyed whatever the result. */
bool descriptors_create(struct gpu *gpu, struct descriptors *descriptors, struct bindings bindings);
void descriptors_destroy(struct gpu *gpu, struct descriptors *descriptors);

size_t descriptors_scratch_size(struct bindings bindings);

/* Copies the buffers to the scratch buffer, fills the sets and records their binding. It makes a
 * sampler for each binding that has one; the caller destroys them after the draw, or the failure.
 */
bool descriptors_bind(struct gpu *gpu, const struct descriptors *descriptors,
                      struct bindings bindings, VkSampler samplers[GPU_MAX_BINDINGS]);

#endif
