/* The render targets and the depth buffer, which last until a draw wants others.
 *
 * A pass has just the targets that the fragment shader writes, those that nobody reads too. That
 * leaves the others untouched without the independentBlend feature. */
#ifndef DX9SPV_GPU_TARGETS_H
#define DX9SPV_GPU_TARGETS_H

#include "tools/gpu/image.h"

enum { GPU_MAX_TARGETS = 4 };

struct target_shape {
    VkExtent2D extent;
    VkFormat format;
    uint32_t texel_size;
    uint32_t count; /* the first so many are cleared and read back */
};

struct target_clear {
    VkClearColorValue color;
    VkClearDepthStencilValue depth;
};

struct targets {
    struct target_shape shape;
    struct image colors[GPU_MAX_TARGETS];
    struct image depth;
    VkRenderPass passes[1 << GPU_MAX_TARGETS]; /* both by the mask of written targets */
    VkFramebuffer framebuffers[1 << GPU_MAX_TARGETS];
    const char *texels[GPU_MAX_TARGETS]; /* after a draw, and until the next gpu_begin */
};

bool targets_prepare(struct gpu *gpu, struct targets *targets, struct target_shape shape,
                     uint32_t written);
size_t targets_scratch_size(const struct targets *targets);

/* These record the clears and the start of the pass, and its end and the read-back. `clear` may be
 * NULL if the last pass had the same shape. */
void targets_begin_pass(struct gpu *gpu, struct targets *targets, uint32_t written,
                        const struct target_clear *clear);
void targets_end_pass(struct gpu *gpu, struct targets *targets);

void targets_destroy(struct gpu *gpu, struct targets *targets);

#endif
