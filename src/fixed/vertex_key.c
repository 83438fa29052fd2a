/* Boils the device's state down to what the vertex stage does. */
#include "fixed/device.h"
#include "lift/semantics.h"

static uint32_t bits_if(bool condition, uint32_t bits)
{
    return condition ? bits : 0;
}

/* A render state whose valid values run from 0 to `most`. */
static uint32_t render_state_up_to(const dx9spv_fixed *fixed, struct fault_key *fault,
                                   uint32_t type, uint32_t most)
{
    const uint32_t value = fixed->render_states[type];
    return value <= most ? value : replace_invalid(fault, OF_NO_STAGE, type, value);
}

/* A vertex that lacks the attribute for it is not blended. */
static uint32_t blending_fields(const dx9spv_fixed *fixed, struct fault_key *fault, bool has_normal)
{
    const uint32_t mode = fixed->render_states[D3DRS_VERTEXBLEND];
    if (mode == D3DVBF_TWEENING)
        return bits_if(declares(fixed, FIXED_POSITION_1), VERTEX_TWEENS_POSITION) |
               bits_if(has_normal && declares(fixed, FIXED_NORMAL_1), VERTEX_TWEENS_NORMAL);
    uint32_t indexing = 0;
    if (fixed->render_states[D3DRS_INDEXEDVERTEXBLENDENABLE] && declares(fixed, FIXED_INDICES))
        indexing = VERTEX_IS_INDEXED |
                   bits_if(fixed->declaration.elements[FIXED_INDICES].type == D3DDECLTYPE_D3DCOLOR,
                           VERTEX_HAS_COLOR_INDICES);
    if (mode == D3DVBF_0WEIGHTS)
        return bits_if(indexing, indexing | to_field(VERTEX_BONE_COUNT, 1));
    const uint32_t weights = render_state_up_to(fixed, fault, D3DRS_VERTEXBLEND, D3DVBF_3WEIGHTS);
    return bits_if(weights && declares(fixed, FIXED_WEIGHTS),
                   indexing | to_field(VERTEX_BONE_COUNT, weights + 1));
}

/* A colour that the vertex lacks is the material's. */
static uint32_t source_field(const dx9spv_fixed *fixed, struct fault_key *fault, uint32_t field,
                             uint32_t type)
{
    if (!fixed->render_states[D3DRS_COLORVERTEX])
        return 0;
    const uint32_t source = render_state_up_to(fixed, fault, type, D3DMCS_COLOR2);
    return bits_if(source && declares(fixed, FIXED_COLOR + source - D3DMCS_COLOR1),
                   to_field(field, source));
}

/* With no normal, a light adds only its ambient colour, which for a directional one is in the
 * block's sum already. Returns whether the normal is read. */
static bool add_lighting_fields(const dx9spv_fixed *fixed, struct vertex_key *key,
                                struct fault_key *fault)
{
    const uint32_t *states = fixed->render_states;
    const dx9spv_light *lights[FIXED_LIGHT_COUNT];
    uint32_t count = order_lights(fixed, lights);
    while (count && !declares(fixed, FIXED_NORMAL) &&
           lights[count - 1]->type == D3DLIGHT_DIRECTIONAL)
        count--;
    for (uint32_t i = 0; i < count; i++)
        key->light_types |= lights[i]->type << i * LIGHT_TYPE_BITS;
    key->lighting = LIGHTING_IS_ON | to_field(LIGHTING_COUNT, count) |
                    bits_if(states[D3DRS_SPECULARENABLE], LIGHTING_IS_SPECULAR);
    key->lighting |=
        source_field(fixed, fault, LIGHTING_DIFFUSE_SOURCE, D3DRS_DIFFUSEMATERIALSOURCE);
    key->lighting |=
        source_field(fixed, fault, LIGHTING_AMBIENT_SOURCE, D3DRS_AMBIENTMATERIALSOURCE);
    key->lighting |=
        source_field(fixed, fault, LIGHTING_EMISSIVE_SOURCE, D3DRS_EMISSIVEMATERIALSOURCE);
    const bool reads_normal = count && declares(fixed, FIXED_NORMAL);
    if (reads_normal && states[D3DRS_SPECULARENABLE])
        key->lighting |=
            bits_if(states[D3DRS_LOCALVIEWER], LIGHTING_HAS_LOCAL_VIEWER) |
            source_field(fixed, fault, LIGHTING_SPECULAR_SOURCE, D3DRS_SPECULARMATERIALSOURCE);
    return reads_normal;
}

static uint32_t lanes_of_element(dx9spv_vertex_element element)
{
    switch (element.type) {
    case D3DDECLTYPE_FLOAT1:
        return 1;
    case D3DDECLTYPE_FLOAT2:
    case D3DDECLTYPE_SHORT2:
    case D3DDECLTYPE_SHORT2N:
    case D3DDECLTYPE_USHORT2N:
    case D3DDECLTYPE_FLOAT16_2:
        return 2;
    case D3DDECLTYPE_FLOAT3:
    case D3DDECLTYPE_UDEC3:
    case D3DDECLTYPE_DEC3N:
        return 3;
    default:
        return 4;
    }
}

/* A pre-transformed vertex has no generator and no matrix, and its set keeps its padding. */
static uint32_t coordinate_fields(const dx9spv_fixed *fixed, struct fault_key *fault,
                                  uint32_t stage, bool is_pretransformed)
{
    enum { GENERATOR_SHIFT = 16 };
    uint32_t index = fixed->stage_states[stage][D3DTSS_TEXCOORDINDEX];
    if (index >> GENERATOR_SHIFT > D3DTSS_TCI_SPHEREMAP >> GENERATOR_SHIFT && !is_pretransformed)
        index = replace_invalid(fault, stage, D3DTSS_TEXCOORDINDEX, index);
    uint32_t source = is_pretransformed ? 0 : index >> GENERATOR_SHIFT;
    uint32_t size = 3;
    if (!source) {
        const uint32_t set = index & UINT16_MAX;
        if (set >= FIXED_STAGE_COUNT || !declares(fixed, FIXED_TEXCOORD + set))
            return 0;
        source = COORDINATES_OF_SET + set;
        size = lanes_of_element(fixed->declaration.elements[FIXED_TEXCOORD + set]);
    }
    const uint32_t flags = fixed->stage_states[stage][D3DTSS_TEXTURETRANSFORMFLAGS];
    const uint32_t count = flags & ~(uint32_t)D3DTTFF_PROJECTED;
    const bool has_count = count >= D3DTTFF_COUNT2 && count <= D3DTTFF_COUNT4;
    const uint32_t divisor = has_count ? count : size;
    return to_field(COORDINATE_SOURCE, source) |
           to_field(COORDINATE_SIZE, is_pretransformed ? 4 : size) |
           bits_if(has_count && !is_pretransformed, to_field(COORDINATE_COUNT, count)) |
           bits_if((flags & D3DTTFF_PROJECTED) && divisor < 4,
                   to_field(COORDINATE_DIVISOR, divisor));
}

/* A pixel shader may read any stage's coordinates. Returns whether the normal is read. */
static bool add_coordinate_fields(const dx9spv_fixed *fixed, struct vertex_key *key,
                                  struct fault_key *fault, bool is_pretransformed)
{
    const struct stage_key *stages = pixel_key_of(fixed)->stages;
    bool reads_normal = false;
    for (uint32_t stage = 0; stage < FIXED_STAGE_COUNT; stage++) {
        if (!fixed->pixel_model && !(stages[stage].color & STAGE_SAMPLES))
            continue;
        key->coordinates[stage] = coordinate_fields(fixed, fault, stage, is_pretransformed);
        const uint32_t source = from_field(COORDINATE_SOURCE, key->coordinates[stage]);
        reads_normal |= source && source < COORDINATES_OF_SET && source != COORDINATES_OF_POSITION;
    }
    return reads_normal && declares(fixed, FIXED_NORMAL);
}

/* A ps_3_0 gets each attribute of a pre-transformed vertex under its own semantic. */
static void add_passed_fields(const dx9spv_fixed *fixed, struct vertex_key *key)
{
    enum {
        PASSED_INPUTS =
            1 << FIXED_WEIGHTS | 1 << FIXED_INDICES | 1 << FIXED_NORMAL | 1 << FIXED_POSITION_1
    };
    const struct fixed_declaration *declaration = &fixed->declaration;
    for (uint32_t set = 0; set < FIXED_STAGE_COUNT; set++)
        key->coordinates[set] = bits_if(declares(fixed, FIXED_TEXCOORD + set),
                                        to_field(COORDINATE_SOURCE, COORDINATES_OF_SET + set) |
                                            to_field(COORDINATE_SIZE, 4));
    for (uint32_t left = (declaration->inputs & PASSED_INPUTS) | declaration->borrowed; left;
         left &= left - 1) {
        const uint32_t location = lowest_bit(left);
        const dx9spv_vertex_element element = declaration->elements[location];
        key->passed[location / PASSED_PER_WORD] |= to_field(
            passed_field(location), (uint32_t)SEMANTIC(element.usage, element.usage_index));
        key->vertex |= VERTEX_PASSES_MORE;
    }
}

/* Table fog is the pixel stage's business. */
static uint32_t fog_fields(const dx9spv_fixed *fixed, struct fault_key *fault,
                           bool is_pretransformed)
{
    const uint32_t *states = fixed->render_states;
    if (!states[D3DRS_FOGENABLE] || has_table_fog(fixed))
        return bits_if(!fixed->pixel_model && passes_lost_depth(fixed), VERTEX_PASSES_LOST_DEPTH);
    const uint32_t mode =
        is_pretransformed ? D3DFOG_NONE
                          : render_state_up_to(fixed, fault, D3DRS_FOGVERTEXMODE, D3DFOG_LINEAR);
    if (mode == D3DFOG_NONE)
        return bits_if(declares(fixed, FIXED_COLOR + 1), to_field(VERTEX_FOG, FOG_FROM_ALPHA));
    return to_field(VERTEX_FOG, mode) | bits_if(states[D3DRS_RANGEFOGENABLE], VERTEX_HAS_RANGE_FOG);
}

static void add_transform_fields(const dx9spv_fixed *fixed, struct vertex_key *key,
                                 struct fault_key *fault)
{
    const uint32_t *states = fixed->render_states;
    bool has_normal = add_coordinate_fields(fixed, key, fault, false);
    if (states[D3DRS_LIGHTING])
        has_normal |= add_lighting_fields(fixed, key, fault);
    key->vertex |= blending_fields(fixed, fault, has_normal) |
                   bits_if(has_normal, VERTEX_HAS_NORMAL) |
                   bits_if(has_normal && states[D3DRS_NORMALIZENORMALS], VERTEX_NORMALIZES) |
                   bits_if(states[D3DRS_POINTSCALEENABLE], VERTEX_SCALES_POINTS);
}

void make_vertex_key(const dx9spv_fixed *fixed, struct vertex_key *key, struct fault_key *fault)
{
    const bool is_pretransformed = dx9spv_fixed_is_pretransformed(fixed);
    const bool feeds_model_3 = fixed->pixel_model >= 3;
    key->tag = KEY_OF_VERTICES;
    if (!is_pretransformed)
        add_transform_fields(fixed, key, fault);
    else if (feeds_model_3)
        add_passed_fields(fixed, key);
    else
        add_coordinate_fields(fixed, key, fault, true);

    /* These are the colours that pass through. Lighting names the ones that it reads. */
    const bool has_color_0 = declares(fixed, FIXED_COLOR) && !(key->lighting & LIGHTING_IS_ON);
    const bool has_color_1 =
        declares(fixed, FIXED_COLOR + 1) && !(key->lighting & LIGHTING_IS_SPECULAR);
    key->vertex |= fog_fields(fixed, fault, is_pretransformed) |
                   bits_if(has_color_0, VERTEX_HAS_COLOR_0) |
                   bits_if(has_color_1, VERTEX_HAS_COLOR_1) |
                   bits_if(declares(fixed, FIXED_POINT_SIZE), VERTEX_HAS_POINT_SIZE) |
                   bits_if(is_pretransformed, VERTEX_IS_PRETRANSFORMED) |
                   bits_if(clamps_depth(fixed), VERTEX_CLAMPS_DEPTH) |
                   bits_if(feeds_model_3, VERTEX_FEEDS_MODEL_3);
}
