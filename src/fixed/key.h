/* What the words of a key mean. A word is made of fields, each named by its mask, and stays below
 * 2^24, so that the block can carry it to a general module as a float.
 *
 * A field that cannot change the pixels is 0. A module must be valid whatever the words hold.
 */
#ifndef DX9SPV_FIXED_KEY_H
#define DX9SPV_FIXED_KEY_H

#include "base/compiler_hints.h"

#include <dx9spv/fixed.h>
#include <stdbool.h>

enum { FIXED_STAGE_COUNT = 8, FIXED_LIGHT_COUNT = 8, FIXED_KEY_WORDS = 19 };

static inline uint32_t to_field(uint32_t field, uint32_t value)
{
    return value * (field & (~field + 1));
}

static inline uint32_t from_field(uint32_t field, uint32_t word)
{
    return (word & field) >> lowest_bit(field);
}

/* The first word. Hosts store keys, so a release that changes what any bit means needs new tags. */
enum key_tag { KEY_OF_VERTICES = 0xf101, KEY_OF_PIXELS = 0xf102, KEY_OF_FAULT = 0xf103 };

/* ---- Vertices ---- */

/* The inputs, by location. These are Direct3D 8's registers, and so what the lifter takes an
 * undeclared one for. The last is past Vulkan's 16, and borrows the location of the indices. */
enum fixed_input {
    FIXED_POSITION,
    FIXED_WEIGHTS,
    FIXED_INDICES,
    FIXED_NORMAL,
    FIXED_POINT_SIZE,
    FIXED_COLOR,
    FIXED_TEXCOORD = FIXED_COLOR + 2,
    FIXED_POSITION_1 = FIXED_TEXCOORD + FIXED_STAGE_COUNT,
    FIXED_LOCATION_COUNT,
    FIXED_NORMAL_1 = FIXED_LOCATION_COUNT,
};

enum vertex_field {
    VERTEX_BONE_COUNT = 0x7, /* the matrices that are blended */
    VERTEX_IS_INDEXED = 0x8,
    VERTEX_HAS_COLOR_INDICES = 0x10,
    VERTEX_TWEENS_POSITION = 0x20,
    VERTEX_TWEENS_NORMAL = 0x40,
    VERTEX_HAS_NORMAL = 0x80,
    VERTEX_NORMALIZES = 0x100,
    VERTEX_HAS_COLOR_0 = 0x200,
    VERTEX_HAS_COLOR_1 = 0x400,
    VERTEX_HAS_POINT_SIZE = 0x800,
    VERTEX_SCALES_POINTS = 0x1000,
    VERTEX_FOG = 0xe000, /* a D3DFOGMODE, or FOG_FROM_ALPHA */
    VERTEX_HAS_RANGE_FOG = 0x10000,
    VERTEX_IS_PRETRANSFORMED = 0x20000,
    VERTEX_CLAMPS_DEPTH = 0x40000,
    VERTEX_PASSES_LOST_DEPTH = 0x80000,
    VERTEX_FEEDS_MODEL_3 = 0x100000,
    VERTEX_PASSES_MORE = 0x200000, /* some of `passed` is not 0 */
};

enum { FOG_FROM_ALPHA = 4, MAX_BLENDED_BONES = 4 };

enum lighting_field {
    LIGHTING_COUNT = 0xf,
    LIGHTING_IS_ON = 0x10,
    LIGHTING_IS_SPECULAR = 0x20,
    LIGHTING_HAS_LOCAL_VIEWER = 0x40,
    LIGHTING_DIFFUSE_SOURCE = 0x300, /* each is a D3DMATERIALCOLORSOURCE */
    LIGHTING_AMBIENT_SOURCE = 0xc00,
    LIGHTING_SPECULAR_SOURCE = 0x3000,
    LIGHTING_EMISSIVE_SOURCE = 0xc000,
};

enum { LIGHT_TYPE_FIELD = 0x3, LIGHT_TYPE_BITS = 2 };

enum coordinate_field {
    COORDINATE_SOURCE = 0xf,    /* a coordinate_source */
    COORDINATE_SIZE = 0x70,     /* the lanes that come from the source */
    COORDINATE_COUNT = 0x380,   /* the lanes that the matrix gives; 0 for no matrix */
    COORDINATE_DIVISOR = 0xc00, /* 1 + the lane that is copied to w; 0 for none */
};

/* The generators are in the order of D3DTSS_TCI. */
enum coordinate_source {
    COORDINATES_UNUSED,
    COORDINATES_OF_NORMAL,
    COORDINATES_OF_POSITION,
    COORDINATES_OF_REFLECTION,
    COORDINATES_OF_SPHERE,
    COORDINATES_OF_SET, /* plus its number */
    COORDINATE_SOURCE_COUNT = COORDINATES_OF_SET + FIXED_STAGE_COUNT,
};

enum { PASSED_PER_WORD = 3 };

/* The field of `passed` for a location. */
static inline uint32_t passed_field(uint32_t location)
{
    return 0xffU << location % PASSED_PER_WORD * 8;
}

struct vertex_key {
    uint32_t tag;
    uint32_t vertex;
    uint32_t lighting;
    uint32_t light_types; /* a D3DLIGHTTYPE for each light, in the block's order */
    uint32_t coordinates[FIXED_STAGE_COUNT];
    /* The semantics of the other attributes that pre-transformed vertices hand to a ps_3_0. */
    uint32_t passed[FIXED_LOCATION_COUNT / PASSED_PER_WORD + 1];
};

static inline uint32_t passed_at(const struct vertex_key *key, uint32_t location)
{
    return from_field(passed_field(location), key->passed[location / PASSED_PER_WORD]);
}

/* ---- Pixels ---- */

enum cascade_field {
    CASCADE_STAGE_COUNT = 0xf,
    CASCADE_ADDS_SPECULAR = 0x10,
    CASCADE_TAKES_LOST_DEPTH = 0x20,
};

/* Every operation is one of these, of up to three operands. All but the first two are scaled and
 * then saturated. */
enum formula {
    FORMULA_X,
    FORMULA_LERP,        /* x y + (1 - x) z */
    FORMULA_PRODUCT_SUM, /* x + y z */
    FORMULA_DIFFERENCE,  /* x - y */
    FORMULA_PRODUCT,     /* x y; from here on, x and y may change places */
    FORMULA_SUM,         /* x + y */
    FORMULA_SIGNED_SUM,  /* x + y - 1/2 */
    FORMULA_DOT,         /* (x - 1/2) . (y - 1/2), over rgb */
    FORMULA_COUNT,
};

enum operand_field {
    OPERAND_SOURCE = 0x7, /* a D3DTA value, or SOURCE_PREMODULATED */
    OPERAND_IS_COMPLEMENT = 0x8,
    OPERAND_IS_ALPHA = 0x10,
};

enum { SOURCE_PREMODULATED = 7 /* CURRENT times TEXTURE */, SOURCE_COUNT, OPERAND_BITS = 5 };

/* An operation's word starts with its three operands. */
enum operation_field {
    OPERATION_FORMULA = 0x38000,
    OPERATION_DOUBLINGS = 0xc0000,
    /* The colour operation's word also describes the stage. */
    STAGE_WRITES_TEMP = 0x100000,
    STAGE_SAMPLES = 0x200000,
    STAGE_FOLLOWS_BUMP = 0x400000,
    STAGE_FOLLOWS_LUMINANCE = 0x800000,
};

struct stage_key {
    uint32_t color;
    uint32_t alpha;
};

struct pixel_key {
    uint32_t tag;
    uint32_t cascade;
    struct stage_key stages[FIXED_STAGE_COUNT];
};

/* ---- Invalid state ---- */

enum { OF_NO_STAGE = FIXED_STAGE_COUNT };

struct fault_key {
    uint32_t tag;   /* 0 for no fault */
    uint32_t stage; /* OF_NO_STAGE for a render state */
    uint32_t type;
    uint32_t value;
};

union fixed_key {
    uint32_t words[FIXED_KEY_WORDS];
    struct vertex_key vertex;
    struct pixel_key pixel;
    struct fault_key fault;
};

_Static_assert(sizeof(union fixed_key) == sizeof(((dx9spv_fixed_key *)0)->words),
               "a key fits its public words");

static inline uint32_t hash_key_words(const uint32_t words[FIXED_KEY_WORDS])
{
    uint64_t hash = 0;
    for (uint32_t i = 0; i < FIXED_KEY_WORDS; i++)
        hash = (hash ^ words[i]) * UINT64_C(0x9e3779b97f4a7c15);
    return (uint32_t)(hash >> 32);
}

#endif
