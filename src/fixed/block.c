/* Fills the uniform blocks. */
#include "d3d9/color.h"
#include "fixed/device.h"

#include <math.h>

static uint32_t at_most(uint32_t count, uint32_t limit)
{
    return count < limit ? count : limit;
}

uint32_t vertex_block_size(const struct vertex_key *key, uint32_t last_bone)
{
    const uint32_t bone_count = from_field(VERTEX_BONE_COUNT, key->vertex);
    if (bone_count) {
        const uint32_t last = key->vertex & VERTEX_IS_INDEXED ? last_bone : bone_count - 1;
        return (uint32_t)(offsetof(struct vertex_block, bones) +
                          (first_column_of(last) + 4) * sizeof(float[4]));
    }
    for (uint32_t count = FIXED_STAGE_COUNT; count; count--)
        if (key->coordinates[count - 1] & COORDINATE_COUNT)
            return (uint32_t)(offsetof(struct vertex_block, texture_matrices) +
                              count * sizeof(struct matrix));
    if (!(key->lighting & LIGHTING_IS_ON))
        return offsetof(struct vertex_block, material);
    const uint32_t lights = at_most(from_field(LIGHTING_COUNT, key->lighting), FIXED_LIGHT_COUNT);
    return (uint32_t)(offsetof(struct vertex_block, lights) + lights * sizeof(struct block_light));
}

uint32_t pixel_block_size(const struct pixel_key *key)
{
    const uint32_t count =
        at_most(from_field(CASCADE_STAGE_COUNT, key->cascade), FIXED_STAGE_COUNT);
    return (uint32_t)(offsetof(struct pixel_block, stages) + count * sizeof(struct block_stage));
}

static float float_state(const dx9spv_fixed *fixed, uint32_t type)
{
    return float_from_bits(fixed->render_states[type]);
}

static float quotient_or_zero(float dividend, float divisor)
{
    return divisor != 0 ? dividend / divisor : 0;
}

static void fill_vertex_values(const dx9spv_fixed *fixed, struct vertex_block *block)
{
    const dx9spv_viewport *viewport = &fixed->viewport;
    block->viewport_height = (float)viewport->height;
    block->viewport_scale[0] = quotient_or_zero(2, (float)viewport->width);
    block->viewport_scale[1] = quotient_or_zero(-2, (float)viewport->height);
    block->viewport_offset[0] = -1 - (float)viewport->x * block->viewport_scale[0];
    block->viewport_offset[1] = 1 - (float)viewport->y * block->viewport_scale[1];

    block->tween_factor = float_state(fixed, D3DRS_TWEENFACTOR);
    block->point_size = float_state(fixed, D3DRS_POINTSIZE);
    for (uint32_t i = 0; i < 3; i++)
        block->point_attenuation[i] = float_state(fixed, D3DRS_POINTSCALE_A + i);

    /* Where start and end meet, vertex fog is full everywhere. */
    block->fog_end = float_state(fixed, D3DRS_FOGEND);
    block->fog_slope = quotient_or_zero(1, block->fog_end - float_state(fixed, D3DRS_FOGSTART));
    block->fog_density = float_state(fixed, D3DRS_FOGDENSITY);
}

static bool blends_bones(const dx9spv_fixed *fixed)
{
    return vertex_key_of(fixed)->vertex & VERTEX_BONE_COUNT;
}

static void fill_matrices(dx9spv_fixed *fixed, struct vertex_block *block)
{
    const struct matrix *world = blends_bones(fixed) ? &identity_matrix : &fixed->world;
    fixed->world_view = matrix_product(world, &fixed->view);
    const struct matrix to_clip = matrix_product(&fixed->world_view, &fixed->projection);
    store_columns(block->to_clip, &to_clip, 4);
    store_columns(block->to_world, world, 4);
    store_columns(block->to_eye, &fixed->world_view, 3);
}

/* Blended normals take their matrices as they are. */
static void fill_normal_matrix(const dx9spv_fixed *fixed, struct vertex_block *block)
{
    if (blends_bones(fixed))
        store_columns(block->normal_to_eye, &fixed->view, 3);
    else
        store_normal_columns(block->normal_to_eye, &fixed->world_view);
}

static void fill_light(struct block_light *to, const dx9spv_light *light, const struct matrix *view)
{
    *to = (struct block_light){.type = (float)light->type};
    memcpy(to->diffuse, light->diffuse, sizeof(to->diffuse));
    memcpy(to->specular, light->specular, sizeof(to->specular));
    float direction[3];
    transform_vector(direction, light->direction, 0, view);
    const float length = sqrtf(direction[0] * direction[0] + direction[1] * direction[1] +
                               direction[2] * direction[2]);
    for (uint32_t i = 0; i < 3; i++)
        to->to_light[i] = quotient_or_zero(-direction[i], length);
    if (light->type == D3DLIGHT_DIRECTIONAL)
        return;

    transform_vector(to->position, light->position, 1, view);
    to->range = light->range;
    memcpy(to->ambient, light->ambient, sizeof(to->ambient));
    memcpy(to->attenuation, light->attenuation, sizeof(to->attenuation));
    /* No attenuation at all makes a light huge but finite, so that a black channel stays 0. */
    if (to->attenuation[0] == 0)
        to->attenuation[0] = 1e-30F;
    if (light->type == D3DLIGHT_POINT)
        return;

    to->inner_cosine = cosf(light->theta / 2);
    to->outer_cosine = cosf(light->phi / 2);
    to->falloff = light->falloff;
}

static void fill_lights(const dx9spv_fixed *fixed, struct vertex_block *block)
{
    const dx9spv_light *lights[FIXED_LIGHT_COUNT];
    const uint32_t count = order_lights(fixed, lights);
    unpack_color(block->ambient_light, 3, fixed->render_states[D3DRS_AMBIENT]);
    for (uint32_t i = 0; i < count; i++) {
        fill_light(&block->lights[i], lights[i], &fixed->view);
        for (uint32_t lane = 0; lane < 3 && lights[i]->type == D3DLIGHT_DIRECTIONAL; lane++)
            block->ambient_light[lane] += lights[i]->ambient[lane];
    }
}

void fill_vertex_block(dx9spv_fixed *fixed, uint32_t parts)
{
    struct vertex_block *block = &fixed->vertex_block;
    struct prepared_stage *prepared = &fixed->prepared[DX9SPV_STAGE_VERTEX];
    for (uint32_t i = 0; i < FIXED_KEY_WORDS && (parts & PART_VERTEX_SWITCHES); i++)
        block->key[i] = (float)prepared->made.key.words[i];
    if (parts & (PART_VERTEX_SWITCHES | PART_BONES)) {
        block->last_bone = (float)fixed->last_bone;
        prepared->public.block_size = vertex_block_size(vertex_key_of(fixed), fixed->last_bone);
    }
    if (parts & PART_VERTEX_VALUES)
        fill_vertex_values(fixed, block);
    if (parts & PART_MATRICES)
        fill_matrices(fixed, block);
    if (parts & PART_NORMAL_MATRIX)
        fill_normal_matrix(fixed, block);
    if (parts & PART_LIGHTS)
        fill_lights(fixed, block);
}

void fill_pixel_block(dx9spv_fixed *fixed)
{
    struct pixel_block *block = &fixed->pixel_block;
    struct prepared_stage *prepared = &fixed->prepared[DX9SPV_STAGE_PIXEL];
    const struct pixel_key *key = pixel_key_of(fixed);
    prepared->public.block_size = pixel_block_size(key);
    block->cascade = (float)key->cascade;
    unpack_color(block->factor, 4, fixed->render_states[D3DRS_TEXTUREFACTOR]);
    for (uint32_t i = 0; i < from_field(CASCADE_STAGE_COUNT, key->cascade); i++) {
        block->stages[i].color = (float)key->stages[i].color;
        block->stages[i].alpha = (float)key->stages[i].alpha;
        unpack_color(block->stages[i].constant, 4, fixed->stage_states[i][D3DTSS_CONSTANT]);
    }
}
