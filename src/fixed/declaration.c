/* Gives the elements of a vertex declaration or an FVF code their locations. */
#include "fixed/device.h"

enum { END_OF_DECLARATION = 0xff, NO_FIXED_INPUT = FIXED_NORMAL_1 + 1 };

static uint32_t fixed_input_of(dx9spv_vertex_element element, bool is_pretransformed)
{
    const uint32_t index = element.usage_index;
    if (element.usage == DX9SPV_USAGE_TEXCOORD && index < FIXED_STAGE_COUNT)
        return FIXED_TEXCOORD + index;
    if (element.usage == DX9SPV_USAGE_COLOR && index < 2)
        return FIXED_COLOR + index;
    if (index == 1 && element.usage == DX9SPV_USAGE_POSITION)
        return FIXED_POSITION_1;
    if (index == 1 && element.usage == DX9SPV_USAGE_NORMAL && !is_pretransformed)
        return FIXED_NORMAL_1;
    if (index == 0 && element.usage == DX9SPV_USAGE_POSITIONT)
        return FIXED_POSITION;
    /* The first five usages are in the order of their inputs. */
    return index == 0 && element.usage <= DX9SPV_USAGE_PSIZE ? element.usage : NO_FIXED_INPUT;
}

static bool is_attribute(dx9spv_vertex_element element)
{
    return element.type < D3DDECLTYPE_UNUSED && element.usage <= DX9SPV_USAGE_SAMPLE &&
           element.usage_index < 16;
}

/* Where two elements have one semantic, the first counts. */
static void set_elements(dx9spv_fixed *fixed, const dx9spv_vertex_element *elements, uint32_t count)
{
    struct fixed_declaration made = {0};
    for (uint32_t i = 0; i < count && !made.inputs; i++) {
        if (is_attribute(elements[i]) && elements[i].usage == DX9SPV_USAGE_POSITIONT &&
            elements[i].usage_index == 0) {
            made.elements[FIXED_POSITION] = elements[i];
            made.inputs = 1U << FIXED_POSITION;
        }
    }
    const bool is_pretransformed = made.inputs != 0;
    uint64_t rare = 0;
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t input = fixed_input_of(elements[i], is_pretransformed);
        if (!is_attribute(elements[i]) || made.inputs >> input & 1)
            continue;
        if (input == NO_FIXED_INPUT) {
            rare |= (uint64_t)is_pretransformed << i;
        } else {
            made.elements[input] = elements[i];
            made.inputs |= 1U << input;
        }
    }
    for (; rare; rare &= rare - 1) {
        const uint32_t location = lowest_bit(~(made.inputs | made.borrowed));
        if (location == FIXED_LOCATION_COUNT)
            break;
        made.elements[location] = elements[lowest_bit(rare)];
        made.borrowed |= 1U << location;
    }
    change_state(fixed, &fixed->declaration, &made, sizeof(made), BOTH_KEYS);
}

dx9spv_result dx9spv_fixed_set_declaration(dx9spv_fixed *fixed,
                                           const dx9spv_vertex_element *elements)
{
    if (!fixed || !elements)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    dx9spv_vertex_element copies[DX9SPV_MAX_VERTEX_ELEMENTS + 1];
    for (uint32_t count = 0; count < COUNT_OF(copies); count++) {
        memcpy(&copies[count], &elements[count], sizeof(*copies));
        if (copies[count].stream == END_OF_DECLARATION) {
            set_elements(fixed, copies, count);
            return DX9SPV_OK;
        }
    }
    return DX9SPV_ERROR_LIMIT;
}

struct fvf_elements {
    dx9spv_vertex_element elements[FIXED_LOCATION_COUNT];
    uint32_t count;
    uint32_t size; /* of a vertex so far */
};

/* `type` is a number of floats, or four bytes. */
static void add_fvf_element(struct fvf_elements *list, dx9spv_usage usage, uint32_t index,
                            uint32_t type)
{
    list->elements[list->count++] = (dx9spv_vertex_element){.offset = (uint16_t)list->size,
                                                            .type = (uint8_t)type,
                                                            .usage = (uint8_t)usage,
                                                            .usage_index = (uint8_t)index};
    list->size += type <= D3DDECLTYPE_FLOAT4 ? 4 * (type - D3DDECLTYPE_FLOAT1 + 1) : 4;
}

/* Up to five betas follow the position. The last may be the indices, and a fifth always is. */
static void add_fvf_betas(struct fvf_elements *list, uint32_t fvf, uint32_t betas)
{
    uint32_t index_type = betas == 5 ? D3DDECLTYPE_FLOAT1 : D3DDECLTYPE_UNUSED;
    if (fvf & (D3DFVF_LASTBETA_UBYTE4 | D3DFVF_LASTBETA_D3DCOLOR))
        index_type = fvf & D3DFVF_LASTBETA_UBYTE4 ? D3DDECLTYPE_UBYTE4 : D3DDECLTYPE_D3DCOLOR;
    const uint32_t weights = betas - (index_type != D3DDECLTYPE_UNUSED);
    if (weights)
        add_fvf_element(list, DX9SPV_USAGE_BLENDWEIGHT, 0, D3DDECLTYPE_FLOAT1 + weights - 1);
    if (weights < betas)
        add_fvf_element(list, DX9SPV_USAGE_BLENDINDICES, 0, index_type);
}

static void add_fvf_position(struct fvf_elements *list, uint32_t fvf)
{
    const uint32_t position = fvf & D3DFVF_POSITION_MASK;
    if (position == D3DFVF_XYZRHW)
        add_fvf_element(list, DX9SPV_USAGE_POSITIONT, 0, D3DDECLTYPE_FLOAT4);
    else if (position)
        add_fvf_element(list, DX9SPV_USAGE_POSITION, 0,
                        position == D3DFVF_XYZW ? D3DDECLTYPE_FLOAT4 : D3DDECLTYPE_FLOAT3);
    if (position >= D3DFVF_XYZB1 && position <= D3DFVF_XYZB5)
        add_fvf_betas(list, fvf, (position - D3DFVF_XYZB1) / 2 + 1);
}

dx9spv_result dx9spv_fixed_set_fvf(dx9spv_fixed *fixed, uint32_t fvf)
{
    /* D3DFVF_TEXCOORDSIZEn has two bits for each set, in the upper half. */
    static const uint8_t set_types[4] = {D3DDECLTYPE_FLOAT2, D3DDECLTYPE_FLOAT3, D3DDECLTYPE_FLOAT4,
                                         D3DDECLTYPE_FLOAT1};
    const uint32_t set_count = (fvf & D3DFVF_TEXCOUNT_MASK) >> D3DFVF_TEXCOUNT_SHIFT;
    if (!fixed || set_count > FIXED_STAGE_COUNT)
        return fixed ? DX9SPV_ERROR_LIMIT : DX9SPV_ERROR_INVALID_ARGUMENT;
    struct fvf_elements list = {0};
    add_fvf_position(&list, fvf);
    if (fvf & D3DFVF_NORMAL)
        add_fvf_element(&list, DX9SPV_USAGE_NORMAL, 0, D3DDECLTYPE_FLOAT3);
    if (fvf & D3DFVF_PSIZE)
        add_fvf_element(&list, DX9SPV_USAGE_PSIZE, 0, D3DDECLTYPE_FLOAT1);
    if (fvf & D3DFVF_DIFFUSE)
        add_fvf_element(&list, DX9SPV_USAGE_COLOR, 0, D3DDECLTYPE_D3DCOLOR);
    if (fvf & D3DFVF_SPECULAR)
        add_fvf_element(&list, DX9SPV_USAGE_COLOR, 1, D3DDECLTYPE_D3DCOLOR);
    for (uint32_t set = 0; set < set_count; set++)
        add_fvf_element(&list, DX9SPV_USAGE_TEXCOORD, set, set_types[fvf >> (16 + 2 * set) & 3]);
    set_elements(fixed, list.elements, list.count);
    return DX9SPV_OK;
}

int dx9spv_fixed_is_pretransformed(const dx9spv_fixed *fixed)
{
    return fixed && fixed->declaration.elements[FIXED_POSITION].usage == DX9SPV_USAGE_POSITIONT;
}

const dx9spv_vertex_element *dx9spv_fixed_input(const dx9spv_fixed *fixed, uint32_t location)
{
    if (!fixed || location >= FIXED_LOCATION_COUNT)
        return NULL;
    const struct fixed_declaration *declaration = &fixed->declaration;
    const bool tweens = vertex_key_of(fixed)->vertex & VERTEX_TWEENS_NORMAL;
    if (location == FIXED_INDICES && declares(fixed, FIXED_NORMAL_1) &&
        (tweens || !declares(fixed, FIXED_INDICES)))
        return &declaration->elements[FIXED_NORMAL_1];
    const bool is_fed = (declaration->inputs | declaration->borrowed) >> location & 1;
    return is_fed ? &declaration->elements[location] : NULL;
}
