/* The Vulkan device, and the one command buffer and host buffer that all work goes through. */
#ifndef DX9SPV_GPU_GPU_H
#define DX9SPV_GPU_GPU_H

#include "tools/runner/harness.h"
#include "tools/shader_test/messages.h"

#define VK_ENABLE_BETA_EXTENSIONS /* for the portability subset */
#include <volk.h>

/* No device asks more of an offset into a buffer. */
enum { SCRATCH_ALIGNMENT = 256 };

/* Host memory for uploads, vertices, constants and read-back. It is reused by each submission. */
struct scratch {
    VkBuffer buffer;
    VkDeviceMemory memory;
    char *bytes;
    size_t size;
    size_t used;
};

struct gpu {
    struct messages *messages; /* where failures go, the validation layer's among them */
    VkInstance instance;
    VkDebugUtilsMessengerEXT messenger;
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    uint32_t version; /* of Vulkan, as far as it is used */
    uint32_t queue_family;

    VkDevice device;
    uint32_t features; /* dx9spv_feature bits */
    bool allows_unread_outputs;
    bool is_lost;
    VkQueue queue;
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence fence;
    struct scratch scratch;
};

/* ---- instance.c ---- */

/* Makes the instance and picks the physical device. */
bool gpu_open_instance(struct gpu *gpu, const struct harness_config *config);
void gpu_close_instance(struct gpu *gpu);

/* ---- gpu.c ---- */

bool gpu_open_device(struct gpu *gpu, bool is_plain);
void gpu_close_device(struct gpu *gpu);

/* Returns whether `result` is a success, and reports it otherwise. */
bool gpu_check(struct gpu *gpu, VkResult result, const char *call);
#define GPU_CALL(gpu, function, ...) gpu_check(gpu, function(__VA_ARGS__), #function)

bool has_extension(const struct list *extensions, const char *name);
bool gpu_format_has(const struct gpu *gpu, VkFormat format, VkFormatFeatureFlags features);

/* Takes memory that has the `required` properties, and if possible the `preferred` ones too. */
bool gpu_allocate(struct gpu *gpu, VkMemoryRequirements requirements,
                  VkMemoryPropertyFlags required, VkMemoryPropertyFlags preferred,
                  VkDeviceMemory *memory);

/* Starts recording, with room for blocks whose scratch_size adds up to `scratch_bytes`. */
bool gpu_begin(struct gpu *gpu, size_t scratch_bytes);

/* Runs what was recorded and waits until the host can read its results. */
bool gpu_finish(struct gpu *gpu);

static inline size_t scratch_size(size_t size)
{
    return (size + SCRATCH_ALIGNMENT - 1) / SCRATCH_ALIGNMENT * SCRATCH_ALIGNMENT;
}

/* Returns the offset of a new block. */
static inline size_t scratch_take(struct scratch *scratch, size_t size)
{
    scratch->used += scratch_size(size);
    return scratch->used - scratch_size(size);
}

#endif
