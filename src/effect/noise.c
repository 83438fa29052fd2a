/* The preshader's `noise`: gradient noise, with gradients from a hash of the lattice point. */
#include "effect/preshader.h"
#include "effect/registers.h"

#include <math.h>

static uint32_t scramble(uint32_t bits)
{
    bits = (bits ^ bits >> 15) * 0x2c1b3c6dU;
    bits = (bits ^ bits >> 12) * 0x297a2d39U;
    return bits ^ bits >> 15;
}

/* What one corner of the point's cell adds. Bit n of `corner` picks the far side along axis n. */
static double corner_share(const double *point, uint32_t dimension_count, uint32_t corner)
{
    uint32_t hash = 1;
    for (uint32_t axis = 0; axis < dimension_count; axis++)
        hash = scramble(hash + (uint32_t)to_integer(floor(point[axis])) + (corner >> axis & 1));
    double slope = 0;
    double weight = 1;
    for (uint32_t axis = 0; axis < dimension_count; axis++) {
        const double distance = point[axis] - floor(point[axis]) - (corner >> axis & 1);
        const double gradient = (hash >> 8 * axis & 0xff) / 127.5 - 1;
        const double nearness = 1 - fabs(distance);
        slope += gradient * distance;
        weight *= nearness * nearness * (3 - 2 * nearness);
    }
    return slope * weight;
}

double gradient_noise(const double *point, uint32_t dimension_count)
{
    double sum = 0;
    for (uint32_t corner = 0; corner < 1U << dimension_count; corner++)
        sum += corner_share(point, dimension_count, corner);
    /* Each axis adds at most a half. */
    return sum * 2 / dimension_count;
}
