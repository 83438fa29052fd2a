#ifndef DX9SPV_D3D9_COLOR_H
#define DX9SPV_D3D9_COLOR_H

#include <stdint.h>

/* The first `count` of a D3DCOLOR's red, green, blue and alpha. */
static inline void unpack_color(float *lanes, uint32_t count, uint32_t argb)
{
    static const uint8_t shifts[4] = {16, 8, 0, 24};
    for (uint32_t i = 0; i < count; i++)
        lanes[i] = (float)(argb >> shifts[i] & UINT8_MAX) / UINT8_MAX;
}

#endif
