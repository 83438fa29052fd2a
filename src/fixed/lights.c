/* The device's lights, of which any number may be set and eight may be on. */
#include "fixed/device.h"

static const dx9spv_light default_light = {
    .type = D3DLIGHT_DIRECTIONAL, .diffuse = {1, 1, 1, 0}, .direction = {0, 0, 1}};

/* A light that is new starts as the default one. Returns NULL when out of memory. */
static struct indexed_light *find_or_add_light(struct buffer *all, uint32_t index)
{
    struct indexed_light *lights = all->data;
    const size_t count = all->size / sizeof(*lights);
    size_t first = 0;
    for (size_t end = count; first < end;) {
        const size_t middle = first + (end - first) / 2;
        if (lights[middle].index < index)
            first = middle + 1;
        else
            end = middle;
    }
    if (first < count && lights[first].index == index)
        return &lights[first];
    if (!buffer_extend(all, sizeof(*lights)))
        return NULL;
    lights = all->data;
    memmove(&lights[first + 1], &lights[first], (count - first) * sizeof(*lights));
    lights[first] = (struct indexed_light){index, default_light};
    return &lights[first];
}

/* Where a light is among those that are on, or their count. */
static uint32_t place_of_light(const dx9spv_fixed *fixed, uint32_t index)
{
    uint32_t place = 0;
    while (place < fixed->light_count && fixed->lights_on[place].index != index)
        place++;
    return place;
}

dx9spv_result dx9spv_fixed_set_light(dx9spv_fixed *fixed, uint32_t index, const dx9spv_light *light)
{
    if (!fixed || !light)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    struct indexed_light *kept = find_or_add_light(&fixed->all_lights, index);
    if (!kept)
        return DX9SPV_ERROR_OUT_OF_MEMORY;
    memcpy(&kept->light, light, sizeof(*light));
    const uint32_t place = place_of_light(fixed, index);
    if (place < fixed->light_count) {
        dx9spv_light *on = &fixed->lights_on[place].light;
        change_state(fixed, on, light, sizeof(*on),
                     PART_LIGHTS | (on->type != kept->light.type ? PART_VERTEX_KEY : 0));
    }
    return DX9SPV_OK;
}

dx9spv_result dx9spv_fixed_enable_light(dx9spv_fixed *fixed, uint32_t index, int is_on)
{
    if (!fixed)
        return DX9SPV_ERROR_INVALID_ARGUMENT;
    const uint32_t place = place_of_light(fixed, index);
    if (place == FIXED_LIGHT_COUNT || (place < fixed->light_count) == (is_on != 0))
        return DX9SPV_OK;
    if (is_on) {
        const struct indexed_light *light = find_or_add_light(&fixed->all_lights, index);
        if (!light)
            return DX9SPV_ERROR_OUT_OF_MEMORY;
        fixed->lights_on[fixed->light_count++] = *light;
    } else {
        fixed->lights_on[place] = fixed->lights_on[--fixed->light_count];
    }
    fixed->stale |= PART_VERTEX_KEY | PART_LIGHTS;
    return DX9SPV_OK;
}

uint32_t order_lights(const dx9spv_fixed *fixed, const dx9spv_light *ordered[FIXED_LIGHT_COUNT])
{
    uint32_t count = 0;
    for (uint32_t type = D3DLIGHT_POINT; type <= D3DLIGHT_DIRECTIONAL; type++)
        for (uint32_t i = 0; i < fixed->light_count; i++)
            if (fixed->lights_on[i].light.type == type)
                ordered[count++] = &fixed->lights_on[i].light;
    return count;
}
