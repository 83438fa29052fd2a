#include "tools/gpu/gpu.h"

#include <stdarg.h>
#include <stdio.h>

enum { MESSAGE_SIZE = 2048, SMALLEST_SCRATCH = 1 << 20 };

bool gpu_fail(struct gpu *gpu, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof(message), format, arguments);
    va_end(arguments);
    gpu->config.report(gpu->config.context, false, message);
    return false;
}

bool gpu_lack(struct gpu *gpu, const char *what)
{
    gpu->config.report(gpu->config.context, true, what);
    return false;
}

bool gpu_check(struct gpu *gpu, VkResult result, const char *call)
{
    switch (result) {
    case VK_SUCCESS:
        return true;
    case VK_ERROR_DEVICE_LOST:
        gpu->is_lost = true;
        return gpu_fail(gpu, "the device was lost in %s", call);
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return gpu_fail(gpu, "%s ran out of memory", call);
    default:
        return gpu_fail(gpu, "%s failed with VkResult %d", call, (int)result);
    }
}

bool gpu_format_has(const struct gpu *gpu, VkFormat format, VkFormatFeatureFlags features)
{
    VkFormatProperties properties;
    vkGetPhysicalDeviceFormatProperties(gpu->physical, format, &properties);
    /* Only buffers hold vertices, and only images have the other features that tests use. */
    VkFormatFeatureFlags all = properties.optimalTilingFeatures |
                               (properties.bufferFeatures & VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT);
    return (all & features) == features;
}

/* ---- The device ---- */

struct device_request {
    VkPhysicalDeviceFeatures2 chain;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR subset;
    VkPhysicalDeviceShaderDemoteToHelperInvocationFeatures demote;
    VkPhysicalDeviceMaintenance4Features maintenance4;
    const char *extensions[4];
    uint32_t extension_count;
};

/* Returns whether the device has it, as an extension or as part of Vulkan `core_version`. */
static bool request_extension(const struct gpu *gpu, struct device_request *request,
                              const char *name, uint32_t core_version)
{
    if (gpu->version >= core_version)
        return true;
    if (!has_extension(gpu->physical, name))
        return false;
    request->extensions[request->extension_count++] = name;
    return true;
}

static void add_to_chain(struct device_request *request, void *features, VkStructureType type)
{
    const VkBaseOutStructure head = {type, request->chain.pNext};
    request->chain.pNext = memcpy(features, &head, sizeof(head));
}

/* Asks for all that the device has of the features that Vulkan 1.0 does not know. */
static void request_newer_features(struct gpu *gpu, struct device_request *request)
{
    /* A device that has this one demands it, and then offers parts of Vulkan 1.0 as features. */
    const bool is_subset =
        request_extension(gpu, request, VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME, UINT32_MAX);
    const bool is_newer = gpu->version >= VK_API_VERSION_1_1;
    if (is_subset)
        add_to_chain(request, &request->subset,
                     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR);
    if (is_newer &&
        request_extension(gpu, request, VK_EXT_SHADER_DEMOTE_TO_HELPER_INVOCATION_EXTENSION_NAME,
                          VK_API_VERSION_1_3))
        add_to_chain(request, &request->demote,
                     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_DEMOTE_TO_HELPER_INVOCATION_FEATURES);
    if (is_newer &&
        request_extension(gpu, request, VK_KHR_MAINTENANCE_4_EXTENSION_NAME, VK_API_VERSION_1_3))
        add_to_chain(request, &request->maintenance4,
                     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_4_FEATURES);
    vkGetPhysicalDeviceFeatures2KHR(gpu->physical, &request->chain);

    VkPhysicalDeviceFloatControlsProperties floats = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FLOAT_CONTROLS_PROPERTIES};
    VkPhysicalDeviceProperties2 properties = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2, .pNext = &floats};
    if (request_extension(gpu, request, VK_KHR_SHADER_FLOAT_CONTROLS_EXTENSION_NAME,
                          VK_API_VERSION_1_2))
        vkGetPhysicalDeviceProperties2KHR(gpu->physical, &properties);

    gpu->features.demote = request->demote.shaderDemoteToHelperInvocation;
    gpu->features.preserved_nan = floats.shaderSignedZeroInfNanPreserveFloat32;
    gpu->features.unread_outputs = request->maintenance4.maintenance4;
    gpu->features.comparing_samplers = !is_subset || request->subset.mutableComparisonSamplers;
    gpu->features.swizzles = !is_subset || request->subset.imageViewFormatSwizzle;
}

/* Robust buffer access stays off, as shaders must not lean on it. */
static bool create_device(struct gpu *gpu)
{
    VkPhysicalDeviceFeatures supported;
    vkGetPhysicalDeviceFeatures(gpu->physical, &supported);
    const VkPhysicalDeviceFeatures features = {.largePoints = supported.largePoints,
                                               .shaderClipDistance = !gpu->config.is_plain &&
                                                                     supported.shaderClipDistance};
    gpu->features = (struct gpu_features){.clip_distance = features.shaderClipDistance,
                                          .large_points = features.largePoints,
                                          .comparing_samplers = true,
                                          .swizzles = true};
    struct device_request request = {.chain.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2};
    if (vkGetPhysicalDeviceFeatures2KHR)
        request_newer_features(gpu, &request);

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = gpu->queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = request.chain.pNext,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount = request.extension_count,
                                     .ppEnabledExtensionNames = request.extensions,
                                     .pEnabledFeatures = &features};
    return GPU_CALL(gpu, vkCreateDevice, gpu->physical, &info, NULL, &gpu->device);
}

bool gpu_open_device(struct gpu *gpu)
{
    gpu->is_lost = false;
    if (!create_device(gpu))
        return false;
    vkGetDeviceQueue(gpu->device, gpu->queue_family, 0, &gpu->queue);
    const VkFenceCreateInfo fence = {.sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
    const VkCommandPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                          .queueFamilyIndex = gpu->queue_family};
    if (!GPU_CALL(gpu, vkCreateFence, gpu->device, &fence, NULL, &gpu->fence) ||
        !GPU_CALL(gpu, vkCreateCommandPool, gpu->device, &pool, NULL, &gpu->pool))
        return false;
    const VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu->pool,
        .commandBufferCount = 1};
    return GPU_CALL(gpu, vkAllocateCommandBuffers, gpu->device, &commands, &gpu->commands);
}

static void free_scratch(struct gpu *gpu)
{
    vkDestroyBuffer(gpu->device, gpu->scratch.buffer, NULL);
    vkFreeMemory(gpu->device, gpu->scratch.memory, NULL);
    gpu->scratch = (struct scratch){0};
}

void gpu_close_device(struct gpu *gpu)
{
    if (!gpu->device)
        return;
    vkDeviceWaitIdle(gpu->device);
    free_scratch(gpu);
    vkDestroyCommandPool(gpu->device, gpu->pool, NULL);
    vkDestroyFence(gpu->device, gpu->fence, NULL);
    vkDestroyDevice(gpu->device, NULL);
    gpu->pool = VK_NULL_HANDLE;
    gpu->fence = VK_NULL_HANDLE;
    gpu->device = VK_NULL_HANDLE;
}

/* ---- Memory ---- */

static uint32_t find_memory_type(const struct gpu *gpu, uint32_t allowed,
                                 VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(gpu->physical, &memory);
    for (uint32_t i = 0; i < memory.memoryTypeCount; i++)
        if (allowed >> i & 1 && (memory.memoryTypes[i].propertyFlags & flags) == flags)
            return i;
    return UINT32_MAX;
}

bool gpu_allocate(struct gpu *gpu, VkMemoryRequirements requirements,
                  VkMemoryPropertyFlags required, VkMemoryPropertyFlags preferred,
                  VkDeviceMemory *memory)
{
    uint32_t type = find_memory_type(gpu, requirements.memoryTypeBits, required | preferred);
    if (type == UINT32_MAX)
        type = find_memory_type(gpu, requirements.memoryTypeBits, required);
    if (type == UINT32_MAX)
        return gpu_fail(gpu, "the device has no suitable type of memory");
    const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                       .allocationSize = requirements.size,
                                       .memoryTypeIndex = type};
    return GPU_CALL(gpu, vkAllocateMemory, gpu->device, &info, NULL, memory);
}

static bool replace_scratch(struct gpu *gpu, size_t size)
{
    struct scratch *scratch = &gpu->scratch;
    free_scratch(gpu);
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT |
                 VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_STORAGE_BUFFER_BIT |
                 VK_BUFFER_USAGE_VERTEX_BUFFER_BIT};
    if (!GPU_CALL(gpu, vkCreateBuffer, gpu->device, &info, NULL, &scratch->buffer))
        return false;
    VkMemoryRequirements requirements;
    vkGetBufferMemoryRequirements(gpu->device, scratch->buffer, &requirements);
    void *bytes;
    if (!gpu_allocate(gpu, requirements,
                      VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT,
                      VK_MEMORY_PROPERTY_HOST_CACHED_BIT, &scratch->memory) ||
        !GPU_CALL(gpu, vkBindBufferMemory, gpu->device, scratch->buffer, scratch->memory, 0) ||
        !GPU_CALL(gpu, vkMapMemory, gpu->device, scratch->memory, 0, VK_WHOLE_SIZE, 0, &bytes))
        return false;
    scratch->bytes = bytes;
    scratch->size = size;
    return true;
}

/* ---- Submission ---- */

bool gpu_begin(struct gpu *gpu, size_t scratch_bytes)
{
    if (scratch_bytes < SMALLEST_SCRATCH)
        scratch_bytes = SMALLEST_SCRATCH;
    if (scratch_bytes > gpu->scratch.size && !replace_scratch(gpu, scratch_bytes))
        return false;
    gpu->scratch.used = 0;
    const VkCommandBufferBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
                                            .flags = VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT};
    return GPU_CALL(gpu, vkResetCommandPool, gpu->device, gpu->pool, 0) &&
           GPU_CALL(gpu, vkBeginCommandBuffer, gpu->commands, &begin);
}

bool gpu_finish(struct gpu *gpu)
{
    const VkMemoryBarrier to_host = {.sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
                                     .srcAccessMask = VK_ACCESS_TRANSFER_WRITE_BIT,
                                     .dstAccessMask = VK_ACCESS_HOST_READ_BIT};
    vkCmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT,
                         0, 1, &to_host, 0, NULL, 0, NULL);
    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &gpu->commands};
    return GPU_CALL(gpu, vkEndCommandBuffer, gpu->commands) &&
           GPU_CALL(gpu, vkResetFences, gpu->device, 1, &gpu->fence) &&
           GPU_CALL(gpu, vkQueueSubmit, gpu->queue, 1, &submit, gpu->fence) &&
           GPU_CALL(gpu, vkWaitForFences, gpu->device, 1, &gpu->fence, VK_TRUE, UINT64_MAX);
}
