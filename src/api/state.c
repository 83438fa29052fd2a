/* Fills dx9spv_state from Direct3D 9's own values. */
#include "base/compiler_hints.h"
#include "d3d9/color.h"
#include "d3d9/numbers.h"

#include <dx9spv/state.h>
#include <stdbool.h>

_Static_assert(sizeof(dx9spv_state) == 416, "a larger state needs an initializer of another name");

void dx9spv_state_init(dx9spv_state *state)
{
    if (state)
        *state = (dx9spv_state){.size = sizeof(*state)};
}

struct render_states {
    const uint32_t *values;
    size_t count;
};

static uint32_t value_of(struct render_states states, enum d3d_render_state type,
                         uint32_t by_default)
{
    return states.values && (size_t)type < states.count ? states.values[type] : by_default;
}

static float float_of(struct render_states states, enum d3d_render_state type, float by_default)
{
    return float_from_bits(value_of(states, type, float_bits(by_default)));
}

static void set_fog(dx9spv_state *state, struct render_states states)
{
    const uint32_t table_mode = value_of(states, D3DRS_FOGTABLEMODE, 0);
    const bool has_table = table_mode >= DX9SPV_FOG_EXP && table_mode <= DX9SPV_FOG_LINEAR;
    const uint32_t mode = has_table ? table_mode : DX9SPV_FOG_VERTEX;
    state->fog_mode = value_of(states, D3DRS_FOGENABLE, 0) ? mode : DX9SPV_FOG_OFF;
    unpack_color(state->fog_color, 4, value_of(states, D3DRS_FOGCOLOR, 0));
    state->fog_start = float_of(states, D3DRS_FOGSTART, 0);
    state->fog_end = float_of(states, D3DRS_FOGEND, 1);
    state->fog_density = float_of(states, D3DRS_FOGDENSITY, 1);
}

static float point_size_of(struct render_states states, enum d3d_render_state type,
                           float by_default)
{
    const float size = float_of(states, type, by_default);
    return size > 0 ? size : DX9SPV_POINT_SIZE_ZERO;
}

void dx9spv_state_set_render_states(dx9spv_state *state, const uint32_t *values, size_t count,
                                    uint32_t primitive_type)
{
    if (!state)
        return;
    const struct render_states states = {values, count};
    const uint32_t function = value_of(states, D3DRS_ALPHAFUNC, D3DCMP_ALWAYS);
    const bool tests_alpha = value_of(states, D3DRS_ALPHATESTENABLE, 0) && function < D3DCMP_ALWAYS;
    state->alpha_function = tests_alpha ? function : 0;
    state->alpha_reference = value_of(states, D3DRS_ALPHAREF, 0) & UINT8_MAX;
    set_fog(state, states);
    const uint32_t planes =
        value_of(states, D3DRS_CLIPPLANEENABLE, 0) & ((1U << DX9SPV_CLIP_PLANE_COUNT) - 1);
    state->clip_plane_mask = value_of(states, D3DRS_CLIPPING, 1) ? planes : 0;
    state->flat_shading = value_of(states, D3DRS_SHADEMODE, 0) == D3DSHADE_FLAT;
    state->point_sprites =
        primitive_type == D3DPT_POINTLIST && value_of(states, D3DRS_POINTSPRITEENABLE, 0);
    state->point_size = point_size_of(states, D3DRS_POINTSIZE, 1);
    state->point_size_min = primitive_type == D3DPT_POINTLIST
                                ? point_size_of(states, D3DRS_POINTSIZE_MIN, 1)
                                : float_of(states, D3DRS_POINTSIZE_MIN, 1);
    state->point_size_max = point_size_of(states, D3DRS_POINTSIZE_MAX, 64);
}

static void set_field(uint32_t *words, uint32_t index, uint32_t width, uint32_t value)
{
    uint32_t *word = &words[index * width / 32];
    const uint32_t shift = index * width % 32;
    *word = (*word & ~(((1U << width) - 1) << shift)) | value << shift;
}

void dx9spv_state_set_stage_state(dx9spv_state *state, uint32_t stage, uint32_t type,
                                  uint32_t value)
{
    if (!state || stage >= DX9SPV_BUMP_STAGE_COUNT)
        return;
    if (type >= D3DTSS_BUMPENVMAT00 && type <= D3DTSS_BUMPENVMAT11)
        state->bump_matrices[stage][type - D3DTSS_BUMPENVMAT00] = float_from_bits(value);
    else if (type == D3DTSS_BUMPENVLSCALE || type == D3DTSS_BUMPENVLOFFSET)
        state->bump_luminance[stage][type - D3DTSS_BUMPENVLSCALE] = float_from_bits(value);
    else if (type == D3DTSS_TEXTURETRANSFORMFLAGS)
        set_field(&state->projected_mask, stage, 1, (value & D3DTTFF_PROJECTED) != 0);
}

static bool compares_depth(uint32_t format)
{
    switch (format) {
    case D3DFMT_D16_LOCKABLE:
    case D3DFMT_D32:
    case D3DFMT_D15S1:
    case D3DFMT_D24S8:
    case D3DFMT_D24X8:
    case D3DFMT_D24X4S4:
    case D3DFMT_D16:
    case D3DFMT_D32F_LOCKABLE:
    case D3DFMT_D24FS8:
    case D3DFMT_D32_LOCKABLE:
        return true;
    default:
        return false;
    }
}

/* The last three are the depth formats that give raw depth. */
static bool has_one_channel(uint32_t format)
{
    return format == D3DFMT_R16F || format == D3DFMT_R32F || format == D3DFMT_A8 ||
           format == D3DFMT_L8 || format == D3DFMT_L16 || format == D3DFMT_INTZ ||
           format == D3DFMT_DF16 || format == D3DFMT_DF24;
}

static dx9spv_texture_type texture_type_of(uint32_t resource_type)
{
    if (resource_type == D3DRTYPE_CUBETEXTURE)
        return DX9SPV_TEXTURE_CUBE;
    if (resource_type == D3DRTYPE_VOLUMETEXTURE)
        return DX9SPV_TEXTURE_VOLUME;
    return resource_type ? DX9SPV_TEXTURE_2D : DX9SPV_TEXTURE_AS_DECLARED;
}

void dx9spv_state_set_texture(dx9spv_state *state, uint32_t sampler, uint32_t resource_type,
                              uint32_t format, int fetch4)
{
    if (sampler >= D3DVERTEXTEXTURESAMPLER0)
        sampler = sampler - D3DVERTEXTEXTURESAMPLER0 + DX9SPV_FIRST_VERTEX_SAMPLER;
    if (!state || sampler >= DX9SPV_SAMPLER_COUNT)
        return;
    const dx9spv_texture_type type = texture_type_of(resource_type);
    const bool is_2d = type == DX9SPV_TEXTURE_2D;
    set_field(state->texture_types, sampler, 2, type);
    set_field(&state->unbound_mask, sampler, 1, resource_type == 0);
    set_field(&state->shadow_mask, sampler, 1, is_2d && compares_depth(format));
    set_field(&state->fetch4_mask, sampler, 1,
              is_2d && fetch4 && has_one_channel(format) && sampler < DX9SPV_FIRST_VERTEX_SAMPLER);
}

static dx9spv_alpha_precision precision_of(uint32_t format)
{
    if (format == D3DFMT_A2B10G10R10 || format == D3DFMT_A2R10G10B10 ||
        format == D3DFMT_A2B10G10R10_XR_BIAS)
        return DX9SPV_ALPHA_10_BITS;
    if (format == D3DFMT_G16R16 || format == D3DFMT_A16B16G16R16 || format == D3DFMT_L16)
        return DX9SPV_ALPHA_16_BITS;
    if (format >= D3DFMT_R16F && format <= D3DFMT_A16B16G16R16F)
        return DX9SPV_ALPHA_15_BITS;
    return format >= D3DFMT_R32F && format <= D3DFMT_A32B32G32R32F ? DX9SPV_ALPHA_UNROUNDED
                                                                   : DX9SPV_ALPHA_8_BITS;
}

void dx9spv_state_set_target_format(dx9spv_state *state, uint32_t format)
{
    if (state)
        state->alpha_precision = precision_of(format);
}

static dx9spv_vertex_conversion conversion_of(uint32_t type)
{
    switch (type) {
    case D3DDECLTYPE_UBYTE4:
        return DX9SPV_CONVERT_UBYTE4;
    case D3DDECLTYPE_SHORT2:
        return DX9SPV_CONVERT_SHORT2;
    case D3DDECLTYPE_SHORT4:
        return DX9SPV_CONVERT_SHORT4;
    case D3DDECLTYPE_UDEC3:
        return DX9SPV_CONVERT_UDEC3;
    case D3DDECLTYPE_DEC3N:
        return DX9SPV_CONVERT_DEC3N;
    default:
        return DX9SPV_CONVERT_NOTHING;
    }
}

dx9spv_vertex_conversion dx9spv_state_set_vertex_type(dx9spv_state *state, uint32_t location,
                                                      uint32_t type)
{
    if (!state || location >= 8 * COUNT_OF(state->vertex_conversions))
        return DX9SPV_CONVERT_NOTHING;
    set_field(state->vertex_conversions, location, 4, conversion_of(type));
    return conversion_of(type);
}

/* Clip space is 2 wide, so half a pixel is 1 over the size; and its y points up. */
void dx9spv_state_set_half_pixel(dx9spv_state *state, uint32_t width, uint32_t height)
{
    if (!state)
        return;
    state->position_offset[0] = width && height ? 1 / (float)width : 0;
    state->position_offset[1] = width && height ? -1 / (float)height : 0;
}
