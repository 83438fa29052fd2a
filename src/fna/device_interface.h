/* The seventeen functions with which FNA3D's driver for SDL's GPU API makes shaders and draws. Nine
 * of them are its struct fna_backend, and so take untyped pointers. */
#ifndef DX9SPV_FNA_DEVICE_INTERFACE_H
#define DX9SPV_FNA_DEVICE_INTERFACE_H

#include "effect_interface.h"

#include <SDL3/SDL_gpu.h>

enum fna_texture_type { FNA_TEXTURE_2D = 0, FNA_TEXTURE_CUBE = 1, FNA_TEXTURE_VOLUME = 2 };

struct fna_sampler {
    uint32_t texture_type; /* an fna_texture_type */
    uint32_t number;
    const char *name;
    uint32_t unread;
};

/* FNA3D indexes `samplers` by slot, to choose what stands in for a null texture. */
struct fna_shader_facts {
    struct {
        void *pointers[4];
        uint32_t words[5];
        void *more_pointers[5];
    } unread;
    uint32_t sampler_count;
    const struct fna_sampler *samplers;
};

_Static_assert(offsetof(struct fna_shader_facts, samplers) == (sizeof(void *) == 8 ? 104 : 60),
               "FNA3D's layout");

/* The XNA element formats that FNA3D binds as integers. */
enum fna_element_format { FNA_BYTE4 = 5, FNA_SHORT2 = 6, FNA_SHORT4 = 7 };

struct fna_attribute {
    uint32_t usage; /* a dx9spv_usage */
    uint32_t format;
    uint32_t usage_index;
};

/* ---- The device ---- */

FNA_API SDL_GPUShaderFormat MOJOSHADER_sdlGetShaderFormats(void);
FNA_API void *MOJOSHADER_sdlCreateContext(SDL_GPUDevice *gpu, void *(*allocate)(int, void *),
                                          void (*release)(void *, void *), void *allocator_context);
FNA_API void MOJOSHADER_sdlDestroyContext(void *context);

/* ---- The backend ---- */

FNA_API void *MOJOSHADER_sdlCompileShader(void *context, const char *entry_point,
                                          const void *bytecode, uint32_t size, const void *swizzles,
                                          uint32_t swizzle_count, const void *sampler_types,
                                          uint32_t sampler_type_count);
FNA_API void MOJOSHADER_sdlShaderAddRef(void *shader);
FNA_API void MOJOSHADER_sdlDeleteShader(void *context, void *shader);
FNA_API const struct fna_shader_facts *MOJOSHADER_sdlGetShaderParseData(void *shader);
FNA_API void MOJOSHADER_sdlBindShaders(void *context, void *vertex, void *pixel);
FNA_API void MOJOSHADER_sdlGetBoundShaderData(void *context, void **vertex, void **pixel);
FNA_API void MOJOSHADER_sdlMapUniformBufferMemory(void *context, float **vertex_floats,
                                                  int32_t **vertex_ints, uint8_t **vertex_bools,
                                                  float **pixel_floats, int32_t **pixel_ints,
                                                  uint8_t **pixel_bools);
FNA_API void MOJOSHADER_sdlUnmapUniformBufferMemory(void *context);

/* Why the last call failed. `context` is NULL if that was MOJOSHADER_sdlCreateContext. */
FNA_API const char *MOJOSHADER_sdlGetError(void *context);

/* ---- A draw ---- */

/* -1 if the shader does not read it. */
FNA_API int MOJOSHADER_sdlGetVertexAttribLocation(void *shader, uint32_t usage,
                                                  uint32_t usage_index);

/* Prepares the bound shaders for these attributes. FNA3D draws even if this returns NULL. */
FNA_API void *MOJOSHADER_sdlLinkProgram(void *context, const struct fna_attribute *attributes,
                                        int attribute_count);
FNA_API void MOJOSHADER_sdlGetShaders(void *context, SDL_GPUShader **vertex, SDL_GPUShader **pixel);

/* FNA3D binds every slot below this. */
FNA_API uint32_t MOJOSHADER_sdlGetSamplerSlots(void *shader);
FNA_API void MOJOSHADER_sdlUpdateUniformBuffers(void *context, SDL_GPUCommandBuffer *commands);

#endif
