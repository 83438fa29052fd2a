#include "gpu.h"

VkPipelineShaderStageCreateInfo gpu_create_stage(const struct gpu *gpu, VkShaderStageFlagBits bit,
                                                 const uint32_t *words, size_t word_count)
{
    const VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = word_count * sizeof(uint32_t),
        .pCode = words,
    };
    VkPipelineShaderStageCreateInfo stage = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = bit,
        .pName = "main",
    };
    CHECK(vkCreateShaderModule(gpu->device, &info, NULL, &stage.module));
    return stage;
}

/* Describes the whole pipeline. A library takes its own part of that, and ignores the rest. */
static VkPipeline create_pipeline(const struct gpu *gpu, VkGraphicsPipelineLibraryFlagsEXT part,
                                  uint32_t stage_count,
                                  const VkPipelineShaderStageCreateInfo *stages,
                                  const VkPipelineVertexInputStateCreateInfo *vertex_input)
{
    const VkPipelineInputAssemblyStateCreateInfo assembly = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP,
    };
    const VkPipelineViewportStateCreateInfo viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1,
        .pScissors = &(VkRect2D){.extent = {SIDE, SIDE}},
    };
    const VkPipelineRasterizationStateCreateInfo rasterization = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = VK_CULL_MODE_BACK_BIT,
        .frontFace = VK_FRONT_FACE_CLOCKWISE,
        .lineWidth = 1,
    };
    const VkPipelineMultisampleStateCreateInfo multisample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
    };
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf},
    };
    const VkPipelineDynamicStateCreateInfo dynamic = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = 1,
        .pDynamicStates = &(VkDynamicState){VK_DYNAMIC_STATE_VIEWPORT},
    };
    const VkGraphicsPipelineLibraryCreateInfoEXT library = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT,
        .flags = part,
    };
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = part ? &library : NULL,
        .flags = part ? VK_PIPELINE_CREATE_LIBRARY_BIT_KHR : 0,
        .stageCount = stage_count,
        .pStages = stages,
        .pVertexInputState = vertex_input,
        .pInputAssemblyState = &assembly,
        .pViewportState = &viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &multisample,
        .pColorBlendState = &blend,
        .pDynamicState = &dynamic,
        .layout = gpu->layout,
        .renderPass = gpu->render_pass,
    };
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    return pipeline;
}

VkPipeline gpu_create_pipeline(const struct gpu *gpu,
                               const VkPipelineShaderStageCreateInfo stages[2],
                               const VkPipelineVertexInputStateCreateInfo *vertex_input)
{
    return create_pipeline(gpu, 0, 2, stages, vertex_input);
}

VkPipeline gpu_create_library(const struct gpu *gpu, const VkPipelineShaderStageCreateInfo *stage)
{
    return create_pipeline(gpu,
                           stage->stage == VK_SHADER_STAGE_VERTEX_BIT
                               ? VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT
                               : VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT,
                           1, stage, NULL);
}

VkPipeline gpu_create_interface(const struct gpu *gpu,
                                const VkPipelineVertexInputStateCreateInfo *vertex_input)
{
    return create_pipeline(gpu,
                           vertex_input
                               ? VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT
                               : VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT,
                           0, NULL, vertex_input);
}

VkPipeline gpu_link(const struct gpu *gpu, const VkPipeline libraries[4])
{
    const VkPipelineLibraryCreateInfoKHR parts = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR,
        .libraryCount = 4,
        .pLibraries = libraries,
    };
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &parts,
        .layout = gpu->layout,
    };
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(gpu->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    return pipeline;
}
