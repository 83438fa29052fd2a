#include "layer.h"

#include <string.h>

static struct buffer create_uniforms(const struct gpu *gpu, VkDeviceSize size)
{
    return gpu_create_buffer(gpu, size, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT);
}

/* In the default layout each stage has one set, whose number is its dx9spv_stage. */
static void write_descriptor(const struct layer *layer, const dx9spv_descriptor *descriptor)
{
    const struct gpu *gpu = layer->gpu;
    const VkDescriptorBufferInfo buffer = {
        .buffer = descriptor->content == DX9SPV_CONTENT_STATE
                      ? layer->state_block.handle
                      : layer->constants[descriptor->set].handle,
        .range = descriptor->size,
    };
    /* A real layer binds the texture that is set at descriptor->sampler. */
    const VkDescriptorImageInfo image = {gpu->sampler, gpu->texture.view, VK_IMAGE_LAYOUT_GENERAL};
    const VkWriteDescriptorSet write = {
        .sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
        .dstSet = gpu->sets[descriptor->set],
        .dstBinding = descriptor->binding,
        .descriptorCount = 1,
        .descriptorType = (VkDescriptorType)descriptor->type,
        .pImageInfo = &image,
        .pBufferInfo = &buffer,
    };
    vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
}

/* Vulkan lets a descriptor that no shader uses stay unwritten, but some drivers then crash. */
static void write_stand_ins(const struct layer *layer, uint32_t set)
{
    for (uint32_t binding = 0; binding < gpu_binding_count(set); binding++) {
        const dx9spv_descriptor stand_in = {
            .type = (dx9spv_descriptor_type)gpu_binding_type(binding),
            .set = set,
            .binding = binding,
            .size = 16,
        };
        write_descriptor(layer, &stand_in);
    }
}

void layer_create(struct layer *layer, const struct gpu *gpu)
{
    *layer = (struct layer){.gpu = gpu, .fixed = dx9spv_fixed_create(NULL)};
    require(layer->fixed != NULL, "out of memory");
    pipelines_create(&layer->pipelines, gpu);
    for (dx9spv_stage stage = DX9SPV_STAGE_VERTEX; stage <= DX9SPV_STAGE_PIXEL; stage++) {
        layer->fixed_shaders[stage] = pipelines_add_fixed(&layer->pipelines, stage);
        layer->constants[stage] = create_uniforms(gpu, DX9SPV_MAX_FIXED_BLOCK_SIZE);
        write_stand_ins(layer, stage);
    }
    layer->state_block = create_uniforms(gpu, sizeof(dx9spv_state));
    layer->vertices = gpu_create_buffer(gpu, MAX_VERTICES * sizeof(struct vertex),
                                        VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    layer->zeros = gpu_create_buffer(gpu, ZEROS_SIZE, VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    memset(layer->zeros.bytes, 0, ZEROS_SIZE);

    /* A real layer does these in SetVertexDeclaration, SetTexture and SetViewport. */
    dx9spv_state_init(&layer->state);
    dx9spv_fixed_set_declaration(layer->fixed, vertex_declaration);
    dx9spv_fixed_set_texture(layer->fixed, 0, 1);
    dx9spv_state_set_texture(&layer->state, 0, D3DRTYPE_TEXTURE, D3DFMT_A8R8G8B8, 0);
    for (uint32_t sampler = 1; sampler < 16; sampler++)
        dx9spv_state_set_texture(&layer->state, sampler, 0, 0, 0);
    if (!gpu->has_subpixel_viewport)
        dx9spv_state_set_half_pixel(&layer->state, SIDE, SIDE);
}

void layer_destroy(struct layer *layer)
{
    gpu_destroy_buffer(layer->gpu, &layer->zeros);
    gpu_destroy_buffer(layer->gpu, &layer->vertices);
    gpu_destroy_buffer(layer->gpu, &layer->state_block);
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        gpu_destroy_buffer(layer->gpu, &layer->constants[stage]);
    pipelines_destroy(&layer->pipelines);
    dx9spv_fixed_destroy(layer->fixed);
}

void layer_set_render_state(struct layer *layer, uint32_t type, uint32_t value)
{
    if (type < RENDER_STATE_COUNT)
        layer->render_states[type] = value;
    dx9spv_fixed_set_render_state(layer->fixed, type, value);
}

static void feed_stage(const struct layer *layer, const dx9spv_module *module)
{
    const dx9spv_stage stage = module->stage;
    require(!(module->flags & DX9SPV_MODULE_SOFTWARE_CONSTANTS), "this needs a storage buffer");
    if (layer->shaders[stage]) {
        dx9spv_write_constants(module, &layer->registers[stage], layer->constants[stage].bytes);
    } else {
        const dx9spv_fixed_stage *prepared = dx9spv_fixed_prepare(layer->fixed, stage);
        memcpy(layer->constants[stage].bytes, prepared->block, prepared->block_size);
    }
    for (uint32_t i = 0; i < module->descriptor_count; i++)
        write_descriptor(layer, dx9spv_module_descriptor(module, i));
}

enum way layer_draw_strip(struct layer *layer, const struct vertex *vertices, uint32_t count)
{
    const struct gpu *gpu = layer->gpu;
    const struct shader *pixel_shader = layer->shaders[DX9SPV_STAGE_PIXEL];
    dx9spv_fixed_set_pixel_shader(layer->fixed,
                                  pixel_shader ? pixel_shader->module->version_major : 0);
    dx9spv_state_set_render_states(&layer->state, layer->render_states, RENDER_STATE_COUNT,
                                   D3DPT_TRIANGLESTRIP);
    struct shader *shaders[STAGE_COUNT];
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        shaders[stage] =
            layer->shaders[stage] ? layer->shaders[stage] : layer->fixed_shaders[stage];
    const struct pipeline *pipeline =
        pipelines_for_draw(&layer->pipelines, shaders, &layer->state, layer->fixed);

    require(count <= MAX_VERTICES, "too many vertices");
    memcpy(layer->vertices.bytes, vertices, count * sizeof(*vertices));
    memcpy(layer->state_block.bytes, &layer->state, sizeof(layer->state));
    for (uint32_t stage = 0; stage < STAGE_COUNT; stage++)
        feed_stage(layer, pipeline->key.variants[stage]->module);

    /* In Direct3D 9 pixel centres are whole numbers, and y points up in clip space. */
    const float shift = gpu->has_subpixel_viewport ? 0.5F : 0;
    const VkViewport viewport = {shift, SIDE + shift, SIDE, -SIDE, 0, 1};
    const VkBuffer streams[] = {layer->vertices.handle, layer->zeros.handle};
    vkCmdBindPipeline(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
    vkCmdBindDescriptorSets(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, gpu->layout, 0,
                            STAGE_COUNT, gpu->sets, 0, NULL);
    vkCmdSetViewport(gpu->commands, 0, 1, &viewport);
    vkCmdBindVertexBuffers(gpu->commands, 0, 2, streams, (VkDeviceSize[]){0, 0});
    vkCmdDraw(gpu->commands, count, 1, 0, 0);
    return pipeline->key.variants[0]->key.way;
}
