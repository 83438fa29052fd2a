/* Builds a module's reflection from the variables that are live. */
#include "api/module.h"

/* The next free item of each array. */
struct cursors {
    dx9spv_varying *varyings[2]; /* by ir_storage */
    dx9spv_descriptor *descriptor;
    dx9spv_descriptor *first_descriptor;
};

/* For inputs and for outputs. Vulkan counts the built-ins, and the gaps between locations. */
struct interface_size {
    uint32_t location_mask;
    uint32_t builtin_components;
};

static void describe_varying(dx9spv_varying *varying, const struct ir_variable *variable)
{
    const uint8_t semantic = (uint8_t)variable->tag;
    varying->usage = semantic_usage(semantic);
    varying->usage_index = semantic_index(semantic);
    varying->location = variable->io.location;
    varying->mask = variable->tag >> TAG_MASK_SHIFT;
    varying->flags = (variable->flags & IR_CENTROID ? DX9SPV_VARYING_CENTROID : 0U) |
                     (variable->flags & IR_FLAT ? DX9SPV_VARYING_FLAT : 0U) |
                     (variable->flags & IR_UNSIGNED ? DX9SPV_VARYING_UNSIGNED : 0U) |
                     (variable->flags & IR_SIGNED ? DX9SPV_VARYING_SIGNED : 0U);
}

static void describe_binding(dx9spv_descriptor *descriptor, dx9spv_descriptor_type type,
                             struct ir_binding binding)
{
    memset(descriptor, 0, sizeof(*descriptor));
    descriptor->type = type;
    descriptor->set = binding.set;
    descriptor->binding = binding.binding;
}

static void describe_block(dx9spv_descriptor *descriptor, const struct ir_variable *variable)
{
    describe_binding(descriptor,
                     variable->flags & IR_STORAGE_BUFFER ? DX9SPV_DESCRIPTOR_STORAGE_BUFFER
                                                         : DX9SPV_DESCRIPTOR_UNIFORM_BUFFER,
                     variable->block.binding);
    descriptor->content = (dx9spv_descriptor_content)variable->tag;
    descriptor->size = variable->block.int_offset + variable->block.int_count * IR_ELEMENT_SIZE;
}

/* The descriptor before `end` that is the separate sampler of `texture`, or NULL. */
static dx9spv_descriptor *find_sampler(dx9spv_descriptor *first, const dx9spv_descriptor *end,
                                       const struct ir_variable *texture)
{
    for (; first < end; first++)
        if (first->type == DX9SPV_DESCRIPTOR_SAMPLER &&
            first->binding == texture->texture.sampler_binding.binding)
            return first;
    return NULL;
}

/* Returns the descriptor after the one or two that it fills. */
static dx9spv_descriptor *describe_texture(dx9spv_descriptor *first, dx9spv_descriptor *image,
                                           const struct ir_variable *variable)
{
    static const uint8_t texture_types[IR_IMAGE_COUNT] = {
        [IR_IMAGE_2D] = DX9SPV_TEXTURE_2D,
        [IR_IMAGE_CUBE] = DX9SPV_TEXTURE_CUBE,
        [IR_IMAGE_3D] = DX9SPV_TEXTURE_VOLUME,
        [IR_IMAGE_2D_DEPTH] = DX9SPV_TEXTURE_2D,
    };
    describe_binding(image, DX9SPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER, variable->texture.binding);
    image->content = DX9SPV_CONTENT_TEXTURE;
    image->sampler = variable->tag;
    image->texture_type = (dx9spv_texture_type)texture_types[variable->texture.image];
    image->is_shadow = variable->texture.image == IR_IMAGE_2D_DEPTH;
    if (!(variable->flags & IR_SEPARATE_SAMPLER))
        return image + 1;

    image->type = DX9SPV_DESCRIPTOR_SAMPLED_IMAGE;
    dx9spv_descriptor *sampler = find_sampler(first, image, variable);
    if (sampler) {
        sampler->is_shadow = false;
        return image + 1;
    }
    sampler = image + 1;
    *sampler = *image;
    sampler->type = DX9SPV_DESCRIPTOR_SAMPLER;
    sampler->set = variable->texture.sampler_binding.set;
    sampler->binding = variable->texture.sampler_binding.binding;
    return sampler + 1;
}

static void add_variable(struct module *module, struct cursors *cursors,
                         struct interface_size sizes[2], const struct ir_variable *variable)
{
    const enum ir_storage storage = variable->storage;
    if (storage <= IR_STORAGE_OUTPUT && !variable->io.builtin) {
        describe_varying(cursors->varyings[storage]++, variable);
        sizes[storage].location_mask |= 1U << variable->io.location;
    } else if (storage <= IR_STORAGE_OUTPUT) {
        const uint32_t length = variable->io.array_length;
        sizes[storage].builtin_components += length ? length : ir_width(variable->io.type);
        if (variable->io.builtin == IR_BUILTIN_CLIP_DISTANCE)
            module->public.features |= DX9SPV_FEATURE_CLIP_DISTANCE;
    } else if (storage == IR_STORAGE_TEXTURE) {
        cursors->descriptor =
            describe_texture(cursors->first_descriptor, cursors->descriptor, variable);
    } else if (storage == IR_STORAGE_BLOCK) {
        describe_block(cursors->descriptor++, variable);
        module->has_constant_block |= variable->tag == DX9SPV_CONTENT_CONSTANTS;
        module->has_integer_block |= variable->tag == DX9SPV_CONTENT_INTEGERS;
    } else {
        set_bit(module->specialized_words,
                variable->specialization.id - module->first_specialization_id);
    }
}

static void add_variables(struct module *module, struct reflection *arrays, const struct ir *ir)
{
    dx9spv_module *public = &module->public;
    struct cursors cursors = {
        {arrays->inputs, arrays->outputs}, arrays->descriptors.data, arrays->descriptors.data};
    struct interface_size sizes[2] = {{0}};
    const struct ir_variable *end = ir->variables + ir->variable_count;
    for (const struct ir_variable *variable = ir->variables; variable < end; variable++)
        if (ir_is_live(ir, variable->node))
            add_variable(module, &cursors, sizes, variable);

    public->input_count = (uint32_t)(cursors.varyings[IR_STORAGE_INPUT] - module->inputs);
    public->output_count = (uint32_t)(cursors.varyings[IR_STORAGE_OUTPUT] - module->outputs);
    public->descriptor_count = (uint32_t)(cursors.descriptor - module->descriptors);
    const struct interface_size *between_stages =
        &sizes[ir->is_fragment ? IR_STORAGE_INPUT : IR_STORAGE_OUTPUT];
    public->varying_components =
        4 * bit_length(between_stages->location_mask) + between_stages->builtin_components;
}

static void describe_bytecode(dx9spv_module *public, const struct program *program)
{
    const char *fixed_name = public->stage == DX9SPV_STAGE_PIXEL ? "ps_fixed" : "vs_fixed";
    public->version_major = program ? profile_major(program->profile) : 0;
    public->version_minor = program ? profile_minor(program->profile) : 0;
    public->profile = program ? profile_table[program->profile].name : fixed_name;
    public->bytecode_size = program ? program->size : 0;
}

static void describe_shader(dx9spv_module *public, const struct lifter *lifter)
{
    const struct shader_usage *usage = &lifter->tables.usage;
    public->stage = lifter->is_pixel ? DX9SPV_STAGE_PIXEL : DX9SPV_STAGE_VERTEX;
    describe_bytecode(public, lifter->program);
    public->flags = usage->flags;
    public->features = usage->flags & DX9SPV_MODULE_DISCARDS
                           ? lifter->options->features & DX9SPV_FEATURE_DEMOTE
                           : 0;
    public->features |= lifter->ir->preserves_nan ? DX9SPV_FEATURE_PRESERVE_NAN : 0U;
    public->state = usage->state;
    public->sampler_mask = usage->sampler_mask;
    public->render_target_mask = usage->render_target_mask;
    public->definition_count =
        (uint32_t)(lifter->constants.definitions.size / sizeof(dx9spv_definition));
}

bool reflect(struct module *module, struct reflection *arrays, const struct lifter *lifter)
{
    if (!buffer_reserve(&arrays->descriptors,
                        (2 * lifter->ir->variable_count + 1) * sizeof(dx9spv_descriptor)))
        return false;
    describe_shader(&module->public, lifter);
    module->inputs = arrays->inputs;
    module->outputs = arrays->outputs;
    module->descriptors = arrays->descriptors.data;
    module->definitions = lifter->constants.definitions.data;
    module->read_constants = lifter->constants.read;
    module->constants = lifter->constants.layout;
    module->has_constant_block = module->has_integer_block = false;
    module->usage = lifter->tables.usage;
    memcpy(module->sampler_images, lifter->tables.sampler_images, sizeof(module->sampler_images));
    module->first_specialization_id = lifter->options->first_specialization_id;
    memset(module->specialized_words, 0, sizeof(module->specialized_words));
    add_variables(module, arrays, lifter->ir);
    return true;
}
