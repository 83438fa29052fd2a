#include "tools/runner/translation.h"

#include "tools/gpu/validator.h"
#include "tools/runner/bytecode.h"

#include <stdlib.h>

enum source { SOURCE_KEY = SLOT_COUNT, SOURCE_GENERAL };

/* All that a module is made from, but for the state. */
struct request {
    uint32_t stage;
    uint32_t source;                   /* a shader_slot, or else a source */
    uint32_t supplied_attribute_count; /* what does not count is zero */
    dx9spv_fixed_key fixed_key;
    dx9spv_linkage linkage;
    uint32_t options[sizeof(dx9spv_options) / sizeof(uint32_t)];
};

struct translation {
    struct request request;
    struct state_key key;
    dx9spv_module *module;
};

struct state_key state_key(const dx9spv_module *module, const dx9spv_state *state, uint32_t kinds)
{
    struct state_key key = {0};
    key.length = dx9spv_state_key(module, state, kinds, key.words, COUNT_OF(key.words));
    return key;
}

static uint32_t baked_kinds(const dx9spv_options *options)
{
    const uint32_t all =
        DX9SPV_STATE_ALL |
        (options->flags & DX9SPV_OPTION_BOOLEANS_IN_STATE ? DX9SPV_STATE_BOOLEANS : 0U);
    return (all & ~(options->specialized_state | options->uniform_state)) |
           DX9SPV_STATE_FLAT_SHADING;
}

static dx9spv_options stage_options(const struct run *run, dx9spv_stage stage)
{
    return stage == DX9SPV_STAGE_VERTEX ? run->draw.options : run->device.settings.options;
}

const dx9spv_module *compile_stage(struct run *run, dx9spv_stage stage)
{
    const struct device_state *device = &run->device;
    const struct draw *draw = &run->draw;
    dx9spv_options options = stage_options(run, stage);
    options.layout = device->settings.layouts[stage];
    options.linkage = draw->linkage.size ? &draw->linkage : NULL;
    /* Where all that can arrive later does, the translation must not need it now. */
    const dx9spv_state least = {.size = sizeof(least), .flat_shading = draw->state.flat_shading};
    options.state = baked_kinds(&options) == DX9SPV_STATE_FLAT_SHADING ? &least : &draw->state;

    const dx9spv_module *module = NULL;
    if (is_fixed_stage(device, stage)) {
        module = fixed_stages_compile(&device->fixed, run->compiler, stage,
                                      device->settings.general_modules, &options);
        if (!module)
            messages_add(run->messages, "%s", dx9spv_compiler_error(run->compiler));
        return module;
    }
    const enum shader_slot slot = device->slots[stage];
    if (dx9spv_compile(run->compiler, run->bytecode[slot].data, run->bytecode[slot].size, &options,
                       &module) != DX9SPV_OK) {
        report_translation_error(run, slot);
    } else if (module->stage != stage) {
        messages_move_to(run->messages, run->test->shaders[slot].line, 0);
        messages_add(run->messages, "a %s shader does not belong in this section", module->profile);
        return NULL;
    }
    return module;
}

static struct request make_request(const struct run *run, dx9spv_stage stage)
{
    const struct device_state *device = &run->device;
    struct request request = {
        .stage = stage, .source = device->slots[stage], .linkage = run->draw.linkage};
    const dx9spv_options options = stage_options(run, stage);
    memcpy(request.options, &options, sizeof(options));
    if (is_fixed_stage(device, stage))
        request.source = device->settings.general_modules ? SOURCE_GENERAL : SOURCE_KEY;
    if (request.source == SOURCE_KEY)
        request.fixed_key = device->fixed.keys[stage];
    if (request.source == SLOT_VERTEX)
        request.supplied_attribute_count = run->supplied_attribute_count;
    return request;
}

static bool validate(const dx9spv_module *module, struct messages *messages)
{
    char *fault = find_spirv_fault(module->words, module->word_count);
    const bool is_valid =
        !fault || messages_add(messages, "the SPIR-V of the %s shader is invalid: %s",
                               module->profile, fault);
    free(fault);
    return is_valid;
}

bool translate(struct run *run, dx9spv_stage stage)
{
    struct draw *draw = &run->draw;
    const uint32_t kinds = baked_kinds(&draw->options);
    struct translation made = {.request = make_request(run, stage)};
    const struct translation *known = run->translations.data;
    for (size_t i = 0; i < ITEM_COUNT(run->translations, *known); i++) {
        if (memcmp(&known[i].request, &made.request, sizeof(made.request)) != 0)
            continue;
        const struct state_key key = state_key(known[i].module, &draw->state, kinds);
        if (memcmp(&known[i].key, &key, sizeof(key)) == 0) {
            draw->modules[stage] = known[i].module;
            return true;
        }
    }
    const dx9spv_module *module = compile_stage(run, stage);
    if (!module)
        return false;
    draw->modules[stage] = made.module = need_memory(dx9spv_module_copy(module));
    made.key = state_key(module, &draw->state, kinds);
    buffer_append(&run->translations, &made, sizeof(made));
    return validate(module, run->messages);
}

void free_translations(struct run *run)
{
    const struct translation *known = run->translations.data;
    for (size_t i = 0; i < ITEM_COUNT(run->translations, *known); i++)
        dx9spv_module_destroy(known[i].module);
    buffer_free(&run->translations);
}
