/* The fixed-function pipeline: the modules for a draw that has no vertex or no pixel shader.
 *
 * A dx9spv_fixed stands beside a Direct3D 9 device and is told what the device is told. Before a
 * draw, it gives each stage without a shader a key, which names a module, and a uniform block.
 *
 *     const dx9spv_fixed_stage *stage = dx9spv_fixed_prepare(fixed, DX9SPV_STAGE_VERTEX);
 *     if ((stage->changes & DX9SPV_FIXED_NEW_KEY) && !(module = find(&stage->key)))
 *         dx9spv_fixed_compile(compiler, &stage->key, &options, &module);
 *     if (stage->changes & DX9SPV_FIXED_NEW_BLOCK)
 *         upload(stage->block, stage->block_size);
 *
 * What shaders depend on too still comes from dx9spv_state: texture types, projection, bump
 * matrices, the fog blend, the alpha test, sprites, the limits of the point size, and clip planes,
 * which are in world space for a fixed vertex stage.
 */
#ifndef DX9SPV_FIXED_H
#define DX9SPV_FIXED_H

#include <dx9spv/translate.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Direct3D's structs. They have its layouts, so a host casts its pointers. ---- */

/* D3DMATERIAL9 */
typedef struct dx9spv_material {
    float diffuse[4];
    float ambient[4];
    float specular[4];
    float emissive[4];
    float power;
} dx9spv_material;

/* D3DLIGHT9 */
typedef struct dx9spv_light {
    uint32_t type; /* a D3DLIGHTTYPE; a light of another type adds nothing */
    float diffuse[4];
    float specular[4];
    float ambient[4];
    float position[3];
    float direction[3];
    float range;
    float falloff;
    float attenuation[3];
    float theta;
    float phi;
} dx9spv_light;

/* D3DVIEWPORT9 */
typedef struct dx9spv_viewport {
    uint32_t x;
    uint32_t y;
    uint32_t width;
    uint32_t height;
    float min_z;
    float max_z;
} dx9spv_viewport;

/* D3DVERTEXELEMENT9 */
typedef struct dx9spv_vertex_element {
    uint16_t stream; /* 0xff ends a declaration */
    uint16_t offset;
    uint8_t type; /* a D3DDECLTYPE */
    uint8_t method;
    uint8_t usage; /* a dx9spv_usage */
    uint8_t usage_index;
} dx9spv_vertex_element;

/* ---- The device's state ---- */

/* One thread may use it at a time. Only creating it and setting new lights allocate. */
typedef struct dx9spv_fixed dx9spv_fixed;

/* It starts with Direct3D 9's defaults for a device with no depth buffer, and with no viewport and
 * no declaration. `allocator` is as for dx9spv_compiler_create, and so is a result of NULL. */
DX9SPV_API dx9spv_fixed *dx9spv_fixed_create(const dx9spv_allocator *allocator);

/* Takes NULL. */
DX9SPV_API void dx9spv_fixed_destroy(dx9spv_fixed *fixed);

/* Each setter takes the arguments of the device's call of that name, and copies them. It ignores a
 * NULL, and a state or a stage that does not exist or that no fixed stage depends on. */

DX9SPV_API void dx9spv_fixed_set_render_state(dx9spv_fixed *fixed, uint32_t type, uint32_t value);

DX9SPV_API void dx9spv_fixed_set_stage_state(dx9spv_fixed *fixed, uint32_t stage, uint32_t type,
                                             uint32_t value);

/* `matrix` is 16 floats, row by row. */
DX9SPV_API void dx9spv_fixed_set_transform(dx9spv_fixed *fixed, uint32_t type, const float *matrix);

DX9SPV_API void dx9spv_fixed_set_material(dx9spv_fixed *fixed, const dx9spv_material *material);

/* Pre-transformed vertices need it. Remember that SetRenderTarget sets the viewport too. */
DX9SPV_API void dx9spv_fixed_set_viewport(dx9spv_fixed *fixed, const dx9spv_viewport *viewport);

/* The cascade ends at a stage whose colour needs a texture that is not bound. */
DX9SPV_API void dx9spv_fixed_set_texture(dx9spv_fixed *fixed, uint32_t stage, int is_bound);

/* `version_major` is the pixel shader's, or 0 for none. It decides what the vertex stage hands on.
 */
DX9SPV_API void dx9spv_fixed_set_pixel_shader(dx9spv_fixed *fixed, uint32_t version_major);

/* These four give DX9SPV_ERROR_INVALID_ARGUMENT for a NULL, and change nothing when they fail. */

/* Any index will do; the first use of one may give DX9SPV_ERROR_OUT_OF_MEMORY. */
DX9SPV_API dx9spv_result dx9spv_fixed_set_light(dx9spv_fixed *fixed, uint32_t index,
                                                const dx9spv_light *light);

/* As LightEnable. While eight lights are on, another stays off. */
DX9SPV_API dx9spv_result dx9spv_fixed_enable_light(dx9spv_fixed *fixed, uint32_t index, int is_on);

#define DX9SPV_MAX_VERTEX_ELEMENTS 64U

/* `elements` ends with D3DDECL_END. More than the most before it give DX9SPV_ERROR_LIMIT. */
DX9SPV_API dx9spv_result dx9spv_fixed_set_declaration(dx9spv_fixed *fixed,
                                                      const dx9spv_vertex_element *elements);

/* Replaces the declaration with that of an FVF code, in stream 0. More than eight sets of
 * coordinates give DX9SPV_ERROR_LIMIT. */
DX9SPV_API dx9spv_result dx9spv_fixed_set_fvf(dx9spv_fixed *fixed, uint32_t fvf);

/* ---- A draw ---- */

/* Whether the declaration has a POSITIONT. The vertex stage is then fixed, whatever shader is set.
 */
DX9SPV_API int dx9spv_fixed_is_pretransformed(const dx9spv_fixed *fixed);

/* Names a module. State that cannot change the pixels is no part of it. It has no padding and no
 * pointer: compare, copy and store it as bytes. A later release compiles a stored key to a module
 * that draws the same with that release's block, or refuses it. */
typedef struct dx9spv_fixed_key {
    uint32_t hash; /* of the words, for the host's table */
    uint32_t words[19];
} dx9spv_fixed_key;

typedef enum dx9spv_fixed_change {
    DX9SPV_FIXED_NEW_KEY = 0x1,
    DX9SPV_FIXED_NEW_BLOCK = 0x2
} dx9spv_fixed_change;

/* No DX9SPV_CONTENT_FIXED descriptor is larger. Every Vulkan device can bind this much. */
#define DX9SPV_MAX_FIXED_BLOCK_SIZE 16384U

typedef struct dx9spv_fixed_stage {
    /* What the DX9SPV_CONTENT_FIXED buffer starts with, for the key's module and for the general
     * one alike. Bind the descriptor's whole size; the bytes past `block_size` may hold anything.
     * The layout is the library's own. */
    const void *block;
    uint32_t block_size;
    uint32_t changes; /* dx9spv_fixed_change bits, since this stage was last prepared */
    dx9spv_fixed_key key;
} dx9spv_fixed_stage;

/* Brings one stage up to date, working out only what changed. The result holds until the next call
 * that sets something or prepares this stage. It is NULL only if an argument is wrong. */
DX9SPV_API const dx9spv_fixed_stage *dx9spv_fixed_prepare(dx9spv_fixed *fixed, dx9spv_stage stage);

/* The element that feeds a fixed vertex module's input at `location`, which is below 16. NULL means
 * that none does: feed it zeros. It follows the declaration, and changes otherwise only with the
 * key. The element holds until the declaration is set again. */
DX9SPV_API const dx9spv_vertex_element *dx9spv_fixed_input(const dx9spv_fixed *fixed,
                                                           uint32_t location);

/* ---- Modules ---- */

/* As dx9spv_compile, for a key. The module's profile is "vs_fixed" or "ps_fixed", its version is
 * 0.0, and its block is where the layout puts constants. If a state that counts has an invalid
 * value, the result is DX9SPV_ERROR_INVALID_INPUT, and the message names both. */
DX9SPV_API dx9spv_result dx9spv_fixed_compile(dx9spv_compiler *compiler,
                                              const dx9spv_fixed_key *key,
                                              const dx9spv_options *options,
                                              const dx9spv_module **module);

/* The same for the general module of a stage, which reads the key from the block. It draws the
 * pixels of any key's module, more slowly, and takes an invalid value for the state's default. */
DX9SPV_API dx9spv_result dx9spv_fixed_compile_general(dx9spv_compiler *compiler, dx9spv_stage stage,
                                                      const dx9spv_options *options,
                                                      const dx9spv_module **module);

#ifdef __cplusplus
}
#endif
#endif
