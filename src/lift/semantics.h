/* Semantics, and the locations at which they travel between the stages. */
#ifndef DX9SPV_LIFT_SEMANTICS_H
#define DX9SPV_LIFT_SEMANTICS_H

#include <dx9spv/module.h>
#include <stdbool.h>

/* A usage and its index in one byte. */
#define SEMANTIC(usage, index) ((usage) << 4 | (index))

enum {
    SEMANTIC_POSITION = SEMANTIC(DX9SPV_USAGE_POSITION, 0),
    SEMANTIC_POINT_SIZE = SEMANTIC(DX9SPV_USAGE_PSIZE, 0),
    SEMANTIC_TEXCOORD = SEMANTIC(DX9SPV_USAGE_TEXCOORD, 0),
    SEMANTIC_COLOR = SEMANTIC(DX9SPV_USAGE_COLOR, 0),
    SEMANTIC_FOG = SEMANTIC(DX9SPV_USAGE_FOG, 0),
    NO_SEMANTIC = 0xff,
};

static inline dx9spv_usage semantic_usage(uint32_t semantic)
{
    return (dx9spv_usage)(semantic >> 4);
}

static inline uint32_t semantic_index(uint32_t semantic)
{
    return semantic & 0xf;
}

enum {
    /* What every vertex shader writes unless it is linked, so that any pixel shader fits it. */
    LEGACY_LOCATION_MASK = 0x7ff,
    MODEL_3_LOCATION_MASK = 0x1fff,
    /* Below it, locations and built-ins stay within the 64 components that Vulkan guarantees. */
    FIRST_RARE_LOCATION = 14,
    NO_LOCATION = DX9SPV_MAX_LOCATIONS,
};

extern const uint8_t fixed_semantics[DX9SPV_MAX_LOCATIONS];

struct locations {
    uint8_t semantics[DX9SPV_MAX_LOCATIONS];
    uint32_t taken;
    bool is_linked;
};

/* `linkage` may be NULL. */
void reset_locations(struct locations *locations, const dx9spv_linkage *linkage);

/* Gives NO_LOCATION for what the linkage lacks or, with no linkage, when all are taken. */
uint32_t take_location(struct locations *locations, uint32_t semantic);

#endif
