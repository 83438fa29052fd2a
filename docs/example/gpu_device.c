#include "gpu.h"

#include <string.h>

enum { MAX_QUEUE_FAMILIES = 16, MAX_EXTENSIONS = 1024 };

void gpu_check(VkResult result, const char *call)
{
    if (result < VK_SUCCESS) {
        fprintf(stderr, "%s: Vulkan error %d\n", call, result);
        exit(EXIT_FAILURE);
    }
}

/* Of the instance, if there is no device yet. */
static bool has_extension(VkPhysicalDevice device, const char *name)
{
    static VkExtensionProperties extensions[MAX_EXTENSIONS];
    uint32_t count = MAX_EXTENSIONS;
    CHECK(device ? vkEnumerateDeviceExtensionProperties(device, NULL, &count, extensions)
                 : vkEnumerateInstanceExtensionProperties(NULL, &count, extensions));
    for (uint32_t i = 0; i < count; i++) {
        if (strcmp(extensions[i].extensionName, name) == 0)
            return true;
    }
    return false;
}

static void create_instance(struct gpu *gpu, bool validate)
{
    const char *layer = "VK_LAYER_KHRONOS_validation";
    const VkValidationFeaturesEXT checks = {
        .sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
        .enabledValidationFeatureCount = 1,
        .pEnabledValidationFeatures =
            &(VkValidationFeatureEnableEXT){
                VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT},
    };
    /* Without this, the loader hides drivers such as MoltenVK. */
    const char *portability = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    const bool has_portability = has_extension(VK_NULL_HANDLE, portability);
    const char *extensions[2];
    uint32_t extension_count = 0;
    if (has_portability)
        extensions[extension_count++] = portability;
    if (validate)
        extensions[extension_count++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    const VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .apiVersion = VK_API_VERSION_1_1, /* for a viewport of negative height */
    };
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pNext = validate ? &checks : NULL,
        .flags = has_portability ? VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR : 0,
        .pApplicationInfo = &application,
        .enabledLayerCount = validate ? 1 : 0,
        .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = extension_count,
        .ppEnabledExtensionNames = extensions,
    };
    CHECK(vkCreateInstance(&info, NULL, &gpu->instance));

    uint32_t count = 1;
    CHECK(vkEnumeratePhysicalDevices(gpu->instance, &count, &gpu->physical_device));
    require(count > 0, "there is no Vulkan device");
}

static uint32_t find_graphics_family(const struct gpu *gpu)
{
    VkQueueFamilyProperties families[MAX_QUEUE_FAMILIES];
    uint32_t count = MAX_QUEUE_FAMILIES;
    vkGetPhysicalDeviceQueueFamilyProperties(gpu->physical_device, &count, families);
    uint32_t family = 0;
    while (family < count && !(families[family].queueFlags & VK_QUEUE_GRAPHICS_BIT))
        family++;
    require(family < count, "the device has no graphics queue");
    return family;
}

/* Libraries are of use only where linking them is fast. */
static void find_abilities(struct gpu *gpu, bool wants_libraries)
{
    VkPhysicalDeviceGraphicsPipelineLibraryPropertiesEXT libraries = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_PROPERTIES_EXT};
    VkPhysicalDeviceProperties2 properties = {.sType =
                                                  VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2};
    if (wants_libraries &&
        has_extension(gpu->physical_device, VK_EXT_GRAPHICS_PIPELINE_LIBRARY_EXTENSION_NAME))
        properties.pNext = &libraries;
    vkGetPhysicalDeviceProperties2(gpu->physical_device, &properties);
    VkPhysicalDeviceFeatures features;
    vkGetPhysicalDeviceFeatures(gpu->physical_device, &features);
    gpu->has_libraries = libraries.graphicsPipelineLibraryFastLinking;
    gpu->has_subpixel_viewport = properties.properties.limits.viewportSubPixelBits > 0;
    gpu->has_clip_distance = features.shaderClipDistance;
}

static void create_device(struct gpu *gpu)
{
    const char *subset = "VK_KHR_portability_subset"; /* a device that has it demands it */
    const char *extensions[3];
    uint32_t extension_count = 0;
    if (has_extension(gpu->physical_device, subset))
        extensions[extension_count++] = subset;
    if (gpu->has_libraries) {
        extensions[extension_count++] = VK_KHR_PIPELINE_LIBRARY_EXTENSION_NAME;
        extensions[extension_count++] = VK_EXT_GRAPHICS_PIPELINE_LIBRARY_EXTENSION_NAME;
    }
    const VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT,
        .graphicsPipelineLibrary = VK_TRUE,
    };
    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = gpu->queue_family,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = gpu->has_libraries ? &libraries : NULL,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = extension_count,
        .ppEnabledExtensionNames = extensions,
        .pEnabledFeatures =
            &(VkPhysicalDeviceFeatures){.shaderClipDistance = gpu->has_clip_distance},
    };
    CHECK(vkCreateDevice(gpu->physical_device, &info, NULL, &gpu->device));
    vkGetDeviceQueue(gpu->device, gpu->queue_family, 0, &gpu->queue);
}

void gpu_open_device(struct gpu *gpu, struct gpu_options options)
{
    create_instance(gpu, options.validate);
    gpu->queue_family = find_graphics_family(gpu);
    find_abilities(gpu, !options.avoid_libraries);
    create_device(gpu);
}
