#include "tools/gpu/image.h"

static bool is_depth(VkFormat format)
{
    return format == VK_FORMAT_D32_SFLOAT || format == VK_FORMAT_X8_D24_UNORM_PACK32;
}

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
    view.subresourceRange =
        (VkImageSubresourceRange){.aspectMask = is_depth(info->format) ? VK_IMAGE_ASPECT_DEPTH_BIT
                                                                       : VK_IMAGE_ASPECT_COLOR_BIT,
                                  .levelCount = info->mipLevels,
                                  .layerCount = info->arrayLayers};
    image->range = view.subresourceRange;
    image->format = info->format;
    return gpu_allocate(gpu, requirements, 0, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT,
                        &image->memory) &&
           GPU_CALL(gpu, vkBindImageMemory, gpu->device, image->handle, image->memory, 0) &&
           GPU_CALL(gpu, vkCreateImageView, gpu->device, &view, NULL, &image->view);
}

bool image_create_attachment(struct gpu *gpu, struct image *image, VkFormat format,
                             VkExtent2D extent)
{
    const VkImageUsageFlags usage =
        is_depth(format) ? VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT
                         : VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = format,
                                    .extent = {extent.width, extent.height, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .usage = usage | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    return create_image(gpu, image, &info,
                        (VkImageViewCreateInfo){.viewType = VK_IMAGE_VIEW_TYPE_2D});
}

static uint32_t level_side(uint32_t side, uint32_t level)
{
    return side >> level ? side >> level : 1;
}

static VkExtent3D level_extent(VkExtent3D extent, uint32_t level)
{
    return (VkExtent3D){level_side(extent.width, level), level_side(extent.height, level),
                        level_side(extent.depth, level)};
}

static size_t level_size(const struct image *image, const struct texture_source *source,
                         uint32_t level)
{
    const VkExtent3D extent = level_extent(source->extent, level);
    return source->texel_size * extent.width * extent.height * extent.depth *
           image->range.layerCount;
}

static bool upload(struct gpu *gpu, struct image *image, const struct texture_source *source)
{
    size_t size = 0;
    for (uint32_t level = 0; level < source->level_count; level++)
        size += scratch_size(level_size(image, source, level));
    if (!gpu_begin(gpu, size))
        return false;
    image_prepare(gpu, image, USE_WRITTEN_BY_TRANSFER);
    const char *texels = source->texels;
    for (uint32_t level = 0; level < source->level_count; level++) {
        const VkBufferImageCopy copy = {
            .bufferOffset = scratch_copy(&gpu->scratch, texels, level_size(image, source, level)),
            .imageSubresource = {image->range.aspectMask, level, 0, image->range.layerCount},
            .imageExtent = level_extent(source->extent, level)};
        vkCmdCopyBufferToImage(gpu->commands, gpu->scratch.buffer, image->handle,
                               VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &copy);
        texels += level_size(image, source, level);
    }
    image_prepare(gpu, image, USE_SAMPLED);
    return gpu_finish(gpu);
}

bool image_create_texture(struct gpu *gpu, struct image *image, const struct texture_source *source)
{
    const bool is_cube = source->type == VK_IMAGE_VIEW_TYPE_CUBE;
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = is_cube ? VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT : 0,
        .imageType = source->type == VK_IMAGE_VIEW_TYPE_3D ? VK_IMAGE_TYPE_3D : VK_IMAGE_TYPE_2D,
        .format = source->format,
        .extent = source->extent,
        .mipLevels = source->level_count,
        .arrayLayers = is_cube ? 6 : 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    const VkComponentSwizzle others = source->other_lanes;
    const VkImageViewCreateInfo view = {
        .viewType = source->type,
        .components = {VK_COMPONENT_SWIZZLE_IDENTITY, others, others, others}};
    if (!gpu_format_has(gpu, info.format, VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT))
        return gpu_lack(gpu, "the device cannot sample this texture's format");
    if (others != VK_COMPONENT_SWIZZLE_IDENTITY && !gpu->features.swizzles)
        return gpu_lack(gpu, "the device lacks imageViewFormatSwizzle");
    return create_image(gpu, image, &info, view) && upload(gpu, image, source);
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
        [USE_COLOR_ATTACHMENT] = {VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                  VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                  VK_ACCESS_COLOR_ATTACHMENT_READ_BIT |
                                      VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT},
        [USE_DEPTH_ATTACHMENT] = {VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
                                  VK_PIPELINE_STAGE_EARLY_FRAGMENT_TESTS_BIT |
                                      VK_PIPELINE_STAGE_LATE_FRAGMENT_TESTS_BIT,
                                  VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_READ_BIT |
                                      VK_ACCESS_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT}};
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
