/* A test's pipelines, each made once. */
#ifndef DX9SPV_RUNNER_PIPELINE_H
#define DX9SPV_RUNNER_PIPELINE_H

#include "tools/runner/descriptors.h"
#include "tools/runner/translation.h"
#include "tools/runner/vertex_input.h"

/* What one draw is made of. */
struct draw {
    enum d3d_primitive primitive;
    dx9spv_state state;
    struct translation stages[STAGE_COUNT];
    struct vertex_input vertex_input;
};

struct pipeline_key {
    uint32_t translation_ids[STAGE_COUNT];
    struct state_key specialized[STAGE_COUNT];
    struct vertex_input vertex_input;
    uint32_t primitive;
    uint32_t target_format;
    uint32_t cull_mode;
    uint32_t tests_depth;
    uint32_t writes_depth;
    uint32_t depth_function;
};

struct pipeline {
    struct pipeline_key key;
    struct descriptors descriptors;
    VkShaderModule shaders[STAGE_COUNT];
    VkPipeline handle;
};

/* The targets must be prepared. The result is valid until the next call; NULL after a failure. */
struct pipeline *get_pipeline(struct run *run, const struct draw *draw);

void free_pipelines(struct run *run);

#endif
