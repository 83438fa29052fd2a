/* Images with their memory and view: textures and attachments. */
#ifndef DX9SPV_GPU_IMAGE_H
#define DX9SPV_GPU_IMAGE_H

#include "tools/gpu/gpu.h"
#include "tools/shader_test/shader_test.h"

enum image_use {
    USE_NONE, /* the contents may be thrown away */
    USE_WRITTEN_BY_TRANSFER,
    USE_READ_BY_TRANSFER,
    USE_SAMPLED,
    USE_COLOR_ATTACHMENT
};

/* Zeroed, it does not exist. */
struct image {
    VkImage handle;
    VkDeviceMemory memory;
    VkImageView view;
    VkImageSubresourceRange range;
    enum image_use use;
};

/* After a failure these two leave an image that must still be destroyed. */
bool image_create_attachment(struct gpu *gpu, struct image *image, VkFormat format, bool is_depth,
                             VkExtent2D extent);
bool image_create_texture(struct gpu *gpu, struct image *image, const struct test_texture *texture);

void image_destroy(struct gpu *gpu, struct image *image);

/* Records the barrier between the image's last use and the next. */
void image_prepare(struct gpu *gpu, struct image *image, enum image_use use);

#endif
