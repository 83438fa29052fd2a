/* A .shader_test file, read and checked. The reader opens no file and needs no Vulkan. */
#ifndef DX9SPV_SHADER_TEST_SHADER_TEST_H
#define DX9SPV_SHADER_TEST_SHADER_TEST_H

#include "d3d9/numbers.h"
#include "tools/shader_test/messages.h"

#include <dx9spv/dx9spv.h>

enum {
    SHADER_TEST_VERSION = 1,
    STAGE_COUNT = 2,
    MAX_TEST_SIZE = DX9SPV_MAX_TEXT_SIZE,
    MAX_COMMANDS = 1000000,
    MAX_TARGETS = 4,
    MAX_TARGET_SIDE = 2048,
    MAX_TEXTURE_SIDE = 4096, /* these two are what Vulkan guarantees */
    MAX_VOLUME_SIDE = 256,
    MAX_ATTRIBUTES = 16,
    MAX_VERTICES = 65536,
    FLOAT_CONSTANT_COUNT = 8192,
    INT_CONSTANT_COUNT = 2048,
    BOOL_CONSTANT_COUNT = 2048
};

enum shader_form { SHADER_ABSENT, SHADER_ASSEMBLY, SHADER_BYTECODE, SHADER_FILE };

struct test_shader {
    enum shader_form form;
    uint32_t line;       /* of the header. Line n of the assembly is the nth line after it. */
    struct list content; /* the chars of the assembly, the bytecode or the file's name */
};

struct test_texture {
    uint32_t line; /* 0 for a sampler with no texture */
    enum d3d_resource type;
    enum d3d_format format;
    uint32_t size[3];
    uint32_t level_count;
    struct list values; /* floats, in the file's order */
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
    struct list values; /* an attribute_value for each attribute of each vertex */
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
};

struct constant_setting {
    dx9spv_stage stage;
    dx9spv_register_set set;
    uint32_t index;
    uint32_t words[4];
};

struct input_setting {
    struct semantic semantic;
    float value[4];
};

struct clip_plane_setting {
    uint32_t index;
    float plane[4];
};

enum test_option {
    OPTION_FLOAT_MODE,         /* a dx9spv_float_mode */
    OPTION_LOOP_LIMIT,         /* a count */
    OPTION_SOFTWARE_CONSTANTS, /* these three are 0 or 1 */
    OPTION_FOG_USES_W,
    OPTION_FULL_FOG_IF_UNWRITTEN,
    OPTION_SHADOW_SCALE /* a float */
};

/* A render, stage or sampler state, or an option. */
struct state_setting {
    uint32_t unit; /* the stage or sampler */
    uint32_t name;
    uint32_t value; /* a float is given as its bits */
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
    COMMAND_PROBE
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
        struct clip_plane_setting clip_plane;
        enum d3d_primitive primitive;
        struct probe probe;
    };
};

struct shader_test {
    struct test_shader shaders[STAGE_COUNT];
    struct test_texture textures[DX9SPV_SAMPLER_COUNT];
    struct test_vertices vertices;
    struct list commands;
};

/* Fills `test`, which must be freed whatever the result. A failure adds one message. */
bool shader_test_read(struct shader_test *test, const void *bytes, size_t size,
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
