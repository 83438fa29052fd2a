/* The plain Vulkan that any renderer has; nothing here knows of dx9spv. It draws to a 2 x 2 target
 * with one 2 x 2 texture, waits after each draw, and exits on any error. */
#ifndef EXAMPLE_GPU_H
#define EXAMPLE_GPU_H

#include <stdbool.h>
#include <vulkan/vulkan.h>

#define CHECK(call) gpu_check(call, #call)

enum { SIDE = 2, PIXEL_COUNT = SIDE * SIDE };

struct buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *bytes; /* mapped and coherent */
};

struct image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
};

struct gpu {
    VkInstance instance;
    VkPhysicalDevice physical_device;
    VkDevice device;
    VkQueue queue;
    VkCommandPool command_pool;
    VkCommandBuffer commands;
    VkDescriptorPool descriptor_pool;
    VkRenderPass render_pass;
    VkFramebuffer framebuffer;
    VkSampler sampler;
    struct image target;
    struct image texture;
    struct buffer staging;
};

void gpu_check(VkResult result, const char *call);

/* Texels and pixels are 0xAARRGGBB, in rows from the top. */
void gpu_create(struct gpu *gpu, const uint32_t texels[PIXEL_COUNT], bool validate);
void gpu_destroy(struct gpu *gpu);

struct buffer gpu_create_buffer(const struct gpu *gpu, VkDeviceSize size, VkBufferUsageFlags usage);
void gpu_destroy_buffer(const struct gpu *gpu, const struct buffer *buffer);

/* For triangle strips, with a dynamic viewport. */
VkPipeline gpu_create_pipeline(const struct gpu *gpu, VkPipelineLayout layout,
                               const VkPipelineShaderStageCreateInfo stages[2],
                               const VkPipelineVertexInputStateCreateInfo *vertex_input);

/* Between these two, `gpu->commands` is inside the render pass, which clears to 0. */
void gpu_begin_frame(const struct gpu *gpu);
void gpu_end_frame(const struct gpu *gpu, uint32_t pixels[PIXEL_COUNT]);

#endif
