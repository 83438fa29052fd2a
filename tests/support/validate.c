#include "support/validate.h"

#include <spirv-tools/libspirv.h>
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

bool spirv_is_valid(const uint32_t *words, size_t word_count)
{
    spv_context context = create_context(words, word_count);
    spv_diagnostic diagnostic = NULL;
    bool valid = spvValidateBinary(context, words, word_count, &diagnostic) == SPV_SUCCESS;
    if (!valid)
        fprintf(stderr, "invalid SPIR-V: %s\n", diagnostic ? diagnostic->error : "no reason given");
    spvDiagnosticDestroy(diagnostic);
    spvContextDestroy(context);
    return valid;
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
