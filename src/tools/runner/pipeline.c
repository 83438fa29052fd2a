#include "tools/runner/pipeline.h"

struct specialization {
    VkSpecializationMapEntry entries[DX9SPV_STATE_WORD_COUNT];
    VkSpecializationInfo info;
};

static struct pipeline_key make_key(const struct run *run, const struct draw *draw)
{
    const uint32_t *states = run->device.render_states;
    struct pipeline_key key = {.vertex_input = draw->vertex_input,
                               .primitive = draw->primitive,
                               .target_format = run->device.target.format,
                               .cull_mode = states[D3DRS_CULLMODE],
                               .tests_depth = states[D3DRS_ZENABLE] != 0,
                               .writes_depth = states[D3DRS_ZWRITEENABLE] != 0,
                               .depth_function = states[D3DRS_ZFUNC]};
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        key.translation_ids[i] = draw->stages[i].id;
        key.specialized[i] =
            state_key(draw->stages[i].module, &draw->state, run->device.options.specialized_state);
    }
    return key;
}

static VkPipelineShaderStageCreateInfo describe_stage(const struct draw *draw, dx9spv_stage stage,
                                                      VkShaderModule shader,
                                                      struct specialization *specialization)
{
    dx9spv_specialization entries[DX9SPV_STATE_WORD_COUNT];
    uint32_t count =
        dx9spv_module_specializations(draw->stages[stage].module, entries, COUNT_OF(entries));
    _Static_assert(sizeof(entries) == sizeof(specialization->entries), "the layouts are the same");
    memcpy(specialization->entries, entries, count * sizeof(*entries));
    specialization->info =
        (VkSpecializationInfo){count, specialization->entries, sizeof(draw->state), &draw->state};
    return (VkPipelineShaderStageCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = stage == DX9SPV_STAGE_VERTEX ? VK_SHADER_STAGE_VERTEX_BIT
                                              : VK_SHADER_STAGE_FRAGMENT_BIT,
        .module = shader,
        .pName = "main",
        .pSpecializationInfo = count ? &specialization->info : NULL};
}

static VkPipelineInputAssemblyStateCreateInfo describe_assembly(const struct pipeline_key *key)
{
    static const VkPrimitiveTopology topologies[] = {
        [D3DPT_POINTLIST] = VK_PRIMITIVE_TOPOLOGY_POINT_LIST,
        [D3DPT_TRIANGLELIST] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
        [D3DPT_TRIANGLESTRIP] = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP};
    return (VkPipelineInputAssemblyStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = topologies[key->primitive]};
}

static VkPipelineRasterizationStateCreateInfo describe_rasterization(const struct pipeline_key *key)
{
    static const VkCullModeFlags cull_modes[] = {[D3DCULL_NONE] = VK_CULL_MODE_NONE,
                                                 [D3DCULL_CW] = VK_CULL_MODE_FRONT_BIT,
                                                 [D3DCULL_CCW] = VK_CULL_MODE_BACK_BIT};
    return (VkPipelineRasterizationStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = cull_modes[key->cull_mode],
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1};
}

/* The two APIs list the comparisons in the same order. */
static VkPipelineDepthStencilStateCreateInfo describe_depth(const struct pipeline_key *key)
{
    return (VkPipelineDepthStencilStateCreateInfo){
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = key->tests_depth,
        .depthWriteEnable = key->writes_depth,
        .depthCompareOp = (VkCompareOp)(VK_COMPARE_OP_NEVER + key->depth_function - D3DCMP_NEVER)};
}

/* Only a module that is drawn with may reach the device: others may pass its limits. */
static bool create_shaders(struct gpu *gpu, const struct draw *draw, struct pipeline *pipeline)
{
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        const dx9spv_module *module = draw->stages[i].module;
        const VkShaderModuleCreateInfo info = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                               .codeSize = module->word_count * sizeof(uint32_t),
                                               .pCode = module->words};
        if (!GPU_CALL(gpu, vkCreateShaderModule, gpu->device, &info, NULL, &pipeline->shaders[i]))
            return false;
    }
    return true;
}

static bool create_pipeline(struct run *run, const struct draw *draw, struct pipeline *pipeline)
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

    struct specialization specializations[STAGE_COUNT];
    const VkPipelineShaderStageCreateInfo stages[] = {
        describe_stage(draw, DX9SPV_STAGE_VERTEX, pipeline->shaders[0], &specializations[0]),
        describe_stage(draw, DX9SPV_STAGE_PIXEL, pipeline->shaders[1], &specializations[1])};
    const VkVertexInputBindingDescription binding = {.stride = draw->vertex_input.stride};
    const VkPipelineVertexInputStateCreateInfo vertex_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = draw->vertex_input.count,
        .pVertexAttributeDescriptions = draw->vertex_input.attributes};
    const VkPipelineInputAssemblyStateCreateInfo assembly = describe_assembly(&pipeline->key);
    const VkPipelineRasterizationStateCreateInfo rasterization =
        describe_rasterization(&pipeline->key);
    const VkPipelineDepthStencilStateCreateInfo depth = describe_depth(&pipeline->key);

    uint32_t written = draw->stages[DX9SPV_STAGE_PIXEL].module->render_target_mask;
    VkPipelineColorBlendAttachmentState attachments[MAX_TARGETS] = {0};
    for (size_t i = 0; i < MAX_TARGETS; i++)
        attachments[i].colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT |
                                        VK_COLOR_COMPONENT_B_BIT | VK_COLOR_COMPONENT_A_BIT;
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = attachment_slot_count(written),
        .pAttachments = attachments};

    const VkGraphicsPipelineCreateInfo info = {.sType =
                                                   VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .stageCount = COUNT_OF(stages),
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
                                               .renderPass = run->harness->targets.passes[written]};
    return GPU_CALL(run->gpu, vkCreateGraphicsPipelines, run->gpu->device, VK_NULL_HANDLE, 1, &info,
                    NULL, &pipeline->handle);
}

struct pipeline *get_pipeline(struct run *run, const struct draw *draw)
{
    struct pipeline_key key = make_key(run, draw);
    struct pipeline *pipelines = run->pipelines.items;
    for (size_t i = 0; i < run->pipelines.count; i++)
        if (memcmp(&pipelines[i].key, &key, sizeof(key)) == 0)
            return &pipelines[i];

    struct pipeline *pipeline = list_add(&run->pipelines, 1, sizeof(*pipeline));
    if (!pipeline) {
        messages_out_of_memory(run->messages);
        return NULL;
    }
    pipeline->key = key;
    bool is_created = descriptors_create(run->gpu, &pipeline->descriptors, draw->stages) &&
                      create_shaders(run->gpu, draw, pipeline) &&
                      create_pipeline(run, draw, pipeline);
    return is_created ? pipeline : NULL;
}

void free_pipelines(struct run *run)
{
    struct pipeline *pipelines = run->pipelines.items;
    for (size_t i = 0; i < run->pipelines.count; i++) {
        vkDestroyPipeline(run->gpu->device, pipelines[i].handle, NULL);
        for (size_t stage = 0; stage < STAGE_COUNT; stage++)
            vkDestroyShaderModule(run->gpu->device, pipelines[i].shaders[stage], NULL);
        descriptors_destroy(run->gpu, &pipelines[i].descriptors);
    }
    list_free(&run->pipelines);
}
