#include "tools/gpu/image.h"

#include "tools/runner/texels.h"

static bool create_image(struct gpu *gpu, struct image *image, const VkImageCreateInfo *info,
                         VkImageViewCreateInfo view)
{
    if (!GPU_CALL(gpu, vkCreateImage, gpu->device, info, NULL, &image->handle))
        return false;
    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gpu->device, image->handle, &requirements);
    view.sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO;
    view.image = image->handle;
    view.format = info->format;
    view.subresourceRange.levelCount = info->mipLevels;
    view.subresourceRange.layerCount = info->arrayLayers;
    image->range = view.subresourceRange;
    return gpu_allocate(gpu, requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
                        &image->memory) &&
           GPU_CALL(gpu, vkBindImageMemory, gpu->device, image->handle, image->memory, 0) &&
           GPU_CALL(gpu, vkCreateImageView, gpu->device, &view, NULL, &image->view);
}

static VkImageAspectFlags aspect(bool is_depth)
{
    return is_depth ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
}

bool image_create_attachment(struct gpu *gpu, struct image *image, VkFormat format, bool is_depth,
                             VkExtent2D extent)
{
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = format,
                                    .extent = {extent.width, extent.height, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .usage = is_depth ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                                                      : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT |
                                                            VK_IMAGE_USAGE_TRANSFER_SRC_BIT |
                                                            VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    const VkImageViewCreateInfo view = {.viewType = VK_IMAGE_VIEW_TYPE_2D,
                                        .subresourceRange.aspectMask = aspect(is_depth)};
    return create_image(gpu, image, &info, view);
}

static VkExtent3D level_extent(const struct test_texture *texture, uint32_t level)
{
    return (VkExtent3D){texture_side(texture, 0, level), texture_side(texture, 1, level),
                        texture_side(texture, 2, level)};
}

static bool upload(struct gpu *gpu, struct image *image, const struct test_texture *texture)
{
    const struct texel_format *format = texel_format(texture->format);
    size_t size = 0;
    for (uint32_t level = 0; level < texture->level_count; level++)
        size += scratch_size(texture_texel_count(texture, level) * format->size);
    if (!gpu_begin(gpu, size))
        return false;
    image_prepare(gpu, image, USE_WRITTEN_BY_TRANSFER);
    const float *values = texture->values.items;
    for (uint32_t level = 0; level < texture->level_count; level++) {
        size_t count = texture_texel_count(texture, level);
        size_t offset = scratch_take(&gpu->scratch, count * format->size);
        for (size_t i = 0; i < count; i++, values += texture_values_per_texel(texture))
            pack_texel(format, values, gpu->scratch.bytes + offset + i * format->size);
        const VkBufferImageCopy copy = {
            .bufferOffset = offset,
            .imageSubresource = {image->range.aspectMask, level, 0, image->range.layerCount},
            .imageExtent = level_extent(texture, level)};
        vkCmdCopyBufferToImage(gpu->commands, gpu->scratch.buffer, image->handle,
                               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
    }
    image_prepare(gpu, image, USE_SAMPLED);
    return gpu_finish(gpu);
}

/* Where Direct3D 9 fills the lanes that a format lacks otherwise than Vulkan does. */
static VkComponentMapping swizzle_of(enum d3d_format format)
{
    VkComponentSwizzle others = VK_COMPONENT_SWIZZLE_IDENTITY;
    if (format == D3DFMT_R32F)
        others = VK_COMPONENT_SWIZZLE_ONE;
    else if (format == D3DFMT_INTZ)
        others = VK_COMPONENT_SWIZZLE_R;
    return (VkComponentMapping){VK_COMPONENT_SWIZZLE_IDENTITY, others, others, others};
}

bool image_create_texture(struct gpu *gpu, struct image *image, const struct test_texture *texture)
{
    VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                              .imageType = VK_IMAGE_TYPE_2D,
                              .format = texel_format(texture->format)->vulkan,
                              .extent = level_extent(texture, 0),
                              .mipLevels = texture->level_count,
                              .arrayLayers = texture_face_count(texture),
                              .samples = VK_SAMPLE_COUNT_1_BIT,
                              .usage =
                                  VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    VkImageViewCreateInfo view = {.viewType = VK_IMAGE_VIEW_TYPE_2D,
                                  .components = swizzle_of(texture->format),
                                  .subresourceRange.aspectMask =
                                      aspect(is_depth_format(texture->format))};
    if (texture->type == D3DRTYPE_CUBETEXTURE) {
        info.flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT;
        view.viewType = VK_IMAGE_VIEW_TYPE_CUBE;
    } else if (texture->type == D3DRTYPE_VOLUMETEXTURE) {
        info.imageType = VK_IMAGE_TYPE_3D;
        view.viewType = VK_IMAGE_VIEW_TYPE_3D;
    }
    if (!gpu_format_has(gpu, info.format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT))
        return messages_add(gpu->messages, "the device cannot sample this texture's format");
    return create_image(gpu, image, &info, view) && upload(gpu, image, texture);
}

void image_destroy(struct gpu *gpu, struct image *image)
{
    if (!image->handle)
        return;
    vkDestroyImageView(gpu->device, image->view, NULL);
    vkDestroyImage(gpu->device, image->handle, NULL);
    vkFreeMemory(gpu->device, image->memory, NULL);
    *image = (struct image){0};
}

void image_prepare(struct gpu *gpu, struct image *image, enum image_use use)
{
    static const struct {
        VkImageLayout layout;
        VkPipelineStageFlags stages;
        VkAccessFlags access;
    } uses[] = {
        [USE_NONE] = {VK_IMAGE_LAYOUT_UNDEFINED, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0},
        [USE_WRITTEN_BY_TRANSFER] = {VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL,
                                     VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_WRITE_BIT},
        [USE_READ_BY_TRANSFER] = {VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
                                  VK_PIPELINE_STAGE_TRANSFER_BIT, VK_ACCESS_TRANSFER_READ_BIT},
        [USE_SAMPLED] = {VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                         VK_PIPELINE_STAGE_VERTEX_SHADER_BIT |
                             VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
                         VK_ACCESS_SHADER_READ_BIT},
        [USE_COLOR_ATTACHMENT] = {
            VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL, VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
            VK_ACCESS_COLOR_ATTACHMENT_READ_BIT | VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT}};
    const VkImageMemoryBarrier barrier = {.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                          .srcAccessMask = uses[image->use].access,
                                          .dstAccessMask = uses[use].access,
                                          .oldLayout = uses[image->use].layout,
                                          .newLayout = uses[use].layout,
                                          .srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                          .dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED,
                                          .image = image->handle,
                                          .subresourceRange = image->range};
    vkCmdPipelineBarrier(gpu->commands, uses[image->use].stages, uses[use].stages, 0, 0, NULL, 0,
                         NULL, 1, &barrier);
    image->use = use;
}
