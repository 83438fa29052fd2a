#include "tools/runner/texels.h"

enum { HALF_SIGN = 0x8000, HALF_INFINITY = 0x7c00, HALF_NAN = 0x7e00, HALF_ONE_UNIT = 0x400 };

const struct texel_format *texel_format(enum d3d_format name)
{
    /* Every device samples 32-bit depth, which is not so for 24 bits. */
    static const struct texel_format formats[] = {
        {D3DFMT_A32B32G32R32F,
         VK_FORMAT_R32G32B32A32_SFLOAT,
         16,
         true,
         {32, 32, 32, 32},
         {0, 32, 64, 96}},
        {D3DFMT_A16B16G16R16F,
         VK_FORMAT_R16G16B16A16_SFLOAT,
         8,
         true,
         {16, 16, 16, 16},
         {0, 16, 32, 48}},
        {D3DFMT_A16B16G16R16,
         VK_FORMAT_R16G16B16A16_UNORM,
         8,
         false,
         {16, 16, 16, 16},
         {0, 16, 32, 48}},
        {D3DFMT_A2B10G10R10,
         VK_FORMAT_A2B10G10R10_UNORM_PACK32,
         4,
         false,
         {10, 10, 10, 2},
         {0, 10, 20, 30}},
        {D3DFMT_A8R8G8B8, VK_FORMAT_B8G8R8A8_UNORM, 4, false, {8, 8, 8, 8}, {16, 8, 0, 24}},
        {D3DFMT_R5G6B5, VK_FORMAT_R5G6B5_UNORM_PACK16, 2, false, {5, 6, 5}, {11, 5, 0}},
        {D3DFMT_R32F, VK_FORMAT_R32_SFLOAT, 4, true, {32}, {0}},
        {D3DFMT_D24S8, VK_FORMAT_D32_SFLOAT, 4, true, {32}, {0}},
        {D3DFMT_INTZ, VK_FORMAT_D32_SFLOAT, 4, true, {32}, {0}}};
    size_t i = 0;
    while (i + 1 < COUNT_OF(formats) && formats[i].name != name)
        i++;
    return &formats[i];
}

static uint32_t half_from_float(float value)
{
    uint32_t sign = signbit(value) ? HALF_SIGN : 0;
    float magnitude = fabsf(value);
    if (isnan(value))
        return HALF_NAN;
    if (magnitude >= 0x1p16F)
        return sign | HALF_INFINITY;
    /* The leading 1 of a normal number, and any carry from rounding, add to the exponent. */
    int exponent = magnitude < 0x1p-14F ? -14 : ilogbf(magnitude);
    long units = lrintf(ldexpf(magnitude, 10 - exponent));
    return sign | (uint32_t)((exponent + 14) * HALF_ONE_UNIT + units);
}

static float float_from_half(uint32_t half)
{
    int exponent = (int)((half & HALF_INFINITY) / HALF_ONE_UNIT);
    float fraction = (float)(half % HALF_ONE_UNIT);
    float magnitude =
        exponent ? ldexpf(HALF_ONE_UNIT + fraction, exponent - 25) : ldexpf(fraction, -24);
    if ((half & HALF_INFINITY) == HALF_INFINITY)
        magnitude = half % HALF_ONE_UNIT ? NAN : INFINITY;
    return half & HALF_SIGN ? -magnitude : magnitude;
}

static uint32_t mask_of(uint32_t bits)
{
    return UINT32_MAX >> (32 - bits);
}

void pack_texel(const struct texel_format *format, const float *channels, void *texel)
{
    uint32_t words[4] = {0};
    for (size_t i = 0; i < 4 && format->bits[i]; i++) {
        uint32_t field;
        if (format->is_float)
            field = format->bits[i] == 32 ? float_bits(channels[i]) : half_from_float(channels[i]);
        else
            field = (uint32_t)lrintf(saturate(channels[i]) * (float)mask_of(format->bits[i]));
        words[format->shifts[i] / 32] |= field << format->shifts[i] % 32;
    }
    memcpy(texel, words, format->size);
}

void unpack_texel(const struct texel_format *format, const void *texel, float channels[4])
{
    uint32_t words[4] = {0};
    memcpy(words, texel, format->size);
    for (size_t i = 0; i < 4; i++)
        channels[i] = 1;
    for (size_t i = 0; i < 4 && format->bits[i]; i++) {
        uint32_t mask = mask_of(format->bits[i]);
        uint32_t field = words[format->shifts[i] / 32] >> format->shifts[i] % 32 & mask;
        if (format->is_float)
            channels[i] = format->bits[i] == 32 ? float_from_bits(field) : float_from_half(field);
        else
            channels[i] = (float)field / (float)mask;
    }
}
