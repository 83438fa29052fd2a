#include "fixed/scenes.h"

#include "d3d9/numbers.h"

#include <stdbool.h>

enum { ONE_SET = 1 << D3DFVF_TEXCOUNT_SHIFT };

const char *const scene_names[SCENE_COUNT] = {"One light, one texture",
                                              "Pre-transformed, one texture", "Two textures, fog",
                                              "Blended, three lights, specular"};

dx9spv_fixed *device_for(enum scene scene)
{
    static const uint32_t formats[SCENE_COUNT] = {
        D3DFVF_XYZ | D3DFVF_NORMAL | ONE_SET, D3DFVF_XYZRHW | D3DFVF_DIFFUSE | ONE_SET,
        D3DFVF_XYZ | D3DFVF_DIFFUSE | 2 * ONE_SET, D3DFVF_XYZB1 | D3DFVF_NORMAL | ONE_SET};
    dx9spv_fixed *fixed = dx9spv_fixed_create(NULL);
    dx9spv_fixed_set_fvf(fixed, formats[scene]);
    dx9spv_fixed_set_texture(fixed, 0, true);
    dx9spv_fixed_enable_light(fixed, 0, true);
    if (scene == LIGHT_MAP) {
        dx9spv_fixed_set_render_state(fixed, D3DRS_LIGHTING, false);
        dx9spv_fixed_set_render_state(fixed, D3DRS_FOGENABLE, true);
        dx9spv_fixed_set_render_state(fixed, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR);
        dx9spv_fixed_set_texture(fixed, 1, true);
        dx9spv_fixed_set_stage_state(fixed, 1, D3DTSS_COLOROP, D3DTOP_MODULATE2X);
    } else if (scene == CHARACTER) {
        dx9spv_fixed_set_render_state(fixed, D3DRS_VERTEXBLEND, D3DVBF_1WEIGHTS);
        dx9spv_fixed_set_render_state(fixed, D3DRS_SPECULARENABLE, true);
        for (uint32_t type = D3DLIGHT_POINT; type <= D3DLIGHT_SPOT; type++) {
            dx9spv_fixed_set_light(fixed, type, &(dx9spv_light){.type = type});
            dx9spv_fixed_enable_light(fixed, type, true);
        }
    }
    return fixed;
}

void change_scene(dx9spv_fixed *fixed, enum change change, uint32_t draw)
{
    const float matrix[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, (float)draw, 0, 0, 1};
    if (change == NEW_WORLD || change == NEW_VIEW)
        dx9spv_fixed_set_transform(fixed, change == NEW_VIEW ? D3DTS_VIEW : D3DTS_WORLD, matrix);
    else if (change == NEW_KEYS)
        dx9spv_fixed_set_texture(fixed, 0, (int)(draw % 2));
}
