#include "api/options.h"

#include "bytecode/tokens.h"

enum {
    DEFAULT_MAX_LOOP_COUNT = 65535,
    KNOWN_FLAGS = DX9SPV_OPTION_VERIFY * 2 - 1,
    TEXTURE_BINDING_COUNT = 64,
};

static const dx9spv_state no_state = {.size = sizeof(no_state)};

static const dx9spv_options default_options = {
    .size = sizeof(default_options),
    .spirv_version = DX9SPV_SPIRV_VERSION(1, 0),
    .max_loop_count = DEFAULT_MAX_LOOP_COUNT,
    .state = &no_state,
};

const dx9spv_layout *default_layout(dx9spv_stage stage)
{
    static const dx9spv_layout layouts[] = {
        [DX9SPV_STAGE_VERTEX] =
            {sizeof(dx9spv_layout), {0, 0}, {0, 1}, {0, 2}, {0, 2 + TEXTURE_BINDING_COUNT}},
        [DX9SPV_STAGE_PIXEL] =
            {sizeof(dx9spv_layout), {1, 0}, {1, 1}, {1, 2}, {1, 2 + TEXTURE_BINDING_COUNT}},
    };
    return &layouts[stage];
}

static bool is_zero(const void *memory, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        if (((const uint8_t *)memory)[i])
            return false;
    return true;
}

/* A size of 0 stands for that of the first release. A later release's larger struct will do if it
 * asks for nothing new. */
static bool has_known_size(const void *given, size_t known_size)
{
    enum { MAX_SIZE = 4096 };
    uint32_t size = 0;
    if (given)
        memcpy(&size, given, sizeof(size));
    return size == 0 ||
           (size >= known_size && size <= MAX_SIZE && is_zero(given, known_size, size));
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
    if (!has_known_size(options, sizeof(*options)))
        return "the options have a wrong size, or members that this release does not know";
    if (!has_known_size(options->state, sizeof(*options->state)) ||
        !has_known_size(options->layout, sizeof(*options->layout)) ||
        !has_known_size(options->linkage, sizeof(*options->linkage)))
        return "the state, layout or linkage has a wrong size, or members that this release does "
               "not know";
    if ((uint32_t)options->float_mode > DX9SPV_FLOAT_STRICT)
        return "the float mode is neither fast nor strict";
    if ((options->flags & ~(uint32_t)KNOWN_FLAGS) || options->reserved)
        return "the options have a flag that this release does not know";
    const uint32_t minor = options->spirv_version >> 8 & 0xff;
    if (options->spirv_version &&
        (minor > 6 || options->spirv_version != DX9SPV_SPIRV_VERSION(1, minor)))
        return "the SPIR-V version is not one of 1.0 to 1.6";
    if ((options->specialized_state | options->uniform_state) & ~(uint32_t)DX9SPV_STATE_ALL)
        return "the options name a kind of state that this release does not know";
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

bool settle_options(dx9spv_options *settled, const dx9spv_options *given,
                    struct diagnostics *diagnostics)
{
    if (!given) {
        *settled = default_options;
        return true;
    }
    const char *fault = find_fault(given);
    if (fault)
        return report_failure(diagnostics, DX9SPV_ERROR_INVALID_ARGUMENT, nowhere(), "%s", fault);
    *settled = *given;
    settled->specialized_state &= ~(uint32_t)DX9SPV_STATE_FLAT_SHADING;
    settled->uniform_state &= ~(uint32_t)DX9SPV_STATE_FLAT_SHADING;
    if (!given->spirv_version)
        settled->spirv_version = default_options.spirv_version;
    if (!given->max_loop_count)
        settled->max_loop_count = default_options.max_loop_count;
    if (!given->state)
        settled->state = default_options.state;
    if (given->layout &&
        is_zero(given->layout, offsetof(dx9spv_layout, constants), sizeof(dx9spv_layout)))
        settled->layout = NULL;
    return true;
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
