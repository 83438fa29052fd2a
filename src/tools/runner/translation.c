#include "tools/runner/translation.h"

#include "tools/runner/bytecode.h"

/* Some releases define this constant in the header, so each user of it would define it again. */
#define kDefaultMaxIdBound harness_default_max_id_bound
#include <spirv-tools/libspirv.h>

/* All that can change during a test, but for the state. */
struct request {
    uint32_t stage;
    uint32_t supplied_attribute_count;
    uint32_t float_mode;
    uint32_t flags;
    uint32_t max_loop_count;
    dx9spv_linkage linkage; /* zeroed for none */
};

struct cached_translation {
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
    return (DX9SPV_STATE_ALL & ~(options->specialized_state | options->uniform_state)) |
           DX9SPV_STATE_FLAT_SHADING;
}

/* Holds a module to the rules of the oldest Vulkan that takes its version. */
static bool validate(const dx9spv_module *module, struct messages *messages)
{
    static const spv_target_env environments[] = {
        SPV_ENV_VULKAN_1_0, SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_1,
        SPV_ENV_VULKAN_1_2, SPV_ENV_VULKAN_1_2, SPV_ENV_VULKAN_1_3};
    size_t minor_version = module->words[1] >> 8 & 0xff;
    spv_context context = spvContextCreate(environments[minor_version % COUNT_OF(environments)]);
    spv_diagnostic diagnostic = NULL;
    bool is_valid =
        spvValidateBinary(context, module->words, module->word_count, &diagnostic) == SPV_SUCCESS;
    if (!is_valid)
        messages_add(messages, "the SPIR-V of the %s shader is invalid: %s", module->profile,
                     diagnostic ? diagnostic->error : "the validator gives no reason");
    spvDiagnosticDestroy(diagnostic);
    spvContextDestroy(context);
    return is_valid;
}

static const dx9spv_module *compile(struct run *run, dx9spv_stage stage, const dx9spv_state *state,
                                    const dx9spv_linkage *linkage)
{
    dx9spv_options options = run->device.options;
    options.layout = run->settings->layouts[stage];
    options.linkage = linkage;
    /* Where all that can arrive later does, the translation must not need it now. */
    const dx9spv_state least = {.size = sizeof(least), .flat_shading = state->flat_shading};
    options.state = baked_kinds(&options) == DX9SPV_STATE_FLAT_SHADING ? &least : state;

    const struct list *bytecode = &run->bytecode[stage];
    const dx9spv_module *module;
    if (dx9spv_compile(run->harness->compiler, bytecode->items, bytecode->count, &options,
                       &module) != DX9SPV_OK) {
        report_translation_error(run, stage);
        return NULL;
    }
    if (module->stage != stage) {
        messages_move_to(run->messages, run->test->shaders[stage].line, 0);
        messages_add(run->messages, "a %s shader does not belong in this section", module->profile);
        return NULL;
    }
    return validate(module, run->messages) ? module : NULL;
}

static bool add_translation(struct run *run, const struct request *request,
                            const dx9spv_state *state, const dx9spv_linkage *linkage)
{
    const dx9spv_module *module = compile(run, (dx9spv_stage)request->stage, state, linkage);
    if (!module)
        return false;
    struct cached_translation *entry = list_add(&run->translations, 1, sizeof(*entry));
    if (!entry)
        return messages_out_of_memory(run->messages);
    entry->module = dx9spv_module_copy(module);
    if (!entry->module)
        return messages_out_of_memory(run->messages);
    entry->request = *request;
    entry->key = state_key(entry->module, state, baked_kinds(&run->device.options));
    return true;
}

static uint32_t find_translation(const struct run *run, const struct request *request,
                                 const dx9spv_state *state)
{
    const struct cached_translation *entries = run->translations.items;
    uint32_t i = 0;
    for (; i < run->translations.count; i++) {
        if (memcmp(&entries[i].request, request, sizeof(*request)) != 0)
            continue;
        struct state_key key =
            state_key(entries[i].module, state, baked_kinds(&run->device.options));
        if (memcmp(&entries[i].key, &key, sizeof(key)) == 0)
            break;
    }
    return i;
}

struct translation translate(struct run *run, dx9spv_stage stage, const dx9spv_state *state,
                             const dx9spv_linkage *linkage)
{
    const dx9spv_options *options = &run->device.options;
    const struct request request = {.stage = stage,
                                    .supplied_attribute_count = stage == DX9SPV_STAGE_VERTEX
                                                                    ? run->supplied_attribute_count
                                                                    : 0,
                                    .float_mode = options->float_mode,
                                    .flags = options->flags,
                                    .max_loop_count = options->max_loop_count,
                                    .linkage = linkage ? *linkage : (dx9spv_linkage){0}};
    uint32_t id = find_translation(run, &request, state);
    if (id == run->translations.count && !add_translation(run, &request, state, linkage))
        return (struct translation){0};
    const struct cached_translation *entries = run->translations.items;
    return (struct translation){id, entries[id].module};
}

void free_translations(struct run *run)
{
    const struct cached_translation *entries = run->translations.items;
    for (size_t i = 0; i < run->translations.count; i++)
        dx9spv_module_destroy(entries[i].module);
    list_free(&run->translations);
}
