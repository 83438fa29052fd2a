#include "tools/gpu/validator.h"

#include "tools/os/memory.h"

#ifdef HAVE_SPIRV_TOOLS

/* Some releases define this constant in the header, so each user of it would define it again. */
#define kDefaultMaxIdBound validator_default_max_id_bound
extern const uint32_t kDefaultMaxIdBound;
#include <spirv-tools/libspirv.h>

const bool has_spirv_validator = true;

char *find_spirv_fault(const uint32_t *words, size_t count)
{
    static const spv_target_env environments[] = {
        SPV_ENV_VULKAN_1_0, SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_1, SPV_ENV_VULKAN_1_1,
        SPV_ENV_VULKAN_1_2, SPV_ENV_VULKAN_1_2, SPV_ENV_VULKAN_1_3};
    const size_t minor_version = words[1] >> 8 & 0xff;
    spv_context context = spvContextCreate(environments[minor_version % COUNT_OF(environments)]);
    spv_diagnostic diagnostic = NULL;
    char *fault = NULL;
    if (spvValidateBinary(context, words, count, &diagnostic) != SPV_SUCCESS)
        fault = format_text("%s", diagnostic ? diagnostic->error : "the validator gives no reason");
    spvDiagnosticDestroy(diagnostic);
    spvContextDestroy(context);
    return fault;
}

#else

const bool has_spirv_validator = false;

char *find_spirv_fault(const uint32_t *words, size_t count)
{
    (void)words;
    (void)count;
    return NULL;
}

#endif
