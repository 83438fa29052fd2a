/* Gives each draw a pipeline without making it wait for the driver's compiler.
 *
 * A shader is translated in two ways. The one that is ready at once reads its state from a buffer,
 * so it can be compiled into a pipeline library when the game creates it, and a draw only links.
 * The baked one has the least code, and takes over when its pipeline has been compiled.
 */
#ifndef EXAMPLE_PIPELINES_H
#define EXAMPLE_PIPELINES_H

#include "gpu.h"

#include <dx9spv/dx9spv.h>
#include <dx9spv/fixed.h>

/* A real layer has hash tables. */
enum { MAX_SHADERS = 8, MAX_VARIANTS = 32, MAX_PIPELINES = 32 };
enum { STAGE_COUNT = 2, MAX_INPUTS = 16, ZEROS_SIZE = 16 };

enum way { READY, BAKED, WAY_COUNT };

/* Stream 0 has these, and stream 1 zeros for the inputs that they lack. */
struct vertex {
    float position[3];
    float normal[3];
    float texcoord[2];
};

extern const dx9spv_vertex_element vertex_declaration[];

struct shader {
    dx9spv_stage stage;
    void *bytecode; /* NULL for a fixed-function stage */
    size_t size;
    const dx9spv_module *module; /* any translation of it, to make keys with */
};

/* One translation of a shader. */
struct variant {
    struct variant_key {
        const struct shader *shader;
        enum way way;
        dx9spv_fixed_key fixed;
        uint32_t state[DX9SPV_STATE_WORD_COUNT];
    } key;
    dx9spv_module *module;
    VkPipelineShaderStageCreateInfo stage;
    VkPipeline library;
};

struct pipeline {
    struct pipeline_key {
        const struct variant *variants[STAGE_COUNT];
        VkVertexInputAttributeDescription inputs[MAX_INPUTS];
    } key;
    VkPipeline handle; /* null while it waits to be compiled */
    VkPipeline input_library;
};

struct pipelines {
    const struct gpu *gpu;
    dx9spv_compiler *compiler;
    dx9spv_options options[WAY_COUNT];
    VkPipeline output_library;
    struct shader shaders[MAX_SHADERS];
    struct variant variants[MAX_VARIANTS];
    struct pipeline items[MAX_PIPELINES];
    uint32_t shader_count;
    uint32_t variant_count;
    uint32_t count;
    uint32_t stall_count; /* how often a draw had to wait for the driver's compiler */
};

void pipelines_create(struct pipelines *pipelines, const struct gpu *gpu);
void pipelines_destroy(struct pipelines *pipelines);

/* CreateVertexShader or CreatePixelShader. */
struct shader *pipelines_add_shader(struct pipelines *pipelines, const void *bytecode, size_t size);

/* What stands for a stage that has no shader. */
struct shader *pipelines_add_fixed(struct pipelines *pipelines, dx9spv_stage stage);

const struct pipeline *pipelines_for_draw(struct pipelines *pipelines,
                                          struct shader *const shaders[STAGE_COUNT],
                                          const dx9spv_state *state, dx9spv_fixed *fixed);

/* Compiles the baked pipelines that draws have asked for. A real layer does so on other threads. */
void pipelines_catch_up(struct pipelines *pipelines);

#endif
