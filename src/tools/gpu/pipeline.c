#include "tools/gpu/pipeline.h"

static bool create_stage(struct gpu *gpu, const struct gpu_shader *shader, VkShaderModule *handle,
                         VkPipelineShaderStageCreateInfo *stage)
{
    const VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                           .codeSize = shader->word_count * sizeof(uint32_t),
                                           .pCode = shader->words};
    if (!GPU_CALL(gpu, vkCreateShaderModule, gpu->device, &info, NULL, handle))
        return false;
    stage->sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO;
    stage->module = *handle;
    stage->pName = "main";
    stage->pSpecializationInfo =
        shader->specialization.mapEntryCount ? &shader->specialization : NULL;
    return true;
}

static bool create_handle(struct gpu *gpu, struct pipeline *pipeline,
                          const struct pipeline_state *state,
                          const VkPipelineShaderStageCreateInfo stages[GPU_STAGE_COUNT],
                          VkRenderPass pass)
{
    static const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1};
    static const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    static const VkDynamicState dynamic_states[] = {VK_DYNAMIC_STATE_VIEWPORT,
                                                    VK_DYNAMIC_STATE_SCISSOR};
    static const VkPipelineDynamicStateCreateInfo dynamic = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = COUNT_OF(dynamic_states),
        .pDynamicStates = dynamic_states};

    const VkVertexInputBindingDescription binding = {.stride = state->vertex_input.stride};
    const VkPipelineVertexInputStateCreateInfo vertex_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = state->vertex_input.count,
        .pVertexAttributeDescriptions = state->vertex_input.attributes};
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = state->topology};
    const VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = state->cull_mode,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1};
    const VkPipelineDepthStencilStateCreateInfo depth = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = state->tests_depth,
        .depthWriteEnable = state->writes_depth,
        .depthCompareOp = state->depth_comparison};

    VkPipelineColorBlendAttachmentState attachments[GPU_MAX_TARGETS] = {0};
    for (size_t i = 0; i < GPU_MAX_TARGETS; i++)
        attachments[i].colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                                        VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT;
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = bit_length(state->written),
        .pAttachments = attachments};

    const VkGraphicsPipelineCreateInfo info = {.sType =
                                                   VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .stageCount = GPU_STAGE_COUNT,
                                               .pStages = stages,
                                               .pVertexInputState = &vertex_input,
                                               .pInputAssemblyState = &assembly,
                                               .pViewportState = &viewport,
                                               .pRasterizationState = &rasterization,
                                               .pMultisampleState = &multisample,
                                               .pDepthStencilState = &depth,
                                               .pColorBlendState = &blend,
                                               .pDynamicState = &dynamic,
                                               .layout = pipeline->descriptors.layout,
                                               .renderPass = pass};
    return GPU_CALL(gpu, vkCreateGraphicsPipelines, gpu->device, VK_NULL_HANDLE, 1, &info, NULL,
                    &pipeline->handle);
}

static bool create_pipeline(struct gpu *gpu, struct pipeline *pipeline, const struct gpu_draw *draw,
                            VkRenderPass pass)
{
    VkPipelineShaderStageCreateInfo stages[GPU_STAGE_COUNT] = {
        {.stage = VK_SHADER_STAGE_VERTEX_BIT}, {.stage = VK_SHADER_STAGE_FRAGMENT_BIT}};
    if (draw->state.topology == VK_PRIMITIVE_TOPOLOGY_POINT_LIST && !gpu->features.large_points)
        return gpu_lack(gpu, "the device lacks largePoints");
    return descriptors_create(gpu, &pipeline->descriptors, draw->bindings) &&
           create_stage(gpu, &draw->shaders[0], &pipeline->shaders[0], &stages[0]) &&
           create_stage(gpu, &draw->shaders[1], &pipeline->shaders[1], &stages[1]) &&
           create_handle(gpu, pipeline, &draw->state, stages, pass);
}

static size_t vertices_size(const struct gpu_draw *draw)
{
    return (size_t)draw->vertex_count * draw->state.vertex_input.stride;
}

static void record_draw(struct gpu *gpu, const struct pipeline *pipeline, struct targets *targets,
                        const struct gpu_draw *draw)
{
    const VkDeviceSize offset = scratch_copy(&gpu->scratch, draw->vertices, vertices_size(draw));
    targets_begin_pass(gpu, targets, draw->state.written, draw->clear);
    vkCmdBindPipeline(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline->handle);
    vkCmdSetViewport(gpu->commands, 0, 1, &draw->viewport);
    vkCmdSetScissor(gpu->commands, 0, 1, &draw->scissor);
    vkCmdBindVertexBuffers(gpu->commands, 0, 1, &gpu->scratch.buffer, &offset);
    vkCmdDraw(gpu->commands, draw->vertex_count, 1, 0, 0);
    targets_end_pass(gpu, targets);
}

bool pipeline_draw(struct gpu *gpu, struct pipeline *pipeline, struct targets *targets,
                   const struct gpu_draw *draw)
{
    const uint32_t written = draw->state.written;
    if (!targets_prepare(gpu, targets, draw->state.targets, written) ||
        (!pipeline->handle && !create_pipeline(gpu, pipeline, draw, targets->passes[written])) ||
        !gpu_begin(gpu, descriptors_scratch_size(draw->bindings) +
                            scratch_size(vertices_size(draw)) + targets_scratch_size(targets)))
        return false;
    VkSampler samplers[GPU_MAX_BINDINGS] = {0};
    bool is_drawn = descriptors_bind(gpu, &pipeline->descriptors, draw->bindings, samplers);
    if (is_drawn) {
        record_draw(gpu, pipeline, targets, draw);
        is_drawn = gpu_finish(gpu);
    }
    for (uint32_t i = 0; i < draw->bindings.count; i++)
        vkDestroySampler(gpu->device, samplers[i], NULL);
    return is_drawn;
}

void pipeline_destroy(struct gpu *gpu, struct pipeline *pipeline)
{
    vkDestroyPipeline(gpu->device, pipeline->handle, NULL);
    for (size_t i = 0; i < GPU_STAGE_COUNT; i++)
        vkDestroyShaderModule(gpu->device, pipeline->shaders[i], NULL);
    descriptors_destroy(gpu, &pipeline->descriptors);
}
