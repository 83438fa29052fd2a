#include "tools/inspect/spirv_text.h"

#include "tools/os/memory.h"

#ifdef HAVE_SPIRV_TOOLS

#include <spirv-tools/libspirv.h>

const bool can_print_spirv = true;

bool append_spirv_text(struct buffer *text, const dx9spv_module *module)
{
    spv_context context = need_memory(spvContextCreate(SPV_ENV_UNIVERSAL_1_6));
    const uint32_t style =
        SPV_BINARY_TO_TEXT_OPTION_FRIENDLY_NAMES | SPV_BINARY_TO_TEXT_OPTION_INDENT;
    spv_text result = NULL;
    spv_diagnostic diagnostic = NULL;
    const bool is_printed = spvBinaryToText(context, module->words, module->word_count, style,
                                            &result, &diagnostic) == SPV_SUCCESS;
    if (is_printed)
        buffer_printf(text, "%s", result->str);
    else
        buffer_printf(text, "SPIRV-Tools cannot read the module: %s",
                      diagnostic ? diagnostic->error : "it gives no reason");
    spvTextDestroy(result);
    spvDiagnosticDestroy(diagnostic);
    spvContextDestroy(context);
    return is_printed;
}

#else

const bool can_print_spirv = false;

bool append_spirv_text(struct buffer *text, const dx9spv_module *module)
{
    (void)module;
    buffer_printf(text, "this build lacks SPIRV-Tools");
    return false;
}

#endif
