#include "pipelines.h"

#include <stdlib.h>
#include <string.h>

enum { D3DDECLTYPE_FLOAT2 = 1, D3DDECLTYPE_FLOAT3 = 2, END_STREAM = 0xff };

const dx9spv_vertex_element vertex_declaration[] = {
    {0, offsetof(struct vertex, position), D3DDECLTYPE_FLOAT3, 0, DX9SPV_USAGE_POSITION, 0},
    {0, offsetof(struct vertex, normal), D3DDECLTYPE_FLOAT3, 0, DX9SPV_USAGE_NORMAL, 0},
    {0, offsetof(struct vertex, texcoord), D3DDECLTYPE_FLOAT2, 0, DX9SPV_USAGE_TEXCOORD, 0},
    {.stream = END_STREAM},
};

enum {
    /* What changes often, and would make a pipeline for each value if it were baked. */
    VALUES = DX9SPV_STATE_ALPHA_REFERENCE | DX9SPV_STATE_FOG_VALUES | DX9SPV_STATE_CLIP_PLANES |
             DX9SPV_STATE_BUMP,
    /* What seldom differs from a shader's declarations, and costs much unless it is baked. */
    SELDOM = DX9SPV_STATE_TEXTURE_TYPES | DX9SPV_STATE_SHADOW | DX9SPV_STATE_FETCH4 |
             DX9SPV_STATE_UNBOUND | DX9SPV_STATE_VERTEX_FORMATS | DX9SPV_STATE_FLAT_SHADING,
};

void pipelines_create(struct pipelines *pipelines, const struct gpu *gpu)
{
    memset(pipelines, 0, sizeof(*pipelines));
    pipelines->gpu = gpu;
    pipelines->compiler = dx9spv_compiler_create(NULL);
    require(pipelines->compiler != NULL, "out of memory");
    if (gpu->has_libraries)
        pipelines->output_library = gpu_create_interface(gpu, NULL);

    dx9spv_options options = {
        .size = sizeof(options),
        .flags = DX9SPV_OPTION_PACKED_CONSTANTS,
        .features = gpu->has_clip_distance ? DX9SPV_FEATURE_CLIP_DISTANCE : 0,
    };
    options.uniform_state = DX9SPV_STATE_ALL & ~SELDOM;
    pipelines->options[READY] = options;
    options.uniform_state = VALUES | (gpu->has_subpixel_viewport ? 0 : DX9SPV_STATE_HALF_PIXEL);
    pipelines->options[BAKED] = options;
}

void pipelines_destroy(struct pipelines *pipelines)
{
    VkDevice device = pipelines->gpu->device;
    for (uint32_t i = 0; i < pipelines->count; i++) {
        vkDestroyPipeline(device, pipelines->items[i].handle, NULL);
        vkDestroyPipeline(device, pipelines->items[i].input_library, NULL);
    }
    for (uint32_t i = 0; i < pipelines->variant_count; i++) {
        vkDestroyPipeline(device, pipelines->variants[i].library, NULL);
        vkDestroyShaderModule(device, pipelines->variants[i].stage.module, NULL);
        dx9spv_module_destroy(pipelines->variants[i].module);
    }
    for (uint32_t i = 0; i < pipelines->shader_count; i++)
        free(pipelines->shaders[i].bytecode);
    vkDestroyPipeline(device, pipelines->output_library, NULL);
    dx9spv_compiler_destroy(pipelines->compiler);
}

/* ---- Variants ---- */

static dx9spv_options options_for(const struct pipelines *pipelines, const struct variant_key *key)
{
    dx9spv_options options = pipelines->options[key->way];
    /* The general fixed-function module can sample eight textures, of which most are not set. */
    if (!key->shader->bytecode && key->way == READY)
        options.uniform_state |= DX9SPV_STATE_UNBOUND;
    return options;
}

static dx9spv_module *translate(const struct pipelines *pipelines, const struct variant_key *key,
                                const dx9spv_state *state)
{
    dx9spv_compiler *compiler = pipelines->compiler;
    const struct shader *shader = key->shader;
    dx9spv_options options = options_for(pipelines, key);
    options.state = state;
    const dx9spv_module *module = NULL;
    if (shader->bytecode)
        dx9spv_compile(compiler, shader->bytecode, shader->size, &options, &module);
    else if (key->way == BAKED)
        dx9spv_fixed_compile(compiler, &key->fixed, &options, &module);
    else
        dx9spv_fixed_compile_general(compiler, shader->stage, &options, &module);
    require(module != NULL, dx9spv_compiler_error(compiler));

    /* The module is the compiler's until its next translation, and draws need its reflection. */
    dx9spv_module *copy = dx9spv_module_copy(module);
    require(copy != NULL, "out of memory");
    return copy;
}

static struct variant *add_variant(struct pipelines *pipelines, const struct variant_key *key,
                                   const dx9spv_state *state)
{
    require(pipelines->variant_count < MAX_VARIANTS, "too many variants");
    struct variant *variant = &pipelines->variants[pipelines->variant_count++];
    variant->key = *key;
    variant->module = translate(pipelines, key, state);
    variant->stage = gpu_create_stage(pipelines->gpu,
                                      variant->module->stage == DX9SPV_STAGE_VERTEX
                                          ? VK_SHADER_STAGE_VERTEX_BIT
                                          : VK_SHADER_STAGE_FRAGMENT_BIT,
                                      variant->module->words, variant->module->word_count);
    if (key->way == READY && pipelines->gpu->has_libraries)
        variant->library = gpu_create_library(pipelines->gpu, &variant->stage);
    return variant;
}

/* Of all the state, just the baked words that matter to this shader go into the key. */
static void add_state(const struct pipelines *pipelines, struct variant_key *key,
                      const dx9spv_state *state)
{
    /* This layer draws no points. One that does puts their size in the block for those draws. */
    const uint32_t baked =
        DX9SPV_STATE_ALL & ~DX9SPV_STATE_POINT_SIZE & ~options_for(pipelines, key).uniform_state;
    dx9spv_state_key(key->shader->module, state, baked, key->state, DX9SPV_STATE_WORD_COUNT);
}

static bool is_same_key(const struct variant_key *a, const struct variant_key *b)
{
    return a->shader == b->shader && a->way == b->way &&
           memcmp(&a->fixed, &b->fixed, sizeof(a->fixed)) == 0 &&
           memcmp(a->state, b->state, sizeof(a->state)) == 0;
}

static const struct variant *find_variant(struct pipelines *pipelines, const struct shader *shader,
                                          enum way way, const dx9spv_state *state,
                                          dx9spv_fixed *fixed)
{
    struct variant_key key = {.shader = shader, .way = way};
    if (!shader->bytecode && way == BAKED)
        key.fixed = dx9spv_fixed_prepare(fixed, shader->stage)->key;
    add_state(pipelines, &key, state);
    for (uint32_t i = 0; i < pipelines->variant_count; i++) {
        if (is_same_key(&pipelines->variants[i].key, &key))
            return &pipelines->variants[i];
    }
    pipelines->stall_count += way == READY && pipelines->gpu->has_libraries;
    return add_variant(pipelines, &key, state);
}

/* Makes the variant that is ready at once, for the state that a draw is likeliest to have. */
static struct shader *add_shader(struct pipelines *pipelines, struct shader description)
{
    require(pipelines->shader_count < MAX_SHADERS, "too many shaders");
    struct shader *shader = &pipelines->shaders[pipelines->shader_count++];
    *shader = description;
    dx9spv_state all_off;
    dx9spv_state_init(&all_off);
    const struct variant_key key = {.shader = shader, .way = READY};
    struct variant *variant = add_variant(pipelines, &key, &all_off);
    shader->module = variant->module;
    shader->stage = variant->module->stage;
    add_state(pipelines, &variant->key, &all_off);
    return shader;
}

struct shader *pipelines_add_shader(struct pipelines *pipelines, const void *bytecode, size_t size)
{
    void *copy = malloc(size);
    require(copy != NULL, "out of memory");
    return add_shader(pipelines,
                      (struct shader){.bytecode = memcpy(copy, bytecode, size), .size = size});
}

struct shader *pipelines_add_fixed(struct pipelines *pipelines, dx9spv_stage stage)
{
    return add_shader(pipelines, (struct shader){.stage = stage});
}

/* ---- Pipelines ---- */

static const dx9spv_vertex_element *find_element(const dx9spv_varying *input)
{
    for (const dx9spv_vertex_element *element = vertex_declaration; element->stream != END_STREAM;
         element++) {
        if (element->usage == input->usage && element->usage_index == input->usage_index)
            return element;
    }
    return NULL;
}

static VkVertexInputAttributeDescription describe_input(uint32_t location,
                                                        const dx9spv_vertex_element *element)
{
    if (!element)
        return (VkVertexInputAttributeDescription){location, 1, VK_FORMAT_R32G32B32A32_SFLOAT, 0};
    const VkFormat format =
        element->type == D3DDECLTYPE_FLOAT2 ? VK_FORMAT_R32G32_SFLOAT : VK_FORMAT_R32G32B32_SFLOAT;
    return (VkVertexInputAttributeDescription){location, 0, format, element->offset};
}

static struct pipeline *find_pipeline(struct pipelines *pipelines,
                                      struct shader *const shaders[STAGE_COUNT], enum way way,
                                      const dx9spv_state *state, dx9spv_fixed *fixed)
{
    struct pipeline_key key = {0};
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        key.variants[stage] = find_variant(pipelines, shaders[stage], way, state, fixed);
    const dx9spv_module *vertex = key.variants[DX9SPV_STAGE_VERTEX]->module;
    for (uint32_t i = 0; i < vertex->input_count; i++) {
        const dx9spv_varying *input = dx9spv_module_input(vertex, i);
        key.inputs[i] =
            describe_input(input->location, shaders[DX9SPV_STAGE_VERTEX]->bytecode
                                                ? find_element(input)
                                                : dx9spv_fixed_input(fixed, input->location));
    }
    for (uint32_t i = 0; i < pipelines->count; i++) {
        if (memcmp(&pipelines->items[i].key, &key, sizeof(key)) == 0)
            return &pipelines->items[i];
    }

    require(dx9spv_modules_fit(vertex, key.variants[DX9SPV_STAGE_PIXEL]->module),
            "this pair needs dx9spv_link");
    require(pipelines->count < MAX_PIPELINES, "too many pipelines");
    pipelines->items[pipelines->count].key = key;
    return &pipelines->items[pipelines->count++];
}

/* Links the pipeline if its variants have libraries, and otherwise compiles it whole. */
static void build_pipeline(const struct pipelines *pipelines, struct pipeline *pipeline)
{
    const struct variant *vertex = pipeline->key.variants[DX9SPV_STAGE_VERTEX];
    const struct variant *pixel = pipeline->key.variants[DX9SPV_STAGE_PIXEL];
    const VkVertexInputBindingDescription streams[] = {
        {0, sizeof(struct vertex), VK_VERTEX_INPUT_RATE_VERTEX},
        {1, ZEROS_SIZE, VK_VERTEX_INPUT_RATE_INSTANCE},
    };
    const VkPipelineVertexInputStateCreateInfo vertex_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 2,
        .pVertexBindingDescriptions = streams,
        .vertexAttributeDescriptionCount = vertex->module->input_count,
        .pVertexAttributeDescriptions = pipeline->key.inputs,
    };
    if (vertex->library) {
        pipeline->input_library = gpu_create_interface(pipelines->gpu, &vertex_input);
        const VkPipeline libraries[] = {pipeline->input_library, vertex->library, pixel->library,
                                        pipelines->output_library};
        pipeline->handle = gpu_link(pipelines->gpu, libraries);
    } else {
        const VkPipelineShaderStageCreateInfo stages[] = {vertex->stage, pixel->stage};
        pipeline->handle = gpu_create_pipeline(pipelines->gpu, stages, &vertex_input);
    }
}

const struct pipeline *pipelines_for_draw(struct pipelines *pipelines,
                                          struct shader *const shaders[STAGE_COUNT],
                                          const dx9spv_state *state, dx9spv_fixed *fixed)
{
    const struct pipeline *baked = find_pipeline(pipelines, shaders, BAKED, state, fixed);
    if (baked->handle)
        return baked;
    struct pipeline *ready = find_pipeline(pipelines, shaders, READY, state, fixed);
    if (!ready->handle) {
        build_pipeline(pipelines, ready);
        pipelines->stall_count += !pipelines->gpu->has_libraries;
    }
    return ready;
}

void pipelines_catch_up(struct pipelines *pipelines)
{
    for (uint32_t i = 0; i < pipelines->count; i++) {
        if (!pipelines->items[i].handle)
            build_pipeline(pipelines, &pipelines->items[i]);
    }
}
