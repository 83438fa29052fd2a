#include "api/options.h"

#include "base/compiler.h"
#include "bytecode/tokens.h"

enum {
    DEFAULT_MAX_LOOP_COUNT = 65535,
    KNOWN_FLAGS = DX9SPV_OPTION_SPRITES_IN_TEXCOORD0 * 2 - 1,
    TEXTURE_BINDING_COUNT = 64,
    SAMPLER_BINDING = 2 + TEXTURE_BINDING_COUNT,
    INTEGER_BINDING = SAMPLER_BINDING + TEXTURE_BINDING_COUNT,
};

/* The sizes in release 1.0 of the structs that have grown since. */
enum {
    FIRST_OPTIONS_SIZE = offsetof(dx9spv_options, unsigned_inputs),
    FIRST_LAYOUT_SIZE = offsetof(dx9spv_layout, integers),
};

static const dx9spv_state no_state = {.size = sizeof(no_state)};

static const dx9spv_options default_options = {
    .size = sizeof(default_options),
    .spirv_version = DX9SPV_SPIRV_VERSION(1, 0),
    .max_loop_count = DEFAULT_MAX_LOOP_COUNT,
    .state = &no_state,
};

/* Copies what the options point to. Returns false for a size that no release has. */
static bool copy_parts(struct settled_options *settled)
{
    dx9spv_options *options = &settled->options;
    settled->layout = (dx9spv_layout){0};
    if (!copy_sized_struct(&settled->state, sizeof(dx9spv_state), options->state,
                           sizeof(dx9spv_state)) ||
        !copy_sized_struct(&settled->layout, sizeof(dx9spv_layout), options->layout,
                           FIRST_LAYOUT_SIZE) ||
        !copy_sized_struct(&settled->linkage, sizeof(dx9spv_linkage), options->linkage,
                           sizeof(dx9spv_linkage)))
        return false;
    const dx9spv_layout zeroed = {.size = settled->layout.size};
    options->state = options->state ? &settled->state : default_options.state;
    options->layout = memcmp(&settled->layout, &zeroed, sizeof(zeroed)) ? &settled->layout : NULL;
    options->linkage = options->linkage ? &settled->linkage : NULL;
    return true;
}

static bool names_semantics(const dx9spv_linkage *linkage)
{
    for (uint32_t left = linkage ? linkage->location_mask : 0; left; left &= left - 1)
        if (linkage->usage[lowest_bit(left)] >= USAGE_COUNT ||
            linkage->usage_index[lowest_bit(left)] > 15)
            return false;
    return true;
}

static bool has_room(dx9spv_binding first)
{
    return first.binding <= UINT32_MAX - TEXTURE_BINDING_COUNT;
}

static const char *find_fault(const dx9spv_options *options)
{
    if ((uint32_t)options->float_mode > DX9SPV_FLOAT_STRICT)
        return "the float mode is neither fast nor strict";
    if ((options->flags & ~(uint32_t)KNOWN_FLAGS) || options->reserved || options->padding)
        return "the options have a flag that this release does not know";
    if ((options->flags & DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN) &&
        (options->flags & DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN))
        return "an unwritten oFog cannot give both full fog and none";
    if ((options->unsigned_inputs & options->signed_inputs) ||
        ((options->unsigned_inputs | options->signed_inputs) & options->missing_inputs))
        return "a vertex input can be only one of unsigned, signed and missing";
    const uint32_t minor = options->spirv_version >> 8 & 0xff;
    if (options->spirv_version &&
        (minor > 6 || options->spirv_version != DX9SPV_SPIRV_VERSION(1, minor)))
        return "the SPIR-V version is not one of 1.0 to 1.6";
    const uint32_t dynamic_state = options->specialized_state | options->uniform_state;
    if (dynamic_state & ~(uint32_t)(DX9SPV_STATE_ALL | DX9SPV_STATE_BOOLEANS))
        return "the options name a kind of state that this release does not know";
    if ((dynamic_state & DX9SPV_STATE_BOOLEANS) &&
        !(options->flags & DX9SPV_OPTION_BOOLEANS_IN_STATE))
        return "booleans are a kind of state only under the option that puts them there";
    if (options->specialized_state & options->uniform_state)
        return "a kind of state cannot be both specialized and uniform";
    if (options->first_specialization_id > UINT32_MAX - DX9SPV_STATE_WORD_COUNT)
        return "the first specialization id leaves no room for the others";
    if (options->layout &&
        !(has_room(options->layout->textures) && has_room(options->layout->samplers)))
        return "the layout's first texture or sampler binding leaves no room for the others";
    return names_semantics(options->linkage)
               ? NULL
               : "the linkage has a usage or an index that does not exist";
}

static void fill_in_defaults(dx9spv_options *options)
{
    options->specialized_state &= ~(uint32_t)DX9SPV_STATE_FLAT_SHADING;
    options->uniform_state &= ~(uint32_t)DX9SPV_STATE_FLAT_SHADING;
    if (options->flags & DX9SPV_OPTION_SHARED_SAMPLERS)
        options->flags |= DX9SPV_OPTION_SEPARATE_SAMPLERS;
    if (!options->spirv_version)
        options->spirv_version = default_options.spirv_version;
    if (!options->max_loop_count)
        options->max_loop_count = default_options.max_loop_count;
}

bool settle_options(struct settled_options *settled, const dx9spv_options *given,
                    struct diagnostics *diagnostics)
{
    dx9spv_options *options = &settled->options;
    *options = default_options;
    if (!given)
        return true;
    const char *fault;
    if (!copy_sized_struct(options, sizeof(*options), given, FIRST_OPTIONS_SIZE))
        fault = "the options have a wrong size, or members that this release does not know";
    else if (!copy_parts(settled))
        fault = "the state, layout or linkage has a wrong size, or members that this release does "
                "not know";
    else
        fault = find_fault(options);
    if (fault)
        return report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(), "%s", fault);
    fill_in_defaults(options);
    return true;
}

const dx9spv_options *settle_layout(struct settled_options *settled, dx9spv_stage stage)
{
    static const dx9spv_layout layouts[] = {
        [DX9SPV_STAGE_VERTEX] =
            {0, {0, 0}, {0, 1}, {0, 2}, {0, SAMPLER_BINDING}, {0, INTEGER_BINDING}},
        [DX9SPV_STAGE_PIXEL] =
            {0, {1, 0}, {1, 1}, {1, 2}, {1, SAMPLER_BINDING}, {1, INTEGER_BINDING}},
    };
    if (!has_own_layout(settled))
        settled->options.layout = &layouts[stage];
    else if (settled->layout.size < sizeof(dx9spv_layout))
        settled->layout.integers = layouts[stage].integers;
    return &settled->options;
}

bool check_bindings(const dx9spv_module *module, struct diagnostics *diagnostics)
{
    const dx9spv_descriptor *descriptors = dx9spv_module_descriptor(module, 0);
    for (uint32_t i = 0; i < module->descriptor_count; i++)
        for (uint32_t j = 0; j < i; j++)
            if (descriptors[i].set == descriptors[j].set &&
                descriptors[i].binding == descriptors[j].binding)
                return report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(),
                                      "the layout puts two descriptors at set %u, binding %u",
                                      descriptors[i].set, descriptors[i].binding);
    return true;
}
