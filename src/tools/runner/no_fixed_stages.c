/* Stands in until the library has the fixed-function pipeline. */
#include "tools/runner/fixed_stages.h"

#pragma GCC diagnostic ignored "-Wunused-parameter"

void fixed_stages_init(struct fixed_stages *stages, const struct shader_test *test)
{
}

void fixed_stages_free(struct fixed_stages *stages)
{
}

void fixed_stages_apply(struct fixed_stages *stages, const struct command *command)
{
}

void fixed_stages_set_viewport(struct fixed_stages *stages, const dx9spv_viewport *viewport)
{
}

void fixed_stages_declare(struct fixed_stages *stages, const struct attribute *attributes,
                          uint32_t count)
{
}

void fixed_stages_prepare_pixel(struct fixed_stages *stages)
{
}

void fixed_stages_prepare_vertex(struct fixed_stages *stages, const dx9spv_module *pixel)
{
}

uint32_t fixed_stages_attribute(const struct fixed_stages *stages, uint32_t location, uint32_t none)
{
    return none;
}

const dx9spv_module *fixed_stages_compile(const struct fixed_stages *stages,
                                          dx9spv_compiler *compiler, dx9spv_stage stage,
                                          bool is_general, const dx9spv_options *options)
{
    return NULL;
}
