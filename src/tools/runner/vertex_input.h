/* Feeds a vertex shader's inputs from the attributes of the same semantics. */
#ifndef DX9SPV_RUNNER_VERTEX_INPUT_H
#define DX9SPV_RUNNER_VERTEX_INPUT_H

#include "tools/runner/run.h"

struct vertex_input {
    uint32_t stride;
    uint32_t count;
    VkVertexInputAttributeDescription attributes[DX9SPV_MAX_LOCATIONS];
};

/* Also sets in `state` the conversions that the shader must do. */
bool describe_vertex_input(const struct run *run, const dx9spv_module *vertex,
                           struct vertex_input *input, dx9spv_state *state);

size_t vertex_buffer_size(const struct run *run);

/* Writes the vertices to the scratch buffer and records their binding. */
void bind_vertex_buffer(const struct run *run);

#endif
