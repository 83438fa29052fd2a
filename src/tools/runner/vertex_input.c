#include "tools/runner/vertex_input.h"

#include <stdlib.h>

/* By integer_inputs. Vulkan has no format like UDEC3 or DEC3N, whose w is always 1. */
static const VkFormat formats[][3] = {
    [D3DDECLTYPE_FLOAT1] = {VK_FORMAT_R32_SFLOAT},
    [D3DDECLTYPE_FLOAT2] = {VK_FORMAT_R32G32_SFLOAT},
    [D3DDECLTYPE_FLOAT3] = {VK_FORMAT_R32G32B32_SFLOAT},
    [D3DDECLTYPE_FLOAT4] = {VK_FORMAT_R32G32B32A32_SFLOAT},
    [D3DDECLTYPE_D3DCOLOR] = {VK_FORMAT_B8G8R8A8_UNORM},
    [D3DDECLTYPE_UBYTE4] = {VK_FORMAT_R8G8B8A8_USCALED, VK_FORMAT_R8G8B8A8_UNORM,
                            VK_FORMAT_R8G8B8A8_UINT},
    [D3DDECLTYPE_SHORT2] = {VK_FORMAT_R16G16_SSCALED, VK_FORMAT_R16G16_UNORM,
                            VK_FORMAT_R16G16_SINT},
    [D3DDECLTYPE_SHORT4] = {VK_FORMAT_R16G16B16A16_SSCALED, VK_FORMAT_R16G16B16A16_UNORM,
                            VK_FORMAT_R16G16B16A16_SINT},
    [D3DDECLTYPE_UDEC3] = {[INPUTS_CONVERTED] = VK_FORMAT_A2B10G10R10_UNORM_PACK32},
    [D3DDECLTYPE_DEC3N] = {[INPUTS_CONVERTED] = VK_FORMAT_A2B10G10R10_UNORM_PACK32}};

bool has_scaled_formats(const struct gpu *gpu)
{
    for (size_t type = D3DDECLTYPE_UBYTE4; type <= D3DDECLTYPE_SHORT4; type++)
        if (!gpu_format_has(gpu, formats[type][INPUTS_SCALED], VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT))
            return false;
    return true;
}

static VkFormat choose_format(struct run *run, enum d3d_vertex_type type, uint32_t location)
{
    struct draw *draw = &run->draw;
    if (!formats[type][INPUTS_CONVERTED])
        return formats[type][INPUTS_SCALED];
    enum integer_inputs way = run->device.integer_inputs;
    if (!formats[type][way] || (way == INPUTS_SCALED && !run->limits.has_scaled_formats))
        way = INPUTS_CONVERTED;
    if (way == INPUTS_CONVERTED)
        dx9spv_state_set_vertex_type(&draw->state, location, type);
    else if (way == INPUTS_INTEGERS && type == D3DDECLTYPE_UBYTE4)
        draw->options.unsigned_inputs |= 1U << location;
    else if (way == INPUTS_INTEGERS)
        draw->options.signed_inputs |= 1U << location;
    return formats[type][way];
}

/* Each vertex ends with a slot of zeros, for the inputs that no attribute feeds. */
static uint32_t slot_count(const struct device_state *device)
{
    return device->attribute_count + 1;
}

bool describe_vertex_input(struct run *run)
{
    const struct device_state *device = &run->device;
    const dx9spv_module *module = run->draw.modules[DX9SPV_STAGE_VERTEX];
    const uint32_t slot_size = sizeof(struct attribute_value);
    const uint32_t none = device->attribute_count;
    struct vertex_input *input = &run->draw.vertex_input;
    input->stride = slot_count(device) * slot_size;
    for (uint32_t i = 0; i < module->input_count; i++) {
        const dx9spv_varying *varying = dx9spv_module_input(module, i);
        const uint32_t location = varying->location;
        if (location >= run->limits.vertex_inputs || location >= GPU_MAX_ATTRIBUTES)
            return messages_add_lack(run->messages, "the device has too few vertex inputs");
        const uint32_t slot =
            is_fixed_stage(device, DX9SPV_STAGE_VERTEX)
                ? fixed_stages_attribute(&device->fixed, location, none)
                : find_attribute(device->attributes, none,
                                 (struct semantic){varying->usage, varying->usage_index});
        const enum d3d_vertex_type type =
            slot == none ? D3DDECLTYPE_FLOAT4 : device->attributes[slot].type;
        if (slot == none && device->omits_missing_inputs)
            run->draw.options.missing_inputs |= 1U << location;
        else
            input->attributes[input->count++] =
                (VkVertexInputAttributeDescription){.location = location,
                                                    .format = choose_format(run, type, location),
                                                    .offset = slot * slot_size};
    }
    return true;
}

struct attribute_value *make_vertices(const struct device_state *device)
{
    struct attribute_value *values =
        need_memory(calloc((size_t)device->vertex_count * slot_count(device), sizeof(*values)));
    for (uint32_t vertex = 0; vertex < device->vertex_count; vertex++)
        for (uint32_t i = 0; i < device->attribute_count; i++)
            values[vertex * slot_count(device) + i] = device_vertex_value(device, vertex, i);
    return values;
}
