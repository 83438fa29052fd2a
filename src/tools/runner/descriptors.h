/* Descriptor sets, laid out and filled from the reflection of a pair of modules. */
#ifndef DX9SPV_RUNNER_DESCRIPTORS_H
#define DX9SPV_RUNNER_DESCRIPTORS_H

#include "tools/runner/run.h"

enum { MAX_SETS = 32 };

struct stage_descriptor {
    const dx9spv_module *module;
    const dx9spv_descriptor *descriptor;
    VkSampler sampler; /* of the last draw */
};

struct descriptors {
    struct list all; /* of stage_descriptor */
    uint32_t set_count;
    VkDescriptorSetLayout set_layouts[MAX_SETS];
    VkDescriptorSet sets[MAX_SETS];
    VkDescriptorPool pool;
    VkPipelineLayout layout;
};

/* `descriptors` starts zeroed, and must be destroyed whatever the result. */
bool descriptors_create(struct gpu *gpu, struct descriptors *descriptors,
                        const struct translation stages[STAGE_COUNT]);
void descriptors_destroy(struct gpu *gpu, struct descriptors *descriptors);

bool create_stand_ins(struct harness *harness);

size_t descriptors_scratch_size(const struct descriptors *descriptors);

/* Writes the buffers to the scratch buffer, fills the sets and records their binding. */
bool descriptors_bind(struct run *run, struct descriptors *descriptors, const dx9spv_state *state);

#endif
