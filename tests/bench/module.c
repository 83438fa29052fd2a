#include "bench/module.h"

#include "bench/common.h"

#include <spirv-tools/libspirv.h>
#include <spirv/unified1/spirv.h>
#include <stdlib.h>
#include <string.h>

struct module module_copy(const void *bytes, size_t size)
{
    struct module module = {.words = allocated(malloc(size))};
    memcpy(module.words, bytes, size);

    size_t at = MODULE_HEADER_WORDS;
    while (at < size / sizeof(uint32_t) && length_of(&module.words[at]) > 0) {
        if (opcode_of(&module.words[at]) == SpvOpFunctionEnd)
            module.word_count = at + 1;
        at += length_of(&module.words[at]);
    }
    return module;
}

struct module module_from_text(const char *text, size_t size)
{
    spv_context context = spvContextCreate(SPV_ENV_VULKAN_1_0);
    spv_binary binary = NULL;
    if (spvTextToBinary(context, text, size, &binary, NULL) != SPV_SUCCESS)
        die("cannot assemble SPIR-V");
    struct module module = module_copy(binary->code, binary->wordCount * sizeof(uint32_t));
    spvBinaryDestroy(binary);
    spvContextDestroy(context);
    return module;
}

bool module_is_valid(const struct module *module)
{
    spv_context context = spvContextCreate(SPV_ENV_VULKAN_1_0);
    bool valid = spvValidateBinary(context, module->words, module->word_count, NULL) == SPV_SUCCESS;
    spvContextDestroy(context);
    return valid;
}

static bool is_debug(uint32_t opcode)
{
    switch (opcode) {
    case SpvOpSourceContinued:
    case SpvOpSource:
    case SpvOpSourceExtension:
    case SpvOpName:
    case SpvOpMemberName:
    case SpvOpString:
    case SpvOpLine:
    case SpvOpNoLine:
    case SpvOpModuleProcessed:
        return true;
    default:
        return false;
    }
}

size_t module_size_without_debug(const struct module *module)
{
    size_t word_count = module->word_count;
    for (size_t at = MODULE_HEADER_WORDS; at < module->word_count;) {
        const uint32_t *instruction = &module->words[at];
        if (is_debug(opcode_of(instruction)))
            word_count -= length_of(instruction);
        at += length_of(instruction);
    }
    return word_count * sizeof(uint32_t);
}
