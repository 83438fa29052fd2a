/* Samples and queries. SPIR-V wants an image loaded in the block that uses it, so each loads its
 * own. */
#include "spirv/emitter.h"

/* Gives the image if its sampler is separate, else the two combined. */
static uint32_t load_texture(struct emitter *emitter, enum section section, ir_ref texture)
{
    const struct ir_variable *variable = ir_variable_of(emitter->ir, texture);
    const struct image_ids *types = &emitter->images[variable->texture.image];
    const uint32_t id = new_id(emitter);
    PUT(emitter, section, SpvOpLoad,
        variable->flags & IR_SEPARATE_SAMPLER ? types->image : types->sampled_image, id,
        ids_of(emitter, texture)->variable);
    return id;
}

static uint32_t sampled_image(struct emitter *emitter, ir_ref texture)
{
    const struct ir_variable *variable = ir_variable_of(emitter->ir, texture);
    const uint32_t loaded = load_texture(emitter, SECTION_BODY, texture);
    if (!(variable->flags & IR_SEPARATE_SAMPLER))
        return loaded;
    const uint32_t sampler = new_id(emitter);
    const uint32_t id = new_id(emitter);
    PUT(emitter, SECTION_BODY, SpvOpLoad, emitter->sampler_type, sampler,
        ids_of(emitter, texture)->sampler);
    PUT(emitter, SECTION_BODY, SpvOpSampledImage,
        emitter->images[variable->texture.image].sampled_image, id, loaded, sampler);
    return id;
}

void spirv_emit_sample(struct emitter *emitter, const struct ir_node *node, uint32_t id)
{
    static const struct {
        uint8_t opcodes[2]; /* plain, and with a depth reference */
        uint8_t image_operands;
    } modes[] = {
        [IR_SAMPLE_PLAIN] = {{SpvOpImageSampleImplicitLod, SpvOpImageSampleDrefImplicitLod}, 0},
        [IR_SAMPLE_BIAS] = {{SpvOpImageSampleImplicitLod, SpvOpImageSampleDrefImplicitLod},
                            SpvImageOperandsBiasMask},
        [IR_SAMPLE_LEVEL] = {{SpvOpImageSampleExplicitLod, SpvOpImageSampleDrefExplicitLod},
                             SpvImageOperandsLodMask},
        [IR_SAMPLE_GRADIENTS] = {{SpvOpImageSampleExplicitLod, SpvOpImageSampleDrefExplicitLod},
                                 SpvImageOperandsGradMask},
        [IR_SAMPLE_GATHER] = {{SpvOpImageGather}, 0},
    };
    const bool is_depth = ir_width(node->head) == 1;
    const uint32_t coordinates = ir_index(node->operands[1]);
    const uint32_t image = sampled_image(emitter, node->operands[0]);
    uint32_t operands[8] = {type_id(emitter, node->head), id, image, coordinates};
    uint32_t count = 4;
    if (is_depth) {
        operands[count++] = new_id(emitter);
        PUT(emitter, SECTION_BODY, SpvOpCompositeExtract, operands[0], operands[4], coordinates, 2);
    } else if (node->literal == IR_SAMPLE_GATHER) {
        operands[count++] = int_id(emitter, 0);
    }
    if (modes[node->literal].image_operands)
        operands[count++] = modes[node->literal].image_operands;
    for (uint32_t i = 2; i < ir_operand_count(node); i++)
        operands[count++] = ir_index(node->operands[i]);
    put_instruction(emitter, SECTION_BODY, modes[node->literal].opcodes[is_depth], operands, count);
}

void spirv_emit_texture_size(struct emitter *emitter, const struct ir_node *node, uint32_t id)
{
    const ir_ref texture = node->operands[0];
    const struct ir_variable *variable = ir_variable_of(emitter->ir, texture);
    uint32_t image = load_texture(emitter, SECTION_ENTRY, texture);
    if (!(variable->flags & IR_SEPARATE_SAMPLER)) {
        const uint32_t combined = image;
        image = new_id(emitter);
        PUT(emitter, SECTION_ENTRY, SpvOpImage, emitter->images[variable->texture.image].image,
            image, combined);
    }
    const uint32_t level = int_id(emitter, 0);
    PUT(emitter, SECTION_ENTRY, SpvOpImageQuerySizeLod, type_id(emitter, node->head), id, image,
        level);
    emitter->uses_image_query = true;
}
