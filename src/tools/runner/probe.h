#ifndef DX9SPV_RUNNER_PROBE_H
#define DX9SPV_RUNNER_PROBE_H

#include "tools/runner/harness.h"
#include "tools/shader_test/shader_test.h"

struct mismatch {
    uint32_t x;
    uint32_t y;
    char drawn[80]; /* each of the four values follows a blank */
    char wanted[80];
};

bool probe_accepts(const struct probe *probe, const float pixel[4]);

/* Returns whether a pixel differs from what the probe wants, and describes the first. */
bool find_mismatch(const struct probe *probe, struct harness_pixels pixels,
                   struct mismatch *mismatch);

#endif
