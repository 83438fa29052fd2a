/* A Direct3D 9 device in miniature: shaders, the fixed-function pipeline, state and draws. */
#ifndef EXAMPLE_LAYER_H
#define EXAMPLE_LAYER_H

#include "pipelines.h"

/* From d3d9types.h. */
enum {
    D3DRS_ALPHATESTENABLE = 15,
    D3DRS_ALPHAREF = 24,
    D3DRS_ALPHAFUNC = 25,
    D3DRS_FOGENABLE = 28,
    D3DRS_FOGCOLOR = 34,
    D3DCMP_GREATER = 5,
    D3DPT_TRIANGLESTRIP = 5,
    D3DTS_PROJECTION = 3,
    D3DLIGHT_DIRECTIONAL = 3,
    D3DRTYPE_TEXTURE = 3,
    D3DFMT_A8R8G8B8 = 21,
};

enum { RENDER_STATE_COUNT = D3DRS_FOGCOLOR + 1, MAX_VERTICES = 16 };

struct layer {
    /* The application sets these before a draw. The arrays are by dx9spv_stage. */
    struct shader *shaders[STAGE_COUNT]; /* NULL for the fixed-function pipeline */
    dx9spv_registers registers[STAGE_COUNT];
    dx9spv_fixed *fixed; /* takes transforms, lights and the material as the device does */

    const struct gpu *gpu;
    struct pipelines pipelines;
    uint32_t render_states[RENDER_STATE_COUNT];
    dx9spv_state state;
    struct shader *fixed_shaders[STAGE_COUNT];
    struct buffer constants[STAGE_COUNT];
    struct buffer state_block;
    struct buffer vertices;
    struct buffer zeros;
};

void layer_create(struct layer *layer, const struct gpu *gpu);
void layer_destroy(struct layer *layer);

void layer_set_render_state(struct layer *layer, uint32_t type, uint32_t value);

/* Once a frame, as it writes the buffers in place. Returns the way that it drew. */
enum way layer_draw_strip(struct layer *layer, const struct vertex *vertices, uint32_t count);

#endif
