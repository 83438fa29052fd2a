/* The lifter says in IR what Direct3D 9 means. This is what its files share.
 *
 * A register is four lanes of SSA values in a slot. Writable slots start as zeros, and the
 * others are loaded at the function's entry when first read. Errors are sticky: a function that
 * meets one reports it and gives some value of the right type, and the driver stops afterwards.
 */
#ifndef DX9SPV_LIFT_LIFTER_H
#define DX9SPV_LIFT_LIFTER_H

#include "bytecode/program.h"
#include "ir/flow.h"
#include "ir/vectors.h"
#include "lift/constant_file.h"
#include "lift/semantics.h"

#include <dx9spv/translate.h>

enum {
    TEMP_COUNT = 32,
    OUTPUT_COUNT = 16,
    INPUT_COUNT = 17,
    TEXCOORD_COUNT = 8,
    COLOR_COUNT = 2,
    RENDER_TARGET_COUNT = 4,
    PIXEL_SAMPLER_COUNT = 16,
};

enum slot {
    SLOT_TEMP = 0,
    SLOT_OUTPUT = SLOT_TEMP + TEMP_COUNT, /* o#, oT# or oC# */
    SLOT_COLOR_VARYING = SLOT_OUTPUT + TEXCOORD_COUNT,
    SLOT_TEXTURE = SLOT_OUTPUT + OUTPUT_COUNT, /* t# up to ps_1_3 */
    SLOT_POSITION = SLOT_TEXTURE + TEXCOORD_COUNT,
    PLAIN_SLOT_COUNT,

    /* Writing these takes some care. */
    SLOT_FOG = PLAIN_SLOT_COUNT,
    SLOT_POINT_SIZE,
    SLOT_DEPTH,
    SLOT_ADDRESS,   /* whole numbers, as floats */
    SLOT_PREDICATE, /* booleans */
    SLOT_KILLED,    /* x says whether the pixel is to be discarded at the end */
    /* r32 and up. They hold nothing, and so cost nothing, until a shader names one. */
    SLOT_HIGH_TEMP,
    WRITABLE_SLOT_COUNT = SLOT_HIGH_TEMP + DX9SPV_MAX_TEMPORARIES - TEMP_COUNT,

    SLOT_INPUT = WRITABLE_SLOT_COUNT,
    SLOT_TEXCOORD = SLOT_INPUT + INPUT_COUNT,
    SLOT_PIXEL_POSITION = SLOT_TEXCOORD + TEXCOORD_COUNT,
    SLOT_FACE,
    SLOT_CONSTANT,
    SLOT_COUNT = SLOT_CONSTANT + HARDWARE_FLOAT_COUNT,
    NO_SLOT = SLOT_COUNT,
};

/* The slots of one register type. */
struct bank {
    uint16_t first_slot;
    uint16_t count;
};

/* The types that fit in a token's upper three bits: all but a few operands have one of them. */
enum { USUAL_TYPE_COUNT = 8 };

struct usual_banks {
    uint32_t first_slots[USUAL_TYPE_COUNT];
    uint32_t counts[USUAL_TYPE_COUNT];
    uint32_t plain_counts[USUAL_TYPE_COUNT]; /* how many of them have plain slots */
};

/* The lanes of a write mask. A value for them has just those lanes, packed to the front. */
struct lane_order {
    uint32_t is_written[4]; /* by lane of the register: all bits or none */
    uint32_t positions[4];  /* by lane of the register: the lane of the value that goes there */
    struct ir_lanes steps;  /* as ir_is_whole_by takes them for this width */
    uint8_t lanes[4];       /* of the register, in the value's order; past `width`, the first */
    uint32_t width;
    uint32_t mask;
    uint32_t padding; /* to a power of two, which is quicker to index */
};

extern const struct lane_order lane_orders[MASK_ALL + 1];

/* What the dcls say of an input or output register. */
struct declared_register {
    uint8_t semantics[4]; /* by lane */
    uint8_t mask;
    uint8_t centroid_mask;
};

static inline uint32_t lanes_with_semantic(const struct declared_register *declared,
                                           uint32_t semantic)
{
    uint32_t mask = 0;
    UNROLLED
    for (uint32_t lane = 0; lane < 4; lane++)
        mask |= (uint32_t)(declared->semantics[lane] == semantic) << lane;
    return mask & declared->mask;
}

/* What a shader depends on and does, whatever the state. */
struct shader_usage {
    uint32_t flags; /* dx9spv_module_flag bits */
    uint32_t state; /* dx9spv_state_kind bits */
    uint32_t sampler_mask;
    uint32_t render_target_mask;
    uint32_t projected_stages;
    uint32_t bump_stages;
    uint32_t vertex_inputs;
};

/* A varying's tag is its semantic and, above that, its mask. A texture's is its sampler, and a
 * block's is its dx9spv_descriptor_content. */
enum { TAG_MASK_SHIFT = 8 };

struct flow {
    uint32_t nesting;
    uint32_t call_count;
    ir_ref loop_register; /* aL */
    bool is_divergent;    /* a pixel's neighbours may be elsewhere in the code */
    struct buffer open_ifs;
    struct buffer open_loops;
    const struct instruction *calls[DX9SPV_MAX_CALL_DEPTH];
};

/* The constants that keep results finite. */
enum bound { MOST_NEGATIVE, HUGE_NEGATIVE, HUGE_POSITIVE, MOST_POSITIVE, BOUND_COUNT };

/* What starts as zeros for each shader. */
struct lifter_tables {
    struct shader_usage usage;
    ir_ref state_block;
    ir_ref lost_depth; /* 0, or what clamping took from z, times w; table fog adds it back */
    ir_ref bounds[BOUND_COUNT];
    ir_ref builtins[IR_BUILTIN_COUNT];
    uint64_t known_words[BIT_SET_WORDS(DX9SPV_STATE_WORD_COUNT)];
    uint8_t sampler_images[PIXEL_SAMPLER_COUNT];    /* the declared ir_image */
    uint8_t declared_textures[PIXEL_SAMPLER_COUNT]; /* a bit for each ir_image */
    struct declared_register inputs[INPUT_COUNT + TEXCOORD_COUNT];
    struct declared_register outputs[OUTPUT_COUNT];
    bool is_loaded[SLOT_COUNT];
};

struct lifter {
    struct ir ir[1]; /* an array, so that its name is a pointer that takes no load */
    struct ir_lanes slots[SLOT_COUNT];
    struct diagnostics *diagnostics;
    const struct program *program; /* NULL for a shader that is built directly */
    const struct listing *listing; /* or NULL */
    enum profile profile;
    const dx9spv_options *options; /* with every default filled in */
    const struct bank *banks;      /* by register type */
    struct usual_banks usual_banks;
    bool is_pixel;
    bool is_ps_1_x;
    bool is_model_3;
    bool is_strict;
    bool fuses_mad;          /* as a driver may not, where the position is invariant */
    bool has_plain_textures; /* no state or option changes how a pixel shader samples */
    uint32_t dynamic_state;  /* the kinds that are not baked */

    /* The instruction in hand, and where it writes. */
    const struct instruction *instruction;
    const struct lane_order *order;
    uint32_t target_slot;
    bool is_plain_result; /* it goes into the slot as it is */

    uint64_t written;                  /* by written_bit, since the innermost if began */
    uint32_t writable_count;           /* of the slots that hold values */
    struct ir_lanes computed_register; /* one that has no slot, until the next such is read */
    struct lifter_tables tables;
    struct locations locations;

    /* Each holds where the tables or the locations say so. */
    ir_ref varyings[DX9SPV_MAX_LOCATIONS];
    ir_ref textures[PIXEL_SAMPLER_COUNT][IR_IMAGE_COUNT];
    ir_ref state_words[DX9SPV_STATE_WORD_COUNT];

    struct flow flow;
    struct constant_file constants;
};

/* Reports that the instruction in hand is at fault: "mov ", then `problem`. */
COLD void refuse(struct lifter *lifter, const char *problem);

/* The same with a register: "mov ", `verb`, its name, then `rest`. */
COLD void refuse_register(struct lifter *lifter, const char *verb, uint32_t token,
                          const char *rest);

/* Reports "`what` the limit of `limit`". */
COLD void refuse_past_limit(struct lifter *lifter, const char *what, uint32_t limit);

static inline bool has_failed(const struct lifter *lifter)
{
    return (lifter->diagnostics->result | lifter->ir->failure) != DX9SPV_OK;
}

static inline bool has_option(const struct lifter *lifter, dx9spv_option_flag flag)
{
    return lifter->options->flags & flag;
}

_Static_assert(SLOT_HIGH_TEMP < 64, "`written` has a bit for each slot");

/* The high temporaries share one. */
static inline uint32_t written_bit(uint32_t slot)
{
    return slot < SLOT_HIGH_TEMP ? slot : SLOT_HIGH_TEMP;
}

static inline bool was_written(const struct lifter *lifter, uint32_t slot)
{
    return lifter->written >> slot & 1;
}

static inline struct ir_binding to_ir_binding(dx9spv_binding binding, uint32_t offset)
{
    return (struct ir_binding){binding.set, binding.binding + offset};
}

#endif
