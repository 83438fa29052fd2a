#ifndef DX9SPV_RUNNER_PROBE_H
#define DX9SPV_RUNNER_PROBE_H

#include "tools/runner/harness.h"
#include "tools/shader_test/shader_test.h"

/* Reports the first pixel that differs from what the probe wants. */
bool check_probe(const struct probe *probe, struct harness_pixels pixels,
                 struct messages *messages);

#endif
