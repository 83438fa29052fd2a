#include "bench/radv.h"

#include "bench/common.h"
#include "bench/relocate.h"
#include "bench/timing.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <volk.h>

#define CHECK(call) check(call, #call)

enum { MAX_DEVICES = 16, MAX_STATISTICS = 64, TARGET_COUNT = 4 };

struct radv {
    VkInstance instance;
    VkDevice device;
    VkDescriptorSetLayout set_layout;
    VkPipelineLayout layout;
    VkShaderModule vertex_shader;
    char *description;
};

static void check(VkResult result, const char *call)
{
    if (result < VK_SUCCESS)
        die("RADV: %s returned %d", call, result);
}

static void ask_for_null_device(void)
{
    setenv("RADV_FORCE_FAMILY", "navi21", 0);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    setenv("NODEVICE_SELECT", "1", 1);

    /* Without this, a module that equals an earlier one would cost nothing. */
    const char *users_flags = getenv("RADV_DEBUG");
    char *flags = format_text("nocache,%s", users_flags ? users_flags : "");
    setenv("RADV_DEBUG", flags, 1);
    free(flags);
}

static VkPhysicalDevice find_radv(struct radv *radv)
{
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_3},
    };
    if (volkInitialize() != VK_SUCCESS ||
        vkCreateInstance(&info, NULL, &radv->instance) != VK_SUCCESS)
        return VK_NULL_HANDLE;
    volkLoadInstance(radv->instance);

    VkPhysicalDevice devices[MAX_DEVICES];
    uint32_t count = MAX_DEVICES;
    if (vkEnumeratePhysicalDevices(radv->instance, &count, devices) < VK_SUCCESS)
        return VK_NULL_HANDLE;
    for (uint32_t i = 0; i < count; i++) {
        VkPhysicalDeviceDriverProperties driver = {
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
        VkPhysicalDeviceProperties2 properties = {
            .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &driver};
        vkGetPhysicalDeviceProperties2(devices[i], &properties);
        if (driver.driverID == VK_DRIVER_ID_MESA_RADV) {
            radv->description =
                format_text("%s in %s", getenv("RADV_FORCE_FAMILY"), driver.driverInfo);
            return devices[i];
        }
    }
    return VK_NULL_HANDLE;
}

static void create_device(struct radv *radv, VkPhysicalDevice physical_device)
{
    VkPhysicalDeviceVulkan13Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .dynamicRendering = VK_TRUE,
    };
    const VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pNext = &features,
        .pipelineExecutableInfo = VK_TRUE,
    };
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    const char *extension = VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME;
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &statistics,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &extension,
    };
    CHECK(vkCreateDevice(physical_device, &info, NULL, &radv->device));
}

static void create_layout(struct radv *radv)
{
    VkDescriptorSetLayoutBinding bindings[BINDING_COUNT];
    for (uint32_t i = 0; i < BINDING_COUNT; i++) {
        VkDescriptorType type = i < FIRST_TEXTURE_BINDING
                                    ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
                                    : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
        bindings[i] =
            (VkDescriptorSetLayoutBinding){i, type, 1, VK_SHADER_STAGE_FRAGMENT_BIT, NULL};
    }
    const VkDescriptorSetLayoutCreateInfo set = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = BINDING_COUNT,
        .pBindings = bindings,
    };
    CHECK(vkCreateDescriptorSetLayout(radv->device, &set, NULL, &radv->set_layout));
    const VkPipelineLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 1,
        .pSetLayouts = &radv->set_layout,
    };
    CHECK(vkCreatePipelineLayout(radv->device, &layout, NULL, &radv->layout));
}

static VkShaderModule create_shader(const struct radv *radv, const struct module *module)
{
    const VkShaderModuleCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = module->word_count * sizeof(uint32_t),
        .pCode = module->words,
    };
    VkShaderModule shader = VK_NULL_HANDLE;
    CHECK(vkCreateShaderModule(radv->device, &info, NULL, &shader));
    return shader;
}

/* Each location gets an attribute of its own. The driver links the stages, and would fold a
 * missing, constant or repeated output into the pixel shader. */
static void write_vertex_shader(FILE *text)
{
    fputs("OpCapability Shader OpMemoryModel Logical GLSL450\n"
          "OpEntryPoint Vertex %main \"main\" %position",
          text);
    for (int i = 0; i < VARYING_COUNT; i++)
        fprintf(text, " %%in%d %%out%d", i, i);
    fputs("\nOpDecorate %position BuiltIn Position\n", text);
    for (int i = 0; i < VARYING_COUNT; i++)
        fprintf(text, "OpDecorate %%in%d Location %d OpDecorate %%out%d Location %d\n", i, i, i, i);
    fputs("%void = OpTypeVoid %signature = OpTypeFunction %void\n"
          "%float = OpTypeFloat 32 %vec4 = OpTypeVector %float 4\n"
          "%input = OpTypePointer Input %vec4 %output = OpTypePointer Output %vec4\n"
          "%position = OpVariable %output Output\n",
          text);
    for (int i = 0; i < VARYING_COUNT; i++)
        fprintf(text, "%%in%d = OpVariable %%input Input %%out%d = OpVariable %%output Output\n", i,
                i);
    fputs("%main = OpFunction %void None %signature %entry = OpLabel\n", text);
    for (int i = 0; i < VARYING_COUNT; i++)
        fprintf(text, "%%v%d = OpLoad %%vec4 %%in%d OpStore %%out%d %%v%d\n", i, i, i, i);
    fputs("OpStore %position %v0 OpReturn OpFunctionEnd\n", text);
}

static void create_vertex_shader(struct radv *radv)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = allocated(open_memstream(&text, &size));
    write_vertex_shader(stream);
    if (fclose(stream) != 0)
        die("out of memory");

    struct module module = module_from_text(text, size);
    radv->vertex_shader = create_shader(radv, &module);
    free(module.words);
    free(text);
}

struct radv *radv_create(void)
{
    struct radv *radv = allocated(calloc(1, sizeof(*radv)));
    ask_for_null_device();
    VkPhysicalDevice physical_device = find_radv(radv);
    if (!physical_device) {
        radv_destroy(radv);
        return NULL;
    }
    create_device(radv, physical_device);
    create_layout(radv);
    create_vertex_shader(radv);
    return radv;
}

void radv_destroy(struct radv *radv)
{
    if (radv->device) {
        vkDestroyShaderModule(radv->device, radv->vertex_shader, NULL);
        vkDestroyPipelineLayout(radv->device, radv->layout, NULL);
        vkDestroyDescriptorSetLayout(radv->device, radv->set_layout, NULL);
        vkDestroyDevice(radv->device, NULL);
    }
    if (radv->instance)
        vkDestroyInstance(radv->instance, NULL);
    free(radv->description);
    free(radv);
}

const char *radv_description(const struct radv *radv)
{
    return radv->description;
}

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

static VkPipeline create_pipeline(const struct radv *radv, VkShaderModule pixel_shader)
{
    const VkPipelineShaderStageCreateInfo stages[] = {
        {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_VERTEX_BIT,
         .module = radv->vertex_shader, .pName = "main"},
        {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_FRAGMENT_BIT,
         .module = pixel_shader, .pName = "main"},
    };
    VkVertexInputAttributeDescription attributes[VARYING_COUNT];
    for (uint32_t i = 0; i < VARYING_COUNT; i++)
        attributes[i] =
            (VkVertexInputAttributeDescription){i, 0, VK_FORMAT_R32G32B32A32_SFLOAT, 16 * i};
    VkFormat formats[TARGET_COUNT];
    VkPipelineColorBlendAttachmentState blends[TARGET_COUNT];
    for (uint32_t i = 0; i < TARGET_COUNT; i++) {
        formats[i] = VK_FORMAT_B8G8R8A8_UNORM;
        blends[i] = (VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xf};
    }

    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
        .pNext =
            &(VkPipelineRenderingCreateInfo){.sType =
                                                 VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                             .colorAttachmentCount = TARGET_COUNT,
                                             .pColorAttachmentFormats = formats,
                                             .depthAttachmentFormat = VK_FORMAT_D32_SFLOAT},
        .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
        .stageCount = LENGTH(stages),
        .pStages = stages,
        .pVertexInputState =
            &(VkPipelineVertexInputStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
                .vertexBindingDescriptionCount = 1,
                .pVertexBindingDescriptions =
                    &(VkVertexInputBindingDescription){.stride = 16 * VARYING_COUNT},
                .vertexAttributeDescriptionCount = VARYING_COUNT,
                .pVertexAttributeDescriptions = attributes},
        .pInputAssemblyState = &triangles,
        .pViewportState = &one_viewport,
        .pRasterizationState = &rasterization,
        .pMultisampleState = &one_sample,
        .pDepthStencilState = &depth_test,
        .pColorBlendState =
            &(VkPipelineColorBlendStateCreateInfo){
                .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                .attachmentCount = TARGET_COUNT,
                .pAttachments = blends},
        .layout = radv->layout,
    };
    VkPipeline pipeline = VK_NULL_HANDLE;
    CHECK(vkCreateGraphicsPipelines(radv->device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    return pipeline;
}

static uint32_t find_pixel_executable(const struct radv *radv, VkPipeline pipeline)
{
    const VkPipelineInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_INFO_KHR, NULL, pipeline};
    VkPipelineExecutablePropertiesKHR executables[2] = {
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR},
        {.sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_PROPERTIES_KHR},
    };
    uint32_t count = LENGTH(executables);
    CHECK(vkGetPipelineExecutablePropertiesKHR(radv->device, &info, &count, executables));
    for (uint32_t i = 0; i < count; i++) {
        if (executables[i].stages == VK_SHADER_STAGE_FRAGMENT_BIT)
            return i;
    }
    die("RADV: a pipeline has no pixel shader");
}

static double count_instructions(const struct radv *radv, VkPipeline pipeline)
{
    const VkPipelineExecutableInfoKHR info = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR, NULL,
                                              pipeline, find_pixel_executable(radv, pipeline)};
    VkPipelineExecutableStatisticKHR statistics[MAX_STATISTICS];
    uint32_t count = MAX_STATISTICS;
    for (uint32_t i = 0; i < count; i++)
        statistics[i] = (VkPipelineExecutableStatisticKHR){
            .sType = VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
    CHECK(vkGetPipelineExecutableStatisticsKHR(radv->device, &info, &count, statistics));
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(statistics[i].name, "Instructions") == 0)
            return (double)statistics[i].value.u64;
    }
    die("RADV does not report its instruction count");
}

struct radv_cost radv_compile(struct radv *radv, const struct module *module)
{
    struct radv_cost cost;
    double start = thread_time();
    VkShaderModule shader = create_shader(radv, module);
    VkPipeline pipeline = create_pipeline(radv, shader);
    cost.microseconds = thread_time() - start;
    cost.instructions = count_instructions(radv, pipeline);
    vkDestroyPipeline(radv->device, pipeline, NULL);
    vkDestroyShaderModule(radv->device, shader, NULL);
    return cost;
}
