/* The Vulkan device, and the one command buffer and host buffer that all work goes through. */
#ifndef DX9SPV_GPU_GPU_H
#define DX9SPV_GPU_GPU_H

#include "base/compiler_hints.h"
#include "tools/gpu/devices.h"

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

struct gpu_config {
    const char *device; /* an index into the list, or part of a name; NULL for the best */
    bool validate;      /* with the Khronos layer, whose every message is a failure */
    bool is_plain;      /* Vulkan 1.0, with no optional feature for shaders */
    /* Hears of each failure. `is_lack` says that nothing is at fault: the device cannot do it. */
    void (*report)(void *context, bool is_lack, const char *message);
    void *context;
};

/* What not every device can do. */
struct gpu_features {
    bool clip_distance;
    bool demote;
    bool preserved_nan;
    bool unread_outputs;
    bool large_points;
    bool comparing_samplers; /* only a portability subset can lack these two */
    bool swizzles;
};

/* It starts zeroed but for `config`. */
struct gpu {
    struct gpu_config config;
    struct gpu_description description;
    VkInstance instance;
    VkDebugUtilsMessengerEXT messenger;
    VkPhysicalDevice physical;
    VkPhysicalDeviceProperties properties;
    uint32_t version; /* of Vulkan, as far as it is used */
    uint32_t queue_family;

    VkDevice device;
    struct gpu_features features;
    bool is_lost;
    VkQueue queue;
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkFence fence;
    struct scratch scratch;
};

/* ---- instance.c ---- */

/* Makes the instance and picks the physical device. */
bool gpu_open_instance(struct gpu *gpu);
void gpu_close_instance(struct gpu *gpu);

/* With no device, asks about the instance's extensions. */
bool has_extension(VkPhysicalDevice device, const char *name);

/* ---- gpu.c ---- */

bool gpu_open_device(struct gpu *gpu);
void gpu_close_device(struct gpu *gpu);

/* Each reports, and returns false. `what` is a literal. */
bool gpu_fail(struct gpu *gpu, const char *format, ...) PRINTF_LIKE(2, 3);
bool gpu_lack(struct gpu *gpu, const char *what);

/* Returns whether `result` is a success, and reports it otherwise. */
bool gpu_check(struct gpu *gpu, VkResult result, const char *call);
#define GPU_CALL(gpu, function, ...) gpu_check(gpu, function(__VA_ARGS__), #function)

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

/* The same for a block that holds a copy of `bytes`. */
static inline size_t scratch_copy(struct scratch *scratch, const void *bytes, size_t size)
{
    const size_t offset = scratch_take(scratch, size);
    memcpy(scratch->bytes + offset, bytes, size);
    return offset;
}

#endif
