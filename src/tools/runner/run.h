/* The harness and one run of a test, as the files that do the drawing share them. */
#ifndef DX9SPV_RUNNER_RUN_H
#define DX9SPV_RUNNER_RUN_H

#include "tools/gpu/targets.h"
#include "tools/runner/device_state.h"

/* What is bound where a shader declares an image that the state tells it not to sample. */
enum stand_in { STAND_IN_2D, STAND_IN_CUBE, STAND_IN_VOLUME, STAND_IN_SHADOW, STAND_IN_COUNT };

struct harness {
    struct harness_config config;
    struct messages messages;
    dx9spv_compiler *compiler;
    struct gpu gpu;
    struct targets targets;
    struct image stand_ins[STAND_IN_COUNT];
    struct list picture_names; /* the strings taken so far, end to end */
};

/* A shader as translated for some state and options. */
struct translation {
    uint32_t id; /* unique within the run */
    const dx9spv_module *module;
};

struct run {
    struct harness *harness;
    struct gpu *gpu;
    struct messages *messages;
    const char *path;
    const struct shader_test *test;
    const struct harness_settings *settings;

    struct device_state device;
    struct image textures[DX9SPV_SAMPLER_COUNT];
    struct list bytecode[STAGE_COUNT];
    uint32_t supplied_attribute_count; /* what the supplied vertex shader was made for */
    struct list translations;
    struct list pipelines;
    uint32_t draw_count;
    size_t picture_name; /* an offset into the harness's picture_names */
};

/* Clears and draws with the present state, and leaves the result in the targets' `pixels`. */
bool run_draw(struct run *run, enum d3d_primitive primitive);

#endif
