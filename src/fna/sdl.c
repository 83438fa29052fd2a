#include "sdl.h"

#ifdef FNA_PRELOADABLE

/* A preloaded library must not link SDL. It would be loaded before the launcher has said where the
 * game's own SDL is, and in a game that uses SDL 2 it would replace the functions of that name. */
#include <dlfcn.h>
#include <string.h>

static bool find_function(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof(address));
    return address != NULL;
}

bool find_sdl(struct sdl *sdl)
{
    void *library = dlopen("libSDL3.so.0", RTLD_LAZY | RTLD_NOLOAD);
    if (!library)
        library = dlopen(NULL, RTLD_LAZY); /* SDL may be part of the program */
    if (!library)
        return false;
    bool found = true;
#define FIND(result, name, ...) found &= find_function(library, "SDL_" #name, &sdl->name);
    SDL_FUNCTIONS(FIND)
    dlclose(library);
    return found;
}

#else

bool find_sdl(struct sdl *sdl)
{
#define TAKE(result, name, ...) sdl->name = SDL_##name;
    SDL_FUNCTIONS(TAKE)
    return true;
}

#endif
