/* Writes constant tables, preshaders and fx_2_0 effects from descriptions, as Microsoft's compiler
 * lays them out. A field that is left zero means "none". Any failure aborts. */
#ifndef DX9SPV_TESTS_EFFECT_BUILDER_H
#define DX9SPV_TESTS_EFFECT_BUILDER_H

#include <dx9spv/effect.h>
#include <stdbool.h>

/* The caller frees `data`. */
struct bytes {
    uint8_t *data;
    size_t size;
};

void bytes_add(struct bytes *bytes, const void *data, size_t size);
void bytes_add_word(struct bytes *bytes, uint32_t word);
uint32_t bytes_get_word(struct bytes bytes, size_t offset);
void bytes_set_word(struct bytes bytes, size_t offset, uint32_t word);

/* Where `size` bytes first occur. */
size_t bytes_find(struct bytes bytes, const void *data, size_t size);

#define LIST_OF(type)                                                                              \
    struct {                                                                                       \
        const type *items;                                                                         \
        uint32_t count;                                                                            \
    }
#define LIST(type, ...)                                                                            \
    {                                                                                              \
        (const type[]){__VA_ARGS__}, sizeof((const type[]){__VA_ARGS__}) / sizeof(type)            \
    }

#define FLOATS(...) ((const float[]){__VA_ARGS__})
#define INTS(...) ((const int32_t[]){__VA_ARGS__})

/* ---- Values ---- */

struct value_spec {
    const char *name;
    const char *semantic;
    dx9spv_type_class type_class;
    dx9spv_base_type base_type;
    uint32_t rows;
    uint32_t columns;
    uint32_t element_count;
    uint32_t flags;
    LIST_OF(struct value_spec) members;
    LIST_OF(struct value_spec) annotations;
    LIST_OF(struct state_spec) states;  /* the same for each sampler of an array */
    const void *numbers;                /* all of them, a struct's too; NULL for zeros */
    const char *string;                 /* the same for each element */
    const struct program_spec *shaders; /* one for each element */
};

#define VALUES(...) LIST(struct value_spec, __VA_ARGS__)
#define NUMBERS(class, type, row_count, column_count)                                              \
    .type_class = DX9SPV_CLASS_##class, .base_type = DX9SPV_TYPE_##type, .rows = (row_count),      \
    .columns = (column_count)
#define SCALAR(type) NUMBERS(SCALAR, type, 1, 1)
#define VECTOR(type, length) NUMBERS(VECTOR, type, 1, length)
#define OBJECT(type) NUMBERS(OBJECT, type, 1, 1)
#define STRUCT(...) .type_class = DX9SPV_CLASS_STRUCT, .members = VALUES(__VA_ARGS__)

/* ---- Shaders and preshaders ---- */

struct constant_spec {
    struct value_spec value; /* its `numbers` are the default, as the registers hold it */
    dx9spv_register_set set;
    uint32_t index;
    uint32_t count;
};

#define CONSTANTS(...) LIST(struct constant_spec, __VA_ARGS__)
#define AT(register_set, first, register_count)                                                    \
    .set = DX9SPV_REGISTER_SET_##register_set, .index = (first), .count = (register_count)

enum spec_table { LITERAL = 1, INPUT = 2, FLOAT_OUT = 4, BOOL_OUT, INT_OUT, TEMPORARY };

enum spec_opcode {
    FX_NOP = 0x000,
    FX_MOV = 0x100,
    FX_NEG = 0x101,
    FX_RCP = 0x103,
    FX_FRC = 0x104,
    FX_EXP = 0x105,
    FX_LOG = 0x106,
    FX_RSQ = 0x107,
    FX_SIN = 0x108,
    FX_COS = 0x109,
    FX_ASIN = 0x10a,
    FX_ACOS = 0x10b,
    FX_ATAN = 0x10c,
    FX_MIN = 0x200,
    FX_MAX = 0x201,
    FX_LT = 0x202,
    FX_GE = 0x203,
    FX_ADD = 0x204,
    FX_MUL = 0x205,
    FX_ATAN2 = 0x206,
    FX_DIV = 0x208,
    FX_CMP = 0x300,
    FX_MOVC = 0x301,
    FX_DOT = 0x500,
    FX_NOISE = 0x502,
    FX_DOT_SWIZZLED = 0x70e,
    FX_SCALAR = 0x800, /* added to another: the first source serves for all lanes */
};

struct operand_spec {
    enum spec_table table;
    uint32_t offset; /* in lanes */
    enum spec_table index_table;
    uint32_t index_offset;
};

struct instruction_spec {
    uint32_t opcode;
    uint32_t lane_count;
    struct operand_spec destination;
    struct operand_spec sources[8];
};

#define CODE(...) LIST(struct instruction_spec, __VA_ARGS__)
#define LITERALS(...) LIST(double, __VA_ARGS__)
#define REG(spec_table, lane)                                                                      \
    {                                                                                              \
        .table = (spec_table), .offset = (lane)                                                    \
    }

/* A shader has `assembly`, a preshader has `code`, and a null shader has neither. */
struct program_spec {
    const char *assembly;
    LIST_OF(struct constant_spec) constants;
    const struct program_spec *preshader;
    LIST_OF(double) literals;
    LIST_OF(struct instruction_spec) code;
};

#define PROGRAM(...) (&(const struct program_spec){__VA_ARGS__})

/* ---- States, passes and techniques ---- */

/* How a file numbers some of the states. */
enum spec_state {
    SET_CULL_MODE = 0x08,
    SET_ALPHA_REF = 0x0a,
    SET_ALPHA_BLEND_ENABLE = 0x0d,
    SET_FOG_START = 0x12,
    SET_WORLD_TRANSFORM = 0x7d,
    SET_VERTEX_SHADER = 0x92,
    SET_PIXEL_SHADER = 0x93,
    SET_VERTEX_FLOATS = 0x94,
    SET_VERTEX_BOOLS = 0x95,
    SET_PIXEL_FLOATS = 0x9c,
    SET_PIXEL_INTS = 0x9e,
    SET_TEXTURE = 0xa4,
    SET_ADDRESS_U = 0xa5,
    SET_MIN_FILTER = 0xaa,
    SET_SAMPLER = 0xb2,
};

/* With both a parameter and a preshader, the state chooses from an array. */
struct state_spec {
    uint32_t number;
    uint32_t index;
    struct value_spec value;
    const char *parameter;
    const struct program_spec *preshader;
};

#define STATES(...) LIST(struct state_spec, __VA_ARGS__)

struct pass_spec {
    const char *name;
    LIST_OF(struct value_spec) annotations;
    LIST_OF(struct state_spec) states;
};

struct technique_spec {
    const char *name;
    LIST_OF(struct value_spec) annotations;
    LIST_OF(struct pass_spec) passes;
};

struct effect_spec {
    LIST_OF(struct value_spec) parameters;
    LIST_OF(struct technique_spec) techniques;
};

#define PASSES(...) LIST(struct pass_spec, __VA_ARGS__)
#define TECHNIQUES(...) LIST(struct technique_spec, __VA_ARGS__)
#define ONE_PASS(...)                                                                              \
    TECHNIQUES({.name = "Main", .passes = PASSES({.states = STATES(__VA_ARGS__)})})

/* The payload of the program's CTAB comment. */
struct bytes build_constant_table(const struct program_spec *program);
struct bytes build_program(const struct program_spec *program);
struct bytes build_effect(const struct effect_spec *effect);

/* Each of these frees `effect`. */
struct bytes wrap_in_xna_prefix(struct bytes effect);
struct bytes wrap_in_xnb(struct bytes effect);

/* Frees `xnb`. The stream only stores its bytes, but for a run of zeros at the end of LZ4's. */
struct bytes compress_xnb(struct bytes xnb, dx9spv_compression compression);

#endif
