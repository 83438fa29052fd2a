#include "fixed/random_calls.h"

#include "d3d9/numbers.h"
#include "support/random.h"

static uint32_t usually(struct random *random, uint32_t value)
{
    return random_below(random, 400) ? value : random_word(random) >> random_below(random, 32);
}

static float some_float(struct random *random)
{
    return float_from_bits(usually(random, float_bits((float)random_below(random, 17) / 4 - 2)));
}

static void fill_with_floats(void *floats, size_t size, struct random *random)
{
    for (size_t at = 0; at < size; at += sizeof(float)) {
        const float value = some_float(random);
        memcpy((char *)floats + at, &value, sizeof(value));
    }
}

static void play_switches(dx9spv_fixed *fixed, struct random *random)
{
    static const uint32_t ranges[][2] = {
        {D3DRS_ZENABLE, 2},
        {D3DRS_FOGENABLE, 2},
        {D3DRS_SPECULARENABLE, 2},
        {D3DRS_FOGTABLEMODE, 2},
        {D3DRS_FOGVERTEXMODE, 4},
        {D3DRS_RANGEFOGENABLE, 2},
        {D3DRS_LIGHTING, 4},
        {D3DRS_COLORVERTEX, 4},
        {D3DRS_LOCALVIEWER, 2},
        {D3DRS_NORMALIZENORMALS, 2},
        {D3DRS_DIFFUSEMATERIALSOURCE, 3},
        {D3DRS_SPECULARMATERIALSOURCE, 3},
        {D3DRS_AMBIENTMATERIALSOURCE, 3},
        {D3DRS_EMISSIVEMATERIALSOURCE, 3},
        {D3DRS_POINTSCALEENABLE, 2},
        {D3DRS_INDEXEDVERTEXBLENDENABLE, 2},
    };
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (random_chance(random, 20))
            dx9spv_fixed_set_render_state(fixed, ranges[i][0],
                                          usually(random, random_below(random, ranges[i][1])));
}

static void play_blending(dx9spv_fixed *fixed, struct random *random)
{
    const uint32_t mode = random_below(random, 6);
    dx9spv_fixed_set_render_state(
        fixed, D3DRS_VERTEXBLEND,
        usually(random, mode <= D3DVBF_3WEIGHTS ? mode : D3DVBF_TWEENING + mode % 2));
}

static void play_value(dx9spv_fixed *fixed, struct random *random)
{
    static const uint32_t types[] = {D3DRS_FOGSTART,      D3DRS_FOGEND,       D3DRS_FOGDENSITY,
                                     D3DRS_TEXTUREFACTOR, D3DRS_AMBIENT,      D3DRS_POINTSIZE,
                                     D3DRS_POINTSCALE_A,  D3DRS_POINTSCALE_B, D3DRS_POINTSCALE_C,
                                     D3DRS_TWEENFACTOR};
    const uint32_t type = usually(random, types[random_below(random, COUNT_OF(types))]);
    dx9spv_fixed_set_render_state(fixed, type, float_bits(some_float(random)));
}

static uint32_t some_stage_value(struct random *random, uint32_t type)
{
    const uint32_t bits = random_word(random);
    switch (type) {
    case D3DTSS_COLOROP:
    case D3DTSS_ALPHAOP:
        return D3DTOP_DISABLE + bits % D3DTOP_LERP;
    case D3DTSS_RESULTARG:
        return bits % 4 ? D3DTA_CURRENT : D3DTA_TEMP;
    case D3DTSS_TEXCOORDINDEX:
        return bits % 9 | (bits & 0x100 ? (bits >> 16) % 5 * D3DTSS_TCI_CAMERASPACENORMAL : 0);
    case D3DTSS_TEXTURETRANSFORMFLAGS:
        return bits % 5 | (bits & D3DTTFF_PROJECTED);
    case D3DTSS_CONSTANT:
        return bits;
    default:
        return (bits & 0x100 ? D3DTA_TEXTURE : bits % (D3DTA_CONSTANT + 1)) |
               (bits & bits >> 16 & (D3DTA_COMPLEMENT | D3DTA_ALPHAREPLICATE));
    }
}

static void play_stage_state(dx9spv_fixed *fixed, struct random *random)
{
    const uint32_t stage = usually(random, random_below(random, 3));
    const uint32_t type = usually(random, random_below(random, STAGE_STATE_COUNT));
    dx9spv_fixed_set_stage_state(fixed, stage, type,
                                 usually(random, some_stage_value(random, type)));
}

static void play_cascade(dx9spv_fixed *fixed, struct random *random)
{
    for (uint32_t stage = random_below(random, 8) + 1; stage--;) {
        dx9spv_fixed_set_texture(fixed, stage, random_chance(random, 90));
        for (uint32_t type = 0; type < STAGE_STATE_COUNT; type++)
            dx9spv_fixed_set_stage_state(fixed, stage, type, some_stage_value(random, type));
    }
}

static void play_texture(dx9spv_fixed *fixed, struct random *random)
{
    const uint32_t stage = usually(random, random_below(random, 3));
    dx9spv_fixed_set_texture(fixed, stage, random_chance(random, 70));
}

static void play_pixel_shader(dx9spv_fixed *fixed, struct random *random)
{
    const uint32_t model = random_below(random, 6);
    dx9spv_fixed_set_pixel_shader(fixed, usually(random, model <= 3 ? model : 0));
}

static void play_transform(dx9spv_fixed *fixed, struct random *random)
{
    static const uint32_t ranges[][2] = {
        {D3DTS_VIEW, 2}, {D3DTS_TEXTURE0, 8}, {D3DTS_WORLD, 2}, {D3DTS_WORLD, 256}};
    const uint32_t *range = ranges[random_below(random, COUNT_OF(ranges))];
    float matrix[16];
    fill_with_floats(matrix, sizeof(matrix), random);
    dx9spv_fixed_set_transform(fixed, usually(random, range[0] + random_below(random, range[1])),
                               matrix);
}

static void play_material(dx9spv_fixed *fixed, struct random *random)
{
    dx9spv_material material;
    fill_with_floats(&material, sizeof(material), random);
    dx9spv_fixed_set_material(fixed, &material);
}

static void play_viewport(dx9spv_fixed *fixed, struct random *random)
{
    uint32_t sizes[4];
    for (uint32_t i = 0; i < 4; i++)
        sizes[i] = usually(random, random_below(random, 50));
    dx9spv_fixed_set_viewport(fixed,
                              &(dx9spv_viewport){sizes[0], sizes[1], sizes[2], sizes[3], 0, 1});
}

static void play_lights(dx9spv_fixed *fixed, struct random *random)
{
    do {
        const uint32_t index = usually(random, random_below(random, 11));
        dx9spv_light light;
        fill_with_floats(&light, sizeof(light), random);
        light.type = usually(random, D3DLIGHT_POINT + random_below(random, 3));
        if (random_chance(random, 70))
            dx9spv_fixed_set_light(fixed, index, &light);
        if (random_chance(random, 70))
            dx9spv_fixed_enable_light(fixed, index, random_chance(random, 75));
    } while (random_chance(random, 60));
}

static void play_declaration(dx9spv_fixed *fixed, struct random *random)
{
    dx9spv_vertex_element elements[DX9SPV_MAX_VERTEX_ELEMENTS + 1];
    const uint32_t count = random_below(random, COUNT_OF(elements));
    const bool is_pretransformed = random_chance(random, 25);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t usage = random_below(random, DX9SPV_USAGE_SAMPLE + 4);
        if (usage > DX9SPV_USAGE_SAMPLE || (usage == DX9SPV_USAGE_POSITIONT && !is_pretransformed))
            usage = DX9SPV_USAGE_TEXCOORD;
        const uint32_t index = random_below(random, usage == DX9SPV_USAGE_TEXCOORD ? 10 : 2);
        elements[i] = (dx9spv_vertex_element){.offset = (uint16_t)(4 * i)};
        elements[i].type = (uint8_t)usually(random, random_below(random, D3DDECLTYPE_UNUSED));
        elements[i].usage = (uint8_t)usually(random, usage);
        elements[i].usage_index = (uint8_t)usually(random, index);
    }
    elements[count] = (dx9spv_vertex_element){.stream = 0xff};
    dx9spv_fixed_set_declaration(fixed, elements);
}

static void play_fvf(dx9spv_fixed *fixed, struct random *random)
{
    dx9spv_fixed_set_fvf(fixed, random_word(random));
}

void play_calls(dx9spv_fixed *fixed, uint64_t seed)
{
    static void (*const kinds[])(dx9spv_fixed *, struct random *) = {
        play_switches, play_blending,     play_value,     play_stage_state, play_cascade,
        play_texture,  play_pixel_shader, play_transform, play_material,    play_viewport,
        play_lights,   play_declaration,  play_fvf,
    };
    kinds[(seed & UINT8_MAX) % COUNT_OF(kinds)](fixed, &(struct random){seed});
}
