/* dx9spv_fixed_prepare: renews the parts that are stale and that the draw needs. */
#include "fixed/device.h"

static uint32_t parts_for_vertices(const struct vertex_key *key)
{
    uint32_t coordinates = 0;
    for (uint32_t i = 0; i < FIXED_STAGE_COUNT; i++)
        coordinates |= key->coordinates[i];
    return PART_VERTEX_SWITCHES | PART_VERTEX_VALUES |
           (key->vertex & VERTEX_IS_PRETRANSFORMED ? 0 : PART_MATRICES) |
           (key->vertex & VERTEX_HAS_NORMAL ? PART_NORMAL_MATRIX : 0) |
           (key->vertex & VERTEX_BONE_COUNT ? PART_BONES : 0) |
           (key->lighting & LIGHTING_IS_ON ? PART_LIGHTS | PART_MATERIAL : 0) |
           (coordinates & COORDINATE_COUNT ? PART_TEXTURE_MATRICES : 0);
}

static void renew_pixel_key(dx9spv_fixed *fixed)
{
    struct prepared_stage *prepared = &fixed->prepared[DX9SPV_STAGE_PIXEL];
    struct made_key made = {0};
    make_pixel_key(fixed, &made.key.pixel, &made.fault);
    fixed->stale &= ~(uint32_t)PART_PIXEL_KEY;
    change_state(fixed, &prepared->made, &made, sizeof(made), PART_PIXEL_SWITCHES);
    prepared->needs = PART_PIXEL_SWITCHES | PART_PIXEL_COLORS;
}

static void renew_vertex_key(dx9spv_fixed *fixed)
{
    struct prepared_stage *prepared = &fixed->prepared[DX9SPV_STAGE_VERTEX];
    if ((fixed->stale & PART_PIXEL_KEY) && !fixed->pixel_model)
        renew_pixel_key(fixed);
    struct made_key made = {0};
    make_vertex_key(fixed, &made.key.vertex, &made.fault);
    fixed->stale &= ~(uint32_t)PART_VERTEX_KEY;
    if ((made.key.vertex.vertex ^ prepared->made.key.vertex.vertex) & VERTEX_BONE_COUNT)
        fixed->stale |= PART_MATRICES | PART_NORMAL_MATRIX;
    if (change_state(fixed, &prepared->made, &made, sizeof(made), PART_VERTEX_SWITCHES))
        prepared->needs = parts_for_vertices(&made.key.vertex);
}

/* Gives the host the key, or the fault in its place. Returns whether that is new to it. */
static bool publish_key(struct prepared_stage *prepared)
{
    union fixed_key key = prepared->made.key;
    if (prepared->made.fault.tag) {
        memset(&key, 0, sizeof(key));
        key.fault = prepared->made.fault;
    }
    dx9spv_fixed_key *public = &prepared->public.key;
    if (memcmp(public->words, key.words, sizeof(key.words)) == 0)
        return false;
    memcpy(public->words, key.words, sizeof(key.words));
    public->hash = hash_key_words(key.words);
    return true;
}

const dx9spv_fixed_stage *dx9spv_fixed_prepare(dx9spv_fixed *fixed, dx9spv_stage stage)
{
    if (!fixed || (uint32_t)stage > DX9SPV_STAGE_PIXEL)
        return NULL;
    const bool is_pixel = stage == DX9SPV_STAGE_PIXEL;
    if (fixed->stale & (is_pixel ? PART_PIXEL_KEY : PART_VERTEX_KEY))
        (is_pixel ? renew_pixel_key : renew_vertex_key)(fixed);

    struct prepared_stage *prepared = &fixed->prepared[stage];
    const uint32_t due = fixed->stale & prepared->needs;
    prepared->public.changes = due ? DX9SPV_FIXED_NEW_BLOCK : 0;
    if (!due)
        return &prepared->public;
    fixed->stale &= ~due;
    if ((due & (PART_VERTEX_SWITCHES | PART_PIXEL_SWITCHES)) && publish_key(prepared))
        prepared->public.changes |= DX9SPV_FIXED_NEW_KEY;
    if (is_pixel)
        fill_pixel_block(fixed);
    else
        fill_vertex_block(fixed, due);
    return &prepared->public;
}
