/* The fields of Direct3D 9's tokens, from the driver documentation's "Direct3D Shader Codes". */
#ifndef DX9SPV_BYTECODE_TOKENS_H
#define DX9SPV_BYTECODE_TOKENS_H

#include <stdbool.h>
#include <stdint.h>

enum { TOKEN_SIZE = 4 };

/* ---- Version, comment and end tokens ---- */

#define VERSION_VERTEX 0xfffe0000U
#define VERSION_PIXEL 0xffff0000U
#define TOKEN_END 0x0000ffffU
#define TOKEN_COMMENT 0x0000fffeU

static inline bool is_comment(uint32_t token)
{
    return (token & 0xffff) == TOKEN_COMMENT;
}

/* How many tokens follow the comment's own. */
static inline uint32_t comment_length(uint32_t token)
{
    return token >> 16 & 0x7fff;
}

/* ---- Instruction tokens ---- */

#define INSTRUCTION_PREDICATED 0x10000000U
#define INSTRUCTION_COISSUED 0x40000000U

enum { CONTROL_SHIFT = 16, LENGTH_SHIFT = 24 };

/* The control of if_comp, break_comp and setp_comp. */
enum comparison {
    COMPARISON_GT = 1,
    COMPARISON_EQ = 2,
    COMPARISON_GE = 3,
    COMPARISON_LT = 4,
    COMPARISON_NE = 5,
    COMPARISON_LE = 6,
};

/* The control of texld. */
enum { TEXLD_PROJECT = 1, TEXLD_BIAS = 2 };

static inline uint32_t instruction_control(uint32_t token)
{
    return token >> CONTROL_SHIFT & 0xff;
}

/* How many tokens follow. It is 0 before model 2. */
static inline uint32_t instruction_length(uint32_t token)
{
    return token >> LENGTH_SHIFT & 0xf;
}

/* ---- Operand tokens ---- */

#define OPERAND_MARK 0x80000000U
#define OPERAND_RELATIVE 0x00002000U

enum register_type {
    REGISTER_TEMP = 0,
    REGISTER_INPUT = 1,
    REGISTER_CONST = 2,
    REGISTER_ADDRESS = 3, /* a0 in a vertex shader */
    REGISTER_TEXTURE = 3, /* t# in a pixel shader */
    REGISTER_RASTER_OUT = 4,
    REGISTER_COLOR_VARYING = 5, /* oD# */
    REGISTER_OUTPUT = 6,        /* oT# before vs_3_0, o# in it */
    REGISTER_CONST_INT = 7,
    REGISTER_COLOR_OUT = 8,
    REGISTER_DEPTH_OUT = 9,
    REGISTER_SAMPLER = 10,
    REGISTER_CONST2 = 11, /* c2048 and up */
    REGISTER_CONST3 = 12,
    REGISTER_CONST4 = 13,
    REGISTER_CONST_BOOL = 14,
    REGISTER_LOOP = 15,
    REGISTER_TEMP_HALF = 16,
    REGISTER_MISC = 17,
    REGISTER_LABEL = 18,
    REGISTER_PREDICATE = 19,
    REGISTER_TYPE_COUNT = 32,
};

enum { RASTER_POSITION = 0, RASTER_FOG = 1, RASTER_POINT_SIZE = 2 };
enum { MISC_POSITION = 0, MISC_FACE = 1 };
enum { REGISTER_INDEX_COUNT = 2048 };

static inline enum register_type register_type(uint32_t token)
{
    return (enum register_type)((token >> 28 & 7) | (token >> 8 & 0x18));
}

static inline uint32_t register_index(uint32_t token)
{
    return token & (REGISTER_INDEX_COUNT - 1);
}

/* An operand token that names a register, with no mask, swizzle or modifier yet. */
static inline uint32_t register_token(enum register_type type, uint32_t index)
{
    return OPERAND_MARK | ((uint32_t)type & 7) << 28 | ((uint32_t)type & 0x18) << 8 | index;
}

static inline bool is_float_constant(uint32_t token)
{
    const enum register_type type = register_type(token);
    return type == REGISTER_CONST || (type >= REGISTER_CONST2 && type <= REGISTER_CONST4);
}

/* The c# number, which four register types share out. */
static inline uint32_t float_constant_index(uint32_t token)
{
    const enum register_type type = register_type(token);
    const uint32_t bank = type == REGISTER_CONST ? 0 : (uint32_t)type - REGISTER_CONST2 + 1;
    return bank * REGISTER_INDEX_COUNT + register_index(token);
}

/* ---- Destinations ---- */

#define RESULT_SATURATE 0x00100000U
#define RESULT_PARTIAL_PRECISION 0x00200000U
#define RESULT_CENTROID 0x00400000U

enum { MASK_X = 1, MASK_Y = 2, MASK_Z = 4, MASK_W = 8, MASK_XY = 3, MASK_XYZ = 7, MASK_ALL = 15 };
enum { MASK_SHIFT = 16, RESULT_SHIFT_SHIFT = 24 };

static inline uint32_t write_mask(uint32_t token)
{
    return token >> MASK_SHIFT & MASK_ALL;
}

/* The power of two that scales the result, from -8 to 7. */
static inline int32_t result_shift(uint32_t token)
{
    return (int32_t)((token >> RESULT_SHIFT_SHIFT & 0xf) ^ 8) - 8;
}

/* ---- Sources ---- */

enum {
    SWIZZLE_SHIFT = 16,
    SWIZZLE_XYZW = 0xe4,
    MODIFIER_SHIFT = 24,
    MODIFIER_BITS = 0xf << MODIFIER_SHIFT
};

enum source_modifier {
    MODIFIER_NONE = 0,
    MODIFIER_NEGATE = 1,
    MODIFIER_BIAS = 2,
    MODIFIER_BIAS_NEGATE = 3,
    MODIFIER_SIGN = 4, /* _bx2 */
    MODIFIER_SIGN_NEGATE = 5,
    MODIFIER_COMPLEMENT = 6,
    MODIFIER_X2 = 7,
    MODIFIER_X2_NEGATE = 8,
    MODIFIER_DIVIDE_Z = 9,
    MODIFIER_DIVIDE_W = 10,
    MODIFIER_ABS = 11,
    MODIFIER_ABS_NEGATE = 12,
    MODIFIER_NOT = 13,
    MODIFIER_COUNT = 14,
};

static inline uint32_t source_swizzle(uint32_t token)
{
    return token >> SWIZZLE_SHIFT & 0xff;
}

/* Which lane of the register the operand's `lane` reads. */
static inline uint32_t swizzled_lane(uint32_t token, uint32_t lane)
{
    return token >> (SWIZZLE_SHIFT + 2 * lane) & 3;
}

/* Whether the swizzle names the same lane four times. */
static inline bool is_replicated(uint32_t token)
{
    return ((token ^ token >> 2) & 0x3fU << SWIZZLE_SHIFT) == 0;
}

static inline enum source_modifier source_modifier(uint32_t token)
{
    return (enum source_modifier)(token >> MODIFIER_SHIFT & 0xf);
}

/* ---- The first token of a dcl ---- */

enum sampler_type { SAMPLER_UNKNOWN = 0, SAMPLER_2D = 2, SAMPLER_CUBE = 3, SAMPLER_VOLUME = 4 };
enum { USAGE_COUNT = 14, USAGE_INDEX_SHIFT = 16, SAMPLER_TYPE_SHIFT = 27 };

static inline uint32_t declared_usage(uint32_t token)
{
    return token & 0x1f;
}

static inline uint32_t declared_usage_index(uint32_t token)
{
    return token >> USAGE_INDEX_SHIFT & 0xf;
}

static inline enum sampler_type declared_sampler_type(uint32_t token)
{
    return (enum sampler_type)(token >> SAMPLER_TYPE_SHIFT & 0xf);
}

#endif
