/* What a Direct3D 9 device would hold after the commands so far. */
#ifndef DX9SPV_RUNNER_DEVICE_STATE_H
#define DX9SPV_RUNNER_DEVICE_STATE_H

#include "tools/shader_test/shader_test.h"

struct device_state {
    struct target_setting target;
    struct clear_setting clear;
    uint32_t render_states[RENDER_STATE_COUNT];
    uint32_t sampler_states[DX9SPV_SAMPLER_COUNT][SAMPLER_STATE_COUNT];
    struct list constants[STAGE_COUNT][3]; /* words, by dx9spv_register_set */
    dx9spv_options options;
    dx9spv_state shader_state; /* only what commands set directly */

    const struct test_vertices *vertices;
    uint32_t vertex_count;
    uint32_t attribute_count; /* the list only grows */
    struct attribute attributes[MAX_ATTRIBUTES];
    uint32_t input_mask; /* the attributes that have one of `inputs` on all vertices */
    struct attribute_value inputs[MAX_ATTRIBUTES];
};

void device_state_init(struct device_state *device, const struct shader_test *test,
                       const dx9spv_options *options);
void device_state_free(struct device_state *device);

/* Takes any command but a draw or a probe. */
bool device_state_apply(struct device_state *device, const struct command *command,
                        struct messages *messages);

/* All that a draw's shaders depend on, but for what the Vulkan device decides. */
dx9spv_state device_shader_state(const struct device_state *device, const struct shader_test *test,
                                 enum d3d_primitive primitive);

dx9spv_registers device_registers(const struct device_state *device, dx9spv_stage stage);

struct attribute_value device_vertex_value(const struct device_state *device, uint32_t vertex,
                                           uint32_t attribute);

#endif
