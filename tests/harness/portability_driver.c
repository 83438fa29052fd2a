/* A Vulkan driver that passes every call on to the library that REAL_DRIVER names, but says that it
 * is a portability subset, as MoltenVK is. It has all of the subset's features, or none if
 * NO_SUBSET_FEATURES is set. */
#define VK_ENABLE_BETA_EXTENSIONS
#define VK_NO_PROTOTYPES
#include <dlfcn.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define SUBSET VK_KHR_PORTABILITY_SUBSET_EXTENSION_NAME

enum { MAX_EXTENSIONS = 64, NEWEST_INTERFACE = 5 };

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version);
PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name);

static PFN_vkVoidFunction real_extensions;
static PFN_vkVoidFunction real_features;
static PFN_vkVoidFunction real_properties;
static PFN_vkVoidFunction real_create;

static PFN_vkVoidFunction real_entry(const char *name)
{
    void *address = dlsym(dlopen(getenv("REAL_DRIVER"), RTLD_NOW), name);
    PFN_vkVoidFunction function;
    memcpy((void *)&function, (void *)&address, sizeof(function));
    return function;
}

static void *find_in_chain(VkBaseOutStructure *link, VkStructureType type)
{
    while (link && link->sType != type)
        link = link->pNext;
    return link;
}

static VkResult list_extensions(VkPhysicalDevice device, const char *layer, uint32_t *count,
                                VkExtensionProperties *all)
{
    uint32_t others = all ? *count - 1 : 0;
    ((PFN_vkEnumerateDeviceExtensionProperties)real_extensions)(device, layer, &others, all);
    if (all)
        all[others] = (VkExtensionProperties){SUBSET, 1};
    *count = others + 1;
    return VK_SUCCESS;
}

static void get_features(VkPhysicalDevice device, VkPhysicalDeviceFeatures2 *chain)
{
    typedef VkPhysicalDevicePortabilitySubsetFeaturesKHR features;
    ((PFN_vkGetPhysicalDeviceFeatures2)real_features)(device, chain);
    char *subset = find_in_chain(chain->pNext,
                                 VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_FEATURES_KHR);
    const VkBool32 value = !getenv("NO_SUBSET_FEATURES");
    for (size_t at = offsetof(features, constantAlphaColorBlendFactors);
         subset && at <= offsetof(features, vertexAttributeAccessBeyondStride); at += sizeof(value))
        memcpy(subset + at, &value, sizeof(value));
}

static void get_properties(VkPhysicalDevice device, VkPhysicalDeviceProperties2 *chain)
{
    ((PFN_vkGetPhysicalDeviceProperties2)real_properties)(device, chain);
    VkPhysicalDevicePortabilitySubsetPropertiesKHR *subset = find_in_chain(
        chain->pNext, VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PORTABILITY_SUBSET_PROPERTIES_KHR);
    if (subset)
        subset->minVertexInputBindingStrideAlignment = 4;
}

static VkResult create_device(VkPhysicalDevice physical, const VkDeviceCreateInfo *asked,
                              const VkAllocationCallbacks *allocator, VkDevice *device)
{
    const char *names[MAX_EXTENSIONS];
    VkDeviceCreateInfo info = *asked;
    info.enabledExtensionCount = 0;
    info.ppEnabledExtensionNames = names;
    for (uint32_t i = 0; i < asked->enabledExtensionCount && i < MAX_EXTENSIONS; i++)
        if (strcmp(asked->ppEnabledExtensionNames[i], SUBSET) != 0)
            names[info.enabledExtensionCount++] = asked->ppEnabledExtensionNames[i];
    return ((PFN_vkCreateDevice)real_create)(physical, &info, allocator, device);
}

VkResult vk_icdNegotiateLoaderICDInterfaceVersion(uint32_t *version)
{
    *version = *version < NEWEST_INTERFACE ? *version : NEWEST_INTERFACE;
    return ((VkResult(*)(uint32_t *))real_entry(__func__))(version);
}

PFN_vkVoidFunction vk_icdGetInstanceProcAddr(VkInstance instance, const char *name)
{
    static const struct {
        const char *name;
        PFN_vkVoidFunction *real;
        PFN_vkVoidFunction ours;
    } replaced[] = {
        {"vkEnumerateDeviceExtensionProperties", &real_extensions,
         (PFN_vkVoidFunction)list_extensions},
        {"vkGetPhysicalDeviceFeatures2", &real_features, (PFN_vkVoidFunction)get_features},
        {"vkGetPhysicalDeviceFeatures2KHR", &real_features, (PFN_vkVoidFunction)get_features},
        {"vkGetPhysicalDeviceProperties2", &real_properties, (PFN_vkVoidFunction)get_properties},
        {"vkGetPhysicalDeviceProperties2KHR", &real_properties, (PFN_vkVoidFunction)get_properties},
        {"vkCreateDevice", &real_create, (PFN_vkVoidFunction)create_device}};
    PFN_vkVoidFunction found = ((PFN_vkGetInstanceProcAddr)real_entry(__func__))(instance, name);
    for (size_t i = 0; found && i < sizeof(replaced) / sizeof(*replaced); i++) {
        if (strcmp(name, replaced[i].name) == 0) {
            *replaced[i].real = found;
            return replaced[i].ours;
        }
    }
    return found;
}
