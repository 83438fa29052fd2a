/* The uniform blocks. They are all floats, with what most draws need first, as a draw uploads only
 * as far as its key reads. No vector crosses a multiple of four floats. A matrix is held as its
 * columns, so that each lane of a product is one dot product. */
#ifndef DX9SPV_FIXED_BLOCK_H
#define DX9SPV_FIXED_BLOCK_H

#include "fixed/key.h"

/* In eye space. */
struct block_light {
    float diffuse[3];
    float type;
    float specular[4];
    float to_light[3]; /* minus its direction */
    float outer_cosine;
    float position[3];
    float range;
    float attenuation[3];
    float inner_cosine;
    float ambient[3];
    float falloff;
};

/* All world matrices do not fit with four columns each, so the later ones count as affine. */
enum {
    BONE_COUNT = 256,
    WHOLE_BONE_COUNT = 128,
    BONE_COLUMN_COUNT = 3 * BONE_COUNT + WHOLE_BONE_COUNT
};

static inline uint32_t first_column_of(uint32_t bone)
{
    return 3 * bone + (bone < WHOLE_BONE_COUNT ? bone : WHOLE_BONE_COUNT);
}

struct vertex_block {
    float key[FIXED_KEY_WORDS];
    float tween_factor;
    float viewport_scale[2]; /* from pixels to clip space */
    float viewport_offset[2];
    float point_attenuation[3];
    float point_size;
    float viewport_height;
    float fog_end;
    float fog_slope;
    float fog_density;

    /* Blended vertices are in world space already, and these leave WORLD out. */
    float to_clip[4][4];
    float to_world[4][4];
    float to_eye[3][4];
    float normal_to_eye[3][4];

    dx9spv_material material;
    float ambient_light[3]; /* with that of the directional lights */
    struct block_light lights[FIXED_LIGHT_COUNT];
    float texture_matrices[FIXED_STAGE_COUNT][4][4];

    float last_bone; /* if any follow, they are the identity, as this one is */
    float padding[3];
    float bones[BONE_COLUMN_COUNT + 1][4]; /* a fourth column is loaded even where it is not used */
};

_Static_assert(sizeof(struct vertex_block) <= DX9SPV_MAX_FIXED_BLOCK_SIZE, "any device binds it");

struct block_stage {
    float constant[4];
    float color; /* the words of its key */
    float alpha;
    float padding[2];
};

struct pixel_block {
    float factor[4];
    float cascade;
    float padding[3];
    struct block_stage stages[FIXED_STAGE_COUNT];
};

/* The bytes that a key's module reads, if it indexes no bone past `last_bone`. */
uint32_t vertex_block_size(const struct vertex_key *key, uint32_t last_bone);
uint32_t pixel_block_size(const struct pixel_key *key);

#endif
