/* A random shader with everything that it runs on. The generator fills it, the interpreter runs it
 * and the printer turns it into a .shader_test. It shares no type or table with the library. */
#ifndef DX9SPV_TESTS_RANDOM_PROGRAM_H
#define DX9SPV_TESTS_RANDOM_PROGRAM_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MAX_INSTRUCTIONS = 64, /* so that a set of them is one uint64_t */
    MAX_SOURCES = 4,
    MAX_REGISTERS = 12, /* of one file */
    FLOW_CONSTANTS = 4, /* i# and b# */
    TEXCOORDS = 4,
    COLORS = 2,
    OUTPUTS = 4,
    STAGES = 6,
    TEXELS = 16,
    TARGET_WIDTH = 4,
    TARGET_HEIGHT = 2,
    POINTS = TARGET_WIDTH * TARGET_HEIGHT, /* one vertex on each pixel */
    DRAWS = 6,                             /* each with its own application constants */
    FINITE_DRAWS = 2,                      /* the rest have infinities, for the strict mode */
    FLOAT_MODES = 2,                       /* fast, then strict */
    PROFILE_COUNT = 17
};

enum { X = 1, Y = 2, Z = 4, W = 8, XY = X | Y, XYZ = XY | Z, XYZW = XYZ | W };

/* A pixel that writes its depth is drawn only if that is below this. */
#define DEPTH_LIMIT 0.51

struct profile {
    const char *name;
    bool is_pixel;
    uint32_t version; /* 14 for 1_4; 21 for 2_x and 2_sw; 30 for 3_0 and 3_sw */
};

extern const struct profile profiles[PROFILE_COUNT];

static inline bool is_ps_1_x(const struct profile *profile)
{
    return profile->is_pixel && profile->version < 20;
}

/* clang-format off */
enum operation {
    MOV, ADD, SUB, MUL, MAD, LRP, MIN, MAX, SLT, SGE, CMP, CND, ABS, FRC, SGN, SETP, MOVA,
    RCP, RSQ, EXP, EXPP, LOG, LOGP, POW, SINCOS,
    DP2ADD, DP3, DP4, M3X2, M3X3, M3X4, M4X3, M4X4, CRS, NRM, LIT, DST, BEM,

    TEXLD, TEXLDP, TEXLDB, TEXLDL, TEXLDD, TEXKILL, TEXLD_1_4, TEXCRD, TEXDEPTH,
    TEX, TEXCOORD, TEXBEM, TEXBEML, TEXREG2AR, TEXREG2GB, TEXREG2RGB, TEXDP3, TEXDP3TEX,
    TEXM3X2PAD, TEXM3X2TEX, TEXM3X2DEPTH,
    TEXM3X3PAD, TEXM3X3, TEXM3X3TEX, TEXM3X3SPEC, TEXM3X3VSPEC,

    IF, ELSE, ENDIF, LOOP, ENDLOOP, REP, ENDREP, BREAK, BREAKP, CALL, CALLNZ, LABEL, RET, PHASE,

    OPERATION_COUNT,
    FIRST_TEXTURE_OPERATION = TEXLD,
    FIRST_FLOW_OPERATION = IF
};
/* clang-format on */

extern const char *const operation_names[OPERATION_COUNT];

enum file {
    NO_FILE,
    TEMPORARY,
    INPUT,   /* v#: the colours before ps_3_0, else the texture coordinates */
    TEXTURE, /* t# */
    PIXEL_POSITION,
    CONSTANT,
    OUTPUT, /* the four registers that end up in the render targets */
    DEPTH,
    ADDRESS,
    PREDICATE,
    LOOP_COUNTER,
    INTEGER,
    BOOLEAN,
    SAMPLER,
    SUBROUTINE,
    FILE_COUNT
};

enum modifier { PLAIN, ABSOLUTE, BIAS, SIGNED_SCALE, TIMES_2, INVERT, DIVIDE_BY_Z, DIVIDE_BY_W };

enum comparison { NO_COMPARISON, GREATER, EQUAL, GREATER_EQUAL, LESS, NOT_EQUAL, LESS_EQUAL };

struct location {
    enum file file;
    uint32_t index;
    enum file indexed_by; /* NO_FILE, ADDRESS or LOOP_COUNTER */
    uint32_t address_lane;
};

struct source {
    struct location at;
    uint8_t swizzle[4];
    enum modifier modifier;
    bool negate; /* after the modifier; "not" on a predicate */
};

struct instruction {
    enum operation operation;
    enum comparison comparison;
    struct location destination;
    uint32_t mask;
    int32_t shift; /* the result is scaled by 2 to this power */
    bool saturate;
    bool partial_precision;
    bool coissued; /* with the instruction before */
    struct source predicate;
    struct source sources[MAX_SOURCES]; /* the unused ones are in NO_FILE */
};

struct loop_control {
    int32_t count;
    int32_t start;
    int32_t step;
};

struct constants {
    float floats[MAX_REGISTERS][4];
    struct loop_control integers[FLOW_CONSTANTS];
    bool booleans[FLOW_CONSTANTS];
};

enum texture_type { NO_TEXTURE, TEXTURE_2D, TEXTURE_CUBE, TEXTURE_VOLUME };

enum { EDGE_2D = 4, EDGE_VOLUME = 2 }; /* a cube has one texel to a face */

/* Textures have one level, point filtering and wrapping. */
struct stage {
    enum texture_type type;
    bool bound;
    bool projected;
    bool bumps;
    float bump_matrix[2][2];
    float luminance_scale;
    float luminance_offset;
    float texels[TEXELS][4];
};

struct vertex {
    float texcoords[TEXCOORDS][4];
    float colors[COLORS][4];
};

struct program {
    const struct profile *profile;
    struct instruction instructions[MAX_INSTRUCTIONS];
    uint32_t length;
    uint32_t defined[FILE_COUNT]; /* a bit for each register with a def, defi or defb */
    struct constants definitions;
    struct constants application[DRAWS];
    struct stage stages[STAGES];
    struct vertex vertices[POINTS];
    /* A bit for each float mode, draw and point to leave out; the shrinker sets them. */
    uint32_t skipped_modes;
    uint32_t skipped_draws;
    uint32_t skipped_points;
};

static inline bool has_bit(uint64_t bits, uint32_t bit)
{
    return bits >> bit & 1;
}

static inline uint32_t draw_count(uint32_t float_mode)
{
    return float_mode ? DRAWS : FINITE_DRAWS;
}

static inline uint32_t output_count(const struct profile *profile)
{
    return is_ps_1_x(profile) ? 1 : OUTPUTS;
}

/* Before model 3, a vertex shader's last output is oD0, which saturates. */
static inline bool is_color_output(const struct profile *profile, uint32_t output)
{
    return !profile->is_pixel && profile->version < 30 && output == OUTPUTS - 1;
}

static inline struct source plain_source(enum file file, uint32_t index)
{
    return (struct source){.at = {.file = file, .index = index}, .swizzle = {0, 1, 2, 3}};
}

static inline bool opens_block(enum operation operation)
{
    return operation == IF || operation == LOOP || operation == REP;
}

static inline bool closes_block(enum operation operation)
{
    return operation == ENDIF || operation == ENDLOOP || operation == ENDREP;
}

/* The rows of a matrix macro, or 0 for any other operation. */
uint32_t matrix_rows(enum operation operation);

/* The else, endif, endloop or endrep that ends the block which instruction `start` opens. */
uint32_t block_end(const struct program *program, uint32_t start);

#endif
