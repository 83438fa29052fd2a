/* The Vulkan instance, its validation layer, and the choice of a device. */
#include "tools/gpu/gpu.h"
#include "tools/os/memory.h"
#include "tools/os/paths.h"

#include <stdio.h>
#include <stdlib.h>

#define VALIDATION_LAYER "VK_LAYER_KHRONOS_validation"
#define INSTALL_A_DRIVER                                                                           \
    "install your GPU's driver, or for software rendering on Debian and Ubuntu the packages "      \
    "libvulkan1 and mesa-vulkan-drivers"

struct candidate {
    VkPhysicalDevice handle;
    VkPhysicalDeviceProperties properties;
    uint32_t queue_family;
    struct gpu_description description;
};

struct candidates {
    uint32_t count;
    struct candidate all[GPU_MAX_DEVICES];
};

static VKAPI_ATTR VkBool32 VKAPI_CALL on_layer_message(
    VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
    const VkDebugUtilsMessengerCallbackDataEXT *data, void *gpu)
{
    (void)severity;
    (void)types;
    gpu_fail(gpu, "validation layer: %s", data->pMessage);
    return VK_FALSE;
}

static VkResult list_extensions(VkPhysicalDevice device, uint32_t *count,
                                VkExtensionProperties *all)
{
    return device ? vkEnumerateDeviceExtensionProperties(device, NULL, count, all)
                  : vkEnumerateInstanceExtensionProperties(NULL, count, all);
}

bool has_extension(VkPhysicalDevice device, const char *name)
{
    uint32_t count = 0;
    if (list_extensions(device, &count, NULL) != VK_SUCCESS || !count)
        return false;
    VkExtensionProperties *all = need_memory(calloc(count, sizeof(*all)));
    list_extensions(device, &count, all);
    bool is_found = false;
    for (uint32_t i = 0; i < count; i++)
        is_found |= strcmp(all[i].extensionName, name) == 0;
    free(all);
    return is_found;
}

static bool check_instance_result(struct gpu *gpu, VkResult result)
{
    if (result == VK_ERROR_LAYER_NOT_PRESENT)
        return gpu_fail(gpu, "the Khronos validation layer is missing: install the "
                             "package vulkan-validationlayers, or the Vulkan SDK");
    if (result != VK_SUCCESS)
        return gpu_fail(gpu, "no Vulkan driver works: " INSTALL_A_DRIVER);
    return true;
}

static bool create_instance(struct gpu *gpu)
{
    if (volkInitialize() != VK_SUCCESS)
        return gpu_fail(gpu, "there is no Vulkan loader: " INSTALL_A_DRIVER);
    bool is_plain = gpu->config.is_plain || volkGetInstanceVersion() < VK_API_VERSION_1_1;
    gpu->version = is_plain ? VK_API_VERSION_1_0 : VK_API_VERSION_1_3;

    /* The loader's own remarks are "general" messages, which are left out. */
    const VkDebugUtilsMessengerCreateInfoEXT messenger = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_layer_message,
        .pUserData = gpu};
    /* A software driver draws the same without barriers, so only the layer can miss them. */
    const VkValidationFeatureEnableEXT synchronization =
        VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT;
    const VkValidationFeaturesEXT checks = {.sType = VK_STRUCTURE_TYPE_VALIDATION_FEATURES_EXT,
                                            .enabledValidationFeatureCount = 1,
                                            .pEnabledValidationFeatures = &synchronization};
    const VkApplicationInfo application = {.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                           .pApplicationName = "dx9spv",
                                           .apiVersion = gpu->version};
    const char *layer = VALIDATION_LAYER;
    const char *extensions[4];
    VkInstanceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
                                 .pApplicationInfo = &application,
                                 .ppEnabledLayerNames = &layer,
                                 .ppEnabledExtensionNames = extensions};
    if (gpu->config.validate) {
        info.pNext = &checks;
        info.enabledLayerCount = 1;
        extensions[info.enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
        extensions[info.enabledExtensionCount++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    }
    /* The loader hides a portability driver, such as MoltenVK, unless it is asked for. */
    if (has_extension(NULL, VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
        extensions[info.enabledExtensionCount++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    }
    if (has_extension(NULL, VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME))
        extensions[info.enabledExtensionCount++] =
            VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME;
    if (!check_instance_result(gpu, vkCreateInstance(&info, NULL, &gpu->instance)))
        return false;
    volkLoadInstance(gpu->instance);
    return !gpu->config.validate || GPU_CALL(gpu, vkCreateDebugUtilsMessengerEXT, gpu->instance,
                                             &messenger, NULL, &gpu->messenger);
}

/* From the best to the worst. */
static const struct {
    VkPhysicalDeviceType type;
    const char *name;
} device_types[] = {{VK_PHYSICAL_DEVICE_TYPE_DISCRETE_GPU, "discrete GPU"},
                    {VK_PHYSICAL_DEVICE_TYPE_INTEGRATED_GPU, "integrated GPU"},
                    {VK_PHYSICAL_DEVICE_TYPE_VIRTUAL_GPU, "virtual GPU"},
                    {VK_PHYSICAL_DEVICE_TYPE_CPU, "software"},
                    {VK_PHYSICAL_DEVICE_TYPE_OTHER, "other"}};

static size_t type_rank(const struct candidate *candidate)
{
    size_t rank = 0;
    while (rank + 1 < COUNT_OF(device_types) &&
           device_types[rank].type != candidate->properties.deviceType)
        rank++;
    return rank;
}

static void describe(struct candidate *candidate)
{
    const VkPhysicalDeviceProperties *properties = &candidate->properties;
    struct gpu_description *description = &candidate->description;
    *description = (struct gpu_description){.type = device_types[type_rank(candidate)].name,
                                            .vendor_id = properties->vendorID,
                                            .device_id = properties->deviceID};
    memcpy(description->name, properties->deviceName, GPU_NAME_SIZE - 1);
    const uint32_t version = properties->apiVersion;
    (void)snprintf(description->vulkan, sizeof(description->vulkan), "%u.%u.%u",
                   VK_API_VERSION_MAJOR(version), VK_API_VERSION_MINOR(version),
                   VK_API_VERSION_PATCH(version));

    VkPhysicalDeviceDriverProperties driver = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DRIVER_PROPERTIES};
    VkPhysicalDeviceProperties2 query = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PROPERTIES_2,
                                         .pNext = &driver};
    if (vkGetPhysicalDeviceProperties2KHR &&
        has_extension(candidate->handle, VK_KHR_DRIVER_PROPERTIES_EXTENSION_NAME))
        vkGetPhysicalDeviceProperties2KHR(candidate->handle, &query);
    /* Each vendor packs driverVersion in its own way. */
    if (!*driver.driverInfo)
        (void)snprintf(driver.driverInfo, sizeof(driver.driverInfo), "version 0x%x",
                       properties->driverVersion);
    (void)snprintf(description->driver, sizeof(description->driver), "%s%s%s", driver.driverName,
                   *driver.driverName ? " " : "", driver.driverInfo);
}

static struct candidate examine(VkPhysicalDevice handle)
{
    struct candidate candidate = {.handle = handle};
    vkGetPhysicalDeviceProperties(handle, &candidate.properties);
    describe(&candidate);
    VkQueueFamilyProperties families[32];
    uint32_t count = COUNT_OF(families);
    vkGetPhysicalDeviceQueueFamilyProperties(handle, &count, families);
    while (candidate.queue_family < count &&
           !(families[candidate.queue_family].queueFlags & VK_QUEUE_GRAPHICS_BIT))
        candidate.queue_family++;
    VkFormatProperties floats;
    vkGetPhysicalDeviceFormatProperties(handle, VK_FORMAT_R32G32B32A32_SFLOAT, &floats);
    if (candidate.queue_family == count)
        candidate.description.problem = "it has no graphics queue";
    else if (!(floats.optimalTilingFeatures & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
        candidate.description.problem = "it cannot draw to 32-bit floats";
    return candidate;
}

static bool find_candidates(struct gpu *gpu, struct candidates *candidates)
{
    VkPhysicalDevice handles[GPU_MAX_DEVICES];
    uint32_t count = GPU_MAX_DEVICES;
    if (vkEnumeratePhysicalDevices(gpu->instance, &count, handles) < VK_SUCCESS || !count)
        return gpu_fail(gpu, "there is no Vulkan device: " INSTALL_A_DRIVER);
    for (uint32_t i = 0; i < count; i++)
        candidates->all[i] = examine(handles[i]);
    candidates->count = count;
    return true;
}

static size_t rank(const struct candidate *candidate)
{
    return candidate->description.problem ? COUNT_OF(device_types) : type_rank(candidate);
}

static bool is_meant(const struct candidate *candidate, uint32_t index, const char *wanted)
{
    if (!wanted || !*wanted)
        return true;
    if (strspn(wanted, "0123456789") == strlen(wanted) && strlen(wanted) <= 2)
        return strtoul(wanted, NULL, 10) == index;
    for (const char *name = candidate->properties.deviceName; *name; name++)
        if (has_prefix(name, wanted))
            return true;
    return false;
}

static const struct candidate *choose(const struct candidates *candidates, const char *wanted)
{
    const struct candidate *best = NULL;
    for (uint32_t i = 0; i < candidates->count; i++) {
        const struct candidate *candidate = &candidates->all[i];
        if (is_meant(candidate, i, wanted) && (!best || rank(candidate) < rank(best)))
            best = candidate;
    }
    return best;
}

bool gpu_open_instance(struct gpu *gpu)
{
    struct candidates candidates = {0};
    if (!create_instance(gpu) || !find_candidates(gpu, &candidates))
        return false;
    const struct candidate *chosen = choose(&candidates, gpu->config.device);
    if (!chosen)
        return gpu_fail(gpu, "no Vulkan device matches '%s'; 'dx9spv devices' lists them",
                        gpu->config.device);
    if (chosen->description.problem)
        return gpu_fail(gpu, "%s cannot run tests, as %s: " INSTALL_A_DRIVER,
                        chosen->properties.deviceName, chosen->description.problem);
    gpu->description = chosen->description;
    gpu->physical = chosen->handle;
    gpu->properties = chosen->properties;
    gpu->queue_family = chosen->queue_family;
    if (chosen->properties.apiVersion < gpu->version)
        gpu->version = chosen->properties.apiVersion;
    return true;
}

void gpu_close_instance(struct gpu *gpu)
{
    if (gpu->messenger)
        vkDestroyDebugUtilsMessengerEXT(gpu->instance, gpu->messenger, NULL);
    if (gpu->instance)
        vkDestroyInstance(gpu->instance, NULL);
}

static void keep_error(void *error, bool is_lack, const char *message)
{
    (void)is_lack;
    (void)snprintf(error, GPU_ERROR_SIZE, "%s", message);
}

uint32_t gpu_list_devices(struct gpu_description devices[GPU_MAX_DEVICES],
                          char error[GPU_ERROR_SIZE])
{
    *error = '\0';
    struct gpu gpu = {.config = {.report = keep_error, .context = error}};
    struct candidates candidates = {0};
    if (create_instance(&gpu))
        find_candidates(&gpu, &candidates);
    for (uint32_t i = 0; i < candidates.count; i++) {
        devices[i] = candidates.all[i].description;
        devices[i].is_default =
            !devices[i].problem && &candidates.all[i] == choose(&candidates, NULL);
    }
    gpu_close_instance(&gpu);
    return candidates.count;
}
