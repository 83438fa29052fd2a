/* A pipeline, and one draw with it from the clear to the read-back. */
#ifndef DX9SPV_GPU_PIPELINE_H
#define DX9SPV_GPU_PIPELINE_H

#include "tools/gpu/descriptors.h"
#include "tools/gpu/targets.h"

enum { GPU_STAGE_COUNT = 2, GPU_MAX_ATTRIBUTES = 32 };

struct gpu_shader {
    const uint32_t *words;
    size_t word_count;
    VkSpecializationInfo specialization;
};

/* From one buffer. */
struct vertex_input {
    uint32_t stride;
    uint32_t count;
    VkVertexInputAttributeDescription attributes[GPU_MAX_ATTRIBUTES];
};

/* It has no padding, so it compares as bytes. Clockwise is the front. */
struct pipeline_state {
    struct vertex_input vertex_input;
    VkPrimitiveTopology topology;
    VkCullModeFlags cull_mode;
    VkBool32 tests_depth;
    VkBool32 writes_depth;
    VkCompareOp depth_comparison;
    uint32_t written; /* the mask of targets */
    struct target_shape targets;
};

struct gpu_draw {
    /* These two, and the places and types of the bindings, make the pipeline. */
    struct gpu_shader shaders[GPU_STAGE_COUNT]; /* vertex, then fragment */
    struct pipeline_state state;
    struct bindings bindings;
    const void *vertices;
    uint32_t vertex_count;
    VkViewport viewport;
    VkRect2D scissor;
    const struct target_clear *clear; /* as for targets_begin_pass */
};

/* Zeroed, it has not been made yet. */
struct pipeline {
    struct descriptors descriptors;
    VkShaderModule shaders[GPU_STAGE_COUNT];
    VkPipeline handle;
};

/* The first draw makes the pipeline; after a failure it can only be destroyed. The pixels are left
 * in the targets' `texels`. */
bool pipeline_draw(struct gpu *gpu, struct pipeline *pipeline, struct targets *targets,
                   const struct gpu_draw *draw);

void pipeline_destroy(struct gpu *gpu, struct pipeline *pipeline);

#endif
