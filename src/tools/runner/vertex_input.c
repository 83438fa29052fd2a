#include "tools/runner/vertex_input.h"

/* Each vertex ends with a slot of zeros, for the inputs that no attribute feeds. */
static uint32_t slot_count(const struct run *run)
{
    return run->device.attribute_count + 1;
}

static VkFormat choose_format(const struct run *run, enum d3d_vertex_type type, uint32_t location,
                              dx9spv_state *state)
{
    /* Vulkan has no format like UDEC3 or DEC3N, whose w is 1 whatever the top bits are. */
    static const struct {
        VkFormat native;
        VkFormat converted;
    } formats[] = {
        [D3DDECLTYPE_FLOAT1] = {.native = VK_FORMAT_R32_SFLOAT},
        [D3DDECLTYPE_FLOAT2] = {.native = VK_FORMAT_R32G32_SFLOAT},
        [D3DDECLTYPE_FLOAT3] = {.native = VK_FORMAT_R32G32B32_SFLOAT},
        [D3DDECLTYPE_FLOAT4] = {.native = VK_FORMAT_R32G32B32A32_SFLOAT},
        [D3DDECLTYPE_D3DCOLOR] = {.native = VK_FORMAT_B8G8R8A8_UNORM},
        [D3DDECLTYPE_UBYTE4] = {VK_FORMAT_R8G8B8A8_USCALED, VK_FORMAT_R8G8B8A8_UNORM},
        [D3DDECLTYPE_SHORT2] = {VK_FORMAT_R16G16_SSCALED, VK_FORMAT_R16G16_UNORM},
        [D3DDECLTYPE_SHORT4] = {VK_FORMAT_R16G16B16A16_SSCALED, VK_FORMAT_R16G16B16A16_UNORM},
        [D3DDECLTYPE_UDEC3] = {.converted = VK_FORMAT_A2B10G10R10_UNORM_PACK32},
        [D3DDECLTYPE_DEC3N] = {.converted = VK_FORMAT_A2B10G10R10_UNORM_PACK32}};
    VkFormat native = formats[type].native;
    if (!formats[type].converted ||
        (native && !run->settings->convert_vertices &&
         gpu_format_has(run->gpu, native, VK_FORMAT_FEATURE_VERTEX_BUFFER_BIT)))
        return native;
    dx9spv_state_set_vertex_type(state, location, type);
    return formats[type].converted;
}

bool describe_vertex_input(const struct run *run, const dx9spv_module *vertex,
                           struct vertex_input *input, dx9spv_state *state)
{
    const struct device_state *device = &run->device;
    const uint32_t slot_size = sizeof(struct attribute_value);
    *input = (struct vertex_input){.stride = slot_count(run) * slot_size};
    for (; input->count < vertex->input_count; input->count++) {
        const dx9spv_varying *varying = dx9spv_module_input(vertex, input->count);
        if (varying->location >= run->gpu->properties.limits.maxVertexInputAttributes ||
            input->count == COUNT_OF(input->attributes))
            return messages_add(run->messages, "the device has no vertex input v%u",
                                varying->location);
        uint32_t slot = find_attribute(device->attributes, device->attribute_count,
                                       (struct semantic){varying->usage, varying->usage_index});
        enum d3d_vertex_type type =
            slot < device->attribute_count ? device->attributes[slot].type : D3DDECLTYPE_FLOAT4;
        input->attributes[input->count] = (VkVertexInputAttributeDescription){
            .location = varying->location,
            .format = choose_format(run, type, varying->location, state),
            .offset = slot * slot_size};
    }
    return true;
}

size_t vertex_buffer_size(const struct run *run)
{
    return sizeof(struct attribute_value) * slot_count(run) * run->device.vertex_count;
}

void bind_vertex_buffer(const struct run *run)
{
    struct scratch *scratch = &run->gpu->scratch;
    VkDeviceSize offset = scratch_take(scratch, vertex_buffer_size(run));
    struct attribute_value *values = (void *)(scratch->bytes + offset);
    for (uint32_t vertex = 0; vertex < run->device.vertex_count; vertex++) {
        for (uint32_t i = 0; i < run->device.attribute_count; i++)
            *values++ = device_vertex_value(&run->device, vertex, i);
        *values++ = (struct attribute_value){0};
    }
    vkCmdBindVertexBuffers(run->gpu->commands, 0, 1, &scratch->buffer, &offset);
}
