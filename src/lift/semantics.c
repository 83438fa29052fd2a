#include "lift/semantics.h"

#include <string.h>

#define FIXED(usage, index) SEMANTIC(DX9SPV_USAGE_##usage, index)

const uint8_t fixed_semantics[DX9SPV_MAX_LOCATIONS] = {
    FIXED(TEXCOORD, 0),  FIXED(TEXCOORD, 1),    FIXED(TEXCOORD, 2),     FIXED(TEXCOORD, 3),
    FIXED(TEXCOORD, 4),  FIXED(TEXCOORD, 5),    FIXED(TEXCOORD, 6),     FIXED(TEXCOORD, 7),
    FIXED(COLOR, 0),     FIXED(COLOR, 1),       FIXED(FOG, 0),          FIXED(TEXCOORD, 8),
    FIXED(NORMAL, 0),    FIXED(POSITION, 0),    FIXED(TEXCOORD, 9),     FIXED(POSITION, 1),
    FIXED(POSITION, 2),  FIXED(POSITION, 3),    FIXED(TANGENT, 0),      FIXED(BINORMAL, 0),
    FIXED(TEXCOORD, 10), FIXED(TEXCOORD, 11),   FIXED(TEXCOORD, 12),    FIXED(TEXCOORD, 13),
    FIXED(TEXCOORD, 14), FIXED(TEXCOORD, 15),   FIXED(COLOR, 2),        FIXED(COLOR, 3),
    FIXED(DEPTH, 0),     FIXED(BLENDWEIGHT, 0), FIXED(BLENDINDICES, 0), FIXED(NORMAL, 1),
};

void reset_locations(struct locations *locations, const dx9spv_linkage *linkage)
{
    memcpy(locations->semantics, fixed_semantics, sizeof(fixed_semantics));
    locations->taken = 0;
    locations->is_linked = linkage != NULL;
    for (uint32_t i = 0; linkage && i < DX9SPV_MAX_LOCATIONS; i++)
        locations->semantics[i] =
            linkage->location_mask >> i & 1
                ? (uint8_t)SEMANTIC(linkage->usage[i], linkage->usage_index[i])
                : NO_SEMANTIC;
}

/* A semantic with no fixed location borrows a rare one. Both stages start looking at the same one,
 * so they mostly agree without linking. */
static uint32_t borrow_location(struct locations *locations, uint32_t semantic)
{
    enum { RARE_COUNT = DX9SPV_MAX_LOCATIONS - FIRST_RARE_LOCATION };
    for (uint32_t i = 0; i < RARE_COUNT; i++) {
        const uint32_t location = FIRST_RARE_LOCATION + (semantic + i) % RARE_COUNT;
        if (!(locations->taken >> location & 1)) {
            locations->semantics[location] = (uint8_t)semantic;
            return location;
        }
    }
    return NO_LOCATION;
}

uint32_t take_location(struct locations *locations, uint32_t semantic)
{
    const uint8_t *found = memchr(locations->semantics, (int)semantic, DX9SPV_MAX_LOCATIONS);
    uint32_t location = found ? (uint32_t)(found - locations->semantics) : NO_LOCATION;
    if (!found && !locations->is_linked)
        location = borrow_location(locations, semantic);
    if (location != NO_LOCATION)
        locations->taken |= 1U << location;
    return location;
}
