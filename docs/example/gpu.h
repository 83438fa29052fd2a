/* The plain Vulkan that any renderer has; nothing here knows of dx9spv. It draws to a 2 x 2 target
 * with one 2 x 2 texture, waits after each draw, and exits on any error. */
#ifndef EXAMPLE_GPU_H
#define EXAMPLE_GPU_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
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
    bool has_libraries;
    bool has_subpixel_viewport;
    bool has_clip_distance;
    uint32_t queue_family;
    VkQueue queue;
    VkCommandPool command_pool;
    VkCommandBuffer commands;
    VkDescriptorPool descriptor_pool;
    VkDescriptorSetLayout set_layouts[2]; /* for the vertex stage, then the pixel stage */
    VkDescriptorSet sets[2];
    VkPipelineLayout layout;
    VkRenderPass render_pass;
    VkFramebuffer framebuffer;
    VkSampler sampler;
    struct image target;
    struct image texture;
    struct buffer staging;
};

/* One layout serves every shader, so any two libraries can be linked. Each stage has a set, with
 * two uniform buffers and then its textures. */
static inline uint32_t gpu_binding_count(uint32_t set)
{
    return 2 + (set == 0 ? 4 : 16);
}

static inline VkDescriptorType gpu_binding_type(uint32_t binding)
{
    return binding < 2 ? VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER
                       : VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
}

struct gpu_options {
    bool validate;
    bool avoid_libraries;
};

static inline void require(bool condition, const char *problem)
{
    if (!condition) {
        fprintf(stderr, "%s\n", problem);
        exit(EXIT_FAILURE);
    }
}

void gpu_check(VkResult result, const char *call);

/* The first step of gpu_create. */
void gpu_open_device(struct gpu *gpu, struct gpu_options options);

/* Texels and pixels are 0xAARRGGBB, in rows from the top. */
void gpu_create(struct gpu *gpu, const uint32_t texels[PIXEL_COUNT], struct gpu_options options);
void gpu_destroy(struct gpu *gpu);

struct buffer gpu_create_buffer(const struct gpu *gpu, VkDeviceSize size, VkBufferUsageFlags usage);
void gpu_destroy_buffer(const struct gpu *gpu, const struct buffer *buffer);

VkPipelineShaderStageCreateInfo gpu_create_stage(const struct gpu *gpu, VkShaderStageFlagBits bit,
                                                 const uint32_t *words, size_t word_count);

/* A whole pipeline, for triangle strips and with a dynamic viewport. */
VkPipeline gpu_create_pipeline(const struct gpu *gpu,
                               const VkPipelineShaderStageCreateInfo stages[2],
                               const VkPipelineVertexInputStateCreateInfo *vertex_input);

/* The same from four libraries: one for each stage, which takes long to make, one for the vertex
 * input and, from a NULL input, one for the output. */
VkPipeline gpu_create_library(const struct gpu *gpu, const VkPipelineShaderStageCreateInfo *stage);
VkPipeline gpu_create_interface(const struct gpu *gpu,
                                const VkPipelineVertexInputStateCreateInfo *vertex_input);
VkPipeline gpu_link(const struct gpu *gpu, const VkPipeline libraries[4]);

/* Between these two, `gpu->commands` is inside the render pass, which clears to 0. */
void gpu_begin_frame(const struct gpu *gpu);
void gpu_end_frame(const struct gpu *gpu, uint32_t pixels[PIXEL_COUNT]);

#endif
