/* Feeds a vertex module's inputs from the test's attributes. */
#ifndef DX9SPV_RUNNER_VERTEX_INPUT_H
#define DX9SPV_RUNNER_VERTEX_INPUT_H

#include "tools/runner/run.h"

/* Fills the draw's `vertex_input`, and sets in its state and options what the shader must do. */
bool describe_vertex_input(struct run *run);

/* The vertex buffer, which the caller frees. */
struct attribute_value *make_vertices(const struct device_state *device);

bool has_scaled_formats(const struct gpu *gpu);

#endif
