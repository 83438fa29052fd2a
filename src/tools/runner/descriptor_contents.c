/* The half of descriptors.h that is done for each draw. */
#include "tools/runner/descriptors.h"
#include "tools/runner/texels.h"

/* What a buffer holds wherever nothing was written: a huge float, which a probe will notice. */
enum { UNWRITTEN_BYTE = 0x7b };

size_t descriptors_scratch_size(const struct descriptors *descriptors)
{
    const struct stage_descriptor *all = descriptors->all.items;
    size_t size = 0;
    for (size_t i = 0; i < descriptors->all.count; i++)
        size += scratch_size(all[i].descriptor->size);
    return size;
}

static VkDescriptorBufferInfo fill_buffer(struct run *run, const struct stage_descriptor *entry,
                                          const dx9spv_state *state)
{
    struct scratch *scratch = &run->gpu->scratch;
    size_t size = entry->descriptor->size;
    size_t offset = scratch_take(scratch, size);
    memset(scratch->bytes + offset, UNWRITTEN_BYTE, scratch_size(size));
    if (entry->descriptor->content == DX9SPV_CONTENT_STATE) {
        memcpy(scratch->bytes + offset, state, size < sizeof(*state) ? size : sizeof(*state));
    } else {
        dx9spv_registers registers = device_registers(&run->device, entry->module->stage);
        dx9spv_write_constants(entry->module, &registers, scratch->bytes + offset);
    }
    return (VkDescriptorBufferInfo){scratch->buffer, offset, size};
}

/* ---- Textures ---- */

static uint32_t sampler_number(const struct stage_descriptor *entry)
{
    bool is_vertex = entry->module->stage == DX9SPV_STAGE_VERTEX;
    return entry->descriptor->sampler + (is_vertex ? DX9SPV_FIRST_VERTEX_SAMPLER : 0);
}

static enum stand_in kind_of_descriptor(const dx9spv_descriptor *descriptor)
{
    if (descriptor->texture_type == DX9SPV_TEXTURE_CUBE)
        return STAND_IN_CUBE;
    if (descriptor->texture_type == DX9SPV_TEXTURE_VOLUME)
        return STAND_IN_VOLUME;
    return descriptor->is_shadow ? STAND_IN_SHADOW : STAND_IN_2D;
}

/* Its texels are no test's answer, so sampling it by mistake shows. */
static bool create_stand_in(struct gpu *gpu, struct image *image, enum stand_in kind)
{
    float values[6][4];
    for (size_t face = 0; face < COUNT_OF(values); face++)
        memcpy(values[face], (float[]){0.93F, 0.07F, 0.87F, 0.41F}, sizeof(values[face]));
    const struct test_texture texture = {.type = kind == STAND_IN_CUBE     ? D3DRTYPE_CUBETEXTURE
                                                 : kind == STAND_IN_VOLUME ? D3DRTYPE_VOLUMETEXTURE
                                                                           : D3DRTYPE_TEXTURE,
                                         .format = kind == STAND_IN_SHADOW ? D3DFMT_D24S8
                                                                           : D3DFMT_A8R8G8B8,
                                         .size = {1, 1, 1},
                                         .level_count = 1,
                                         .values.items = values};
    return image_create_texture(gpu, image, &texture);
}

bool create_stand_ins(struct harness *harness)
{
    for (uint32_t kind = 0; kind < STAND_IN_COUNT; kind++)
        if (!create_stand_in(&harness->gpu, &harness->stand_ins[kind], (enum stand_in)kind))
            return false;
    return true;
}

/* The test's texture if the descriptor is the one for its kind of image, else NULL. */
static const struct test_texture *bound_texture(const struct run *run,
                                                const struct stage_descriptor *entry)
{
    const struct test_texture *texture = &run->test->textures[sampler_number(entry)];
    enum stand_in kind = texture->format == D3DFMT_D24S8 ? STAND_IN_SHADOW : STAND_IN_2D;
    if (texture->type != D3DRTYPE_TEXTURE)
        kind = texture->type == D3DRTYPE_CUBETEXTURE ? STAND_IN_CUBE : STAND_IN_VOLUME;
    return texture->line && kind == kind_of_descriptor(entry->descriptor) ? texture : NULL;
}

static VkFilter filter_of(uint32_t filter)
{
    return filter == D3DTEXF_LINEAR ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
}

static bool replace_sampler(struct run *run, struct stage_descriptor *entry)
{
    static const VkSamplerAddressMode address_modes[] = {
        [D3DTADDRESS_WRAP] = VK_SAMPLER_ADDRESS_MODE_REPEAT,
        [D3DTADDRESS_MIRROR] = VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT,
        [D3DTADDRESS_CLAMP] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    const uint32_t *states = run->device.sampler_states[sampler_number(entry)];
    const VkSamplerCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = filter_of(states[D3DSAMP_MAGFILTER]),
        .minFilter = filter_of(states[D3DSAMP_MINFILTER]),
        .mipmapMode = states[D3DSAMP_MIPFILTER] == D3DTEXF_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                                  : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = address_modes[states[D3DSAMP_ADDRESSU]],
        .addressModeV = address_modes[states[D3DSAMP_ADDRESSV]],
        .addressModeW = address_modes[states[D3DSAMP_ADDRESSW]],
        .compareEnable = entry->descriptor->is_shadow != 0,
        .compareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
        /* A quarter keeps to level 0, yet still tells minification from magnification. */
        .maxLod = states[D3DSAMP_MIPFILTER] == D3DTEXF_NONE ? 0.25F : VK_LOD_CLAMP_NONE};

    const struct test_texture *texture = bound_texture(run, entry);
    bool blends = info.magFilter == VK_FILTER_LINEAR || info.minFilter == VK_FILTER_LINEAR ||
                  info.mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR;
    if (texture && blends && !info.compareEnable &&
        !gpu_format_has(run->gpu, texel_format(texture->format)->vulkan,
                        VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT))
        return messages_add(run->messages, "the device cannot filter the texture of line %u",
                            texture->line);
    vkDestroySampler(run->gpu->device, entry->sampler, NULL);
    entry->sampler = VK_NULL_HANDLE;
    return GPU_CALL(run->gpu, vkCreateSampler, run->gpu->device, &info, NULL, &entry->sampler);
}

static bool describe_texture(struct run *run, struct stage_descriptor *entry,
                             VkDescriptorImageInfo *info)
{
    if (sampler_number(entry) >= DX9SPV_SAMPLER_COUNT)
        return messages_add(run->messages, "a %s shader has no sampler s%u", entry->module->profile,
                            entry->descriptor->sampler);
    if (entry->descriptor->type != DX9SPV_DESCRIPTOR_SAMPLED_IMAGE && !replace_sampler(run, entry))
        return false;
    const struct image *image =
        bound_texture(run, entry) ? &run->textures[sampler_number(entry)]
                                  : &run->harness->stand_ins[kind_of_descriptor(entry->descriptor)];
    *info = (VkDescriptorImageInfo){entry->sampler, image->view,
                                    VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    return true;
}

bool descriptors_bind(struct run *run, struct descriptors *descriptors, const dx9spv_state *state)
{
    struct stage_descriptor *all = descriptors->all.items;
    for (size_t i = 0; i < descriptors->all.count; i++) {
        const dx9spv_descriptor *descriptor = all[i].descriptor;
        VkDescriptorBufferInfo buffer = {0};
        VkDescriptorImageInfo image = {0};
        if (descriptor->content != DX9SPV_CONTENT_TEXTURE)
            buffer = fill_buffer(run, &all[i], state);
        else if (!describe_texture(run, &all[i], &image))
            return false;
        const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = descriptors->sets[descriptor->set],
                                            .dstBinding = descriptor->binding,
                                            .descriptorCount = 1,
                                            .descriptorType = (VkDescriptorType)descriptor->type,
                                            .pImageInfo = &image,
                                            .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(run->gpu->device, 1, &write, 0, NULL);
    }
    if (descriptors->set_count)
        vkCmdBindDescriptorSets(run->gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS,
                                descriptors->layout, 0, descriptors->set_count, descriptors->sets,
                                0, NULL);
    return true;
}
