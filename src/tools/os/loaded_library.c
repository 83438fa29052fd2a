#include "loaded_library.h"

#include <dlfcn.h>
#include <string.h>

any_function *find_loaded_function(const char *library_name, const char *name)
{
    void *library = dlopen(library_name, RTLD_LAZY | RTLD_NOLOAD);
    if (!library)
        library = dlopen(NULL, RTLD_LAZY);
    if (!library)
        return NULL;
    const void *address = dlsym(library, name);
    dlclose(library);
    any_function *function;
    memcpy(&function, &address, sizeof(function));
    return function;
}
