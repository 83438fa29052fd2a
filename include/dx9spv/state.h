/* The Direct3D 9 state that lives outside the bytecode but changes what a shader does.
 *
 * One struct, dx9spv_state, carries it in all three ways. Baked, it is dx9spv_options.state. As
 * specialization constants, it is VkSpecializationInfo's data, with one constant to each 32-bit
 * word. As a uniform block, it is the buffer's contents. These functions touch only their
 * arguments, so any thread may call them.
 */
#ifndef DX9SPV_STATE_H
#define DX9SPV_STATE_H

#include <dx9spv/compiler.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The kinds of state. A switch and its values are apart, as hosts often bake the first only. */
typedef enum dx9spv_state_kind {
    DX9SPV_STATE_ALPHA_TEST = 0x1,         /* alpha_function, alpha_precision */
    DX9SPV_STATE_ALPHA_REFERENCE = 0x2,    /* alpha_reference */
    DX9SPV_STATE_FOG_MODE = 0x4,           /* fog_mode, fog_uses_w */
    DX9SPV_STATE_FOG_VALUES = 0x8,         /* fog_color, fog_start, fog_end, fog_density */
    DX9SPV_STATE_CLIP_ENABLE = 0x10,       /* clip_plane_mask */
    DX9SPV_STATE_CLIP_PLANES = 0x20,       /* clip_planes */
    DX9SPV_STATE_POINT_SIZE = 0x40,        /* point_size, point_size_min, point_size_max */
    DX9SPV_STATE_POINT_SPRITES = 0x80,     /* point_sprites */
    DX9SPV_STATE_FLAT_SHADING = 0x100,     /* flat_shading. Always baked: it is a decoration. */
    DX9SPV_STATE_TEXTURE_TYPES = 0x200,    /* texture_types */
    DX9SPV_STATE_SHADOW = 0x400,           /* shadow_mask, shadow_reference_scale */
    DX9SPV_STATE_FETCH4 = 0x800,           /* fetch4_mask */
    DX9SPV_STATE_UNBOUND = 0x1000,         /* unbound_mask */
    DX9SPV_STATE_PROJECTION = 0x2000,      /* projected_mask */
    DX9SPV_STATE_BUMP = 0x4000,            /* bump_matrices, bump_luminance */
    DX9SPV_STATE_HALF_PIXEL = 0x8000,      /* position_offset */
    DX9SPV_STATE_VERTEX_FORMATS = 0x10000, /* vertex_conversions */
    DX9SPV_STATE_ALL = 0x1ffff,            /* all of the above */
    DX9SPV_STATE_BOOLEANS = 0x20000 /* booleans; only under DX9SPV_OPTION_BOOLEANS_IN_STATE */
} dx9spv_state_kind;

/* How alpha is rounded before the test, which follows the format of render target 0. */
typedef enum dx9spv_alpha_precision {
    DX9SPV_ALPHA_8_BITS = 0,
    DX9SPV_ALPHA_10_BITS = 1,
    DX9SPV_ALPHA_15_BITS = 2, /* half floats */
    DX9SPV_ALPHA_16_BITS = 3,
    DX9SPV_ALPHA_UNROUNDED = 4 /* 32-bit floats */
} dx9spv_alpha_precision;

typedef enum dx9spv_fog_mode {
    DX9SPV_FOG_OFF = 0,
    DX9SPV_FOG_EXP = 1, /* the table modes have D3DFOGMODE's values */
    DX9SPV_FOG_EXP2 = 2,
    DX9SPV_FOG_LINEAR = 3,
    DX9SPV_FOG_VERTEX = 4 /* the factor is oFog */
} dx9spv_fog_mode;

typedef enum dx9spv_texture_type {
    DX9SPV_TEXTURE_AS_DECLARED = 0, /* 2D where the shader declares nothing */
    DX9SPV_TEXTURE_2D = 1,
    DX9SPV_TEXTURE_CUBE = 2,
    DX9SPV_TEXTURE_VOLUME = 3
} dx9spv_texture_type;

/* For devices with no SCALED vertex formats. The host binds the UNORM format named here, which
 * every device has, and the shader recovers the exact value. */
typedef enum dx9spv_vertex_conversion {
    DX9SPV_CONVERT_NOTHING = 0,
    DX9SPV_CONVERT_UBYTE4 = 1, /* R8G8B8A8_UNORM */
    DX9SPV_CONVERT_SHORT2 = 2, /* R16G16_UNORM */
    DX9SPV_CONVERT_SHORT4 = 3, /* R16G16B16A16_UNORM */
    DX9SPV_CONVERT_UDEC3 = 4,  /* A2B10G10R10_UNORM_PACK32 */
    DX9SPV_CONVERT_DEC3N = 5   /* A2B10G10R10_UNORM_PACK32 */
} dx9spv_vertex_conversion;

/* Samplers are numbered 0 to 15 for pixel shaders, and from here on for the four vertex ones. */
#define DX9SPV_FIRST_VERTEX_SAMPLER 16U
#define DX9SPV_SAMPLER_COUNT 20U
#define DX9SPV_CLIP_PLANE_COUNT 6U
#define DX9SPV_BUMP_STAGE_COUNT 8U
#define DX9SPV_FIRST_PIXEL_BOOLEAN 16U

/* Stands for a point size that really is 0, as 0 itself means "not set". Vulkan draws no point
 * smaller than a pixel, so with this as point_size_min a vertex shader moves a vertex of that size
 * out of view. Give it there only while drawing points. */
#define DX9SPV_POINT_SIZE_ZERO 1e-9F

/* Zeroed, everything is off. Each member is made of 32-bit words and never moves. */
typedef struct dx9spv_state {
    uint32_t size;
    uint32_t alpha_function;  /* 0 for no test, else a D3DCMPFUNC */
    uint32_t alpha_precision; /* a dx9spv_alpha_precision */
    uint32_t alpha_reference; /* the low 8 bits count */

    uint32_t fog_mode;   /* a dx9spv_fog_mode */
    uint32_t fog_uses_w; /* table fog measures w, as under a perspective projection, not z */
    uint32_t clip_plane_mask;
    uint32_t point_sprites; /* set it only while drawing points */

    uint32_t flat_shading;
    uint32_t projected_mask;   /* by stage; ps 1.0 to 1.3 then divide by w */
    uint32_t texture_types[2]; /* a dx9spv_texture_type in 2 bits for each sampler */

    uint32_t shadow_mask; /* by sampler, as are the next two; it holds for 2D textures */
    uint32_t fetch4_mask; /* holds for 2D textures in pixel shaders, unless they are shadow maps */
    uint32_t unbound_mask;
    float shadow_reference_scale; /* 0 means 1 */

    uint32_t vertex_conversions[2]; /* a dx9spv_vertex_conversion in 4 bits for each location */
    float position_offset[2];       /* times w, it is added to x and y, before any flip */

    float fog_color[4];

    float fog_start;
    float fog_end;
    float fog_density;
    float point_size; /* 0 means 1 */

    float point_size_min;
    float point_size_max; /* 0 means no limit */
    uint32_t reserved[1];
    uint32_t booleans; /* bit n is the vertex shader's b<n>, bit 16 + n the pixel shader's */

    float clip_planes[DX9SPV_CLIP_PLANE_COUNT][4];    /* in clip space */
    float bump_matrices[DX9SPV_BUMP_STAGE_COUNT][4];  /* m00, m01, m10, m11 */
    float bump_luminance[DX9SPV_BUMP_STAGE_COUNT][2]; /* scale, offset */
} dx9spv_state;

/* Zeroes `state` and sets its size. The library's function of this name will always take the struct
 * to be these 416 bytes, so a binding for another language stays safe should it grow. */
DX9SPV_API void dx9spv_state_init(dx9spv_state *state);

/* Takes alpha test, fog, clip plane, point and shade mode state from the device's render states,
 * an array of `count` values indexed by D3DRENDERSTATETYPE. Those past `count` have Direct3D 9's
 * defaults. `primitive_type` is the draw's D3DPRIMITIVETYPE, as sprites apply to points only. */
DX9SPV_API void dx9spv_state_set_render_states(dx9spv_state *state, const uint32_t *values,
                                               size_t count, uint32_t primitive_type);

/* As SetTextureStageState. It ignores what no shader depends on. */
DX9SPV_API void dx9spv_state_set_stage_state(dx9spv_state *state, uint32_t stage, uint32_t type,
                                             uint32_t value);

/* Describes what is bound to `sampler`, which may also be a D3DVERTEXTEXTURESAMPLERn.
 * `resource_type` is a D3DRESOURCETYPE, or 0 for no texture, and `format` a D3DFORMAT. `fetch4`
 * says that the sampler's LOD bias is 'GET4' and its magnification filter is POINT. */
DX9SPV_API void dx9spv_state_set_texture(dx9spv_state *state, uint32_t sampler,
                                         uint32_t resource_type, uint32_t format, int fetch4);

/* Sets the alpha precision from the D3DFORMAT of render target 0. */
DX9SPV_API void dx9spv_state_set_target_format(dx9spv_state *state, uint32_t format);

/* Has the shader convert the input at `location` from a D3DDECLTYPE, and returns how. */
DX9SPV_API dx9spv_vertex_conversion dx9spv_state_set_vertex_type(dx9spv_state *state,
                                                                 uint32_t location, uint32_t type);

/* Has vertex shaders move everything half a pixel right and down in a viewport of this size, for
 * a host that does not move the viewport itself. A size of 0 turns it off. */
DX9SPV_API void dx9spv_state_set_half_pixel(dx9spv_state *state, uint32_t width, uint32_t height);

#ifdef __cplusplus
}
#endif
#endif
