#include "bench/radv.h"

#include "bench/common.h"
#include "bench/relocate.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_DEVICES = 16 };

void radv_check(VkResult result, const char *call)
{
    if (result < VK_SUCCESS)
        die("RADV: %s returned %d", call, result);
}

static void ask_for_null_device(const char *chip)
{
    setenv("RADV_FORCE_FAMILY", chip, 1);
    setenv("MESA_SHADER_CACHE_DISABLE", "true", 1);
    setenv("NODEVICE_SELECT", "1", 1);
    /* With a cache, a module that equals an earlier one would cost nothing. Culling code would
     * dilute the vertex shaders' counts. */
    setenv("RADV_DEBUG", "nocache,nonggc", 1);
    setenv("RADV_PERFTEST", "gpl", 1); /* before Mesa 23.1, pipeline libraries need it */
}

static VkPhysicalDevice find_radv(struct radv *radv)
{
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
            memcpy(radv->version, driver.driverInfo, sizeof(radv->version));
            return devices[i];
        }
    }
    return VK_NULL_HANDLE;
}

/* With all the features that the device has. */
static void create_device(struct radv *radv, VkPhysicalDevice physical_device)
{
    VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT libraries = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_GRAPHICS_PIPELINE_LIBRARY_FEATURES_EXT};
    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pNext = &libraries};
    VkPhysicalDeviceVulkan13Features newer = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .pNext = &statistics};
    VkPhysicalDeviceFeatures2 features = {.sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_FEATURES_2,
                                          .pNext = &newer};
    vkGetPhysicalDeviceFeatures2(physical_device, &features);
    features.features.robustBufferAccess = newer.robustImageAccess = VK_FALSE;
    radv->has_libraries = libraries.graphicsPipelineLibrary;

    const VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &(float){1},
    };
    static const char *const extensions[] = {VK_KHR_PIPELINE_EXECUTABLE_PROPERTIES_EXTENSION_NAME,
                                             VK_KHR_PIPELINE_LIBRARY_EXTENSION_NAME,
                                             VK_EXT_GRAPHICS_PIPELINE_LIBRARY_EXTENSION_NAME};
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &features,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue,
        .enabledExtensionCount = radv->has_libraries ? LENGTH(extensions) : 1,
        .ppEnabledExtensionNames = extensions,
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
        bindings[i] = (VkDescriptorSetLayoutBinding){
            i, type, 1, VK_SHADER_STAGE_VERTEX_BIT | VK_SHADER_STAGE_FRAGMENT_BIT, NULL};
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

static bool open_family(struct radv *radv, const char *chip)
{
    *radv = (struct radv){0};
    ask_for_null_device(chip);
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_3},
    };
    if (volkInitialize() != VK_SUCCESS ||
        vkCreateInstance(&info, NULL, &radv->instance) != VK_SUCCESS)
        return false;
    volkLoadInstance(radv->instance);
    VkPhysicalDevice physical_device = find_radv(radv);
    if (!physical_device) {
        vkDestroyInstance(radv->instance, NULL);
        return false;
    }
    create_device(radv, physical_device);
    create_layout(radv);
    return true;
}

/* RADV aborts on a name that it does not know, and gfx1100 became navi31 during Mesa 23. */
bool radv_open(struct radv *radv, const char *chip)
{
    if (strcmp(chip, "gfx1100") != 0)
        return open_family(radv, chip);
    if (!open_family(radv, "navi21"))
        return false;
    radv_close(radv);
    return open_family(radv, strcmp(radv->version, "Mesa 23.3") < 0 ? chip : "navi31");
}

void radv_close(const struct radv *radv)
{
    vkDestroyPipelineLayout(radv->device, radv->layout, NULL);
    vkDestroyDescriptorSetLayout(radv->device, radv->set_layout, NULL);
    vkDestroyDevice(radv->device, NULL);
    vkDestroyInstance(radv->instance, NULL);
}
