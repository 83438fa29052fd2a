/* Builds a module's reflection from the variables that are live. */
#include "api/module.h"

static dx9spv_varying describe_varying(const struct ir_variable *variable)
{
    const uint8_t semantic = (uint8_t)variable->tag;
    return (dx9spv_varying){
        .usage = semantic_usage(semantic),
        .usage_index = semantic_index(semantic),
        .location = variable->io.location,
        .mask = variable->tag >> TAG_MASK_SHIFT,
        .flags = (variable->flags & IR_CENTROID ? DX9SPV_VARYING_CENTROID : 0U) |
                 (variable->flags & IR_FLAT ? DX9SPV_VARYING_FLAT : 0U),
    };
}

static dx9spv_descriptor describe_block(const struct ir_variable *variable)
{
    return (dx9spv_descriptor){
        .content = (dx9spv_descriptor_content)variable->tag,
        .type = variable->flags & IR_STORAGE_BUFFER ? DX9SPV_DESCRIPTOR_STORAGE_BUFFER
                                                    : DX9SPV_DESCRIPTOR_UNIFORM_BUFFER,
        .set = variable->block.binding.set,
        .binding = variable->block.binding.binding,
        .size = variable->block.int_offset + variable->block.int_count * IR_ELEMENT_SIZE,
    };
}

static dx9spv_descriptor describe_texture(const struct ir_variable *variable,
                                          dx9spv_descriptor_type type, struct ir_binding binding)
{
    static const uint8_t texture_types[IR_IMAGE_COUNT] = {
        [IR_IMAGE_2D] = DX9SPV_TEXTURE_2D,
        [IR_IMAGE_CUBE] = DX9SPV_TEXTURE_CUBE,
        [IR_IMAGE_3D] = DX9SPV_TEXTURE_VOLUME,
        [IR_IMAGE_2D_DEPTH] = DX9SPV_TEXTURE_2D,
    };
    return (dx9spv_descriptor){
        .content = DX9SPV_CONTENT_TEXTURE,
        .type = type,
        .set = binding.set,
        .binding = binding.binding,
        .sampler = variable->tag,
        .texture_type = (dx9spv_texture_type)texture_types[variable->texture.image],
        .is_shadow = variable->texture.image == IR_IMAGE_2D_DEPTH,
    };
}

static void add_texture(dx9spv_module *module, dx9spv_descriptor *descriptors,
                        const struct ir_variable *variable)
{
    const bool is_separate = variable->flags & IR_SEPARATE_SAMPLER;
    descriptors[module->descriptor_count++] = describe_texture(
        variable,
        is_separate ? DX9SPV_DESCRIPTOR_SAMPLED_IMAGE : DX9SPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER,
        variable->texture.binding);
    if (is_separate)
        descriptors[module->descriptor_count++] = describe_texture(
            variable, DX9SPV_DESCRIPTOR_SAMPLER, variable->texture.sampler_binding);
}

/* What lies between the stages: Vulkan counts the built-ins, and the gaps between locations. */
struct interface_size {
    uint32_t location_count;
    uint32_t builtin_components;
};

static void add_io(dx9spv_module *module, struct reflection *arrays, struct interface_size *size,
                   const struct ir_variable *variable)
{
    const bool is_input = variable->storage == IR_STORAGE_INPUT;
    const bool is_between_stages = is_input == (module->stage == DX9SPV_STAGE_PIXEL);
    if (variable->io.builtin) {
        const uint32_t components =
            variable->io.array_length ? variable->io.array_length : ir_width(variable->io.type);
        size->builtin_components += is_between_stages ? components : 0;
        module->features |=
            variable->io.builtin == IR_BUILTIN_CLIP_DISTANCE ? DX9SPV_FEATURE_CLIP_DISTANCE : 0;
        return;
    }
    if (is_input)
        arrays->inputs[module->input_count++] = describe_varying(variable);
    else
        arrays->outputs[module->output_count++] = describe_varying(variable);
    if (is_between_stages && variable->io.location >= size->location_count)
        size->location_count = variable->io.location + 1;
}

static void add_variables(struct module *module, struct reflection *arrays, const struct ir *ir)
{
    dx9spv_module *public = &module->public;
    struct interface_size size = {0};
    for (const struct ir_variable *variable = ir->variables;
         variable < ir->variables + ir->variable_count; variable++) {
        if (!ir_is_live(ir, variable->node))
            continue;
        if (variable->storage <= IR_STORAGE_OUTPUT) {
            add_io(public, arrays, &size, variable);
        } else if (variable->storage == IR_STORAGE_TEXTURE) {
            add_texture(public, arrays->descriptors, variable);
        } else if (variable->storage == IR_STORAGE_BLOCK) {
            arrays->descriptors[public->descriptor_count++] = describe_block(variable);
            module->has_constant_block |= variable->tag == DX9SPV_CONTENT_CONSTANTS;
        } else {
            set_bit(module->specialized_words,
                    variable->specialization.id - module->first_specialization_id);
        }
    }
    public->varying_components = 4 * size.location_count + size.builtin_components;
}

void reflect(struct module *module, struct reflection *arrays, const struct lifter *lifter)
{
    const enum profile profile = lifter->program->profile;
    const struct shader_usage *usage = &lifter->tables.usage;
    const struct constant_file *constants = &lifter->constants;
    module->public = (dx9spv_module){
        .stage = lifter->is_pixel ? DX9SPV_STAGE_PIXEL : DX9SPV_STAGE_VERTEX,
        .version_major = profile_major(profile),
        .version_minor = profile_minor(profile),
        .profile = profile_table[profile].name,
        .bytecode_size = lifter->program->size,
        .flags = usage->flags,
        .features = usage->flags & DX9SPV_MODULE_DISCARDS
                        ? lifter->options->features & DX9SPV_FEATURE_DEMOTE
                        : 0,
        .state = usage->state,
        .sampler_mask = usage->sampler_mask,
        .render_target_mask = usage->render_target_mask,
        .definition_count = (uint32_t)(constants->definitions.size / sizeof(dx9spv_definition)),
    };
    module->inputs = arrays->inputs;
    module->outputs = arrays->outputs;
    module->descriptors = arrays->descriptors;
    module->definitions = constants->definitions.data;
    module->read_constants = constants->read;
    module->constants = constants->layout;
    module->has_constant_block = false;
    module->usage = *usage;
    module->first_specialization_id = lifter->options->first_specialization_id;
    memset(module->specialized_words, 0, sizeof(module->specialized_words));
    add_variables(module, arrays, lifter->ir);
}
