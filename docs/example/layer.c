#include "layer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DESCRIPTORS = 18, MAX_INPUTS = 16, QUAD_BYTES = 4 * sizeof(struct vertex) };

/* Switches pick a pipeline, and their values come from a buffer. All other state is baked, off. */
static const dx9spv_options options = {
    .size = sizeof(dx9spv_options),
    .specialized_state = DX9SPV_STATE_ALPHA_TEST | DX9SPV_STATE_FOG_MODE,
    .uniform_state = DX9SPV_STATE_ALPHA_REFERENCE | DX9SPV_STATE_FOG_VALUES,
};

static const VkShaderStageFlagBits stage_bits[STAGE_COUNT] = {VK_SHADER_STAGE_VERTEX_BIT,
                                                              VK_SHADER_STAGE_FRAGMENT_BIT};

static void require(bool condition, const char *problem)
{
    if (!condition) {
        fprintf(stderr, "%s\n", problem);
        exit(EXIT_FAILURE);
    }
}

void layer_create(struct layer *layer, const struct gpu *gpu)
{
    *layer = (struct layer){.gpu = gpu, .compiler = dx9spv_compiler_create(NULL)};
    require(layer->compiler != NULL, "out of memory");
    layer->state_block =
        gpu_create_buffer(gpu, sizeof(dx9spv_state), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
    layer->vertices = gpu_create_buffer(gpu, QUAD_BYTES, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
}

void layer_destroy(struct layer *layer)
{
    VkDevice device = layer->gpu->device;
    for (uint32_t i = 0; i < layer->pipeline_count; i++)
        vkDestroyPipeline(device, layer->pipelines[i], NULL);
    vkDestroyPipelineLayout(device, layer->layout, NULL);
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        const struct shader *shader = &layer->shaders[stage];
        gpu_destroy_buffer(layer->gpu, &shader->constants);
        vkDestroyDescriptorSetLayout(device, shader->set_layout, NULL);
        vkDestroyShaderModule(device, shader->handle, NULL);
        dx9spv_module_destroy(shader->module);
    }
    gpu_destroy_buffer(layer->gpu, &layer->vertices);
    gpu_destroy_buffer(layer->gpu, &layer->state_block);
    dx9spv_compiler_destroy(layer->compiler);
}

/* ---- Creating a shader ---- */

/* In the default layout each stage has one set, whose number is its dx9spv_stage. */
static void create_descriptor_set(const struct gpu *gpu, struct shader *shader)
{
    const dx9spv_module *module = shader->module;
    VkDescriptorSetLayoutBinding bindings[MAX_DESCRIPTORS];
    require(module->descriptor_count <= MAX_DESCRIPTORS, "too many descriptors");
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(module, i);
        bindings[i] = (VkDescriptorSetLayoutBinding){
            .binding = descriptor->binding,
            .descriptorType = (VkDescriptorType)descriptor->type,
            .descriptorCount = 1,
            .stageFlags = stage_bits[module->stage],
        };
    }

    const VkDescriptorSetLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = module->descriptor_count,
        .pBindings = bindings,
    };
    CHECK(vkCreateDescriptorSetLayout(gpu->device, &layout, NULL, &shader->set_layout));
    const VkDescriptorSetAllocateInfo set = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = gpu->descriptor_pool,
        .descriptorSetCount = 1,
        .pSetLayouts = &shader->set_layout,
    };
    CHECK(vkAllocateDescriptorSets(gpu->device, &set, &shader->set));
}

static void fill_descriptor(const struct layer *layer, struct shader *shader,
                            const dx9spv_descriptor *descriptor)
{
    const struct gpu *gpu = layer->gpu;
    VkDescriptorBufferInfo buffer = {.range = descriptor->size};
    VkDescriptorImageInfo image = {.imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    if (descriptor->content == DX9SPV_CONTENT_CONSTANTS) {
        shader->constants =
            gpu_create_buffer(gpu, descriptor->size, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
        buffer.buffer = shader->constants.handle;
    } else if (descriptor->content == DX9SPV_CONTENT_STATE) {
        buffer.buffer = layer->state_block.handle;
    } else { /* a texture; a real layer binds what is set at descriptor->sampler */
        image.sampler = gpu->sampler;
        image.imageView = gpu->texture.view;
    }

    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = shader->set,
        .dstBinding = descriptor->binding,
        .descriptorCount = 1,
        .descriptorType = (VkDescriptorType)descriptor->type,
        .pImageInfo = &image,
        .pBufferInfo = &buffer,
    };
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
}

void layer_create_shader(struct layer *layer, const void *bytecode, size_t size)
{
    const dx9spv_module *module = NULL;
    dx9spv_result result = dx9spv_compile(layer->compiler, bytecode, size, &options, &module);
    require(result == DX9SPV_OK, dx9spv_compiler_error(layer->compiler));

    /* The module is the compiler's until its next translation, and draws need its reflection. */
    struct shader *shader = &layer->shaders[module->stage];
    shader->module = dx9spv_module_copy(module);
    require(shader->module != NULL, "out of memory");

    const VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = module->word_count * sizeof(uint32_t),
        .pCode = module->words,
    };
    CHECK(vkCreateShaderModule(layer->gpu->device, &info, NULL, &shader->handle));
    create_descriptor_set(layer->gpu, shader);
    for (uint32_t i = 0; i < module->descriptor_count; i++)
        fill_descriptor(layer, shader, dx9spv_module_descriptor(module, i));
}

/* ---- Pipelines ---- */

static void create_layout(struct layer *layer)
{
    const struct shader *vertex = &layer->shaders[DX9SPV_STAGE_VERTEX];
    const struct shader *pixel = &layer->shaders[DX9SPV_STAGE_PIXEL];
    require(dx9spv_modules_fit(vertex->module, pixel->module), "this pair needs dx9spv_link");

    const VkPipelineLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = STAGE_COUNT,
        .pSetLayouts = (VkDescriptorSetLayout[]){vertex->set_layout, pixel->set_layout},
    };
    CHECK(vkCreatePipelineLayout(layer->gpu->device, &info, NULL, &layer->layout));
}

/* Looks a shader's input up in the vertex declaration, which here is that of struct vertex. */
static VkVertexInputAttributeDescription describe_input(const dx9spv_varying *input)
{
    if (input->usage == DX9SPV_USAGE_POSITION && input->usage_index == 0) {
        return (VkVertexInputAttributeDescription){input->location, 0, VK_FORMAT_R32G32B32_SFLOAT,
                                                   offsetof(struct vertex, position)};
    }
    require(input->usage == DX9SPV_USAGE_TEXCOORD && input->usage_index == 0,
            "the vertices lack an input");
    return (VkVertexInputAttributeDescription){input->location, 0, VK_FORMAT_R32G32_SFLOAT,
                                               offsetof(struct vertex, texcoord)};
}

struct specialization {
    VkSpecializationInfo info;
    VkSpecializationMapEntry entries[DX9SPV_STATE_WORD_COUNT];
};

static void specialize(struct specialization *specialization, const dx9spv_module *module,
                       const dx9spv_state *state)
{
    dx9spv_specialization entries[DX9SPV_STATE_WORD_COUNT];
    uint32_t count = dx9spv_module_specializations(module, entries, DX9SPV_STATE_WORD_COUNT);
    require(count <= DX9SPV_STATE_WORD_COUNT, "too many specialization constants");
    memcpy(specialization->entries, entries, count * sizeof(entries[0]));
    specialization->info =
        (VkSpecializationInfo){count, specialization->entries, sizeof(*state), state};
}

static VkPipeline create_pipeline(const struct layer *layer, const dx9spv_state *state)
{
    struct specialization specializations[STAGE_COUNT];
    VkPipelineShaderStageCreateInfo stages[STAGE_COUNT];
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        specialize(&specializations[stage], layer->shaders[stage].module, state);
        stages[stage] = (VkPipelineShaderStageCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = stage_bits[stage],
            .module = layer->shaders[stage].handle,
            .pName = "main",
            .pSpecializationInfo = &specializations[stage].info,
        };
    }

    const dx9spv_module *vertex = layer->shaders[DX9SPV_STAGE_VERTEX].module;
    VkVertexInputAttributeDescription attributes[MAX_INPUTS];
    for (uint32_t i = 0; i < vertex->input_count; i++)
        attributes[i] = describe_input(dx9spv_module_input(vertex, i));
    const VkVertexInputBindingDescription stream = {.stride = sizeof(struct vertex)};
    const VkPipelineVertexInputStateCreateInfo vertex_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &stream,
        .vertexAttributeDescriptionCount = vertex->input_count,
        .pVertexAttributeDescriptions = attributes,
    };
    return gpu_create_pipeline(layer->gpu, layer->layout, stages, &vertex_input);
}

static VkPipeline find_pipeline(struct layer *layer, const dx9spv_state *state)
{
    struct pipeline_key key = {0};
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        key.lengths[stage] =
            dx9spv_state_key(layer->shaders[stage].module, state, options.specialized_state,
                             key.words[stage], DX9SPV_STATE_WORD_COUNT);
    }
    for (uint32_t i = 0; i < layer->pipeline_count; i++) {
        if (memcmp(&layer->keys[i], &key, sizeof(key)) == 0)
            return layer->pipelines[i];
    }

    require(layer->pipeline_count < MAX_PIPELINES, "too many pipelines");
    if (!layer->layout)
        create_layout(layer);
    layer->keys[layer->pipeline_count] = key;
    layer->pipelines[layer->pipeline_count] = create_pipeline(layer, state);
    return layer->pipelines[layer->pipeline_count++];
}

/* ---- Drawing ---- */

void layer_draw_quad(struct layer *layer, const struct vertex vertices[4])
{
    dx9spv_state state;
    dx9spv_state_init(&state);
    dx9spv_state_set_render_states(&state, layer->render_states, RENDER_STATE_COUNT,
                                   D3DPT_TRIANGLESTRIP);
    memcpy(layer->state_block.bytes, &state, sizeof(state));
    memcpy(layer->vertices.bytes, vertices, QUAD_BYTES);

    VkCommandBuffer commands = layer->gpu->commands;
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, find_pipeline(layer, &state));
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++) {
        const struct shader *shader = &layer->shaders[stage];
        dx9spv_write_constants(shader->module, &layer->registers[stage], shader->constants.bytes);
        vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layer->layout, stage, 1,
                                &shader->set, 0, NULL);
    }

    /* In Direct3D 9 pixel centres are whole numbers, and y points up in clip space. */
    const VkViewport viewport = {0.5F, SIDE + 0.5F, SIDE, -SIDE, 0, 1};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdBindVertexBuffers(commands, 0, 1, &layer->vertices.handle, &(VkDeviceSize){0});
    vkCmdDraw(commands, 4, 1, 0, 0);
}
