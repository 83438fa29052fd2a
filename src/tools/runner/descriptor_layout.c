/* The half of descriptors.h that is done once for a pipeline. */
#include "tools/runner/descriptors.h"

enum { HIGHEST_BINDING = 65535 };

static bool check_place(struct gpu *gpu, const struct descriptors *descriptors,
                        const dx9spv_descriptor *added)
{
    if (added->set >= MAX_SETS || added->set >= gpu->properties.limits.maxBoundDescriptorSets ||
        added->binding > HIGHEST_BINDING)
        return messages_add(gpu->messages, "set %u, binding %u is out of this device's range",
                            added->set, added->binding);
    const struct stage_descriptor *all = descriptors->all.items;
    for (size_t i = 0; i < descriptors->all.count; i++)
        if (all[i].descriptor->set == added->set && all[i].descriptor->binding == added->binding)
            return messages_add(gpu->messages,
                                "the layouts put two descriptors at set %u, binding %u", added->set,
                                added->binding);
    return true;
}

static bool add_stage(struct gpu *gpu, struct descriptors *descriptors, const dx9spv_module *module)
{
    uint32_t samplers = 0;
    uint32_t images = 0;
    for (uint32_t i = 0; i < module->descriptor_count; i++) {
        const dx9spv_descriptor *descriptor = dx9spv_module_descriptor(module, i);
        if (!check_place(gpu, descriptors, descriptor))
            return false;
        const struct stage_descriptor entry = {.module = module, .descriptor = descriptor};
        if (!list_append(&descriptors->all, &entry, 1, sizeof(entry)))
            return messages_out_of_memory(gpu->messages);
        if (descriptor->set >= descriptors->set_count)
            descriptors->set_count = descriptor->set + 1;
        if (descriptor->content == DX9SPV_CONTENT_TEXTURE) {
            samplers += descriptor->type != DX9SPV_DESCRIPTOR_SAMPLED_IMAGE;
            images += descriptor->type != DX9SPV_DESCRIPTOR_SAMPLER;
        }
    }
    const VkPhysicalDeviceLimits *limits = &gpu->properties.limits;
    if (samplers > limits->maxPerStageDescriptorSamplers ||
        images > limits->maxPerStageDescriptorSampledImages)
        return messages_add(gpu->messages,
                            "the %s shader needs %u samplers and %u images, and the device allows "
                            "%u and %u; bake the texture types and shadow maps",
                            module->profile, samplers, images,
                            limits->maxPerStageDescriptorSamplers,
                            limits->maxPerStageDescriptorSampledImages);
    return true;
}

static bool create_set_layout(struct gpu *gpu, struct descriptors *descriptors, uint32_t set)
{
    struct list room = {0};
    VkDescriptorSetLayoutBinding *bindings =
        list_add(&room, descriptors->all.count, sizeof(*bindings));
    if (!bindings)
        return messages_out_of_memory(gpu->messages);
    VkDescriptorSetLayoutCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .pBindings = bindings};
    const struct stage_descriptor *all = descriptors->all.items;
    for (size_t i = 0; i < descriptors->all.count; i++) {
        if (all[i].descriptor->set != set)
            continue;
        bindings[info.bindingCount++] = (VkDescriptorSetLayoutBinding){
            .binding = all[i].descriptor->binding,
            .descriptorType = (VkDescriptorType)all[i].descriptor->type,
            .descriptorCount = 1,
            .stageFlags = all[i].module->stage == DX9SPV_STAGE_VERTEX
                              ? VK_SHADER_STAGE_VERTEX_BIT
                              : VK_SHADER_STAGE_FRAGMENT_BIT};
    }
    bool is_created = GPU_CALL(gpu, vkCreateDescriptorSetLayout, gpu->device, &info, NULL,
                               &descriptors->set_layouts[set]);
    list_free(&room);
    return is_created;
}

static bool allocate_sets(struct gpu *gpu, struct descriptors *descriptors)
{
    uint32_t count = (uint32_t)descriptors->all.count;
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

bool descriptors_create(struct gpu *gpu, struct descriptors *descriptors,
                        const struct translation stages[STAGE_COUNT])
{
    for (size_t stage = 0; stage < STAGE_COUNT; stage++)
        if (!add_stage(gpu, descriptors, stages[stage].module))
            return false;
    for (uint32_t set = 0; set < descriptors->set_count; set++)
        if (!create_set_layout(gpu, descriptors, set))
            return false;
    const VkPipelineLayoutCreateInfo info = {.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                             .setLayoutCount = descriptors->set_count,
                                             .pSetLayouts = descriptors->set_layouts};
    return (!descriptors->set_count || allocate_sets(gpu, descriptors)) &&
           GPU_CALL(gpu, vkCreatePipelineLayout, gpu->device, &info, NULL, &descriptors->layout);
}

void descriptors_destroy(struct gpu *gpu, struct descriptors *descriptors)
{
    vkDestroyPipelineLayout(gpu->device, descriptors->layout, NULL);
    vkDestroyDescriptorPool(gpu->device, descriptors->pool, NULL);
    for (uint32_t set = 0; set < descriptors->set_count; set++)
        vkDestroyDescriptorSetLayout(gpu->device, descriptors->set_layouts[set], NULL);
    const struct stage_descriptor *all = descriptors->all.items;
    for (size_t i = 0; i < descriptors->all.count; i++)
        vkDestroySampler(gpu->device, all[i].sampler, NULL);
    list_free(&descriptors->all);
}
