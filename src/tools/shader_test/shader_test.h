/* A .shader_test file, read and checked. The reader opens no file and needs no Vulkan. */
#ifndef DX9SPV_SHADER_TEST_SHADER_TEST_H
#define DX9SPV_SHADER_TEST_SHADER_TEST_H

#include "d3d9/numbers.h"
#include "tools/shader_test/messages.h"

#include <dx9spv/dx9spv.h>
#include <dx9spv/fixed.h>

#define TEST_SUFFIX ".shader_test"
#define ITEM_COUNT(buffer, item) ((buffer).size / sizeof(item))

enum {
    SHADER_TEST_VERSION = 2,
    STAGE_COUNT = 2,
    MAX_TEST_SIZE = DX9SPV_MAX_TEXT_SIZE,
    MAX_COMMANDS = 1000000,
    MAX_TARGETS = 4,
    MAX_TARGET_SIDE = 2048,
    MAX_TEXTURE_SIDE = 4096, /* these three are what Vulkan guarantees */
    MAX_VOLUME_SIDE = 256,
    MAX_VIEWPORT_SIDE = 4096,
    MAX_LIGHTS = 8,
    MAX_ATTRIBUTES = 16,
    MAX_VERTICES = 65536,
    FLOAT_CONSTANT_COUNT = 8192,
    INT_CONSTANT_COUNT = 2048,
    BOOL_CONSTANT_COUNT = 2048
};

enum shader_form { SHADER_ABSENT, SHADER_ASSEMBLY, SHADER_BYTECODE, SHADER_FILE, SHADER_FIXED };

/* The first two are the values of dx9spv_stage. */
enum shader_slot { SLOT_VERTEX, SLOT_PIXEL, SLOT_SECOND_VERTEX, SLOT_COUNT };

struct test_shader {
    enum shader_form form;
    uint32_t line;         /* of the header. Line n of the assembly is the nth line after it. */
    struct buffer content; /* the assembly, the bytecode or the file's name; text has a NUL */
};

struct test_texture {
    uint32_t line; /* 0 for a sampler with no texture */
    enum d3d_resource type;
    enum d3d_format format;
    uint32_t size[3];
    uint32_t level_count;
    struct buffer values; /* floats, in the file's order */
};

struct semantic {
    dx9spv_usage usage;
    uint32_t index;
};

struct attribute {
    struct semantic semantic;
    enum d3d_vertex_type type;
};

/* One attribute of one vertex, packed as in a vertex buffer and padded with zeros. */
struct attribute_value {
    uint32_t words[4];
};

struct test_vertices {
    uint32_t attribute_count; /* 0 without the section */
    uint32_t vertex_count;
    struct attribute attributes[MAX_ATTRIBUTES];
    struct buffer values; /* an attribute_value for each attribute of each vertex */
};

struct target_setting {
    uint32_t width;
    uint32_t height;
    uint32_t count;
    enum d3d_format format;
};

#define DEFAULT_TARGET ((struct target_setting){4, 4, 1, D3DFMT_A32B32G32R32F})

struct clear_setting {
    uint32_t color;
    float depth;
    bool is_off; /* a draw adds to the last one, if that had the same targets */
};

struct constant_setting {
    dx9spv_stage stage;
    dx9spv_register_set set;
    uint32_t index;
    uint32_t words[4];
};

struct input_setting {
    struct semantic semantic;
    struct attribute_value value;
};

/* Some or all of a clip plane, a matrix, a light or the material. */
struct field_setting {
    uint32_t unit;   /* the plane, the D3DTRANSFORMSTATETYPE or the light */
    uint32_t offset; /* these two are in bytes */
    uint32_t size;
    uint32_t words[16];
};

/* Returns `whole`, with the field set in it. */
static inline void *set_field(void *whole, const struct field_setting *field)
{
    memcpy((char *)whole + field->offset, field->words, field->size);
    return whole;
}

/* A render, stage or sampler state, or whether a light is on. */
struct state_setting {
    uint32_t unit; /* the stage, sampler or light */
    uint32_t name;
    uint32_t value; /* a float is given as its bits */
};

/* How the host binds UBYTE4, SHORT2 and SHORT4. */
enum integer_inputs { INPUTS_SCALED, INPUTS_CONVERTED, INPUTS_INTEGERS };

/* What `words` holds. */
enum test_option {
    OPTION_FLAGS,           /* the dx9spv_option_flag bits to set, and those to clear first */
    OPTION_FLOAT_MODE,      /* a dx9spv_float_mode */
    OPTION_LOOP_LIMIT,      /* a count */
    OPTION_SHADOW_SCALE,    /* a float */
    OPTION_FOG_USES_W,      /* 0 or 1 */
    OPTION_GENERAL_MODULES, /* 0 or 1 */
    OPTION_INTEGER_INPUTS,  /* an integer_inputs */
    OPTION_MISSING_INPUTS   /* four floats */
};

struct option_setting {
    enum test_option name;
    uint32_t words[4];
};

struct probe {
    uint32_t target;
    uint32_t x; /* a rectangle, which lies within the last draw */
    uint32_t y;
    uint32_t width;
    uint32_t height;
    uint32_t ignored_lanes;
    float wanted[4];
    float tolerance;
};

enum command_kind {
    COMMAND_TARGET,
    COMMAND_CLEAR,
    COMMAND_CONSTANT,
    COMMAND_INPUT,
    COMMAND_RENDER_STATE,
    COMMAND_STAGE_STATE,
    COMMAND_SAMPLER_STATE,
    COMMAND_CLIP_PLANE,
    COMMAND_OPTION,
    COMMAND_DRAW,
    COMMAND_PROBE,
    COMMAND_TRANSFORM,
    COMMAND_MATERIAL,
    COMMAND_LIGHT,
    COMMAND_LIGHT_ENABLE,
    COMMAND_VIEWPORT,
    COMMAND_VERTEX_SHADER,
    COMMAND_REQUIRE
};

struct command {
    enum command_kind kind;
    uint32_t line;
    union {
        struct target_setting target;
        struct clear_setting clear;
        struct constant_setting constant;
        struct input_setting input;
        struct state_setting state;
        struct field_setting field;
        struct option_setting option;
        dx9spv_viewport viewport;
        enum shader_slot slot;
        dx9spv_feature feature;
        enum d3d_primitive primitive;
        struct probe probe;
    };
};

struct shader_test {
    uint32_t version;
    struct test_shader shaders[SLOT_COUNT];
    struct test_texture textures[DX9SPV_SAMPLER_COUNT];
    struct test_vertices vertices;
    struct buffer commands;
};

/* Fills `test`, which must be freed whatever the result. A failure adds one message. */
bool shader_test_read(struct shader_test *test, const void *bytes, size_t size,
                      struct messages *messages);

/* The same for a file that is only looked into, and so needs a draw but no probe. */
bool shader_test_read_draws(struct shader_test *test, const void *bytes, size_t size,
                            struct messages *messages);

void shader_test_free(struct shader_test *test);

static inline bool is_depth_format(enum d3d_format format)
{
    return format == D3DFMT_D24S8 || format == D3DFMT_INTZ;
}

static inline uint32_t texture_values_per_texel(const struct test_texture *texture)
{
    return is_depth_format(texture->format) || texture->format == D3DFMT_R32F ? 1 : 4;
}

static inline uint32_t texture_face_count(const struct test_texture *texture)
{
    return texture->type == D3DRTYPE_CUBETEXTURE ? 6 : 1;
}

static inline uint32_t texture_side(const struct test_texture *texture, size_t axis, uint32_t level)
{
    uint32_t side = texture->size[axis] >> level;
    return side ? side : 1;
}

/* The texels of all faces of one level. */
size_t texture_texel_count(const struct test_texture *texture, uint32_t level);

/* The index of the attribute with this semantic, or `count`. */
uint32_t find_attribute(const struct attribute *attributes, uint32_t count,
                        struct semantic semantic);

#endif
