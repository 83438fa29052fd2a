/* One run through a test's commands, as far as the modules of each draw. It calls no Vulkan. */
#ifndef DX9SPV_RUNNER_RUN_H
#define DX9SPV_RUNNER_RUN_H

#include "tools/gpu/pipeline.h"
#include "tools/runner/device_state.h"

/* What the modules must keep to. */
struct run_limits {
    uint32_t features; /* dx9spv_feature bits */
    uint32_t vertex_inputs;
    uint32_t varying_components[STAGE_COUNT];
    bool has_scaled_formats;
};

/* What one draw is made of. */
struct draw {
    enum d3d_primitive primitive;
    dx9spv_state state;
    dx9spv_options options;                    /* with no pointers */
    dx9spv_linkage linkage;                    /* zeroed for none */
    const dx9spv_module *modules[STAGE_COUNT]; /* each lasts as long as the run */
    struct vertex_input vertex_input;
};

struct run {
    dx9spv_compiler *compiler;
    struct messages *messages;
    const struct shader_test *test;
    struct run_limits limits;

    struct device_state device;
    struct buffer bytecode[SLOT_COUNT];
    uint32_t supplied_attribute_count; /* what the supplied vertex shader was made for */
    struct buffer translations;
    uint32_t draw_count;
    struct draw draw; /* the last one, or what a failed one got of its modules */
};

/* `run` starts zeroed but for its first four members, and must be ended whatever the result. */
bool run_begin(struct run *run, const struct harness_settings *settings);
void run_end(struct run *run);

/* Sets state, or fills `draw` for a draw, and passes over a probe. */
bool run_command(struct run *run, const struct command *command);

#endif
