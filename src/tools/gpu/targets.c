#include "tools/gpu/targets.h"

/* Every device has one of the two. */
static VkFormat depth_format(const struct gpu *gpu)
{
    return gpu_format_has(gpu, VK_FORMAT_D32_SFLOAT, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT)
               ? VK_FORMAT_D32_SFLOAT
               : VK_FORMAT_X8_D24_UNORM_PACK32;
}

static bool create_images(struct gpu *gpu, struct targets *targets, uint32_t written)
{
    VkFormat format = targets->shape.format;
    if (!gpu_format_has(gpu, format, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
        return gpu_lack(gpu, "the device cannot draw to the target's format");
    for (uint32_t i = 0; i < GPU_MAX_TARGETS; i++) {
        bool is_needed = i < targets->shape.count || written >> i & 1;
        if (is_needed && !targets->colors[i].handle &&
            !image_create_attachment(gpu, &targets->colors[i], format, targets->shape.extent))
            return false;
    }
    return targets->depth.handle ||
           image_create_attachment(gpu, &targets->depth, depth_format(gpu), targets->shape.extent);
}

static VkAttachmentDescription describe(const struct image *image, VkImageLayout layout)
{
    return (VkAttachmentDescription){.format = image->format,
                                     .samples = VK_SAMPLE_COUNT_1_BIT,
                                     .loadOp = VK_ATTACHMENT_LOAD_OP_LOAD,
                                     .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                     .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                     .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                     .initialLayout = layout,
                                     .finalLayout = layout};
}

/* The depth buffer is attachment 0. */
static bool create_pass(struct gpu *gpu, struct targets *targets, uint32_t written)
{
    const VkImageLayout color_layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const VkAttachmentReference depth = {0, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    VkAttachmentDescription attachments[1 + GPU_MAX_TARGETS] = {
        describe(&targets->depth, depth.layout)};
    VkImageView views[1 + GPU_MAX_TARGETS] = {targets->depth.view};
    VkAttachmentReference colors[GPU_MAX_TARGETS];
    uint32_t count = 1;
    for (uint32_t i = 0; i < GPU_MAX_TARGETS; i++) {
        colors[i] = (VkAttachmentReference){VK_ATTACHMENT_UNUSED, color_layout};
        if (!(written >> i & 1))
            continue;
        colors[i].attachment = count;
        attachments[count] = describe(&targets->colors[i], color_layout);
        views[count++] = targets->colors[i].view;
    }
    const VkSubpassDescription subpass = {.colorAttachmentCount = bit_length(written),
                                          .pColorAttachments = colors,
                                          .pDepthStencilAttachment = &depth};
    const VkRenderPassCreateInfo pass = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,
                                         .attachmentCount = count,
                                         .pAttachments = attachments,
                                         .subpassCount = 1,
                                         .pSubpasses = &subpass};
    if (!GPU_CALL(gpu, vkCreateRenderPass, gpu->device, &pass, NULL, &targets->passes[written]))
        return false;
    const VkFramebufferCreateInfo framebuffer = {.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                                 .renderPass = targets->passes[written],
                                                 .attachmentCount = count,
                                                 .pAttachments = views,
                                                 .width = targets->shape.extent.width,
                                                 .height = targets->shape.extent.height,
                                                 .layers = 1};
    return GPU_CALL(gpu, vkCreateFramebuffer, gpu->device, &framebuffer, NULL,
                    &targets->framebuffers[written]);
}

bool targets_prepare(struct gpu *gpu, struct targets *targets, struct target_shape shape,
                     uint32_t written)
{
    if (shape.extent.width != targets->shape.extent.width ||
        shape.extent.height != targets->shape.extent.height ||
        shape.format != targets->shape.format)
        targets_destroy(gpu, targets);
    targets->shape = shape;
    if (create_images(gpu, targets, written) &&
        (targets->passes[written] || create_pass(gpu, targets, written)))
        return true;
    targets_destroy(gpu, targets);
    return false;
}

static size_t target_size(const struct targets *targets)
{
    return (size_t)targets->shape.texel_size * targets->shape.extent.width *
           targets->shape.extent.height;
}

size_t targets_scratch_size(const struct targets *targets)
{
    return targets->shape.count * scratch_size(target_size(targets));
}

static void record_clears(struct gpu *gpu, struct targets *targets,
                          const struct target_clear *clear)
{
    const VkImageLayout layout = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    for (uint32_t i = 0; i < GPU_MAX_TARGETS; i++) {
        struct image *image = &targets->colors[i];
        image->use = USE_NONE;
        if (i < targets->shape.count) {
            image_prepare(gpu, image, USE_WRITTEN_BY_TRANSFER);
            vkCmdClearColorImage(gpu->commands, image->handle, layout, &clear->color, 1,
                                 &image->range);
        }
    }
    struct image *depth = &targets->depth;
    depth->use = USE_NONE;
    image_prepare(gpu, depth, USE_WRITTEN_BY_TRANSFER);
    vkCmdClearDepthStencilImage(gpu->commands, depth->handle, layout, &clear->depth, 1,
                                &depth->range);
}

void targets_begin_pass(struct gpu *gpu, struct targets *targets, uint32_t written,
                        const struct target_clear *clear)
{
    if (clear)
        record_clears(gpu, targets, clear);
    for (uint32_t i = 0; i < GPU_MAX_TARGETS; i++)
        if (written >> i & 1)
            image_prepare(gpu, &targets->colors[i], USE_COLOR_ATTACHMENT);
    image_prepare(gpu, &targets->depth, USE_DEPTH_ATTACHMENT);
    const VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .renderPass = targets->passes[written],
                                         .framebuffer = targets->framebuffers[written],
                                         .renderArea.extent = targets->shape.extent};
    vkCmdBeginRenderPass(gpu->commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

void targets_end_pass(struct gpu *gpu, struct targets *targets)
{
    vkCmdEndRenderPass(gpu->commands);
    for (uint32_t i = 0; i < targets->shape.count; i++) {
        const size_t offset = scratch_take(&gpu->scratch, target_size(targets));
        targets->texels[i] = gpu->scratch.bytes + offset;
        const VkBufferImageCopy copy = {
            .bufferOffset = offset,
            .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
            .imageExtent = {targets->shape.extent.width, targets->shape.extent.height, 1}};
        image_prepare(gpu, &targets->colors[i], USE_READ_BY_TRANSFER);
        vkCmdCopyImageToBuffer(gpu->commands, targets->colors[i].handle,
                               VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, gpu->scratch.buffer, 1, &copy);
    }
}

void targets_destroy(struct gpu *gpu, struct targets *targets)
{
    for (size_t i = 0; i < COUNT_OF(targets->passes); i++) {
        if (targets->passes[i]) {
            vkDestroyFramebuffer(gpu->device, targets->framebuffers[i], NULL);
            vkDestroyRenderPass(gpu->device, targets->passes[i], NULL);
        }
    }
    for (size_t i = 0; i < GPU_MAX_TARGETS; i++)
        image_destroy(gpu, &targets->colors[i]);
    image_destroy(gpu, &targets->depth);
    *targets = (struct targets){0};
}
