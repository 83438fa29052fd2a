/* Compiled effects (fx_2_0): their parameters, passes, shaders and preshaders.
 *
 *     dx9spv_effect *effect;
 *     const dx9spv_applied_pass *applied;
 *     if (dx9spv_effect_open(compiler, file, size, &effect) != DX9SPV_OK)
 *         return fail(dx9spv_compiler_error(compiler));
 *     ... dx9spv_compile each of effect->shaders ...
 *     dx9spv_effect_set_floats(effect, dx9spv_effect_find_parameter(effect, "Tint"), tint, 4);
 *     dx9spv_effect_apply(effect, effect->techniques[0]->passes[0], &applied);
 *     ... draw with applied->pixel->shader, applied->pixel->registers and so on ...
 *     dx9spv_effect_destroy(effect);
 *
 * All that an effect points to stays in place until it is destroyed, and is changed only through
 * the functions here. One thread may use it at a time, whatever other threads do with its clones.
 * Names and strings end with a NUL and otherwise hold the file's bytes, which need not be UTF-8. A
 * name that the file leaves out is "". Offsets count bytes from the start of what was opened; in a
 * compressed .xnb, of the uncompressed .xnb that it stands for.
 */
#ifndef DX9SPV_EFFECT_H
#define DX9SPV_EFFECT_H

#include <dx9spv/compiler.h>
#include <dx9spv/constant_table.h>
#include <dx9spv/module.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Limits that bound the time and memory of opening an effect and of applying a pass. */
#define DX9SPV_MAX_EFFECT_SIZE 67108864U /* bytes of the file, and of it decompressed */
/* Bytes of the parameters, values, names, registers and work for a pass that the file describes.
 * What it shares counts at each use. */
#define DX9SPV_MAX_EFFECT_EXPANSION 67108864U
#define DX9SPV_MAX_EFFECT_NESTING 16U     /* structs and samplers around a value */
#define DX9SPV_MAX_EFFECT_REGISTERS 8192U /* in one register set, a preshader's included */

/* ---- Shaders and preshaders ---- */

/* A program that the CPU runs on parameters, for a shader's constants or the value of a state. */
typedef struct dx9spv_preshader {
    uint32_t index; /* in dx9spv_effect.preshaders */
    uint32_t instruction_count;
    size_t offset;
} dx9spv_preshader;

typedef struct dx9spv_effect_shader {
    uint32_t index; /* in dx9spv_effect.shaders, and so a key for the host's translations */
    dx9spv_stage stage;
    const void *bytecode; /* for dx9spv_compile; opening does not look at its instructions */
    size_t size;
    size_t offset;
    const dx9spv_constant_table *constant_table; /* NULL when it has none or a broken one */
    const dx9spv_preshader *preshader;           /* NULL when it has none */
} dx9spv_effect_shader;

/* ---- Parameters ---- */

/* The values are those of D3DX_PARAMETER_SHARED and D3DX_PARAMETER_LITERAL. */
typedef enum dx9spv_parameter_flag {
    DX9SPV_PARAMETER_SHARED = 0x1, /* sharing it between effects is left to the host */
    DX9SPV_PARAMETER_LITERAL = 0x2
} dx9spv_parameter_flag;

/* A typed value: a parameter, an element or a member of one, an annotation or a state's value. An
 * array has the type of its elements, and only `elements` and the words as its value. One of an
 * unknown type is an object of DX9SPV_TYPE_UNSUPPORTED, with no value. */
typedef struct dx9spv_parameter {
    const char *name; /* an element has its array's name and semantic */
    const char *semantic;
    const struct dx9spv_parameter *parent; /* the array or struct that holds it, or NULL */
    dx9spv_type_class type_class;
    dx9spv_base_type base_type;
    uint32_t rows; /* 1 to 4, or more in a state's list of numbers; 0 for objects and structs */
    uint32_t columns;
    uint32_t flags;         /* dx9spv_parameter_flag bits */
    uint32_t element_count; /* 0 for what is no array */
    uint32_t member_count;  /* 0 for an array of structs, whose elements have the members */
    uint32_t annotation_count;
    uint32_t word_count;
    uint32_t state_count;
    const struct dx9spv_parameter *const *elements;
    const struct dx9spv_parameter *const *members;
    const struct dx9spv_parameter *const *annotations;
    /* The bits of every float, integer and boolean in it, with no padding: element by element,
     * member by member, and row by row in either class of matrix. */
    const uint32_t *words;
    const uint32_t *default_words;
    const struct dx9spv_effect_state *const *states; /* of a sampler */
    const char *string;                              /* of a string, else NULL */
    const dx9spv_effect_shader *shader;              /* of a shader that is not null, else NULL */
    uint64_t texture; /* of a texture: what dx9spv_effect_set_texture gave it, at first 0 */
    /* Its place among the effect's parameters, its parent's elements or members, or the annotations
     * that it is one of. */
    uint32_t index;
    /* The bytes that hold it in the storage of dx9spv_effect_use_storage. The size is 0 for an
     * object, an annotation and a state's own value. */
    uint32_t storage_offset;
    uint32_t storage_size;
} dx9spv_parameter;

/* ---- States, passes and techniques ---- */

/* The Direct3D 9 call that a state stands for, and what its `type` is. */
typedef enum dx9spv_effect_state_kind {
    DX9SPV_EFFECT_STATE_RENDER = 0,        /* a D3DRENDERSTATETYPE */
    DX9SPV_EFFECT_STATE_SAMPLER_STATE = 1, /* a D3DSAMPLERSTATETYPE */
    DX9SPV_EFFECT_STATE_TEXTURE = 2,
    DX9SPV_EFFECT_STATE_SAMPLER = 3,         /* a whole sampler, with its states */
    DX9SPV_EFFECT_STATE_SHADER = 4,          /* a dx9spv_stage */
    DX9SPV_EFFECT_STATE_VERTEX_CONSTANT = 5, /* a dx9spv_register_set */
    DX9SPV_EFFECT_STATE_PIXEL_CONSTANT = 6,  /* a dx9spv_register_set */
    DX9SPV_EFFECT_STATE_TEXTURE_STAGE = 7,   /* a D3DTEXTURESTAGESTATETYPE */
    DX9SPV_EFFECT_STATE_TRANSFORM = 8,       /* a D3DTRANSFORMSTATETYPE, to which `index` adds */
    DX9SPV_EFFECT_STATE_MATERIAL = 9,        /* which field of D3DMATERIAL9, from 0 */
    DX9SPV_EFFECT_STATE_LIGHT = 10,          /* which field of D3DLIGHT9, from 0 */
    DX9SPV_EFFECT_STATE_LIGHT_ENABLE = 11,
    DX9SPV_EFFECT_STATE_FVF = 12,
    DX9SPV_EFFECT_STATE_PATCH_SEGMENTS = 13
} dx9spv_effect_state_kind;

typedef enum dx9spv_state_source {
    DX9SPV_SOURCE_CONSTANT = 0,
    DX9SPV_SOURCE_PARAMETER = 1,  /* the value is `parameter` */
    DX9SPV_SOURCE_EXPRESSION = 2, /* `preshader` computes the value */
    DX9SPV_SOURCE_ARRAY = 3       /* `preshader` chooses an element of `parameter` */
} dx9spv_state_source;

/* One assignment in a pass or a sampler, such as `MinFilter[1] = LINEAR`. */
typedef struct dx9spv_effect_state {
    const char *name; /* as effect source spells it, such as "MinFilter" */
    dx9spv_effect_state_kind kind;
    uint32_t type;
    uint32_t index; /* the number in brackets; it means nothing inside a sampler */
    dx9spv_state_source source;
    const dx9spv_parameter *parameter; /* NULL unless `source` names it */
    const dx9spv_preshader *preshader; /* the same */
    /* What a preshader gives is brought up to date when a pass that uses the state is applied.
     * For DX9SPV_SOURCE_ARRAY this is NULL until then, and while the index is outside the array:
     * such a state is left as it was. */
    const dx9spv_parameter *value;
    uint32_t number; /* the file's own for `name`, such as 146 for "VertexShader" */
} dx9spv_effect_state;

typedef struct dx9spv_pass {
    const char *name;
    uint32_t annotation_count;
    uint32_t state_count;
    const dx9spv_parameter *const *annotations;
    const dx9spv_effect_state *const *states;
} dx9spv_pass;

typedef struct dx9spv_technique {
    const char *name;
    uint32_t annotation_count;
    uint32_t pass_count;
    const dx9spv_parameter *const *annotations;
    const dx9spv_pass *const *passes;
} dx9spv_technique;

/* ---- Opening ---- */

typedef enum dx9spv_container {
    DX9SPV_CONTAINER_BARE = 0,
    DX9SPV_CONTAINER_XNA = 1,   /* behind XNA 4's prefix */
    DX9SPV_CONTAINER_XNB = 2,   /* in an .xnb, with or without that prefix */
    DX9SPV_CONTAINER_SHADER = 3 /* made by dx9spv_effect_open_shader */
} dx9spv_container;

typedef enum dx9spv_compression {
    DX9SPV_COMPRESSION_NONE = 0,
    DX9SPV_COMPRESSION_LZX = 1,
    DX9SPV_COMPRESSION_LZ4 = 2
} dx9spv_compression;

typedef struct dx9spv_effect {
    dx9spv_container container;
    uint32_t parameter_count;
    uint32_t technique_count;
    uint32_t shader_count;
    uint32_t preshader_count;
    const dx9spv_parameter *const *parameters;
    const dx9spv_technique *const *techniques;
    const dx9spv_effect_shader *const *shaders; /* all of them, in the file's order */
    const dx9spv_preshader *const *preshaders;  /* those of shaders and those of states */
    dx9spv_compression compression;             /* of an .xnb */
    uint32_t storage_size;                      /* the bytes that dx9spv_effect_use_storage takes */
} dx9spv_effect;

/* Whether the bytes begin as an effect or an .xnb does. That includes the kinds that
 * dx9spv_effect_open can only name in its error, such as Direct3D 10's. */
DX9SPV_API int dx9spv_is_effect(const void *data, size_t size);

/* Opens `size` bytes at any alignment, and keeps no pointer to them. Errors and warnings go to the
 * compiler. The effect takes its memory from the compiler's allocator, and may outlive the
 * compiler. `*effect` is NULL after an error. */
DX9SPV_API dx9spv_result dx9spv_effect_open(dx9spv_compiler *compiler, const void *data,
                                            size_t size, dx9spv_effect **effect);

/* The same for a lone shader, with or without a preshader. The effect has one technique with one
 * pass, and a parameter for each name in the shader's and the preshader's constant tables. */
DX9SPV_API dx9spv_result dx9spv_effect_open_shader(dx9spv_compiler *compiler, const void *bytecode,
                                                   size_t size, dx9spv_effect **effect);

/* Makes a second effect with the same values and textures, from the same allocator. It has its own
 * parameters, techniques and passes, at the same indices, and shares what never changes: shaders,
 * preshaders, names, annotations and constant states. It uses no storage of the host's, and has
 * applied no pass. Either effect may outlive the other. `*clone` is NULL after an error. */
DX9SPV_API dx9spv_result dx9spv_effect_clone(const dx9spv_effect *effect, dx9spv_effect **clone);

/* Takes NULL. */
DX9SPV_API void dx9spv_effect_destroy(dx9spv_effect *effect);

/* Prints a preshader's inputs and instructions, for people to read; the format may change. The
 * text is the compiler's until its next call that returns text. */
DX9SPV_API dx9spv_result dx9spv_print_preshader(dx9spv_compiler *compiler,
                                                const dx9spv_preshader *preshader,
                                                const char **text);

/* ---- Finding and setting ---- */

/* `name` may lead into arrays and structs, as "Lights[2].Color" does. NULL when there is none. */
DX9SPV_API const dx9spv_parameter *dx9spv_effect_find_parameter(const dx9spv_effect *effect,
                                                                const char *name);
DX9SPV_API const dx9spv_technique *dx9spv_effect_find_technique(const dx9spv_effect *effect,
                                                                const char *name);

/* Each sets the first `count` numbers of a parameter, an element or a member, in the order of its
 * `words`, and converts them to its types: a float is cut toward zero, and all but zero is true.
 * Nothing changes, and the result is DX9SPV_ERROR_INVALID_ARGUMENT, when it has fewer numbers or
 * is NULL, an annotation or another effect's. */
DX9SPV_API dx9spv_result dx9spv_effect_set_floats(dx9spv_effect *effect,
                                                  const dx9spv_parameter *parameter,
                                                  const float *values, uint32_t count);
DX9SPV_API dx9spv_result dx9spv_effect_set_ints(dx9spv_effect *effect,
                                                const dx9spv_parameter *parameter,
                                                const int32_t *values, uint32_t count);
DX9SPV_API dx9spv_result dx9spv_effect_set_bools(dx9spv_effect *effect,
                                                 const dx9spv_parameter *parameter,
                                                 const int32_t *values, uint32_t count);

/* The same with no conversion, for structs of mixed types and for going back to `default_words`. */
DX9SPV_API dx9spv_result dx9spv_effect_set_words(dx9spv_effect *effect,
                                                 const dx9spv_parameter *parameter,
                                                 const uint32_t *words, uint32_t count);

/* Gives one texture a handle of the host's choosing, which the library only hands back. */
DX9SPV_API dx9spv_result dx9spv_effect_set_texture(dx9spv_effect *effect,
                                                   const dx9spv_parameter *parameter,
                                                   uint64_t texture);

/* Moves the parameters' numbers into `effect->storage_size` bytes of the host's, aligned to 4 or
 * more. From then on the host may write them there with no call, and dx9spv_effect_apply reads what
 * it needs. NULL moves them back; until then, or until the effect is destroyed, the storage must
 * stay in place. The setters still work, but `words` is sure to follow the host's writes only where
 * it is the value of an applied state.
 *
 * A number has its parameter's own type, and a boolean is 32 bits. Each scalar, each vector and
 * each column of a matrix of either class starts a line of 16 bytes, so a float4x3 is three lines.
 * Elements and members follow each other. What pads a line starts as zero, and may reach the lanes
 * of a register that the parameter leaves unused. */
DX9SPV_API dx9spv_result dx9spv_effect_use_storage(dx9spv_effect *effect, void *storage);

/* ---- Applying ---- */

#define DX9SPV_EFFECT_SAMPLER_COUNT 16U
#define DX9SPV_SAMPLER_STATE_COUNT 14U /* D3DSAMPLERSTATETYPE goes from 1 to 13 */

/* Where bit n of `mask` is set, `values[n]` is the value of the D3DSAMPLERSTATETYPE n. */
typedef struct dx9spv_sampler_states {
    uint32_t mask;
    uint32_t values[DX9SPV_SAMPLER_STATE_COUNT];
} dx9spv_sampler_states;

typedef struct dx9spv_register_range {
    dx9spv_register_set register_set;
    uint32_t first;
    uint32_t count;
} dx9spv_register_range;

typedef struct dx9spv_applied_stage {
    /* 0 when the pass leaves the stage's shader as it was. Else `shader` replaces it, and NULL
     * stands for the fixed-function pipeline. */
    uint32_t sets_shader;
    const dx9spv_effect_shader *shader;
    /* For dx9spv_write_constants. As on a device, a register that this pass does not fill keeps
     * what an earlier pass of the effect left in it, at first zero. */
    const dx9spv_registers *registers;
    /* For a host that has constants of its own: a byte for each of `registers`, not 0 where this
     * pass filled it. */
    const uint8_t *filled_floats;
    const uint8_t *filled_ints;
    const uint8_t *filled_bools;
    /* A pass's states add up in order, as on a device: those that it writes out, those of samplers
     * that it names, and those of its shaders' samplers. `samplers` has the last sampler that came
     * to each s#, though one with no states replaces no other, and `textures` the last texture.
     * Either may be NULL. The samplers' own `states` are up to date. */
    const dx9spv_parameter *samplers[DX9SPV_EFFECT_SAMPLER_COUNT];
    const dx9spv_parameter *textures[DX9SPV_EFFECT_SAMPLER_COUNT];
    uint32_t slot_mask;    /* the s# that get a sampler, a texture or a sampler state */
    uint32_t texture_mask; /* those whose texture is set, be it to NULL; the others keep theirs */
    dx9spv_sampler_states sampler_states[DX9SPV_EFFECT_SAMPLER_COUNT];
    /* The filled registers again, as ranges to copy. They come in any order, and may overlap. */
    uint32_t filled_range_count;
    const dx9spv_register_range *filled_ranges;
} dx9spv_applied_stage;

/* What may differ from the effect's last dx9spv_effect_apply. The rest is the same. */
typedef enum dx9spv_applied_change {
    DX9SPV_CHANGED_VERTEX_REGISTERS = 0x1, /* the numbers in them */
    DX9SPV_CHANGED_PIXEL_REGISTERS = 0x2,
    /* Anything else: the pass, a state's value, a shader, a slot, a texture's handle, or which
     * registers are filled. */
    DX9SPV_CHANGED_STATES = 0x4
} dx9spv_applied_change;

typedef struct dx9spv_applied_pass {
    const dx9spv_pass *pass; /* its states are up to date */
    const dx9spv_applied_stage *vertex;
    const dx9spv_applied_stage *pixel;
    uint32_t preshaders_run; /* by this call */
    uint32_t changes;        /* dx9spv_applied_change bits */
} dx9spv_applied_pass;

/* Does the work of D3DX's BeginPass and CommitChanges: chooses the shaders, computes the states and
 * fills the registers. It allocates nothing, runs a preshader only if a parameter that it reads has
 * changed since its last run, and fails only for a wrong argument. `*applied` holds until the
 * effect's next dx9spv_effect_apply. */
DX9SPV_API dx9spv_result dx9spv_effect_apply(dx9spv_effect *effect, const dx9spv_pass *pass,
                                             const dx9spv_applied_pass **applied);

#ifdef __cplusplus
}
#endif
#endif
