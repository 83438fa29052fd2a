/* The functions of SDL that the drop-in calls. */
#ifndef DX9SPV_FNA_SDL_H
#define DX9SPV_FNA_SDL_H

#include <SDL3/SDL.h>

/* clang-format off */
#define SDL_FUNCTIONS(X)                                                                           \
    X(SDL_GPUShader *, CreateGPUShader, SDL_GPUDevice *, const SDL_GPUShaderCreateInfo *)          \
    X(void, ReleaseGPUShader, SDL_GPUDevice *, SDL_GPUShader *)                                    \
    X(void, PushGPUVertexUniformData, SDL_GPUCommandBuffer *, Uint32, const void *, Uint32)        \
    X(void, PushGPUFragmentUniformData, SDL_GPUCommandBuffer *, Uint32, const void *, Uint32)      \
    X(SDL_Mutex *, CreateMutex, void)                                                              \
    X(void, DestroyMutex, SDL_Mutex *)                                                             \
    X(void, LockMutex, SDL_Mutex *)                                                                \
    X(void, UnlockMutex, SDL_Mutex *)                                                              \
    X(bool, CreateDirectory, const char *)                                                         \
    X(bool, SaveFile, const char *, const void *, size_t)                                          \
    X(bool, RenamePath, const char *, const char *)                                                \
    X(bool, RemovePath, const char *)                                                              \
    X(const char *, GetError, void)
/* clang-format on */

struct sdl {
#define SDL_MEMBER(result, name, ...) result (*name)(__VA_ARGS__);
    SDL_FUNCTIONS(SDL_MEMBER)
#undef SDL_MEMBER
};

/* Fails if the process has not loaded SDL 3. */
bool find_sdl(struct sdl *sdl);

#endif
