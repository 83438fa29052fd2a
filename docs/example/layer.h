/* A Direct3D 9 device in miniature: one pair of shaders, render states and draws. */
#ifndef EXAMPLE_LAYER_H
#define EXAMPLE_LAYER_H

#include "gpu.h"

#include <dx9spv/dx9spv.h>

/* From d3d9types.h. */
enum {
    D3DRS_ALPHATESTENABLE = 15,
    D3DRS_ALPHAREF = 24,
    D3DRS_ALPHAFUNC = 25,
    D3DRS_FOGENABLE = 28,
    D3DRS_FOGCOLOR = 34,
    D3DCMP_GREATER = 5,
    D3DPT_TRIANGLESTRIP = 5,
};

enum { STAGE_COUNT = 2, RENDER_STATE_COUNT = D3DRS_FOGCOLOR + 1, MAX_PIPELINES = 16 };

struct vertex {
    float position[3];
    float texcoord[2];
};

struct shader {
    dx9spv_module *module;
    VkShaderModule handle;
    VkDescriptorSetLayout set_layout;
    VkDescriptorSet set;
    struct buffer constants;
};

/* What a pipeline was specialized for. */
struct pipeline_key {
    uint32_t lengths[STAGE_COUNT];
    uint32_t words[STAGE_COUNT][DX9SPV_STATE_WORD_COUNT];
};

struct layer {
    /* The application sets these before a draw. */
    uint32_t render_states[RENDER_STATE_COUNT];
    dx9spv_registers registers[STAGE_COUNT]; /* by dx9spv_stage, as `shaders` is */

    const struct gpu *gpu;
    dx9spv_compiler *compiler;
    struct shader shaders[STAGE_COUNT];
    struct buffer state_block;
    struct buffer vertices;
    VkPipelineLayout layout;
    struct pipeline_key keys[MAX_PIPELINES];
    VkPipeline pipelines[MAX_PIPELINES];
    uint32_t pipeline_count;
};

void layer_create(struct layer *layer, const struct gpu *gpu);
void layer_destroy(struct layer *layer);

/* CreateVertexShader or CreatePixelShader, and setting the result. Once for each stage. */
void layer_create_shader(struct layer *layer, const void *bytecode, size_t size);

/* Once a frame, as it writes the buffers in place. */
void layer_draw_quad(struct layer *layer, const struct vertex vertices[4]);

#endif
