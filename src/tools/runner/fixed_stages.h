/* The stages that have no shader: what a host does to use <dx9spv/fixed.h>. */
#ifndef DX9SPV_RUNNER_FIXED_STAGES_H
#define DX9SPV_RUNNER_FIXED_STAGES_H

#include "tools/shader_test/shader_test.h"

struct fixed_stages {
    dx9spv_fixed *fixed;
    dx9spv_material material; /* tests set these a member at a time */
    dx9spv_light lights[MAX_LIGHTS];
    bool is_pretransformed;
    /* Copied only when the library says that they changed, so that tests hold it to its word. */
    dx9spv_fixed_key keys[STAGE_COUNT];
    struct buffer blocks[STAGE_COUNT];
};

void fixed_stages_init(struct fixed_stages *stages, const struct shader_test *test);
void fixed_stages_free(struct fixed_stages *stages);

/* Passes over a command that no fixed stage depends on. */
void fixed_stages_apply(struct fixed_stages *stages, const struct command *command);
void fixed_stages_set_viewport(struct fixed_stages *stages, const dx9spv_viewport *viewport);

/* Attribute n lies at n times the size of an attribute_value. */
void fixed_stages_declare(struct fixed_stages *stages, const struct attribute *attributes,
                          uint32_t count);

/* Each brings that stage's key and block up to date. */
void fixed_stages_prepare_pixel(struct fixed_stages *stages);
void fixed_stages_prepare_vertex(struct fixed_stages *stages, const dx9spv_module *pixel);

/* The attribute that feeds a vertex input, or `none`. */
uint32_t fixed_stages_attribute(const struct fixed_stages *stages, uint32_t location,
                                uint32_t none);

/* NULL after a failure. */
const dx9spv_module *fixed_stages_compile(const struct fixed_stages *stages,
                                          dx9spv_compiler *compiler, dx9spv_stage stage,
                                          bool is_general, const dx9spv_options *options);

#endif
