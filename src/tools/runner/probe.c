#include "tools/runner/probe.h"

#include <math.h>
#include <stdio.h>

static bool is_close(float got, float wanted, float tolerance)
{
    if (isnan(wanted))
        return isnan(got);
    if (isinf(wanted))
        return got == wanted;
    return isfinite(got) && fabsf(got - wanted) <= tolerance * fmaxf(1, fabsf(wanted));
}

bool probe_accepts(const struct probe *probe, const float pixel[4])
{
    for (size_t lane = 0; lane < 4; lane++)
        if (!(probe->ignored_lanes >> lane & 1) &&
            !is_close(pixel[lane], probe->wanted[lane], probe->tolerance))
            return false;
    return true;
}

static void describe(char *text, size_t size, const float *color, uint32_t ignored_lanes,
                     int digits)
{
    size_t length = 0;
    for (size_t lane = 0; lane < 4; lane++)
        length +=
            (size_t)(ignored_lanes >> lane & 1 ? snprintf(text + length, size - length, " *")
                                               : snprintf(text + length, size - length, " %.*g",
                                                          digits, (double)color[lane]));
}

bool find_mismatch(const struct probe *probe, struct harness_pixels pixels,
                   struct mismatch *mismatch)
{
    for (uint32_t y = probe->y; y < probe->y + probe->height; y++) {
        for (uint32_t x = probe->x; x < probe->x + probe->width; x++) {
            const float *pixel = pixels.rgba + 4 * ((size_t)y * pixels.width + x);
            if (probe_accepts(probe, pixel))
                continue;
            /* Seven digits read best, and nine tell any two floats apart. */
            int digits = probe->tolerance < 1e-6F ? 9 : 7;
            *mismatch = (struct mismatch){.x = x, .y = y};
            describe(mismatch->drawn, sizeof(mismatch->drawn), pixel, 0, digits);
            describe(mismatch->wanted, sizeof(mismatch->wanted), probe->wanted,
                     probe->ignored_lanes, digits);
            return true;
        }
    }
    return false;
}
