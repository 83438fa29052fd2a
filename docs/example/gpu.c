#include "gpu.h"

#include <string.h>

enum { IMAGE_BYTES = PIXEL_COUNT * 4 };

static const VkFormat format = VK_FORMAT_B8G8R8A8_UNORM;
static const VkRect2D whole_target = {.extent = {SIDE, SIDE}};
static const VkImageSubresourceRange whole_image = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};
static const VkBufferImageCopy whole_copy = {
    .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1},
    .imageExtent = {SIDE, SIDE, 1},
};

static void create_commands(struct gpu *gpu)
{
    const VkCommandPoolCreateInfo command_pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
        .queueFamilyIndex = gpu->queue_family,
    };
    CHECK(vkCreateCommandPool(gpu->device, &command_pool, NULL, &gpu->command_pool));
    const VkCommandBufferAllocateInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu->command_pool,
        .commandBufferCount = 1,
    };
    CHECK(vkAllocateCommandBuffers(gpu->device, &commands, &gpu->commands));
}

static void create_layout(struct gpu *gpu)
{
    const VkShaderStageFlags stages[] = {VK_SHADER_STAGE_VERTEX_BIT, VK_SHADER_STAGE_FRAGMENT_BIT};
    for (uint32_t set = 0; set < 2; set++) {
        VkDescriptorSetLayoutBinding bindings[2 + 16];
        const VkDescriptorSetLayoutCreateInfo info = {
            .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
            .bindingCount = gpu_binding_count(set),
            .pBindings = bindings,
        };
        for (uint32_t i = 0; i < info.bindingCount; i++)
            bindings[i] =
                (VkDescriptorSetLayoutBinding){i, gpu_binding_type(i), 1, stages[set], NULL};
        CHECK(vkCreateDescriptorSetLayout(gpu->device, &info, NULL, &gpu->set_layouts[set]));
    }
    const VkPipelineLayoutCreateInfo layout = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .setLayoutCount = 2,
        .pSetLayouts = gpu->set_layouts,
    };
    CHECK(vkCreatePipelineLayout(gpu->device, &layout, NULL, &gpu->layout));
}

static void create_sets(struct gpu *gpu)
{
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 4},
                                          {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 20}};
    const VkDescriptorPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
        .maxSets = 2,
        .poolSizeCount = 2,
        .pPoolSizes = sizes,
    };
    CHECK(vkCreateDescriptorPool(gpu->device, &pool, NULL, &gpu->descriptor_pool));
    const VkDescriptorSetAllocateInfo sets = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
        .descriptorPool = gpu->descriptor_pool,
        .descriptorSetCount = 2,
        .pSetLayouts = gpu->set_layouts,
    };
    CHECK(vkAllocateDescriptorSets(gpu->device, &sets, gpu->sets));
}

/* Vulkan promises a type for both uses here: any for images, and mappable for buffers. */
static VkDeviceMemory allocate(const struct gpu *gpu, const VkMemoryRequirements *needs,
                               VkMemoryPropertyFlags flags)
{
    VkPhysicalDeviceMemoryProperties memory;
    vkGetPhysicalDeviceMemoryProperties(gpu->physical_device, &memory);
    uint32_t type = 0;
    while (!(needs->memoryTypeBits >> type & 1) ||
           (memory.memoryTypes[type].propertyFlags & flags) != flags)
        type++;

    const VkMemoryAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = needs->size,
        .memoryTypeIndex = type,
    };
    VkDeviceMemory allocation;
    CHECK(vkAllocateMemory(gpu->device, &info, NULL, &allocation));
    return allocation;
}

struct buffer gpu_create_buffer(const struct gpu *gpu, VkDeviceSize size, VkBufferUsageFlags usage)
{
    struct buffer buffer;
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = usage,
    };
    CHECK(vkCreateBuffer(gpu->device, &info, NULL, &buffer.handle));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(gpu->device, buffer.handle, &needs);
    buffer.memory = allocate(
        gpu, &needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkBindBufferMemory(gpu->device, buffer.handle, buffer.memory, 0));
    CHECK(vkMapMemory(gpu->device, buffer.memory, 0, VK_WHOLE_SIZE, 0, &buffer.bytes));
    return buffer;
}

void gpu_destroy_buffer(const struct gpu *gpu, const struct buffer *buffer)
{
    vkDestroyBuffer(gpu->device, buffer->handle, NULL);
    vkFreeMemory(gpu->device, buffer->memory, NULL);
}

static struct image create_image(const struct gpu *gpu, VkImageUsageFlags usage)
{
    struct image image;
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = format,
        .extent = {SIDE, SIDE, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = usage,
    };
    CHECK(vkCreateImage(gpu->device, &info, NULL, &image.handle));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(gpu->device, image.handle, &needs);
    image.memory = allocate(gpu, &needs, 0);
    CHECK(vkBindImageMemory(gpu->device, image.handle, image.memory, 0));

    const VkImageViewCreateInfo view = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image.handle,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = whole_image,
    };
    CHECK(vkCreateImageView(gpu->device, &view, NULL, &image.view));
    return image;
}

static void destroy_image(const struct gpu *gpu, const struct image *image)
{
    vkDestroyImageView(gpu->device, image->view, NULL);
    vkDestroyImage(gpu->device, image->handle, NULL);
    vkFreeMemory(gpu->device, image->memory, NULL);
}

static void create_target(struct gpu *gpu)
{
    gpu->target =
        create_image(gpu, VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
    const VkAttachmentDescription attachment = {
        .format = format,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
        .initialLayout = VK_IMAGE_LAYOUT_GENERAL,
        .finalLayout = VK_IMAGE_LAYOUT_GENERAL,
    };
    const VkSubpassDescription subpass = {
        .colorAttachmentCount = 1,
        .pColorAttachments = &(VkAttachmentReference){0, VK_IMAGE_LAYOUT_GENERAL},
    };
    const VkRenderPassCreateInfo render_pass = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &attachment,
        .subpassCount = 1,
        .pSubpasses = &subpass,
    };
    CHECK(vkCreateRenderPass(gpu->device, &render_pass, NULL, &gpu->render_pass));

    const VkFramebufferCreateInfo framebuffer = {
        .sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
        .renderPass = gpu->render_pass,
        .attachmentCount = 1,
        .pAttachments = &gpu->target.view,
        .width = SIDE,
        .height = SIDE,
        .layers = 1,
    };
    CHECK(vkCreateFramebuffer(gpu->device, &framebuffer, NULL, &gpu->framebuffer));
}

static void begin_commands(const struct gpu *gpu)
{
    const VkCommandBufferBeginInfo info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkBeginCommandBuffer(gpu->commands, &info));
}

/* The bluntest barrier: what comes after it, on the host too, sees all that came before. */
static void wait_for_image(const struct gpu *gpu, const struct image *image, VkImageLayout layout)
{
    const VkMemoryBarrier memory = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_HOST_READ_BIT,
    };
    const VkImageMemoryBarrier to_general = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = layout,
        .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
        .image = image->handle,
        .subresourceRange = whole_image,
    };
    vkCmdPipelineBarrier(gpu->commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT | VK_PIPELINE_STAGE_HOST_BIT, 0, 1,
                         &memory, 0, NULL, 1, &to_general);
}

static void run_commands(const struct gpu *gpu)
{
    const VkSubmitInfo submit = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
        .commandBufferCount = 1,
        .pCommandBuffers = &gpu->commands,
    };
    CHECK(vkEndCommandBuffer(gpu->commands));
    CHECK(vkQueueSubmit(gpu->queue, 1, &submit, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(gpu->queue));
}

static void create_texture(struct gpu *gpu, const uint32_t texels[PIXEL_COUNT])
{
    const VkSamplerCreateInfo sampler = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = VK_FILTER_LINEAR,
        .minFilter = VK_FILTER_LINEAR,
    };
    CHECK(vkCreateSampler(gpu->device, &sampler, NULL, &gpu->sampler));
    gpu->texture = create_image(gpu, VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);

    memcpy(gpu->staging.bytes, texels, IMAGE_BYTES);
    begin_commands(gpu);
    wait_for_image(gpu, &gpu->texture, VK_IMAGE_LAYOUT_UNDEFINED);
    vkCmdCopyBufferToImage(gpu->commands, gpu->staging.handle, gpu->texture.handle,
                           VK_IMAGE_LAYOUT_GENERAL, 1, &whole_copy);
    wait_for_image(gpu, &gpu->texture, VK_IMAGE_LAYOUT_GENERAL);
    run_commands(gpu);
}

void gpu_create(struct gpu *gpu, const uint32_t texels[PIXEL_COUNT], struct gpu_options options)
{
    gpu_open_device(gpu, options);
    create_commands(gpu);
    create_layout(gpu);
    create_sets(gpu);
    gpu->staging = gpu_create_buffer(
        gpu, IMAGE_BYTES, VK_BUFFER_USAGE_TRANSFER_SRC_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    create_target(gpu);
    create_texture(gpu, texels);
}

void gpu_destroy(struct gpu *gpu)
{
    vkDestroySampler(gpu->device, gpu->sampler, NULL);
    vkDestroyFramebuffer(gpu->device, gpu->framebuffer, NULL);
    vkDestroyRenderPass(gpu->device, gpu->render_pass, NULL);
    destroy_image(gpu, &gpu->texture);
    destroy_image(gpu, &gpu->target);
    gpu_destroy_buffer(gpu, &gpu->staging);
    vkDestroyDescriptorPool(gpu->device, gpu->descriptor_pool, NULL);
    vkDestroyPipelineLayout(gpu->device, gpu->layout, NULL);
    for (uint32_t set = 0; set < 2; set++)
        vkDestroyDescriptorSetLayout(gpu->device, gpu->set_layouts[set], NULL);
    vkDestroyCommandPool(gpu->device, gpu->command_pool, NULL);
    vkDestroyDevice(gpu->device, NULL);
    vkDestroyInstance(gpu->instance, NULL);
}

void gpu_begin_frame(const struct gpu *gpu)
{
    const VkRenderPassBeginInfo info = {
        .sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
        .renderPass = gpu->render_pass,
        .framebuffer = gpu->framebuffer,
        .renderArea = whole_target,
        .clearValueCount = 1,
        .pClearValues = &(VkClearValue){.color.float32 = {0}},
    };
    begin_commands(gpu);
    wait_for_image(gpu, &gpu->target, VK_IMAGE_LAYOUT_UNDEFINED);
    vkCmdBeginRenderPass(gpu->commands, &info, VK_SUBPASS_CONTENTS_INLINE);
}

void gpu_end_frame(const struct gpu *gpu, uint32_t pixels[PIXEL_COUNT])
{
    vkCmdEndRenderPass(gpu->commands);
    wait_for_image(gpu, &gpu->target, VK_IMAGE_LAYOUT_GENERAL);
    vkCmdCopyImageToBuffer(gpu->commands, gpu->target.handle, VK_IMAGE_LAYOUT_GENERAL,
                           gpu->staging.handle, 1, &whole_copy);
    wait_for_image(gpu, &gpu->target, VK_IMAGE_LAYOUT_GENERAL);
    run_commands(gpu);
    memcpy(pixels, gpu->staging.bytes, IMAGE_BYTES);
}
