/* The device's state: its defaults, and the setters but for lights and declarations. */
#include "fixed/device.h"

#include "base/compiler.h"

enum { BITS_OF_ONE = 0x3f800000 };

struct state_rule {
    uint32_t parts; /* that depend on it */
    uint32_t by_default;
};

static const struct state_rule render_state_rules[RENDER_STATE_COUNT] = {
    [D3DRS_ZENABLE] = {BOTH_KEYS, false},
    [D3DRS_FOGENABLE] = {BOTH_KEYS, false},
    [D3DRS_SPECULARENABLE] = {BOTH_KEYS, false},
    [D3DRS_FOGTABLEMODE] = {BOTH_KEYS, D3DFOG_NONE},
    [D3DRS_FOGSTART] = {PART_VERTEX_VALUES, 0},
    [D3DRS_FOGEND] = {PART_VERTEX_VALUES, BITS_OF_ONE},
    [D3DRS_FOGDENSITY] = {PART_VERTEX_VALUES, BITS_OF_ONE},
    [D3DRS_RANGEFOGENABLE] = {PART_VERTEX_KEY, false},
    [D3DRS_TEXTUREFACTOR] = {PART_PIXEL_COLORS, UINT32_MAX},
    [D3DRS_LIGHTING] = {PART_VERTEX_KEY, true},
    [D3DRS_AMBIENT] = {PART_LIGHTS, 0},
    [D3DRS_FOGVERTEXMODE] = {PART_VERTEX_KEY, D3DFOG_NONE},
    [D3DRS_COLORVERTEX] = {PART_VERTEX_KEY, true},
    [D3DRS_LOCALVIEWER] = {PART_VERTEX_KEY, true},
    [D3DRS_NORMALIZENORMALS] = {PART_VERTEX_KEY, false},
    [D3DRS_DIFFUSEMATERIALSOURCE] = {PART_VERTEX_KEY, D3DMCS_COLOR1},
    [D3DRS_SPECULARMATERIALSOURCE] = {PART_VERTEX_KEY, D3DMCS_COLOR2},
    [D3DRS_AMBIENTMATERIALSOURCE] = {PART_VERTEX_KEY, D3DMCS_MATERIAL},
    [D3DRS_EMISSIVEMATERIALSOURCE] = {PART_VERTEX_KEY, D3DMCS_MATERIAL},
    [D3DRS_VERTEXBLEND] = {PART_VERTEX_KEY, D3DVBF_DISABLE},
    [D3DRS_POINTSIZE] = {PART_VERTEX_VALUES, BITS_OF_ONE},
    [D3DRS_POINTSCALEENABLE] = {PART_VERTEX_KEY, false},
    [D3DRS_POINTSCALE_A] = {PART_VERTEX_VALUES, BITS_OF_ONE},
    [D3DRS_POINTSCALE_B] = {PART_VERTEX_VALUES, 0},
    [D3DRS_POINTSCALE_C] = {PART_VERTEX_VALUES, 0},
    [D3DRS_INDEXEDVERTEXBLENDENABLE] = {PART_VERTEX_KEY, false},
    [D3DRS_TWEENFACTOR] = {PART_VERTEX_VALUES, 0},
};

/* The vertex key has coordinates only for the stages that sample. */
static const struct state_rule stage_state_rules[STAGE_STATE_COUNT] = {
    [D3DTSS_COLOROP] = {BOTH_KEYS, D3DTOP_DISABLE},
    [D3DTSS_COLORARG0] = {BOTH_KEYS, D3DTA_CURRENT},
    [D3DTSS_COLORARG1] = {BOTH_KEYS, D3DTA_TEXTURE},
    [D3DTSS_COLORARG2] = {BOTH_KEYS, D3DTA_CURRENT},
    [D3DTSS_ALPHAOP] = {BOTH_KEYS, D3DTOP_DISABLE},
    [D3DTSS_ALPHAARG0] = {BOTH_KEYS, D3DTA_CURRENT},
    [D3DTSS_ALPHAARG1] = {BOTH_KEYS, D3DTA_TEXTURE},
    [D3DTSS_ALPHAARG2] = {BOTH_KEYS, D3DTA_CURRENT},
    [D3DTSS_RESULTARG] = {PART_PIXEL_KEY, D3DTA_CURRENT},
    [D3DTSS_TEXCOORDINDEX] = {PART_VERTEX_KEY, 0},
    [D3DTSS_TEXTURETRANSFORMFLAGS] = {PART_VERTEX_KEY, D3DTTFF_DISABLE},
    [D3DTSS_CONSTANT] = {PART_PIXEL_COLORS, 0},
};

static uint32_t default_of(uint32_t stage, uint32_t type)
{
    if (stage == OF_NO_STAGE)
        return render_state_rules[type].by_default;
    if (stage == 0 && (type == D3DTSS_COLOROP || type == D3DTSS_ALPHAOP))
        return type == D3DTSS_COLOROP ? D3DTOP_MODULATE : D3DTOP_SELECTARG1;
    return type == D3DTSS_TEXCOORDINDEX ? stage : stage_state_rules[type].by_default;
}

uint32_t replace_invalid(struct fault_key *fault, uint32_t stage, uint32_t type, uint32_t value)
{
    if (!fault->tag)
        *fault = (struct fault_key){KEY_OF_FAULT, stage, type, value};
    return default_of(stage, type);
}

static void store_bone(dx9spv_fixed *fixed, uint32_t bone, const struct matrix *matrix)
{
    store_columns(&fixed->vertex_block.bones[first_column_of(bone)], matrix,
                  bone < WHOLE_BONE_COUNT ? 4 : 3);
}

static void set_device_defaults(dx9spv_fixed *fixed)
{
    for (uint32_t type = 0; type < RENDER_STATE_COUNT; type++)
        fixed->render_states[type] = default_of(OF_NO_STAGE, type);
    for (uint32_t stage = 0; stage < FIXED_STAGE_COUNT; stage++) {
        for (uint32_t type = 0; type < STAGE_STATE_COUNT; type++)
            fixed->stage_states[stage][type] = default_of(stage, type);
        store_columns(fixed->vertex_block.texture_matrices[stage], &identity_matrix, 4);
    }
    for (uint32_t bone = 0; bone < BONE_COUNT; bone++)
        store_bone(fixed, bone, &identity_matrix);
    fixed->world = fixed->view = fixed->projection = identity_matrix;
    fixed->stale = UINT32_MAX;
}

dx9spv_fixed *dx9spv_fixed_create(const dx9spv_allocator *allocator)
{
    dx9spv_allocator chosen;
    dx9spv_fixed *fixed = choose_allocator(&chosen, allocator)
                              ? chosen.allocate(chosen.context, sizeof(*fixed))
                              : NULL;
    if (!fixed)
        return NULL;
    memset(fixed, 0, sizeof(*fixed));
    fixed->allocator = chosen;
    fixed->all_lights.allocator = &fixed->allocator;
    fixed->prepared[DX9SPV_STAGE_VERTEX].public.block = &fixed->vertex_block;
    fixed->prepared[DX9SPV_STAGE_PIXEL].public.block = &fixed->pixel_block;
    set_device_defaults(fixed);
    return fixed;
}

void dx9spv_fixed_destroy(dx9spv_fixed *fixed)
{
    if (!fixed)
        return;
    buffer_free(&fixed->all_lights);
    fixed->allocator.release(fixed->allocator.context, fixed);
}

void dx9spv_fixed_set_render_state(dx9spv_fixed *fixed, uint32_t type, uint32_t value)
{
    if (fixed && type < RENDER_STATE_COUNT)
        change_state(fixed, &fixed->render_states[type], &value, sizeof(value),
                     render_state_rules[type].parts);
}

void dx9spv_fixed_set_stage_state(dx9spv_fixed *fixed, uint32_t stage, uint32_t type,
                                  uint32_t value)
{
    if (fixed && stage < FIXED_STAGE_COUNT && type < STAGE_STATE_COUNT)
        change_state(fixed, &fixed->stage_states[stage][type], &value, sizeof(value),
                     stage_state_rules[type].parts);
}

static void set_bone(dx9spv_fixed *fixed, uint32_t bone, const struct matrix *matrix)
{
    store_bone(fixed, bone, matrix);
    if (bone >= fixed->last_bone)
        fixed->last_bone = bone + 1 < BONE_COUNT ? bone + 1 : bone;
    fixed->stale |= PART_BONES;
}

void dx9spv_fixed_set_transform(dx9spv_fixed *fixed, uint32_t type, const float *matrix)
{
    enum { TO_EYE = PART_MATRICES | PART_NORMAL_MATRIX };
    if (!fixed || !matrix)
        return;
    struct matrix given;
    memcpy(&given, matrix, sizeof(given));
    if (type == D3DTS_WORLD) {
        if (change_state(fixed, &fixed->world, &given, sizeof(given), TO_EYE))
            set_bone(fixed, 0, &given);
    } else if (type - D3DTS_WORLD < BONE_COUNT) {
        set_bone(fixed, type - D3DTS_WORLD, &given);
    } else if (type == D3DTS_VIEW) {
        change_state(fixed, &fixed->view, &given, sizeof(given), TO_EYE | PART_LIGHTS);
    } else if (type == D3DTS_PROJECTION) {
        change_state(fixed, &fixed->projection, &given, sizeof(given), PART_MATRICES);
    } else if (type - D3DTS_TEXTURE0 < FIXED_STAGE_COUNT) {
        store_columns(fixed->vertex_block.texture_matrices[type - D3DTS_TEXTURE0], &given, 4);
        fixed->stale |= PART_TEXTURE_MATRICES;
    }
}

void dx9spv_fixed_set_material(dx9spv_fixed *fixed, const dx9spv_material *material)
{
    if (fixed && material)
        change_state(fixed, &fixed->vertex_block.material, material, sizeof(*material),
                     PART_MATERIAL);
}

void dx9spv_fixed_set_viewport(dx9spv_fixed *fixed, const dx9spv_viewport *viewport)
{
    if (fixed && viewport)
        change_state(fixed, &fixed->viewport, viewport, sizeof(*viewport), PART_VERTEX_VALUES);
}

void dx9spv_fixed_set_texture(dx9spv_fixed *fixed, uint32_t stage, int is_bound)
{
    if (!fixed || stage >= FIXED_STAGE_COUNT)
        return;
    const uint32_t bound = (fixed->bound_textures & ~(1U << stage)) | (is_bound ? 1U << stage : 0);
    change_state(fixed, &fixed->bound_textures, &bound, sizeof(bound), BOTH_KEYS);
}

void dx9spv_fixed_set_pixel_shader(dx9spv_fixed *fixed, uint32_t version_major)
{
    if (fixed)
        change_state(fixed, &fixed->pixel_model, &version_major, sizeof(version_major),
                     PART_VERTEX_KEY);
}
