#include "tools/gpu/descriptors.h"

enum { HIGHEST_BINDING = 65535 };

static bool has_sampler(const struct binding *binding)
{
    return binding->image && binding->type != VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE;
}

/* ---- The layout ---- */

static bool check_places(struct gpu *gpu, struct bindings bindings)
{
    for (uint32_t i = 0; i < bindings.count; i++) {
        const struct binding *at = &bindings.all[i];
        if (at->set >= GPU_MAX_SETS || at->set >= gpu->properties.limits.maxBoundDescriptorSets ||
            at->number > HIGHEST_BINDING)
            return gpu_fail(gpu, "set %u, binding %u is out of this device's range", at->set,
                            at->number);
        for (const struct binding *other = bindings.all; other < at; other++)
            if (other->set == at->set && other->number == at->number)
                return gpu_fail(gpu, "the layouts put two descriptors at set %u, binding %u",
                                at->set, at->number);
    }
    return bindings.count <= GPU_MAX_BINDINGS || gpu_fail(gpu, "there are too many descriptors");
}

static bool check_counts(struct gpu *gpu, struct bindings bindings, VkShaderStageFlags stage)
{
    uint32_t samplers = 0;
    uint32_t images = 0;
    for (uint32_t i = 0; i < bindings.count; i++) {
        const struct binding *binding = &bindings.all[i];
        if (binding->stage == stage && binding->image) {
            samplers += has_sampler(binding);
            images += binding->type != VK_DESCRIPTOR_TYPE_SAMPLER;
        }
    }
    if (samplers > gpu->properties.limits.maxPerStageDescriptorSamplers)
        return gpu_lack(gpu, "a shader has more samplers than the device allows");
    return images <= gpu->properties.limits.maxPerStageDescriptorSampledImages ||
           gpu_lack(gpu, "a shader has more images than the device allows");
}

static bool create_set_layout(struct gpu *gpu, struct descriptors *descriptors,
                              struct bindings bindings, uint32_t set)
{
    VkDescriptorSetLayoutBinding entries[GPU_MAX_BINDINGS];
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .pBindings = entries};
    for (uint32_t i = 0; i < bindings.count; i++) {
        const struct binding *binding = &bindings.all[i];
        if (binding->set == set)
            entries[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
                binding->number, binding->type, 1, binding->stage, NULL};
    }
    return GPU_CALL(gpu, vkCreateDescriptorSetLayout, gpu->device, &info, NULL,
                    &descriptors->set_layouts[set]);
}

static bool allocate_sets(struct gpu *gpu, struct descriptors *descriptors, uint32_t count)
{
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_SAMPLER, count},
                                          {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, count},
                                          {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, count},
                                          {VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, count},
                                          {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, count}};
    const VkDescriptorPoolCreateInfo pool = {.sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO,
                                             .maxSets = descriptors->set_count,
                                             .poolSizeCount = COUNT_OF(sizes),
                                             .pPoolSizes = sizes};
    if (!GPU_CALL(gpu, vkCreateDescriptorPool, gpu->device, &pool, NULL, &descriptors->pool))
        return false;
    const VkDescriptorSetAllocateInfo sets = {.sType =
                                                  VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
                                              .descriptorPool = descriptors->pool,
                                              .descriptorSetCount = descriptors->set_count,
                                              .pSetLayouts = descriptors->set_layouts};
    return GPU_CALL(gpu, vkAllocateDescriptorSets, gpu->device, &sets, descriptors->sets);
}

bool descriptors_create(struct gpu *gpu, struct descriptors *descriptors, struct bindings bindings)
{
    if (!check_places(gpu, bindings) || !check_counts(gpu, bindings, VK_SHADER_STAGE_VERTEX_BIT) ||
        !check_counts(gpu, bindings, VK_SHADER_STAGE_FRAGMENT_BIT))
        return false;
    for (uint32_t i = 0; i < bindings.count; i++)
        if (bindings.all[i].set >= descriptors->set_count)
            descriptors->set_count = bindings.all[i].set + 1;
    for (uint32_t set = 0; set < descriptors->set_count; set++)
        if (!create_set_layout(gpu, descriptors, bindings, set))
            return false;
    const VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = descriptors->set_count,
                                             .pSetLayouts = descriptors->set_layouts};
    return (!descriptors->set_count || allocate_sets(gpu, descriptors, bindings.count)) &&
           GPU_CALL(gpu, vkCreatePipelineLayout, gpu->device, &info, NULL, &descriptors->layout);
}

void descriptors_destroy(struct gpu *gpu, struct descriptors *descriptors)
{
    vkDestroyPipelineLayout(gpu->device, descriptors->layout, NULL);
    vkDestroyDescriptorPool(gpu->device, descriptors->pool, NULL);
    for (uint32_t set = 0; set < descriptors->set_count; set++)
        vkDestroyDescriptorSetLayout(gpu->device, descriptors->set_layouts[set], NULL);
}

/* ---- The contents ---- */

size_t descriptors_scratch_size(struct bindings bindings)
{
    size_t size = 0;
    for (uint32_t i = 0; i < bindings.count; i++)
        size += scratch_size(bindings.all[i].size);
    return size;
}

static bool create_sampler(struct gpu *gpu, const struct binding *binding, VkSampler *sampler)
{
    const VkSamplerCreateInfo *info = &binding->sampler;
    const bool blends = info->magFilter == VK_FILTER_LINEAR ||
                        info->minFilter == VK_FILTER_LINEAR ||
                        info->mipmapMode == VK_SAMPLER_MIPMAP_MODE_LINEAR;
    if (info->compareEnable && !gpu->features.comparing_samplers)
        return gpu_lack(gpu, "the device lacks mutableComparisonSamplers");
    if (blends && !info->compareEnable &&
        !gpu_format_has(gpu, binding->image->format,
                        VK_FORMAT_FEATURE_SAMPLED_IMAGE_FILTER_LINEAR_BIT))
        return gpu_lack(gpu, "the device cannot filter a texture's format");
    return GPU_CALL(gpu, vkCreateSampler, gpu->device, info, NULL, sampler);
}

bool descriptors_bind(struct gpu *gpu, const struct descriptors *descriptors,
                      struct bindings bindings, VkSampler samplers[GPU_MAX_BINDINGS])
{
    for (uint32_t i = 0; i < bindings.count; i++) {
        const struct binding *binding = &bindings.all[i];
        if (has_sampler(binding) && !create_sampler(gpu, binding, &samplers[i]))
            return false;
        VkDescriptorImageInfo image = {samplers[i], VK_NULL_HANDLE,
                                       VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
        VkDescriptorBufferInfo buffer = {gpu->scratch.buffer, 0, binding->size};
        if (binding->image)
            image.imageView = binding->image->view;
        else
            buffer.offset = scratch_copy(&gpu->scratch, binding->bytes, binding->size);
        const VkWriteDescriptorSet write = {.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                            .dstSet = descriptors->sets[binding->set],
                                            .dstBinding = binding->number,
                                            .descriptorCount = 1,
                                            .descriptorType = binding->type,
                                            .pImageInfo = &image,
                                            .pBufferInfo = &buffer};
        vkUpdateDescriptorSets(gpu->device, 1, &write, 0, NULL);
    }
    if (descriptors->set_count)
        vkCmdBindDescriptorSets(gpu->commands, VK_PIPELINE_BIND_POINT_GRAPHICS, descriptors->layout,
                                0, descriptors->set_count, descriptors->sets, 0, NULL);
    return true;
}
