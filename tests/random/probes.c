#include "random/probes.h"

#include <math.h>

static const double widest_tolerance = 0.002;

double probe_tolerance(struct range range)
{
    if (is_exact(range))
        return 0;
    double middle = (range.low + range.high) / 2;
    /* The last term covers the rounding of the printed numbers. */
    return (range.high - middle) / fmax(1, fabs(middle)) + 1e-6;
}

bool is_probed(struct range range)
{
    return isfinite(range.high - range.low) && probe_tolerance(range) <= widest_tolerance;
}

/* Returns the instructions that the pixel's probes observe. */
static uint64_t add_pixel(struct coverage *coverage, const struct pixel *pixel, uint32_t targets)
{
    uint64_t observed = pixel->steering;
    for (uint32_t i = 0; i < targets * 4; i++) {
        struct range lane = pixel->targets[i / 4].lanes[i % 4];
        coverage->lanes++;
        if (is_probed(lane)) {
            coverage->probed_lanes++;
            coverage->exact_lanes += is_exact(lane);
            observed |= lane.origins;
        }
    }
    return observed;
}

void add_coverage(struct coverage *coverage, const struct program *program,
                  const struct expectation *expectation)
{
    uint64_t observed = 0;
    for (uint32_t mode = 0; mode < FLOAT_MODES; mode++) {
        for (uint32_t draw = 0; draw < FINITE_DRAWS; draw++) {
            for (uint32_t point = 0; point < POINTS; point++)
                observed |= add_pixel(coverage, &expectation->pixels[mode][draw][point],
                                      output_count(program->profile));
        }
    }
    for (uint32_t at = 0; at < program->length; at++) {
        if (program->instructions[at].operation < FIRST_FLOW_OPERATION) {
            coverage->instructions++;
            coverage->observed_instructions += has_bit(observed, at);
        }
    }
}
