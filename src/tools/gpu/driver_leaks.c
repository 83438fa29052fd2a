/* For builds with AddressSanitizer only. Lavapipe and the validation layer leak; these hooks have
 * LeakSanitizer pass over them and still report the program's own leaks. */

#include <stddef.h>

#ifndef __has_feature
#define __has_feature(feature) 0
#endif

#if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)

const char *__lsan_default_options(void);
const char *__lsan_default_suppressions(void);
int dlclose(void *handle);

const char *__lsan_default_options(void)
{
    return "print_suppressions=0";
}

/* The layer has no frame pointers, so the trace of its allocations ends at operator new. */
const char *__lsan_default_suppressions(void)
{
    return "leak:libvulkan_\nleak:libVkLayer_\nleak:libLLVM\nleak:operator new\n";
}

/* A library that has been unloaded has no name to match. */
int dlclose(void *handle)
{
    (void)handle;
    return 0;
}

#endif
