/* The formats of textures and render targets: Vulkan's name for each, and its bits. */
#ifndef DX9SPV_RUNNER_TEXELS_H
#define DX9SPV_RUNNER_TEXELS_H

#include "d3d9/numbers.h"
#include "tools/gpu/gpu.h"

#include <math.h>

struct texel_format {
    enum d3d_format name;
    VkFormat vulkan;
    uint32_t size; /* in bytes */
    bool is_float;
    uint8_t bits[4]; /* of r, g, b and a; 0 for a channel that is missing and reads 1 */
    uint8_t shifts[4];
};

const struct texel_format *texel_format(enum d3d_format name);

/* `channels` need not hold those past the format's last. */
void pack_texel(const struct texel_format *format, const float *channels, void *texel);
void unpack_texel(const struct texel_format *format, const void *texel, float channels[4]);

/* A NaN gives 0. */
static inline float saturate(float value)
{
    return fminf(fmaxf(value, 0), 1);
}

static inline uint8_t byte_of(float value)
{
    return (uint8_t)lrintf(saturate(value) * UINT8_MAX);
}

#endif
