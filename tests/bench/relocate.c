#include "bench/relocate.h"

#include <spirv/unified1/spirv.h>

/* What MojoShader writes where its link step puts a location. */
#define UNLINKED_LOCATION 0xdeadbeefU

struct next_slots {
    uint32_t input;
    uint32_t output;
    uint32_t buffer;
    uint32_t texture;
    bool is_misfit;
};

static uint32_t storage_class_of(const struct module *module, uint32_t variable)
{
    for (size_t at = MODULE_HEADER_WORDS; at < module->word_count;) {
        const uint32_t *instruction = &module->words[at];
        if (opcode_of(instruction) == SpvOpVariable && instruction[2] == variable)
            return instruction[3];
        at += length_of(instruction);
    }
    return SpvStorageClassMax;
}

static void relocate_decoration(struct module *module, uint32_t *decorate, struct next_slots *next)
{
    uint32_t target = decorate[1];
    uint32_t decoration = decorate[2];
    if (decoration == SpvDecorationDescriptorSet) {
        decorate[3] = 0;
    } else if (decoration == SpvDecorationBinding) {
        bool is_buffer = storage_class_of(module, target) == SpvStorageClassUniform;
        decorate[3] = is_buffer ? next->buffer++ : next->texture++;
    } else if (decoration == SpvDecorationLocation) {
        bool is_input = storage_class_of(module, target) == SpvStorageClassInput;
        if (decorate[3] == UNLINKED_LOCATION)
            decorate[3] = is_input ? next->input++ : next->output++;
        if (decorate[3] >= VARYING_COUNT)
            next->is_misfit = true;
        else if (is_input == module->is_pixel)
            module->varyings |= 1U << decorate[3];
    } else if (decoration == SpvDecorationBufferBlock) {
        next->is_misfit = true;
    }
}

bool relocate(struct module *module)
{
    struct next_slots next = {.texture = FIRST_TEXTURE_BINDING};
    for (size_t at = MODULE_HEADER_WORDS; at < module->word_count;) {
        uint32_t *instruction = &module->words[at];
        if (opcode_of(instruction) == SpvOpEntryPoint)
            module->is_pixel = instruction[1] == SpvExecutionModelFragment;
        if (opcode_of(instruction) == SpvOpDecorate)
            relocate_decoration(module, instruction, &next);
        at += length_of(instruction);
    }
    module->varyings &= ~module->default_outputs;
    module->sampler_count = next.texture - FIRST_TEXTURE_BINDING;
    return next.buffer <= FIRST_TEXTURE_BINDING && next.texture <= BINDING_COUNT && !next.is_misfit;
}
