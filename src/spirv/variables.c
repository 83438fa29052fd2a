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

/* By the number of an ir_variable_flag's bit. */
static const uint8_t io_decorations[] = {SpvDecorationCentroid, SpvDecorationFlat,
                                         SpvDecorationInvariant};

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

/* From 1.4 on, the entry point lists every global variable. */
static void list_global(struct emitter *emitter, uint32_t id)
{
    emitter->listed[emitter->listed_count] = id;
    emitter->listed_count += emitter->version >= SPIRV_1_4;
}

/* Each row is a node at the entry, and so has room for its word among the globals. */
void spirv_declare_table(struct emitter *emitter, const struct ir_node *table, uint32_t id)
{
    const uint32_t row_type = ir_type_of(IR_FLOAT, 4);
    const uint32_t array = declare_array(emitter, row_type, table->literal);
    const uint32_t pointer = declare_pointer(emitter, SpvStorageClassPrivate, array);
    const uint32_t contents = new_id(emitter);
    uint32_t *words = emitter->cursors[SECTION_GLOBALS];
    *words++ = opcode_word(SpvOpConstantComposite, 3 + table->literal);
    *words++ = array;
    *words++ = contents;
    for (ir_ref row = table->operands[0]; row; row = ir_node(emitter->ir, row)->operands[1])
        *words++ = ir_index(ir_node(emitter->ir, row)->operands[0]);
    emitter->cursors[SECTION_GLOBALS] = words;
    PUT(emitter, SECTION_GLOBALS, SpvOpVariable, pointer, id, SpvStorageClassPrivate, contents);
    list_global(emitter, id);
    emitter->row_pointer =
        declare_pointer(emitter, SpvStorageClassPrivate, type_id(emitter, row_type));
}

static void declare_bound(struct emitter *emitter, uint32_t id, uint32_t pointer,
                          SpvStorageClass storage, struct ir_binding binding)
{
    list_global(emitter, id);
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

ALWAYS_INLINE void decorate_io(struct emitter *emitter, const struct ir_variable *variable,
                               uint32_t id)
{
    const enum ir_builtin builtin = variable->io.builtin;
    const uint32_t flags = variable->flags;
    emitter->uses_builtin[builtin] = true;
    PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id,
        builtin ? SpvDecorationBuiltIn : SpvDecorationLocation,
        builtins[builtin] | variable->io.location);
    if (flags & (IR_CENTROID | IR_FLAT | IR_INVARIANT))
        PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, id, io_decorations[lowest_bit(flags)]);
}

NEVER_INLINE static uint32_t declare_io_pointer(struct emitter *emitter,
                                                const struct ir_variable *variable)
{
    if (!variable->io.array_length)
        return spirv_io_pointer(emitter, variable->storage, variable->io.type);
    const uint32_t array = declare_array(emitter, variable->io.type, variable->io.array_length);
    return declare_pointer(emitter, io_storage_class(variable->storage), array);
}

/* The IR's integers have no sign, but Vulkan wants an input's type to match its format. */
NEVER_INLINE static uint32_t declare_signed_input(struct emitter *emitter,
                                                  const struct ir_variable *variable)
{
    if (!emitter->signed_vector) {
        const uint32_t scalar = new_id(emitter);
        emitter->signed_vector = new_id(emitter);
        PUT(emitter, SECTION_GLOBALS, SpvOpTypeInt, scalar, 32, 1);
        PUT(emitter, SECTION_GLOBALS, SpvOpTypeVector, emitter->signed_vector, scalar, 4);
        emitter->signed_pointer =
            declare_pointer(emitter, SpvStorageClassInput, emitter->signed_vector);
    }
    const uint32_t id = new_id(emitter);
    const uint32_t loaded = new_id(emitter);
    PUT(emitter, SECTION_GLOBALS, SpvOpVariable, emitter->signed_pointer, id, SpvStorageClassInput);
    PUT(emitter, SECTION_ENTRY, SpvOpLoad, emitter->signed_vector, loaded, id);
    PUT(emitter, SECTION_ENTRY, SpvOpBitcast, type_id(emitter, variable->io.type),
        ir_index(variable->node), loaded);
    emitter->listed[emitter->listed_count++] = id;
    decorate_io(emitter, variable, id);
    return id;
}

ALWAYS_INLINE uint32_t declare_io(struct emitter *emitter, const struct ir_variable *variable,
                                  enum ir_storage storage)
{
    uint32_t pointer = emitter->io_pointers[storage][type_number(variable->io.type)];
    if (!pointer || variable->io.array_length)
        pointer = declare_io_pointer(emitter, variable);
    uint32_t id = ir_index(variable->node);
    if (storage == IR_STORAGE_INPUT) {
        const uint32_t value = id;
        id = new_id(emitter);
        PUT(emitter, SECTION_ENTRY, SpvOpLoad, type_id(emitter, variable->io.type), value, id);
    }
    PUT(emitter, SECTION_GLOBALS, SpvOpVariable, pointer, id, io_storage_class(storage));
    emitter->listed[emitter->listed_count++] = id;
    decorate_io(emitter, variable, id);
    return id;
}

NEVER_INLINE static void declare_block_variable(struct emitter *emitter,
                                                const struct ir_variable *variable,
                                                struct variable_ids *ids)
{
    ids->variable = ir_index(variable->node);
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
        ids->arrays[is_int].pointer = declare_pointer(emitter, storage, type_id(emitter, type));
        ids->arrays[is_int].member = int_id(emitter, member);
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

/* Gives the sampler's variable, which an earlier texture may have declared. */
static uint32_t declare_sampler_variable(struct emitter *emitter, const struct ir_variable *texture)
{
    const struct ir_variable *owner = ir_sampler_owner(emitter->ir, texture);
    if (owner != texture)
        return emitter->variables[owner - emitter->ir->variables].sampler;
    if (!emitter->sampler_type) {
        emitter->sampler_type = new_id(emitter);
        PUT(emitter, SECTION_GLOBALS, SpvOpTypeSampler, emitter->sampler_type);
        emitter->sampler_pointer =
            declare_pointer(emitter, SpvStorageClassUniformConstant, emitter->sampler_type);
    }
    const uint32_t variable = new_id(emitter);
    declare_bound(emitter, variable, emitter->sampler_pointer, SpvStorageClassUniformConstant,
                  texture->texture.sampler_binding);
    return variable;
}

static void declare_texture_variable(struct emitter *emitter, const struct ir_variable *variable,
                                     struct variable_ids *ids)
{
    const bool is_separate = variable->flags & IR_SEPARATE_SAMPLER;
    const struct image_ids *types = declare_image(emitter, variable->texture.image, is_separate);
    ids->variable = new_id(emitter);
    declare_bound(emitter, ids->variable, types->pointer, SpvStorageClassUniformConstant,
                  variable->texture.binding);
    if (is_separate)
        ids->sampler = declare_sampler_variable(emitter, variable);
    else if (variable->texture.is_loaded_at_entry)
        PUT(emitter, SECTION_ENTRY, SpvOpLoad, types->sampled_image, ir_index(variable->node),
            ids->variable);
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
    const uint8_t *live = emitter->ir->live;
    const struct ir_variable *variable = emitter->ir->variables;
    const struct ir_variable *end = variable + emitter->ir->variable_count;
    for (struct variable_ids *ids = emitter->variables; variable < end; variable++, ids++) {
        if (!live[ir_index(variable->node)])
            continue;
        if (variable->storage == IR_STORAGE_OUTPUT)
            ids->variable = declare_io(emitter, variable, IR_STORAGE_OUTPUT);
        else if (variable->flags & IR_SIGNED)
            ids->variable = declare_signed_input(emitter, variable);
        else if (variable->storage == IR_STORAGE_INPUT)
            ids->variable = declare_io(emitter, variable, IR_STORAGE_INPUT);
        else if (variable->storage == IR_STORAGE_TEXTURE)
            declare_texture_variable(emitter, variable, ids);
        else if (variable->storage == IR_STORAGE_BLOCK)
            declare_block_variable(emitter, variable, ids);
        else
            declare_specialization(emitter, variable);
    }
}
