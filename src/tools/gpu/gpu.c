#include "tools/gpu/gpu.h"

enum { SMALLEST_SCRATCH = 1 << 20 };

struct device_request {
    VkPhysicalDeviceFeatures features;
    VkPhysicalDeviceShaderDemoteToHelperInvocationFeatures demote;
    VkPhysicalDeviceMaintenance4Features maintenance4;
    VkPhysicalDevicePortabilitySubsetFeaturesKHR subset;
    void *chain;
    const char *extensions[3];
    uint32_t extension_count;
};

bool gpu_check(struct gpu *gpu, VkResult result, const char *call)
{
    switch (result) {
    case VK_SUCCESS:
        return true;
    case VK_ERROR_DEVICE_LOST:
        gpu->is_lost = true;
        return messages_add(gpu->messages, "the device was lost in %s", call);
    case VK_ERROR_OUT_OF_HOST_MEMORY:
    case VK_ERROR_OUT_OF_DEVICE_MEMORY:
        return messages_add(gpu->messages, "%s ran out of memory", call);
    default:
        return messages_add(gpu->messages, "%s failed with VkResult %d", call, (int)result);
    }
}

bool has_extension(const struct list *extensions, const char *name)
{
    const VkExtensionProperties *all = extensions->items;
    for (size_t i = 0; i < extensions->count; i++)
        if (strcmp(all[i].extensionName, name) == 0)
            return true;
    return false;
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

static bool request_extension(struct device_request *request, const struct list *available,
                              const char *name)
{
    if (!has_extension(available, name))
        return false;
    request->extensions[request->extension_count++] = name;
    return true;
}

static void request_newer_features(const struct gpu *gpu, struct device_request *request)
{
    struct list available = {0};
    uint32_t count = 0;
    if (vkEnumerateDeviceExtensionProperties(gpu->physical, NULL, &count, NULL) == VK_SUCCESS &&
        list_add(&available, count, sizeof(VkExtensionProperties)))
        vkEnumerateDeviceExtensionProperties(gpu->physical, NULL, &count, available.items);

    bool are_core = gpu->version >= VK_API_VERSION_1_3;
    bool is_plain = gpu->version < VK_API_VERSION_1_1;
    /* A device that has this one demands it, and then offers parts of Vulkan 1.0 as features. */
    if (request_extension(request, &available, VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME)) {
        request->subset.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR;
        request->chain = &request->subset;
    }
    if (are_core || (!is_plain &&
                     request_extension(request, &available,
                                       VK_EXT_SHADER_DEMOTE_TO_HELPER_INVOCATION_EXTENSION_NAME))) {
        request->demote.pNext = request->chain;
        request->demote.sType =
            VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_SHADER_DEMOTE_TO_HELPER_INVOCATION_FEATURES;
        request->chain = &request->demote;
    }
    if (are_core || (!is_plain &&
                     request_extension(request, &available, VK_KHR_MAINTENANCE_4_EXTENSION_NAME))) {
        request->maintenance4.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_MAINTENANCE_4_FEATURES;
        request->maintenance4.pNext = request->chain;
        request->chain = &request->maintenance4;
    }
    VkPhysicalDeviceFeatures2 query = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                       .pNext = request->chain};
    if (request->chain)
        (is_plain ? vkGetPhysicalDeviceFeatures2KHR : vkGetPhysicalDeviceFeatures2)(gpu->physical,
                                                                                    &query);
    list_free(&available);
}

/* Robust buffer access stays off, as translated shaders must not lean on it. */
static bool create_device(struct gpu *gpu, bool is_plain)
{
    VkPhysicalDeviceFeatures supported;
    vkGetPhysicalDeviceFeatures(gpu->physical, &supported);
    struct device_request request = {
        .features = {.largePoints = supported.largePoints,
                     .shaderClipDistance = !is_plain && supported.shaderClipDistance}};
    request_newer_features(gpu, &request);
    gpu->features = (request.features.shaderClipDistance ? DX9SPV_FEATURE_CLIP_DISTANCE : 0U) |
                    (request.demote.shaderDemoteToHelperInvocation ? DX9SPV_FEATURE_DEMOTE : 0U);
    gpu->allows_unread_outputs = request.maintenance4.maintenance4;

    const float priority = 1;
    const VkDeviceQueueCreateInfo queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                           .queueFamilyIndex = gpu->queue_family,
                                           .queueCount = 1,
                                           .pQueuePriorities = &priority};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = request.chain,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &queue,
                                     .enabledExtensionCount = request.extension_count,
                                     .ppEnabledExtensionNames = request.extensions,
                                     .pEnabledFeatures = &request.features};
    return GPU_CALL(gpu, vkCreateDevice, gpu->physical, &info, NULL, &gpu->device);
}

bool gpu_open_device(struct gpu *gpu, bool is_plain)
{
    gpu->is_lost = false;
    if (!create_device(gpu, is_plain))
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
        return messages_add(gpu->messages, "the device has no suitable type of memory");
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
