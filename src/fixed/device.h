/* What stands behind a dx9spv_fixed: the device's state, and what has been worked out from it. */
#ifndef DX9SPV_FIXED_DEVICE_H
#define DX9SPV_FIXED_DEVICE_H

#include "base/buffer.h"
#include "d3d9/numbers.h"
#include "fixed/block.h"
#include "fixed/matrix.h"

/* What is worked out from the state. A setter marks parts as stale, and a draw renews those that
 * its key needs. */
enum fixed_part {
    PART_VERTEX_KEY = 0x1,
    PART_VERTEX_SWITCHES = 0x2, /* the key's copies, for the host and in the block */
    PART_VERTEX_VALUES = 0x4,
    PART_MATRICES = 0x8,
    PART_NORMAL_MATRIX = 0x10,
    PART_LIGHTS = 0x20,
    PART_PIXEL_KEY = 0x40,
    PART_PIXEL_SWITCHES = 0x80,
    PART_PIXEL_COLORS = 0x100,
    BOTH_KEYS = PART_VERTEX_KEY | PART_PIXEL_KEY,
    /* Their setters write these into the block. */
    PART_MATERIAL = 0x200,
    PART_TEXTURE_MATRICES = 0x400,
    PART_BONES = 0x800,
};

struct fixed_declaration {
    dx9spv_vertex_element elements[FIXED_NORMAL_1 + 1]; /* by fixed_input */
    uint32_t inputs;                                    /* a bit for each that it has */
    uint32_t borrowed; /* the other locations, which hold a pre-transformed vertex's rare ones */
};

struct indexed_light {
    uint32_t index;
    dx9spv_light light;
};

struct made_key {
    union fixed_key key; /* with defaults for invalid values */
    struct fault_key fault;
};

struct prepared_stage {
    dx9spv_fixed_stage public;
    struct made_key made;
    uint32_t needs; /* fixed_part bits */
};

struct dx9spv_fixed {
    uint32_t stale; /* fixed_part bits */
    struct prepared_stage prepared[2];

    uint32_t render_states[RENDER_STATE_COUNT];
    uint32_t stage_states[FIXED_STAGE_COUNT][STAGE_STATE_COUNT];
    uint32_t bound_textures;
    uint32_t pixel_model;
    struct fixed_declaration declaration;
    dx9spv_viewport viewport;
    struct matrix world;
    struct matrix view;
    struct matrix projection;
    struct matrix world_view;
    uint32_t last_bone;

    struct indexed_light lights_on[FIXED_LIGHT_COUNT];
    uint32_t light_count;
    struct buffer all_lights; /* of struct indexed_light, by rising index */
    dx9spv_allocator allocator;

    struct pixel_block pixel_block;
    struct vertex_block vertex_block;
};

static inline const struct vertex_key *vertex_key_of(const dx9spv_fixed *fixed)
{
    return &fixed->prepared[DX9SPV_STAGE_VERTEX].made.key.vertex;
}

static inline const struct pixel_key *pixel_key_of(const dx9spv_fixed *fixed)
{
    return &fixed->prepared[DX9SPV_STAGE_PIXEL].made.key.pixel;
}

static inline bool declares(const dx9spv_fixed *fixed, uint32_t input)
{
    return fixed->declaration.inputs >> input & 1;
}

static inline bool has_table_fog(const dx9spv_fixed *fixed)
{
    const uint32_t mode = fixed->render_states[D3DRS_FOGTABLEMODE];
    return fixed->render_states[D3DRS_FOGENABLE] && mode >= D3DFOG_EXP && mode <= D3DFOG_LINEAR;
}

/* With the depth test off, a pre-transformed z outside 0 to 1 is drawn, so it is clamped. */
static inline bool clamps_depth(const dx9spv_fixed *fixed)
{
    return dx9spv_fixed_is_pretransformed(fixed) && !fixed->render_states[D3DRS_ZENABLE];
}

/* Table fog still measures the real z. What it lost reaches a fixed pixel stage beside the fog. */
static inline bool passes_lost_depth(const dx9spv_fixed *fixed)
{
    return has_table_fog(fixed) && clamps_depth(fixed);
}

/* Games often set what is set already, which must cost no upload. Returns whether it was new. */
static inline bool change_state(dx9spv_fixed *fixed, void *state, const void *value, size_t size,
                                uint32_t parts)
{
    if (memcmp(state, value, size) == 0)
        return false;
    memcpy(state, value, size);
    fixed->stale |= parts;
    return true;
}

/* Puts the lights that add something in the order of the key and the block, and counts them. The
 * directional ones come last. */
uint32_t order_lights(const dx9spv_fixed *fixed, const dx9spv_light *ordered[FIXED_LIGHT_COUNT]);

/* Each takes a zeroed key and fault. The first needs the pixel stage's key to be fresh. */
void make_vertex_key(const dx9spv_fixed *fixed, struct vertex_key *key, struct fault_key *fault);
void make_pixel_key(const dx9spv_fixed *fixed, struct pixel_key *key, struct fault_key *fault);

/* Notes the first invalid value that a key meets, and gives the state's default. */
COLD uint32_t replace_invalid(struct fault_key *fault, uint32_t stage, uint32_t type,
                              uint32_t value);

/* These also set the size of the block. `parts` are the fixed_part bits to work out. */
void fill_vertex_block(dx9spv_fixed *fixed, uint32_t parts);
void fill_pixel_block(dx9spv_fixed *fixed);

#endif
