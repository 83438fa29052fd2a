/* What a Direct3D 9 device would hold after the commands so far. */
#ifndef DX9SPV_RUNNER_DEVICE_STATE_H
#define DX9SPV_RUNNER_DEVICE_STATE_H

#include "tools/runner/fixed_stages.h"
#include "tools/runner/harness.h"

struct device_state {
    const struct shader_test *test;
    enum shader_slot slots[STAGE_COUNT];
    struct target_setting target;
    dx9spv_viewport viewport;
    struct clear_setting clear;
    uint32_t render_states[RENDER_STATE_COUNT];
    uint32_t sampler_states[DX9SPV_SAMPLER_COUNT][SAMPLER_STATE_COUNT];
    struct buffer constants[STAGE_COUNT][3]; /* words, by dx9spv_register_set */
    dx9spv_state shader_state;               /* only what commands set directly */
    struct fixed_stages fixed;

    struct harness_settings settings; /* these four are what `option` lines change */
    enum integer_inputs integer_inputs;
    bool omits_missing_inputs;
    bool has_chosen_fog_distance;

    uint32_t vertex_count;
    uint32_t attribute_count; /* the list only grows */
    struct attribute attributes[MAX_ATTRIBUTES];
    uint32_t input_mask; /* the attributes that have one of `inputs` on all vertices */
    struct attribute_value inputs[MAX_ATTRIBUTES];
};

void device_state_init(struct device_state *device, const struct shader_test *test,
                       const struct harness_settings *settings);
void device_state_free(struct device_state *device);

/* Passes over a draw or a probe. */
bool device_state_apply(struct device_state *device, const struct command *command,
                        struct messages *messages);

bool is_fixed_stage(const struct device_state *device, dx9spv_stage stage);

/* All that a draw's shaders depend on, but for the vertex formats. */
dx9spv_state device_shader_state(const struct device_state *device, enum d3d_primitive primitive);

dx9spv_registers device_registers(const struct device_state *device, dx9spv_stage stage);

struct attribute_value device_vertex_value(const struct device_state *device, uint32_t vertex,
                                           uint32_t attribute);

#endif
