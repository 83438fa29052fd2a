/* The Vulkan instance, its validation layer, and the choice of a device. */
#include "tools/gpu/gpu.h"
#include "tools/shader_test/text.h"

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
    const char *problem;
};

struct candidates {
    uint32_t count;
    struct candidate all[HARNESS_MAX_DEVICES];
};

static VKAPI_ATTR VkBool32 VKAPI_CALL on_layer_message(
    VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
    const VkDebugUtilsMessengerCallbackDataEXT *data, void *messages)
{
    (void)severity;
    (void)types;
    messages_add(messages, "validation layer: %s", data->pMessage);
    return VK_FALSE;
}

static bool has_instance_extension(const char *name)
{
    struct list extensions = {0};
    uint32_t count = 0;
    if (vkEnumerateInstanceExtensionProperties(NULL, &count, NULL) == VK_SUCCESS &&
        list_add(&extensions, count, sizeof(VkExtensionProperties)))
        vkEnumerateInstanceExtensionProperties(NULL, &count, extensions.items);
    bool is_found = has_extension(&extensions, name);
    list_free(&extensions);
    return is_found;
}

static bool check_instance_result(struct gpu *gpu, VkResult result)
{
    if (result == VK_ERROR_LAYER_NOT_PRESENT)
        return messages_add(gpu->messages, "the Khronos validation layer is missing: install the "
                                           "package vulkan-validationlayers, or the Vulkan SDK");
    if (result != VK_SUCCESS)
        return messages_add(gpu->messages, "no Vulkan driver works: " INSTALL_A_DRIVER);
    return true;
}

static bool create_instance(struct gpu *gpu, const struct harness_config *config)
{
    if (volkInitialize() != VK_SUCCESS)
        return messages_add(gpu->messages, "there is no Vulkan loader: " INSTALL_A_DRIVER);
    bool is_plain = config->plain_vulkan || volkGetInstanceVersion() < VK_API_VERSION_1_1;
    gpu->version = is_plain ? VK_API_VERSION_1_0 : VK_API_VERSION_1_3;

    /* The loader's own remarks are "general" messages, which are left out. */
    const VkDebugUtilsMessengerCreateInfoEXT messenger = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT |
                           VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT |
                       VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT,
        .pfnUserCallback = on_layer_message,
        .pUserData = gpu->messages};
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
    if (config->validate) {
        info.pNext = &checks;
        info.enabledLayerCount = 1;
        extensions[info.enabledExtensionCount++] = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
        extensions[info.enabledExtensionCount++] = VK_EXT_VALIDATION_FEATURES_EXTENSION_NAME;
    }
    /* The loader hides a portability driver, such as MoltenVK, unless it is asked for. */
    if (has_instance_extension(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME)) {
        info.flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
        extensions[info.enabledExtensionCount++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
    }
    if (has_instance_extension(VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME))
        extensions[info.enabledExtensionCount++] =
            VK_KHR_GET_PHYSICAL_DEVICE_PROPERTIES_2_EXTENSION_NAME;
    if (!check_instance_result(gpu, vkCreateInstance(&info, NULL, &gpu->instance)))
        return false;
    volkLoadInstance(gpu->instance);
    return !config->validate || GPU_CALL(gpu, vkCreateDebugUtilsMessengerEXT, gpu->instance,
                                         &messenger, NULL, &gpu->messenger);
}

static struct candidate examine(VkPhysicalDevice handle)
{
    struct candidate candidate = {.handle = handle};
    vkGetPhysicalDeviceProperties(handle, &candidate.properties);
    VkQueueFamilyProperties families[32];
    uint32_t count = COUNT_OF(families);
    vkGetPhysicalDeviceQueueFamilyProperties(handle, &count, families);
    while (candidate.queue_family < count &&
           !(families[candidate.queue_family].queueFlags & VK_QUEUE_GRAPHICS_BIT))
        candidate.queue_family++;
    VkFormatProperties floats;
    vkGetPhysicalDeviceFormatProperties(handle, VK_FORMAT_R32G32B32A32_SFLOAT, &floats);
    if (candidate.queue_family == count)
        candidate.problem = "it has no graphics queue";
    else if (!(floats.optimalTilingFeatures & VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
        candidate.problem = "it cannot draw to 32-bit floats";
    return candidate;
}

static bool find_candidates(struct gpu *gpu, struct candidates *candidates)
{
    VkPhysicalDevice handles[HARNESS_MAX_DEVICES];
    uint32_t count = HARNESS_MAX_DEVICES;
    if (vkEnumeratePhysicalDevices(gpu->instance, &count, handles) < VK_SUCCESS || !count)
        return messages_add(gpu->messages, "there is no Vulkan device: " INSTALL_A_DRIVER);
    for (uint32_t i = 0; i < count; i++)
        candidates->all[i] = examine(handles[i]);
    candidates->count = count;
    return true;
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

static size_t rank(const struct candidate *candidate)
{
    return candidate->problem ? COUNT_OF(device_types) : type_rank(candidate);
}

static bool is_meant(const struct candidate *candidate, uint32_t index, const char *wanted)
{
    if (!wanted || !*wanted)
        return true;
    if (strspn(wanted, "0123456789") == strlen(wanted) && strlen(wanted) <= 2)
        return strtoul(wanted, NULL, 10) == index;
    for (const char *name = candidate->properties.deviceName; *name; name++)
        if (starts_with_any_case(name, wanted))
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

bool gpu_open_instance(struct gpu *gpu, const struct harness_config *config)
{
    struct candidates candidates = {0};
    if (!create_instance(gpu, config) || !find_candidates(gpu, &candidates))
        return false;
    const struct candidate *chosen = choose(&candidates, config->device);
    if (!chosen)
        return messages_add(gpu->messages,
                            "no Vulkan device matches '%s'; 'dx9spv devices' lists them",
                            config->device);
    if (chosen->problem)
        return messages_add(gpu->messages, "%s cannot run tests, as %s: " INSTALL_A_DRIVER,
                            chosen->properties.deviceName, chosen->problem);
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

uint32_t harness_list_devices(struct harness_device devices[HARNESS_MAX_DEVICES],
                              char error[HARNESS_ERROR_SIZE])
{
    struct messages messages = {0};
    struct gpu gpu = {.messages = &messages};
    struct candidates candidates = {0};
    if (create_instance(&gpu, &(struct harness_config){0}))
        find_candidates(&gpu, &candidates);
    for (uint32_t i = 0; i < candidates.count; i++) {
        const struct candidate *candidate = &candidates.all[i];
        devices[i] = (struct harness_device){
            .type = device_types[type_rank(candidate)].name,
            .vulkan_major = VK_API_VERSION_MAJOR(candidate->properties.apiVersion),
            .vulkan_minor = VK_API_VERSION_MINOR(candidate->properties.apiVersion),
            .problem = candidate->problem,
            .is_default = !candidate->problem && candidate == choose(&candidates, NULL)};
        (void)snprintf(devices[i].name, HARNESS_NAME_SIZE, "%s", candidate->properties.deviceName);
    }
    gpu_close_instance(&gpu);
    messages_copy_first(&messages, error, HARNESS_ERROR_SIZE);
    messages_free(&messages);
    return candidates.count;
}
