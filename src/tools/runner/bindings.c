/* What a draw binds, as its modules' descriptors call for it: blocks, textures and samplers. */
#include "tools/runner/renderer.h"
#include "tools/runner/texels.h"

#include <stdlib.h>

/* What a block holds wherever nothing was written: a huge float or a NaN, which a probe notices. */
enum { UNWRITTEN_BYTE = 0x7b, UNWRITTEN_FIXED_BYTE = 0xff };

/* ---- Textures ---- */

static enum image_kind kind_of_texture(const struct test_texture *texture)
{
    if (texture->type != D3DRTYPE_TEXTURE)
        return texture->type == D3DRTYPE_CUBETEXTURE ? IMAGE_CUBE : IMAGE_VOLUME;
    return texture->format == D3DFMT_D24S8 ? IMAGE_SHADOW : IMAGE_2D;
}

static enum image_kind kind_of_descriptor(const dx9spv_descriptor *descriptor)
{
    if (descriptor->texture_type == DX9SPV_TEXTURE_CUBE)
        return IMAGE_CUBE;
    if (descriptor->texture_type == DX9SPV_TEXTURE_VOLUME)
        return IMAGE_VOLUME;
    return descriptor->is_shadow ? IMAGE_SHADOW : IMAGE_2D;
}

bool create_texture(struct gpu *gpu, struct image *image, const struct test_texture *texture)
{
    static const VkImageViewType types[] = {[IMAGE_2D] = VK_IMAGE_VIEW_TYPE_2D,
                                            [IMAGE_CUBE] = VK_IMAGE_VIEW_TYPE_CUBE,
                                            [IMAGE_VOLUME] = VK_IMAGE_VIEW_TYPE_3D,
                                            [IMAGE_SHADOW] = VK_IMAGE_VIEW_TYPE_2D};
    const struct texel_format *format = texel_format(texture->format);
    const float *values = texture->values.data;
    const size_t step = texture_values_per_texel(texture);
    const size_t count = ITEM_COUNT(texture->values, float) / step;
    char *texels = need_memory(malloc(count * format->size));
    for (size_t i = 0; i < count; i++)
        pack_texel(format, values + i * step, texels + i * format->size);
    struct texture_source source = {
        .type = types[kind_of_texture(texture)],
        .format = format->vulkan,
        .extent = {texture->size[0], texture->size[1], texture->size[2]},
        .level_count = texture->level_count,
        .texel_size = format->size,
        .texels = texels};
    /* Direct3D 9 fills the lanes that these lack otherwise than Vulkan does. */
    if (texture->format == D3DFMT_R32F)
        source.other_lanes = VK_COMPONENT_SWIZZLE_ONE;
    else if (texture->format == D3DFMT_INTZ)
        source.other_lanes = VK_COMPONENT_SWIZZLE_R;
    const bool is_created = image_create_texture(gpu, image, &source);
    free(texels);
    return is_created;
}

/* Their texels are no test's answer, so sampling one by mistake shows. */
bool create_stand_ins(struct renderer *renderer)
{
    static const enum d3d_resource types[] = {[IMAGE_2D] = D3DRTYPE_TEXTURE,
                                              [IMAGE_CUBE] = D3DRTYPE_CUBETEXTURE,
                                              [IMAGE_VOLUME] = D3DRTYPE_VOLUMETEXTURE,
                                              [IMAGE_SHADOW] = D3DRTYPE_TEXTURE};
    float values[6][4];
    for (size_t face = 0; face < COUNT_OF(values); face++)
        memcpy(values[face], (float[]){0.93F, 0.07F, 0.87F, 0.41F}, sizeof(values[face]));
    for (size_t kind = 0; kind < IMAGE_KIND_COUNT; kind++) {
        const struct test_texture texture = {.type = types[kind],
                                             .format = kind == IMAGE_SHADOW ? D3DFMT_D24S8
                                                                            : D3DFMT_A8R8G8B8,
                                             .size = {1, 1, 1},
                                             .level_count = 1,
                                             .values = {.data = values, .size = sizeof(values)}};
        if (!create_texture(&renderer->gpu, &renderer->stand_ins[kind], &texture))
            return false;
    }
    return true;
}

static VkFilter filter_of(uint32_t filter)
{
    return filter == D3DTEXF_LINEAR ? VK_FILTER_LINEAR : VK_FILTER_NEAREST;
}

static VkSamplerCreateInfo describe_sampler(const uint32_t *states, bool compares)
{
    static const VkSamplerAddressMode address_modes[] = {
        [D3DTADDRESS_WRAP] = VK_SAMPLER_ADDRESS_MODE_REPEAT,
        [D3DTADDRESS_MIRROR] = VK_SAMPLER_ADDRESS_MODE_MIRRORED_REPEAT,
        [D3DTADDRESS_CLAMP] = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
    return (VkSamplerCreateInfo){
        .sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
        .magFilter = filter_of(states[D3DSAMP_MAGFILTER]),
        .minFilter = filter_of(states[D3DSAMP_MINFILTER]),
        .mipmapMode = states[D3DSAMP_MIPFILTER] == D3DTEXF_LINEAR ? VK_SAMPLER_MIPMAP_MODE_LINEAR
                                                                  : VK_SAMPLER_MIPMAP_MODE_NEAREST,
        .addressModeU = address_modes[states[D3DSAMP_ADDRESSU]],
        .addressModeV = address_modes[states[D3DSAMP_ADDRESSV]],
        .addressModeW = address_modes[states[D3DSAMP_ADDRESSW]],
        .compareEnable = compares,
        .compareOp = VK_COMPARE_OP_LESS_OR_EQUAL,
        /* A quarter keeps to level 0, yet still tells minification from magnification. */
        .maxLod = states[D3DSAMP_MIPFILTER] == D3DTEXF_NONE ? 0.25F : VK_LOD_CLAMP_NONE};
}

static bool bind_texture(const struct renderer *renderer, const struct run *run,
                         const dx9spv_module *module, const dx9spv_descriptor *descriptor,
                         struct binding *binding)
{
    const uint32_t sampler =
        descriptor->sampler +
        (module->stage == DX9SPV_STAGE_VERTEX ? DX9SPV_FIRST_VERTEX_SAMPLER : 0);
    if (sampler >= DX9SPV_SAMPLER_COUNT)
        return messages_add(run->messages, "a %s shader has no sampler s%u", module->profile,
                            descriptor->sampler);
    const struct test_texture *texture = &run->test->textures[sampler];
    const bool is_shared = descriptor->type == DX9SPV_DESCRIPTOR_SAMPLER &&
                           run->draw.options.flags & DX9SPV_OPTION_SHARED_SAMPLERS;
    const enum image_kind kind =
        is_shared && texture->line ? kind_of_texture(texture) : kind_of_descriptor(descriptor);
    binding->image = texture->line && kind == kind_of_texture(texture)
                         ? &renderer->textures[sampler]
                         : &renderer->stand_ins[kind];
    binding->sampler = describe_sampler(run->device.sampler_states[sampler], kind == IMAGE_SHADOW);
    return true;
}

/* ---- Blocks ---- */

static void copy_start(struct binding *binding, const void *bytes, size_t size)
{
    if (size)
        memcpy(binding->bytes, bytes, size < binding->size ? size : binding->size);
}

static void bind_block(const struct run *run, const dx9spv_module *module,
                       const dx9spv_descriptor *descriptor, struct binding *binding)
{
    const dx9spv_descriptor_content content = descriptor->content;
    const dx9spv_registers registers = device_registers(&run->device, module->stage);
    const struct buffer *fixed = &run->device.fixed.blocks[module->stage];
    binding->size = descriptor->size;
    binding->bytes = need_memory(malloc(binding->size));
    memset(binding->bytes, content == DX9SPV_CONTENT_FIXED ? UNWRITTEN_FIXED_BYTE : UNWRITTEN_BYTE,
           binding->size);
    if (content == DX9SPV_CONTENT_STATE)
        copy_start(binding, &run->draw.state, sizeof(run->draw.state));
    else if (content == DX9SPV_CONTENT_FIXED)
        copy_start(binding, fixed->data, fixed->size);
    else if (content == DX9SPV_CONTENT_INTEGERS)
        dx9spv_write_integers(module, &registers, binding->bytes);
    else
        dx9spv_write_constants(module, &registers, binding->bytes);
}

bool make_bindings(const struct renderer *renderer, const struct run *run,
                   struct bindings *bindings)
{
    const dx9spv_module *const *modules = run->draw.modules;
    bindings->all = need_memory(calloc(
        modules[0]->descriptor_count + modules[1]->descriptor_count + 1, sizeof(*bindings->all)));
    for (size_t stage = 0; stage < STAGE_COUNT; stage++) {
        for (uint32_t i = 0; i < modules[stage]->descriptor_count; i++) {
            const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(modules[stage], i);
            struct binding *binding = &bindings->all[bindings->count++];
            *binding = (struct binding){.set = descriptor->set,
                                        .number = descriptor->binding,
                                        .type = (VkDescriptorType)descriptor->type,
                                        .stage = stage == DX9SPV_STAGE_VERTEX
                                                     ? VK_SHADER_STAGE_VERTEX_BIT
                                                     : VK_SHADER_STAGE_FRAGMENT_BIT};
            if (descriptor->content != DX9SPV_CONTENT_TEXTURE)
                bind_block(run, modules[stage], descriptor, binding);
            else if (!bind_texture(renderer, run, modules[stage], descriptor, binding))
                return false;
        }
    }
    return true;
}

void free_bindings(struct bindings *bindings)
{
    for (uint32_t i = 0; i < bindings->count; i++)
        free(bindings->all[i].bytes);
    free(bindings->all);
}
