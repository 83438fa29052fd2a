/* Translation and its options. */
#ifndef DX9SPV_TRANSLATE_H
#define DX9SPV_TRANSLATE_H

#include <dx9spv/compiler.h>
#include <dx9spv/module.h>
#include <dx9spv/state.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum dx9spv_float_mode {
    DX9SPV_FLOAT_FAST = 0,  /* rcp, rsq, log, exp and pow stay finite, which avoids 0 * inf */
    DX9SPV_FLOAT_STRICT = 1 /* 0 times anything is 0, as on Direct3D 9 hardware */
} dx9spv_float_mode;

typedef enum dx9spv_option_flag {
    DX9SPV_OPTION_SEPARATE_SAMPLERS = 0x1,  /* images and samplers, not combined descriptors */
    DX9SPV_OPTION_PACKED_CONSTANTS = 0x2,   /* a block of just the registers that are read */
    DX9SPV_OPTION_SOFTWARE_CONSTANTS = 0x4, /* software vertex processing: 8,192 constants */
    DX9SPV_OPTION_NO_INVARIANT_POSITION = 0x8,
    DX9SPV_OPTION_DEBUG_NAMES = 0x10, /* OpName, from the constant table where there is one */
    DX9SPV_OPTION_FLIP_Y = 0x20,      /* for a host that does not negate the viewport's height */
    DX9SPV_OPTION_FULL_FOG_IF_UNWRITTEN = 0x40, /* an unwritten oFog is 0, not oD1's alpha */
    DX9SPV_OPTION_VERIFY = 0x80,                /* check the IR and the emitter; for tests */
    DX9SPV_OPTION_NO_FOG_IF_UNWRITTEN = 0x100,  /* an unwritten oFog is 1 */
    DX9SPV_OPTION_VPOS_AT_CENTERS = 0x200,      /* vPos is (0.5, 0.5) in the first pixel */
    /* Declares each s# up to the highest that is sampled, for a host that counts descriptors. */
    DX9SPV_OPTION_FILL_SAMPLER_GAPS = 0x400,
    /* Separate samplers, of which each s# has one for all its images, so there are at most 16. */
    DX9SPV_OPTION_SHARED_SAMPLERS = 0x800,
    /* OpSource holds the disassembly, and OpLine ties each instruction to its line. Three comments
     * at the end stand for the code that reads inputs, applies state and writes outputs. */
    DX9SPV_OPTION_DEBUG_SOURCE = 0x1000,
    /* No uniform block is larger than 4,096 bytes: i# and b# get a block of their own. */
    DX9SPV_OPTION_SPLIT_CONSTANTS = 0x2000,
    /* b0 to b15 are the state kind DX9SPV_STATE_BOOLEANS, and so can be baked or specialized. */
    DX9SPV_OPTION_BOOLEANS_IN_STATE = 0x4000,
    DX9SPV_OPTION_SPRITES_IN_TEXCOORD0 =
        0x8000 /* point sprites leave the other coordinates alone */
} dx9spv_option_flag;

#define DX9SPV_SPIRV_VERSION(major, minor) ((uint32_t)(major) << 16 | (uint32_t)(minor) << 8)

typedef struct dx9spv_binding {
    uint32_t set;
    uint32_t binding;
} dx9spv_binding;

/* Where one stage's descriptors go. By default the vertex stage has set 0 and the pixel stage set
 * 1, with the bindings 0, 1, 2, 66 and 130 in the order below.
 *
 * Sampler s<n> is at `textures` + n. When texture types are not baked, that is its 2D image, with
 * the cube at + 16 and the volume at + 32. When shadow maps are not baked, they are at + 48.
 * Separate samplers count from `samplers` in the same way; a shared one is at `samplers` + n. */
typedef struct dx9spv_layout {
    uint32_t size;
    dx9spv_binding constants;
    dx9spv_binding state;
    dx9spv_binding textures;
    dx9spv_binding samplers;
    /* The members from here on count only if `size` says that they are there. */
    dx9spv_binding integers; /* under DX9SPV_OPTION_SPLIT_CONSTANTS */
} dx9spv_layout;

/* The defaults give SPIR-V 1.0 for Vulkan 1.0 that needs no optional feature, with all state baked
 * and off. Nothing here is used after the call. */
typedef struct dx9spv_options {
    uint32_t size;
    dx9spv_float_mode float_mode;
    uint32_t flags;          /* dx9spv_option_flag bits */
    uint32_t spirv_version;  /* DX9SPV_SPIRV_VERSION(1, 0) to (1, 6) */
    uint32_t features;       /* the dx9spv_feature bits that the device has */
    uint32_t max_loop_count; /* the most trips of one loop or rep; 0 means 65,535 */
    /* The dx9spv_state_kind bits that arrive as specialization constants, and those that arrive in
     * the uniform block. No kind may be in both; the rest is baked. */
    uint32_t specialized_state;
    uint32_t uniform_state;
    uint32_t first_specialization_id; /* word n of dx9spv_state has this id + n */
    uint32_t reserved;                /* 0 */
    const dx9spv_state *state;        /* what is baked, and the specialization defaults */
    const dx9spv_layout *layout;
    const dx9spv_linkage *linkage; /* NULL: the fixed locations */

    /* The members from here on count only if `size` says that they are there. Each mask has a bit
     * for each location of a vertex input. No input may be in two, and the state's
     * vertex_conversions apply to none of them. */
    uint32_t unsigned_inputs; /* bound with a UINT format; the shader turns them into floats */
    uint32_t signed_inputs;   /* the same with a SINT format */
    uint32_t missing_inputs;  /* not bound: the shader declares none, and reads `missing_value` */
    float missing_value[4];
    uint32_t padding; /* 0 */
} dx9spv_options;

/* For a host that, like CreateVertexShader, is not told the size. It must trust the bytecode to
 * have an end token; nothing past that token is read. */
#define DX9SPV_UNKNOWN_SIZE SIZE_MAX

#define DX9SPV_MAX_TEMPORARIES 256U /* r0 to r255; no profile has more than 32 */

/* Tells the stage from the version token alone, for a host whose options depend on it. If that
 * fails, dx9spv_compile says why. */
DX9SPV_API dx9spv_result dx9spv_read_stage(const void *bytecode, size_t size, dx9spv_stage *stage);

/* Translates `size` bytes of bytecode, at any alignment. `options` may be NULL. The same input and
 * options give the same words. `*module` is the compiler's until its next dx9spv_compile, and is
 * NULL after an error. */
DX9SPV_API dx9spv_result dx9spv_compile(dx9spv_compiler *compiler, const void *bytecode,
                                        size_t size, const dx9spv_options *options,
                                        const dx9spv_module **module);

/* Prints the SSA IR of the last dx9spv_compile, for people to read; the format may change. After
 * DX9SPV_OPTION_DEBUG_SOURCE, a line "line N" stands where the module has an OpLine. The text is
 * the compiler's until its next call that returns text. */
DX9SPV_API dx9spv_result dx9spv_print_ir(dx9spv_compiler *compiler, const char **text);

#ifdef __cplusplus
}
#endif
#endif
