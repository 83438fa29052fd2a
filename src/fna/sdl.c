#include "sdl.h"

/* A preloaded library must not link SDL. It would be loaded before the launcher has said where the
 * game's own SDL is, and in a game that uses SDL 2 it would replace the functions of that name. */
#ifdef FNA_PRELOADABLE
#include "../tools/os/loaded_library.h"
#define ADDRESS_OF(name) find_loaded_function("libSDL3.so.0", #name)
#else
#define ADDRESS_OF(name) (name)
#endif

bool find_sdl(struct sdl *sdl)
{
    bool found = true;
#define FIND(result, name, ...)                                                                    \
    sdl->name = (result(*)(__VA_ARGS__))ADDRESS_OF(SDL_##name);                                    \
    found &= sdl->name != NULL;
    SDL_FUNCTIONS(FIND)
    return found;
}
