/* A translated shader: its SPIR-V, what it reads and writes, and helpers that feed it. A module
 * never changes, so any number of threads may read one. */
#ifndef DX9SPV_MODULE_H
#define DX9SPV_MODULE_H

#include <dx9spv/compiler.h>
#include <dx9spv/constant_table.h>
#include <dx9spv/state.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum dx9spv_stage { DX9SPV_STAGE_VERTEX = 0, DX9SPV_STAGE_PIXEL = 1 } dx9spv_stage;

/* The values are D3DDECLUSAGE's. */
typedef enum dx9spv_usage {
    DX9SPV_USAGE_POSITION = 0,
    DX9SPV_USAGE_BLENDWEIGHT = 1,
    DX9SPV_USAGE_BLENDINDICES = 2,
    DX9SPV_USAGE_NORMAL = 3,
    DX9SPV_USAGE_PSIZE = 4,
    DX9SPV_USAGE_TEXCOORD = 5,
    DX9SPV_USAGE_TANGENT = 6,
    DX9SPV_USAGE_BINORMAL = 7,
    DX9SPV_USAGE_TESSFACTOR = 8,
    DX9SPV_USAGE_POSITIONT = 9,
    DX9SPV_USAGE_COLOR = 10,
    DX9SPV_USAGE_FOG = 11,
    DX9SPV_USAGE_DEPTH = 12,
    DX9SPV_USAGE_SAMPLE = 13
} dx9spv_usage;

/* The usage as assembly spells it, such as "texcoord"; NULL for no usage. */
DX9SPV_API const char *dx9spv_usage_name(dx9spv_usage usage);

/* Optional features of a Vulkan device. */
typedef enum dx9spv_feature {
    /* shaderDemoteToHelperInvocation. Without it, texkill takes effect at the shader's end. */
    DX9SPV_FEATURE_DEMOTE = 0x1,
    /* shaderClipDistance. Without it, the vertex shader passes its position on and the pixel
     * shader discards, so both stages must be translated alike. */
    DX9SPV_FEATURE_CLIP_DISTANCE = 0x2,
    /* shaderSignedZeroInfNanPreserveFloat32, which DX9SPV_FLOAT_STRICT uses. Without it, a driver
     * may assume that no value is a NaN or an infinity. */
    DX9SPV_FEATURE_PRESERVE_NAN = 0x4
} dx9spv_feature;

typedef enum dx9spv_module_flag {
    DX9SPV_MODULE_WRITES_DEPTH = 0x1,
    DX9SPV_MODULE_DISCARDS = 0x2,
    DX9SPV_MODULE_WRITES_POINT_SIZE = 0x4,  /* the shader itself does, not just the state */
    DX9SPV_MODULE_READS_POSITION = 0x8,     /* vPos */
    DX9SPV_MODULE_READS_FACE = 0x10,        /* vFace */
    DX9SPV_MODULE_INDEXES_CONSTANTS = 0x20, /* so it may read any float register */
    DX9SPV_MODULE_PACKED_CONSTANTS = 0x40,
    DX9SPV_MODULE_SOFTWARE_CONSTANTS = 0x80, /* asked for, or the shader needs them */
    DX9SPV_MODULE_SPLIT_CONSTANTS = 0x100
} dx9spv_module_flag;

typedef struct dx9spv_module {
    const uint32_t *words; /* the entry point is "main" */
    size_t word_count;
    dx9spv_stage stage;
    uint32_t version_major;
    uint32_t version_minor; /* 1 in 2_x, 255 in the software profiles */
    const char *profile;    /* such as "ps_2_x" */
    size_t bytecode_size;   /* up to and with the end token */
    uint32_t flags;         /* dx9spv_module_flag bits */
    uint32_t features;      /* the dx9spv_feature bits that the device must have enabled */
    uint32_t state;         /* the dx9spv_state_kind bits that can change what this shader does */
    uint32_t sampler_mask;  /* the s# that it samples, whatever the state */
    uint32_t render_target_mask; /* the oC# that it writes; mask off the other attachments */
    /* What maxVertexOutputComponents or maxFragmentInputComponents must be at least. Vulkan
     * guarantees 64. Only rare semantics need more, and linking moves them down. */
    uint32_t varying_components;
    uint32_t input_count;
    uint32_t output_count;
    uint32_t descriptor_count;
    uint32_t definition_count;
} dx9spv_module;

/* Copies a module, so that it outlives the compiler's next call and the compiler itself. The
 * memory comes from the compiler's allocator. Returns NULL when there is none. */
DX9SPV_API dx9spv_module *dx9spv_module_copy(const dx9spv_module *module);

/* Frees a copy. Takes NULL. */
DX9SPV_API void dx9spv_module_destroy(dx9spv_module *copy);

/* ---- Inputs and outputs ---- */

typedef enum dx9spv_varying_flag {
    DX9SPV_VARYING_CENTROID = 0x1,
    DX9SPV_VARYING_FLAT = 0x2,
    DX9SPV_VARYING_UNSIGNED = 0x4, /* a vertex input that is a uvec4 */
    DX9SPV_VARYING_SIGNED = 0x8    /* or an ivec4 */
} dx9spv_varying_flag;

/* A vec4 variable with a Location; built-ins are not listed. A vertex input's location is its
 * register number, and a pixel output is the colour of that index. */
typedef struct dx9spv_varying {
    dx9spv_usage usage;
    uint32_t usage_index;
    uint32_t location;
    uint32_t mask;  /* the lanes that the shader declares; 0 for an output that holds a default */
    uint32_t flags; /* dx9spv_varying_flag bits */
} dx9spv_varying;

/* NULL past the last one. An input that no result depends on is left out. */
DX9SPV_API const dx9spv_varying *dx9spv_module_input(const dx9spv_module *module, uint32_t index);
DX9SPV_API const dx9spv_varying *dx9spv_module_output(const dx9spv_module *module, uint32_t index);

#define DX9SPV_MAX_LOCATIONS 32U

/* Which semantic travels at each location between the stages. */
typedef struct dx9spv_linkage {
    uint32_t size;
    uint32_t location_mask; /* the locations in use */
    uint8_t usage[DX9SPV_MAX_LOCATIONS];
    uint8_t usage_index[DX9SPV_MAX_LOCATIONS];
} dx9spv_linkage;

/* Whether `vertex` writes all that `pixel` reads, at the same locations. That always holds for
 * compatible models and the usual semantics; otherwise link the two. */
DX9SPV_API int dx9spv_modules_fit(const dx9spv_module *vertex, const dx9spv_module *pixel);

/* Makes the linkage that holds just what `pixel` reads, in the lowest locations that leave the
 * usual semantics in place. Translate both stages with it; the pixel shader changes only if it has
 * a rare semantic. */
DX9SPV_API void dx9spv_link(const dx9spv_module *pixel, dx9spv_linkage *linkage);

/* ---- Descriptors ---- */

typedef enum dx9spv_descriptor_content {
    DX9SPV_CONTENT_CONSTANTS = 0, /* fill it with dx9spv_write_constants */
    DX9SPV_CONTENT_STATE = 1,     /* a dx9spv_state */
    DX9SPV_CONTENT_TEXTURE = 2,
    DX9SPV_CONTENT_INTEGERS = 3, /* fill it with dx9spv_write_integers */
    DX9SPV_CONTENT_FIXED = 4     /* see <dx9spv/fixed.h> */
} dx9spv_descriptor_content;

/* The values are VkDescriptorType's. */
typedef enum dx9spv_descriptor_type {
    DX9SPV_DESCRIPTOR_SAMPLER = 0,
    DX9SPV_DESCRIPTOR_COMBINED_IMAGE_SAMPLER = 1,
    DX9SPV_DESCRIPTOR_SAMPLED_IMAGE = 2,
    DX9SPV_DESCRIPTOR_UNIFORM_BUFFER = 6,
    DX9SPV_DESCRIPTOR_STORAGE_BUFFER = 7
} dx9spv_descriptor_type;

/* When texture types or shadow maps are not baked, a sampler has one descriptor for each kind of
 * image. The shader samples only the one that the state names; bind stand-ins to the others. A
 * sampler that several images share is not `is_shadow`, yet must compare whenever the state names
 * the shadow map. */
typedef struct dx9spv_descriptor {
    dx9spv_descriptor_content content;
    dx9spv_descriptor_type type;
    uint32_t set;
    uint32_t binding;
    uint32_t size;    /* buffers: the bytes that must be bound */
    uint32_t sampler; /* textures: the s# register */
    dx9spv_texture_type texture_type;
    uint32_t is_shadow; /* it takes a depth image and a LESS_OR_EQUAL comparing sampler */
} dx9spv_descriptor;

/* Every descriptor that the SPIR-V declares; NULL past the last one. */
DX9SPV_API const dx9spv_descriptor *dx9spv_module_descriptor(const dx9spv_module *module,
                                                             uint32_t index);

/* ---- Constants ---- */

/* The default layout of the constants, the same for both stages. Bit n of `bools` is b<n>. */
typedef struct dx9spv_constant_block {
    float floats[256][4];
    float zeros[4]; /* an index that is out of range reads these */
    int32_t ints[16][4];
    uint32_t bools[4];
} dx9spv_constant_block;

/* The layout under DX9SPV_MODULE_SOFTWARE_CONSTANTS, which is a storage buffer. */
typedef struct dx9spv_software_constant_block {
    float floats[8192][4];
    float zeros[4];
    int32_t ints[2048][4];
    uint32_t bools[64];
} dx9spv_software_constant_block;

/* A def, defi or defb. The module holds the value; the host need do nothing with it. */
typedef struct dx9spv_definition {
    dx9spv_register_set register_set;
    uint32_t register_index;
    uint32_t words[4]; /* the bits of four floats or integers, or one boolean */
} dx9spv_definition;

/* NULL past the last one. */
DX9SPV_API const dx9spv_definition *dx9spv_module_definition(const dx9spv_module *module,
                                                             uint32_t index);

#define DX9SPV_NO_REGISTER UINT32_MAX

/* The lowest register of `set`, from `first` on, that the shader names and takes from the
 * application, or DX9SPV_NO_REGISTER. See also DX9SPV_MODULE_INDEXES_CONSTANTS. */
DX9SPV_API uint32_t dx9spv_module_next_constant(const dx9spv_module *module,
                                                dx9spv_register_set set, uint32_t first);

/* The application's constants, as Set*ShaderConstantF, I and B take them. The counts are in
 * registers, and registers past them are zero. */
typedef struct dx9spv_registers {
    uint32_t size;
    uint32_t float_count;
    uint32_t int_count;
    uint32_t bool_count;
    const float *floats;
    const int32_t *ints;
    const int32_t *bools;
} dx9spv_registers;

/* Fills the DX9SPV_CONTENT_CONSTANTS buffer in whichever layout the module has, writing within the
 * descriptor's size. Does nothing for a module with no such descriptor. */
DX9SPV_API void dx9spv_write_constants(const dx9spv_module *module,
                                       const dx9spv_registers *registers, void *block);

/* The same for the DX9SPV_CONTENT_INTEGERS buffer, which holds i# and b#. */
DX9SPV_API void dx9spv_write_integers(const dx9spv_module *module,
                                      const dx9spv_registers *registers, void *block);

/* ---- State ---- */

/* The same layout as VkSpecializationMapEntry. */
typedef struct dx9spv_specialization {
    uint32_t id;
    uint32_t offset; /* into dx9spv_state */
    size_t size;
} dx9spv_specialization;

/* No module of this release has more specialization constants or key words than this. */
#define DX9SPV_STATE_WORD_COUNT (sizeof(dx9spv_state) / sizeof(uint32_t))

/* Writes up to `capacity` map entries for the module's specialization constants, whose data is a
 * dx9spv_state. Returns how many the module has. */
DX9SPV_API uint32_t dx9spv_module_specializations(const dx9spv_module *module,
                                                  dx9spv_specialization *entries,
                                                  uint32_t capacity);

/* Boils `state` down to the words, among the dx9spv_state_kind bits in `kinds`, that matter to
 * this shader: pass the baked kinds to key translations, the specialized ones to key pipelines.
 * Any translation of the shader serves as `module`. Writes up to `capacity` words and returns the
 * key's length. Keys of the same length and words draw the same. */
DX9SPV_API uint32_t dx9spv_state_key(const dx9spv_module *module, const dx9spv_state *state,
                                     uint32_t kinds, uint32_t *key, uint32_t capacity);

#ifdef __cplusplus
}
#endif
#endif
