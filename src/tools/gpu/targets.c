#include "tools/gpu/targets.h"

#include "tools/runner/texels.h"

static VkExtent2D extent_of(const struct targets *targets)
{
    return (VkExtent2D){targets->setting.width, targets->setting.height};
}

static size_t pixel_count(const struct targets *targets)
{
    return (size_t)targets->setting.width * targets->setting.height;
}

/* Every device has one of the two. */
static VkFormat depth_format(const struct gpu *gpu)
{
    return gpu_format_has(gpu, VK_FORMAT_D32_SFLOAT, VK_FORMAT_FEATURE_DEPTH_STENCIL_ATTACHMENT_BIT)
               ? VK_FORMAT_D32_SFLOAT
               : VK_FORMAT_X8_D24_UNORM_PACK32;
}

static bool create_images(struct gpu *gpu, struct targets *targets, uint32_t written)
{
    VkFormat format = texel_format(targets->setting.format)->vulkan;
    if (!gpu_format_has(gpu, format, VK_FORMAT_FEATURE_COLOR_ATTACHMENT_BIT))
        return messages_add(gpu->messages, "the device cannot draw to the target's format");
    for (uint32_t i = 0; i < MAX_TARGETS; i++) {
        bool is_needed = i < targets->setting.count || written >> i & 1;
        if (is_needed && !targets->colors[i].handle &&
            !image_create_attachment(gpu, &targets->colors[i], format, false, extent_of(targets)))
            return false;
    }
    return targets->depth.handle || image_create_attachment(gpu, &targets->depth, depth_format(gpu),
                                                            true, extent_of(targets));
}

static VkAttachmentDescription describe(VkFormat format, VkAttachmentLoadOp load,
                                        VkImageLayout before, VkImageLayout after)
{
    return (VkAttachmentDescription){.format = format,
                                     .samples = VK_SAMPLE_COUNT_1_BIT,
                                     .loadOp = load,
                                     .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
                                     .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                     .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                     .initialLayout = before,
                                     .finalLayout = after};
}

/* The depth buffer is attachment 0. */
static bool create_pass(struct gpu *gpu, struct targets *targets, uint32_t written)
{
    const VkImageLayout color_layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
    const VkAttachmentReference depth = {0, VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL};
    VkAttachmentDescription attachments[1 + MAX_TARGETS] = {describe(
        depth_format(gpu), VK_ATTACHMENT_LOAD_OP_CLEAR, VK_IMAGE_LAYOUT_UNDEFINED, depth.layout)};
    VkImageView views[1 + MAX_TARGETS] = {targets->depth.view};
    VkAttachmentReference colors[MAX_TARGETS];
    uint32_t count = 1;
    for (uint32_t i = 0; i < MAX_TARGETS; i++) {
        colors[i] = (VkAttachmentReference){VK_ATTACHMENT_UNUSED, color_layout};
        if (!(written >> i & 1))
            continue;
        colors[i].attachment = count;
        attachments[count] = describe(texel_format(targets->setting.format)->vulkan,
                                      VK_ATTACHMENT_LOAD_OP_LOAD, color_layout, color_layout);
        views[count++] = targets->colors[i].view;
    }
    const VkSubpassDescription subpass = {.colorAttachmentCount = attachment_slot_count(written),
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
                                                 .width = targets->setting.width,
                                                 .height = targets->setting.height,
                                                 .layers = 1};
    return GPU_CALL(gpu, vkCreateFramebuffer, gpu->device, &framebuffer, NULL,
                    &targets->framebuffers[written]);
}

bool targets_prepare(struct gpu *gpu, struct targets *targets, struct target_setting setting,
                     uint32_t written)
{
    if (setting.width != targets->setting.width || setting.height != targets->setting.height ||
        setting.format != targets->setting.format)
        targets_destroy(gpu, targets);
    targets_forget_pixels(targets);
    targets->setting = setting;
    if (create_images(gpu, targets, written) &&
        (targets->passes[written] || create_pass(gpu, targets, written)))
        return true;
    targets_destroy(gpu, targets);
    return false;
}

static size_t target_size(const struct targets *targets)
{
    return pixel_count(targets) * texel_format(targets->setting.format)->size;
}

size_t targets_scratch_size(const struct targets *targets)
{
    return targets->setting.count * scratch_size(target_size(targets));
}

void targets_begin_pass(struct gpu *gpu, struct targets *targets, uint32_t written,
                        struct clear_setting clear)
{
    VkClearColorValue color;
    unpack_texel(texel_format(D3DFMT_A8R8G8B8), &clear.color, color.float32);
    for (uint32_t i = 0; i < MAX_TARGETS; i++) {
        struct image *image = &targets->colors[i];
        image->use = USE_NONE;
        if (i < targets->setting.count) {
            image_prepare(gpu, image, USE_WRITTEN_BY_TRANSFER);
            vkCmdClearColorImage(gpu->commands, image->handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                 &color, 1, &image->range);
        }
        if (written >> i & 1)
            image_prepare(gpu, image, USE_COLOR_ATTACHMENT);
    }
    const VkClearValue depth = {.depthStencil.depth = clear.depth};
    const VkRenderPassBeginInfo begin = {.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                         .renderPass = targets->passes[written],
                                         .framebuffer = targets->framebuffers[written],
                                         .renderArea.extent = extent_of(targets),
                                         .clearValueCount = 1,
                                         .pClearValues = &depth};
    vkCmdBeginRenderPass(gpu->commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

void targets_end_pass(struct gpu *gpu, struct targets *targets)
{
    vkCmdEndRenderPass(gpu->commands);
    for (uint32_t i = 0; i < targets->setting.count; i++) {
        targets->read_back_offsets[i] = scratch_take(&gpu->scratch, target_size(targets));
        const VkBufferImageCopy copy = {
            .bufferOffset = targets->read_back_offsets[i],
            .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .layerCount = 1},
            .imageExtent = {targets->setting.width, targets->setting.height, 1}};
        image_prepare(gpu, &targets->colors[i], USE_READ_BY_TRANSFER);
        vkCmdCopyImageToBuffer(gpu->commands, targets->colors[i].handle,
                               VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, gpu->scratch.buffer, 1, &copy);
    }
}

bool targets_collect(struct gpu *gpu, struct targets *targets)
{
    const struct texel_format *format = texel_format(targets->setting.format);
    for (uint32_t i = 0; i < targets->setting.count; i++) {
        const char *texels = gpu->scratch.bytes + targets->read_back_offsets[i];
        float *pixels = list_add(&targets->pixels[i], 4 * pixel_count(targets), sizeof(*pixels));
        if (!pixels)
            return messages_out_of_memory(gpu->messages);
        for (size_t pixel = 0; pixel < pixel_count(targets); pixel++)
            unpack_texel(format, texels + pixel * format->size, pixels + 4 * pixel);
    }
    return true;
}

void targets_forget_pixels(struct targets *targets)
{
    for (size_t i = 0; i < MAX_TARGETS; i++)
        list_free(&targets->pixels[i]);
}

void targets_destroy(struct gpu *gpu, struct targets *targets)
{
    for (size_t i = 0; i < COUNT_OF(targets->passes); i++) {
        if (targets->passes[i]) {
            vkDestroyFramebuffer(gpu->device, targets->framebuffers[i], NULL);
            vkDestroyRenderPass(gpu->device, targets->passes[i], NULL);
        }
    }
    for (size_t i = 0; i < MAX_TARGETS; i++)
        image_destroy(gpu, &targets->colors[i]);
    image_destroy(gpu, &targets->depth);
    targets_forget_pixels(targets);
    *targets = (struct targets){0};
}
