#include "support/validate.h"

#include <spirv-tools/libspirv.h>
#include <spirv/unified1/spirv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static spv_context create_context(const uint32_t *words, size_t word_count)
{
    uint32_t minor_version = word_count > 1 ? words[1] >> 8 & 0xff : 0;
    if (minor_version == 0)
        return spvContextCreate(SPV_ENV_VULKAN_1_0);
    if (minor_version <= 3)
        return spvContextCreate(SPV_ENV_VULKAN_1_1);
    return spvContextCreate(minor_version <= 5 ? SPV_ENV_VULKAN_1_2 : SPV_ENV_VULKAN_1_3);
}

enum { HEADER_WORDS = 5 };

/* How many operands, from the first on, are images or samplers. */
static uint32_t image_operand_count(uint32_t opcode)
{
    if (opcode == SpvOpSampledImage)
        return 2;
    return opcode > SpvOpSampledImage && opcode <= SpvOpImageQuerySamples;
}

/* An image or sampler must be loaded in the block that uses it, which SPIRV-Tools does not check.
 * The module is valid otherwise. */
static bool images_stay_in_their_blocks(const uint32_t *words, size_t word_count)
{
    uint32_t *blocks = calloc(words[3], sizeof(*blocks)); /* by id */
    uint32_t block = 0;
    bool stay = blocks != NULL;
    for (const uint32_t *next = words + HEADER_WORDS; stay && next < words + word_count;
         next += next[0] >> SpvWordCountShift) {
        const uint32_t opcode = next[0] & SpvOpCodeMask;
        if (opcode == SpvOpLabel)
            block = next[1];
        if (opcode == SpvOpLoad || image_operand_count(opcode))
            blocks[next[2]] = block;
        for (uint32_t i = 0; i < image_operand_count(opcode); i++)
            stay &= blocks[next[3 + i]] == block;
    }
    free(blocks);
    if (!stay)
        fprintf(stderr, "invalid SPIR-V: an image is used outside the block that loads it\n");
    return stay;
}

bool spirv_is_valid(const uint32_t *words, size_t word_count)
{
    spv_context context = create_context(words, word_count);
    spv_diagnostic diagnostic = NULL;
    bool valid = spvValidateBinary(context, words, word_count, &diagnostic) == SPV_SUCCESS;
    if (!valid)
        fprintf(stderr, "invalid SPIR-V: %s\n", diagnostic ? diagnostic->error : "no reason given");
    spvDiagnosticDestroy(diagnostic);
    spvContextDestroy(context);
    return valid && images_stay_in_their_blocks(words, word_count);
}

char *spirv_to_text(const uint32_t *words, size_t word_count)
{
    spv_context context = create_context(words, word_count);
    spv_text text = NULL;
    char *copy = NULL;
    if (spvBinaryToText(context, words, word_count, SPV_BINARY_TO_TEXT_OPTION_FRIENDLY_NAMES, &text,
                        NULL) == SPV_SUCCESS)
        copy = calloc(text->length + 1, 1);
    if (copy)
        memcpy(copy, text->str, text->length);
    spvTextDestroy(text);
    spvContextDestroy(context);
    return copy;
}
