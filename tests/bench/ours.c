/* dx9spv as a contender, through the public API. */
#include "bench/common.h"
#include "bench/contender.h"

#include <dx9spv/effect.h>

static dx9spv_compiler *compiler_of(struct runner *runner)
{
    if (!runner->compiler)
        runner->compiler = allocated(dx9spv_compiler_create(runner->allocator));
    return runner->compiler;
}

struct module module_from_ours(const dx9spv_module *module)
{
    struct module copy = module_copy(module->words, module->word_count * sizeof(uint32_t));
    for (uint32_t i = 0; module->stage == DX9SPV_STAGE_VERTEX && i < module->output_count; i++) {
        const dx9spv_varying *output = dx9spv_module_output(module, i);
        copy.default_outputs |= (uint32_t)(output->mask == 0) << output->location;
    }
    return copy;
}

static const dx9spv_module *compile(struct runner *runner, const void *bytecode, size_t size)
{
    const dx9spv_module *module = NULL;
    dx9spv_compile(compiler_of(runner), bytecode, size, runner->contender->options, &module);
    if (module && runner->keep)
        *runner->keep = module_from_ours(module);
    return module;
}

static bool translate(struct runner *runner, const struct input *shader)
{
    return compile(runner, shader->bytes, shader->size) != NULL;
}

/* All that MojoShader always does: it reads the constant table, and its result is the caller's. */
static bool translate_with_metadata(struct runner *runner, const struct input *shader)
{
    const dx9spv_module *module = compile(runner, shader->bytes, shader->size);
    if (!module)
        return false;
    dx9spv_module_destroy(allocated(dx9spv_module_copy(module)));
    const dx9spv_constant_table *table = NULL;
    return dx9spv_read_constant_table(runner->compiler, shader->bytes, shader->size, &table) ==
           DX9SPV_OK;
}

static bool translate_with_new_compiler(struct runner *runner, const struct input *shader)
{
    bool accepted = translate(runner, shader);
    runner_stop(runner);
    return accepted;
}

static bool open_effect(struct runner *runner, const struct input *input)
{
    dx9spv_effect *effect = NULL;
    if (dx9spv_effect_open(compiler_of(runner), input->bytes, input->size, &effect) != DX9SPV_OK)
        return false;
    bool accepted = true;
    for (uint32_t i = 0; i < effect->shader_count && accepted; i++)
        accepted = compile(runner, effect->shaders[i]->bytecode, effect->shaders[i]->size) != NULL;
    runner->effect_shader_count += effect->shader_count;
    dx9spv_effect_destroy(effect);
    return accepted;
}

static const dx9spv_options strict = {
    .size = sizeof(dx9spv_options),
    .float_mode = DX9SPV_FLOAT_STRICT,
};

static const dx9spv_options packed = {
    .size = sizeof(dx9spv_options),
    .flags = DX9SPV_OPTION_PACKED_CONSTANTS,
};

/* The set-ups of docs/integration.md, on a desktop GPU. */
enum {
    FEATURES = DX9SPV_FEATURE_DEMOTE | DX9SPV_FEATURE_CLIP_DISTANCE,
    VALUES = DX9SPV_STATE_ALPHA_REFERENCE | DX9SPV_STATE_FOG_VALUES | DX9SPV_STATE_CLIP_PLANES |
             DX9SPV_STATE_BUMP,
    RESOURCES = DX9SPV_STATE_TEXTURE_TYPES | DX9SPV_STATE_SHADOW | DX9SPV_STATE_FETCH4 |
                DX9SPV_STATE_UNBOUND | DX9SPV_STATE_VERTEX_FORMATS,
};

static const dx9spv_options recommended = {
    .size = sizeof(dx9spv_options),
    .flags = DX9SPV_OPTION_PACKED_CONSTANTS,
    .features = FEATURES,
    .uniform_state = VALUES,
};

static const dx9spv_options specialized = {
    .size = sizeof(dx9spv_options),
    .features = FEATURES,
    .specialized_state = DX9SPV_STATE_ALL & ~VALUES,
    .uniform_state = VALUES,
};

static const dx9spv_options ready = {
    .size = sizeof(dx9spv_options),
    .features = FEATURES,
    .uniform_state = DX9SPV_STATE_ALL & ~RESOURCES,
};

static const dx9spv_options uniform_state = {
    .size = sizeof(dx9spv_options),
    .uniform_state = DX9SPV_STATE_ALL,
};

static const dx9spv_options debug_names = {
    .size = sizeof(dx9spv_options),
    .flags = DX9SPV_OPTION_DEBUG_NAMES,
};

const struct contender ours_default = {"dx9spv", translate, NULL};
const struct contender ours_strict = {"dx9spv, strict floats", translate, &strict};
const struct contender ours_packed = {"dx9spv, packed constants", translate, &packed};
const struct contender ours_recommended = {"dx9spv, recommended", translate, &recommended};
const struct contender ours_specialized = {"dx9spv, switches specialized", translate, &specialized};
const struct contender ours_ready = {"dx9spv, ready at once", translate, &ready};
const struct contender ours_uniform_state = {"dx9spv, all state in the block", translate,
                                             &uniform_state};
const struct contender ours_with_metadata = {"dx9spv, with names, table and copy",
                                             translate_with_metadata, &debug_names};
const struct contender ours_first_call = {"dx9spv, new compiler each time",
                                          translate_with_new_compiler, NULL};
const struct contender ours_effects = {"dx9spv", open_effect, NULL};
