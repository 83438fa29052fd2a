#include "bench/pipeline.h"

#include "bench/common.h"
#include "bench/partner.h"
#include "bench/relocate.h"
#include "bench/timing.h"

#include <stdlib.h>
#include <string.h>

enum { STAGE_COUNT = 2, TARGET_COUNT = 4, LIBRARY_COUNT = 4, MAX_STATISTICS = 64, MAX_TEXTS = 4 };

static const VkPipelineInputAssemblyStateCreateInfo triangles = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
    .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
};
static const VkViewport viewport = {0, 0, 64, 64, 0, 1};
static const VkRect2D scissor = {.extent = {64, 64}};
static const VkPipelineViewportStateCreateInfo one_viewport = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
    .viewportCount = 1,
    .pViewports = &viewport,
    .scissorCount = 1,
    .pScissors = &scissor,
};
static const VkPipelineRasterizationStateCreateInfo rasterization = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
    .lineWidth = 1,
};
static const VkPipelineMultisampleStateCreateInfo one_sample = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
    .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
};
static const VkPipelineDepthStencilStateCreateInfo depth_test = {
    .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
    .depthTestEnable = VK_TRUE,
    .depthWriteEnable = VK_TRUE,
    .depthCompareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
};

/* A shader and its partner: the vertex stage, then the pixel stage. */
struct stages {
    VkPipelineShaderStageCreateInfo infos[STAGE_COUNT];
};

static struct stages create_stages(const struct radv *radv, const struct module *module)
{
    struct stages stages;
    const struct module *modules[STAGE_COUNT] = {module, partner_of(module)};
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        VkPipelineShaderStageCreateInfo *stage = &stages.infos[modules[i]->is_pixel];
        *stage = (VkPipelineShaderStageCreateInfo){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage =
                modules[i]->is_pixel ? VK_SHADER_STAGE_FRAGMENT_BIT : VK_SHADER_STAGE_VERTEX_BIT,
            .pName = "main",
        };
        const VkShaderModuleCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
            .codeSize = modules[i]->word_count * sizeof(uint32_t),
            .pCode = modules[i]->words,
        };
        CHECK(vkCreateShaderModule(radv->device, &info, NULL, &stage->module));
    }
    return stages;
}

static void destroy_stages(const struct radv *radv, const struct stages *stages)
{
    for (size_t i = 0; i < STAGE_COUNT; i++)
        vkDestroyShaderModule(radv->device, stages->infos[i].module, NULL);
}

/* The library for `part`, or for 0 the whole pipeline. */
static VkPipeline create_pipeline(const struct radv *radv, const struct stages *stages,
                                  VkGraphicsPipelineLibraryFlagsEXT part,
                                  VkPipelineCreateFlags flags)
{
    VkVertexInputAttributeDescription attributes[VARYING_COUNT];
    for (uint32_t i = 0; i < VARYING_COUNT; i++)
        attributes[i] =
            (VkVertexInputAttributeDescription){i, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 16 * i};
    const VkPipelineVertexInputStateCreateInfo vertex_input = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions =
            &(VkVertexInputBindingDescription){.stride = 16 * VARYING_COUNT},
        .vertexAttributeDescriptionCount = VARYING_COUNT,
        .pVertexAttributeDescriptions = attributes,
    };
    VkFormat formats[TARGET_COUNT];
    VkPipelineColorBlendAttachmentState blends[TARGET_COUNT];
    for (uint32_t i = 0; i < TARGET_COUNT; i++) {
        formats[i] = VK_FORMAT_B8G8R8A8_UNORM;
        blends[i] = (VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf};
    }
    const VkPipelineColorBlendStateCreateInfo blend = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = TARGET_COUNT,
        .pAttachments = blends,
    };
    const VkGraphicsPipelineLibraryCreateInfoEXT library = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT, .flags = part};
    const VkPipelineRenderingCreateInfo rendering = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .pNext = part ? &library : NULL,
        .colorAttachmentCount = TARGET_COUNT,
        .pColorAttachmentFormats = formats,
        .depthAttachmentFormat = VK_FORMAT_D32_SFLOAT,
    };
    const bool has_vertex =
        !part || part == VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT;
    const bool has_pixel = !part || part == VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT;
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext = &rendering,
        .flags = flags,
        .stageCount = (uint32_t)has_vertex + has_pixel,
        .pStages = stages->infos + !has_vertex,
        .pVertexInputState = &vertex_input,
        .pInputAssemblyState = &triangles,
        .pViewportState = &one_viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &one_sample,
        .pDepthStencilState = &depth_test,
        .pColorBlendState = &blend,
        .layout = radv->layout,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    CHECK(vkCreateGraphicsPipelines(radv->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    return pipeline;
}

static VkPipelineExecutableInfoKHR find_executable(const struct radv *radv, VkPipeline pipeline,
                                                   bool is_pixel)
{
    const VkPipelineInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, NULL, pipeline};
    VkPipelineExecutablePropertiesKHR executables[STAGE_COUNT] = {
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR},
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR},
    };
    uint32_t count = LENGTH(executables);
    CHECK(vkGetPipelineExecutablePropertiesKHR(radv->device, &info, &count, executables));
    for (uint32_t i = 0; i < count; i++) {
        if ((executables[i].stages == VK_SHADER_STAGE_FRAGMENT_BIT) == is_pixel)
            return (VkPipelineExecutableInfoKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR,
                                                 NULL, pipeline, i};
    }
    die("RADV: a pipeline lacks a stage");
}

static double read_statistic(const struct radv *radv, const VkPipelineExecutableInfoKHR *executable,
                             const char *name)
{
    VkPipelineExecutableStatisticKHR statistics[MAX_STATISTICS];
    uint32_t count = MAX_STATISTICS;
    for (uint32_t i = 0; i < count; i++)
        statistics[i] = (VkPipelineExecutableStatisticKHR){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
    CHECK(vkGetPipelineExecutableStatisticsKHR(radv->device, executable, &count, statistics));
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(statistics[i].name, name) == 0)
            return (double)statistics[i].value.u64;
    }
    die("RADV does not report \"%s\"", name);
}

struct pipeline_cost compile_pipeline(const struct radv *radv, const struct module *module)
{
    partner_of(module); /* so that assembling it is not timed */
    const double start = thread_time();
    const struct stages stages = create_stages(radv, module);
    VkPipeline pipeline =
        create_pipeline(radv, &stages, 0, VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR);
    const double microseconds = thread_time() - start;

    const VkPipelineExecutableInfoKHR executable =
        find_executable(radv, pipeline, module->is_pixel);
    const struct pipeline_cost cost = {read_statistic(radv, &executable, "Instructions"),
                                       read_statistic(radv, &executable, "Inverse Throughput"),
                                       microseconds};
    vkDestroyPipeline(radv->device, pipeline, NULL);
    destroy_stages(radv, &stages);
    return cost;
}

double time_link(const struct radv *radv, const struct module *module)
{
    const struct stages stages = create_stages(radv, module);
    VkPipeline libraries[LIBRARY_COUNT];
    for (uint32_t i = 0; i < LIBRARY_COUNT; i++)
        libraries[i] = create_pipeline(radv, &stages, 1U << i, VK_PIPELINE_CREATE_LIBRARY_BIT_KHR);
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext =
            &(VkPipelineLibraryCreateInfoKHR){VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR,
                                              NULL, LIBRARY_COUNT, libraries},
        .layout = radv->layout,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    const double start = thread_time();
    CHECK(vkCreateGraphicsPipelines(radv->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    const double microseconds = thread_time() - start;

    vkDestroyPipeline(radv->device, pipeline, NULL);
    for (uint32_t i = 0; i < LIBRARY_COUNT; i++)
        vkDestroyPipeline(radv->device, libraries[i], NULL);
    destroy_stages(radv, &stages);
    return microseconds;
}

void print_driver_code(const struct radv *radv, const struct module *module, FILE *file)
{
    const struct stages stages = create_stages(radv, module);
    VkPipeline pipeline = create_pipeline(
        radv, &stages, 0, VK_PIPELINE_CREATE_CAPTURE_INTERNAL_REPRESENTATIONS_BIT_KHR);
    const VkPipelineExecutableInfoKHR executable =
        find_executable(radv, pipeline, module->is_pixel);
    VkPipelineExecutableInternalRepresentationKHR texts[MAX_TEXTS];
    uint32_t count = MAX_TEXTS;
    for (uint32_t i = 0; i < count; i++)
        texts[i] = (VkPipelineExecutableInternalRepresentationKHR){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INTERNAL_REPRESENTATION_KHR};
    CHECK(vkGetPipelineExecutableInternalRepresentationsKHR(radv->device, &executable, &count,
                                                            texts));
    for (uint32_t i = 0; i < count; i++)
        texts[i].pData = allocated(calloc(texts[i].dataSize + 1, 1));
    CHECK(vkGetPipelineExecutableInternalRepresentationsKHR(radv->device, &executable, &count,
                                                            texts));
    for (uint32_t i = 0; i < count; i++) {
        fprintf(file, "==== %s\n%s\n", texts[i].name, (const char *)texts[i].pData);
        free(texts[i].pData);
    }
    vkDestroyPipeline(radv->device, pipeline, NULL);
    destroy_stages(radv, &stages);
}
