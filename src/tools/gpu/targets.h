/* The render targets and the depth buffer, which last until a draw wants others.
 *
 * A pass has just the targets that the pixel shader writes, those that the test did not ask for
 * too. That leaves the others untouched without the independentBlend feature. */
#ifndef DX9SPV_GPU_TARGETS_H
#define DX9SPV_GPU_TARGETS_H

#include "tools/gpu/image.h"

struct targets {
    struct target_setting setting;
    struct image colors[MAX_TARGETS];
    struct image depth;
    VkRenderPass passes[1 << MAX_TARGETS]; /* both by the mask of written targets */
    VkFramebuffer framebuffers[1 << MAX_TARGETS];
    size_t read_back_offsets[MAX_TARGETS];
    struct list pixels[MAX_TARGETS]; /* the floats of the last draw */
};

bool targets_prepare(struct gpu *gpu, struct targets *targets, struct target_setting setting,
                     uint32_t written);
size_t targets_scratch_size(const struct targets *targets);

/* These record the clears and the start of the pass, and its end and the read-back. */
void targets_begin_pass(struct gpu *gpu, struct targets *targets, uint32_t written,
                        struct clear_setting clear);
void targets_end_pass(struct gpu *gpu, struct targets *targets);

/* Fills `pixels`, once the commands have run. */
bool targets_collect(struct gpu *gpu, struct targets *targets);

void targets_forget_pixels(struct targets *targets);
void targets_destroy(struct gpu *gpu, struct targets *targets);

/* The colour attachments of a pass, counting the unused ones between them. */
static inline uint32_t attachment_slot_count(uint32_t written)
{
    uint32_t count = 0;
    while (written >> count)
        count++;
    return count;
}

#endif
