/* Declares inputs, outputs, blocks, textures and specialization constants. */
#include "spirv/emitter.h"

static const uint8_t builtins[IR_BUILTIN_COUNT] = {
    [IR_BUILTIN_POSITION] = SpvBuiltInPosition,
    [IR_BUILTIN_POINT_SIZE] = SpvBuiltInPointSize,
    [IR_BUILTIN_CLIP_DISTANCE] = SpvBuiltInClipDistance,
    [IR_BUILTIN_FRAGMENT_POSITION] = SpvBuiltInFragCoord,
    [IR_BUILTIN_FRONT_FACING] = SpvBuiltInFrontFacing,
    [IR_BUILTIN_POINT_COORDINATE] = SpvBuiltInPointCoord,
    [IR_BUILTIN_DEPTH] = SpvBuiltInFragDepth,
};

static const uint8_t dimensions[IR_IMAGE_COUNT] = {
    [IR_IMAGE_2D] = SpvDim2D,
    [IR_IMAGE_CUBE] = SpvDimCube,
    [IR_IMAGE_3D] = SpvDim3D,
    [IR_IMAGE_2D_DEPTH] = SpvDim2D,
};

static uint32_t declare_pointer(struct emitter *emitter, SpvStorageClass storage, uint32_t pointee)
{
    const uint32_t id = new_id(emitter);
    PUT(emitter, SECTION_GLOBALS, SpvOpTypePointer, id, storage, pointee);
    return id;
}

static uint32_t declare_array(struct emitter *emitter, uint32_t element_type, uint32_t length)
{
    const uint32_t length_id = int_id(emitter, length);
    const uint32_t id = new_id(emitter);
    PUT(emitter, SECTION_GLOBALS, SpvOpTypeArray, id, type_id(emitter, element_type), length_id);
    return id;
}

static void declare_bound(struct emitter *emitter, uint32_t id, uint32_t pointer,
                          SpvStorageClass storage, struct ir_binding binding)
{
    /* From 1.4 on, the entry point lists every global variable. */
    emitter->listed[emitter->listed_count] = id;
    emitter->listed_count += emitter->version >= SPIRV_1_4;
    PUT(emitter, SECTION_GLOBALS, SpvOpVariable, pointer, id, storage);
    PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id, SpvDecorationDescriptorSet, binding.set);
    PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id, SpvDecorationBinding, binding.binding);
}

static SpvStorageClass io_storage_class(enum ir_storage storage)
{
    return storage == IR_STORAGE_INPUT ? SpvStorageClassInput : SpvStorageClassOutput;
}

uint32_t spirv_io_pointer(struct emitter *emitter, enum ir_storage storage, uint32_t type)
{
    uint32_t *id = &emitter->io_pointers[storage][type_number(type)];
    if (!*id)
        *id = declare_pointer(emitter, io_storage_class(storage), type_id(emitter, type));
    return *id;
}

static void decorate_io(struct emitter *emitter, const struct ir_variable *variable, uint32_t id)
{
    const enum ir_builtin builtin = variable->io.builtin;
    PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id,
        builtin ? SpvDecorationBuiltIn : SpvDecorationLocation,
        builtin ? builtins[builtin] : variable->io.location);
    if (variable->flags & IR_CENTROID)
        PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id, SpvDecorationCentroid);
    if (variable->flags & IR_FLAT)
        PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id, SpvDecorationFlat);
    if (variable->flags & IR_INVARIANT)
        PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id, SpvDecorationInvariant);
    emitter->uses_clip_distances |= builtin == IR_BUILTIN_CLIP_DISTANCE;
    emitter->writes_depth |= builtin == IR_BUILTIN_DEPTH;
}

static void declare_io(struct emitter *emitter, const struct ir_variable *variable,
                       struct variable_ids *ids)
{
    const enum ir_storage storage = variable->storage;
    const uint32_t type = variable->io.type;
    const uint32_t pointer =
        variable->io.array_length
            ? declare_pointer(emitter, io_storage_class(storage),
                              declare_array(emitter, type, variable->io.array_length))
            : spirv_io_pointer(emitter, storage, type);
    if (storage == IR_STORAGE_INPUT) {
        ids->variable = new_id(emitter);
        PUT(emitter, SECTION_ENTRY, SpvOpLoad, type_id(emitter, type), ir_index(variable->node),
            ids->variable);
    }
    PUT(emitter, SECTION_GLOBALS, SpvOpVariable, pointer, ids->variable, io_storage_class(storage));
    emitter->listed[emitter->listed_count++] = ids->variable;
    decorate_io(emitter, variable, ids->variable);
}

static void declare_block(struct emitter *emitter, const struct ir_variable *variable,
                          struct variable_ids *ids)
{
    const bool is_storage = variable->flags & IR_STORAGE_BUFFER;
    const bool has_storage_class = is_storage && emitter->version >= SPIRV_1_3;
    const SpvStorageClass storage =
        has_storage_class ? SpvStorageClassStorageBuffer : SpvStorageClassUniform;
    const uint32_t lengths[2] = {variable->block.float_count, variable->block.int_count};
    const uint32_t block = new_id(emitter);
    uint32_t operands[3] = {block};
    uint32_t member = 0;
    for (uint32_t is_int = 0; is_int < 2; is_int++) {
        if (!lengths[is_int])
            continue;
        const uint32_t type = ir_type_of(is_int ? IR_INT : IR_FLOAT, 4);
        const uint32_t array = declare_array(emitter, type, lengths[is_int]);
        ids->element_pointers[is_int] = declare_pointer(emitter, storage, type_id(emitter, type));
        PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, array, SpvDecorationArrayStride,
            IR_ELEMENT_SIZE);
        PUT(emitter, SECTION_DECORATIONS, SpvOpMemberDecorate, block, member, SpvDecorationOffset,
            is_int ? variable->block.int_offset : 0);
        if (is_storage)
            PUT(emitter, SECTION_DECORATIONS, SpvOpMemberDecorate, block, member,
                SpvDecorationNonWritable);
        operands[++member] = array;
    }
    put_instruction(emitter, SECTION_GLOBALS, SpvOpTypeStruct, operands, member + 1);
    PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, block,
        is_storage && !has_storage_class ? SpvDecorationBufferBlock : SpvDecorationBlock);
    declare_bound(emitter, ids->variable, declare_pointer(emitter, storage, block), storage,
                  variable->block.binding);
}

/* A module's samplers are all separate or all combined, so one pointer type serves an image. */
static const struct image_ids *declare_image(struct emitter *emitter, enum ir_image image,
                                             bool is_separate)
{
    struct image_ids *ids = &emitter->images[image];
    if (ids->image)
        return ids;
    ids->image = new_id(emitter);
    ids->sampled_image = new_id(emitter);
    PUT(emitter, SECTION_GLOBALS, SpvOpTypeImage, ids->image, type_id(emitter, IR_FLOAT),
        dimensions[image], image == IR_IMAGE_2D_DEPTH, 0, 0, 1, SpvImageFormatUnknown);
    PUT(emitter, SECTION_GLOBALS, SpvOpTypeSampledImage, ids->sampled_image, ids->image);
    ids->pointer = declare_pointer(emitter, SpvStorageClassUniformConstant,
                                   is_separate ? ids->image : ids->sampled_image);
    return ids;
}

static void declare_sampler(struct emitter *emitter, struct ir_binding binding,
                            struct variable_ids *ids)
{
    if (!emitter->sampler_type) {
        emitter->sampler_type = new_id(emitter);
        PUT(emitter, SECTION_GLOBALS, SpvOpTypeSampler, emitter->sampler_type);
        emitter->sampler_pointer =
            declare_pointer(emitter, SpvStorageClassUniformConstant, emitter->sampler_type);
    }
    const uint32_t variable = new_id(emitter);
    ids->sampler = new_id(emitter);
    declare_bound(emitter, variable, emitter->sampler_pointer, SpvStorageClassUniformConstant,
                  binding);
    PUT(emitter, SECTION_ENTRY, SpvOpLoad, emitter->sampler_type, ids->sampler, variable);
}

static void declare_texture(struct emitter *emitter, const struct ir_variable *variable,
                            struct variable_ids *ids)
{
    const bool is_separate = variable->flags & IR_SEPARATE_SAMPLER;
    const struct image_ids *types = declare_image(emitter, variable->texture.image, is_separate);
    ids->variable = new_id(emitter);
    declare_bound(emitter, ids->variable, types->pointer, SpvStorageClassUniformConstant,
                  variable->texture.binding);
    PUT(emitter, SECTION_ENTRY, SpvOpLoad, is_separate ? types->image : types->sampled_image,
        ir_index(variable->node), ids->variable);
    if (is_separate)
        declare_sampler(emitter, variable->texture.sampler_binding, ids);
}

static void declare_specialization(struct emitter *emitter, const struct ir_variable *variable)
{
    const uint32_t id = ir_index(variable->node);
    PUT(emitter, SECTION_GLOBALS, SpvOpSpecConstant, type_id(emitter, variable->node), id,
        variable->specialization.default_bits);
    PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id, SpvDecorationSpecId,
        variable->specialization.id);
}

void spirv_declare_variables(struct emitter *emitter)
{
    const struct ir *ir = emitter->ir;
    for (uint32_t i = 0; i < ir->variable_count; i++) {
        const struct ir_variable *variable = &ir->variables[i];
        struct variable_ids *ids = &emitter->variables[i];
        if (!ir_is_live(ir, variable->node))
            continue;
        *ids = (struct variable_ids){.variable = ir_index(variable->node)};
        if (variable->storage <= IR_STORAGE_OUTPUT)
            declare_io(emitter, variable, ids);
        else if (variable->storage == IR_STORAGE_TEXTURE)
            declare_texture(emitter, variable, ids);
        else if (variable->storage == IR_STORAGE_BLOCK)
            declare_block(emitter, variable, ids);
        else
            declare_specialization(emitter, variable);
    }
}
