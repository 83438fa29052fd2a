#include "tools/runner/probe.h"

#include <math.h>
#include <stdio.h>

struct color_text {
    char text[80];
};

static bool is_close(float got, float wanted, float tolerance)
{
    if (isnan(wanted))
        return isnan(got);
    if (isinf(wanted))
        return got == wanted;
    return isfinite(got) && fabsf(got - wanted) <= tolerance * fmaxf(1, fabsf(wanted));
}

static bool matches(const struct probe *probe, const float *pixel)
{
    for (size_t lane = 0; lane < 4; lane++)
        if (!(probe->ignored_lanes >> lane & 1) &&
            !is_close(pixel[lane], probe->wanted[lane], probe->tolerance))
            return false;
    return true;
}

static struct color_text describe(const float *color, uint32_t ignored_lanes, int digits)
{
    struct color_text result;
    size_t length = 0;
    for (size_t lane = 0; lane < 4; lane++) {
        char *end = result.text + length;
        size_t room = sizeof(result.text) - length;
        length += (size_t)(ignored_lanes >> lane & 1
                               ? snprintf(end, room, " *")
                               : snprintf(end, room, " %.*g", digits, (double)color[lane]));
    }
    return result;
}

bool check_probe(const struct probe *probe, struct harness_pixels pixels, struct messages *messages)
{
    for (uint32_t y = probe->y; y < probe->y + probe->height; y++) {
        for (uint32_t x = probe->x; x < probe->x + probe->width; x++) {
            const float *pixel = pixels.rgba + 4 * ((size_t)y * pixels.width + x);
            if (matches(probe, pixel))
                continue;
            /* Seven digits read best, and nine tell any two floats apart. */
            int digits = probe->tolerance < 1e-6F ? 9 : 7;
            struct color_text actual = describe(pixel, 0, digits);
            struct color_text wanted = describe(probe->wanted, probe->ignored_lanes, digits);
            return messages_add(messages, "pixel (%u, %u) of target %u is%s, wanted%s within %g", x,
                                y, probe->target, actual.text, wanted.text,
                                (double)probe->tolerance);
        }
    }
    return true;
}
