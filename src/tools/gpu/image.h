/* Images with their memory and view: textures and attachments. */
#ifndef DX9SPV_GPU_IMAGE_H
#define DX9SPV_GPU_IMAGE_H

#include "tools/gpu/gpu.h"

enum image_use {
    USE_NONE, /* the contents may be thrown away */
    USE_WRITTEN_BY_TRANSFER,
    USE_READ_BY_TRANSFER,
    USE_SAMPLED,
    USE_COLOR_ATTACHMENT,
    USE_DEPTH_ATTACHMENT
};

/* Zeroed, it does not exist. */
struct image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
    VkFormat format;
    VkImageSubresourceRange range;
    enum image_use use;
};

struct texture_source {
    VkImageViewType type;
    VkFormat format;
    VkComponentSwizzle other_lanes; /* what g, b and a read */
    VkExtent3D extent;
    uint32_t level_count;
    size_t texel_size;
    const void *texels; /* x runs fastest, then y, then z or the face, then the level */
};

/* After a failure these two leave an image that must still be destroyed. */
bool image_create_attachment(struct gpu *gpu, struct image *image, VkFormat format,
                             VkExtent2D extent);
bool image_create_texture(struct gpu *gpu, struct image *image,
                          const struct texture_source *source);

void image_destroy(struct gpu *gpu, struct image *image);

/* Records the barrier between the image's last use and the next. */
void image_prepare(struct gpu *gpu, struct image *image, enum image_use use);

#endif
