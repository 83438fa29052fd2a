/* The SSA IR: one function, held as a flat array of fixed-size nodes. It knows nothing of Direct3D.
 *
 * - A node's operands come before it. Only a loop's phis and branch targets point forward.
 * - A reference carries its value's type and a few facts, so most questions need no node.
 * - Nodes are in program order within their place: constants, the function's entry, or its body.
 *   What stands at the entry dominates everything, so it can be made on first use.
 * - When memory or DX9SPV_MAX_VALUES runs out, `failure` is set and new nodes overwrite the last
 *   one. Every reference stays inside the array, so builders need not check after each call.
 */
#ifndef DX9SPV_IR_IR_H
#define DX9SPV_IR_IR_H

#include "base/buffer.h"
#include "ir/operations.h"

/* ---- References ---- */

/* A node's index, above its traits and a lane number. The lane is 0 when the whole value is meant.
 * 0 is no value. */
typedef uint32_t ir_ref;

enum ir_trait {
    IR_LANE_BITS = 0x3,
    IR_WIDTH_BITS = 0xc,
    IR_FLOAT = 0x00,
    IR_INT = 0x10, /* 32 bits; the operation decides whether they have a sign */
    IR_BOOL = 0x20,
    IR_NO_TYPE = 0x30,
    IR_KIND_BITS = 0x30,
    IR_TYPE_BITS = IR_KIND_BITS | IR_WIDTH_BITS,

    /* Facts, which hold for every lane. */
    IR_IS_CONSTANT = 0x40,
    IR_IS_FINITE = 0x80,
    IR_IS_NOT_BELOW_ZERO = 0x100, /* it may be -0 or NaN */
    IR_IS_UNSIGNED = 0x200,       /* nor is it -0 */
    IR_IS_POSITIVE_FACTS = IR_IS_NOT_BELOW_ZERO | IR_IS_UNSIGNED,
    IR_RANGE_FACTS = IR_IS_FINITE | IR_IS_POSITIVE_FACTS,

    IR_IS_NEGATION = 0x400, /* the node is an IR_NEGATE */
};

enum { IR_WIDTH_SHIFT = 2, IR_INDEX_SHIFT = 11, IR_TRAIT_BITS = (1 << IR_INDEX_SHIFT) - 1 };

static inline uint32_t ir_index(ir_ref ref)
{
    return ref >> IR_INDEX_SHIFT;
}

static inline uint32_t ir_width(ir_ref ref)
{
    return (ref >> IR_WIDTH_SHIFT & IR_WIDTH_BITS >> IR_WIDTH_SHIFT) + 1;
}

static inline uint32_t ir_kind(ir_ref ref)
{
    return ref & IR_KIND_BITS;
}

static inline uint32_t ir_type(ir_ref ref)
{
    return ref & IR_TYPE_BITS;
}

static inline uint32_t ir_type_of(uint32_t kind, uint32_t width)
{
    return kind | (width - 1) << IR_WIDTH_SHIFT;
}

/* The value that a lane belongs to. */
static inline ir_ref ir_whole(ir_ref lane)
{
    return lane & ~(uint32_t)IR_LANE_BITS;
}

/* These constants are always the first nodes and are never made again, so comparing references
 * finds them. 0 and 1 come in all four widths. */
enum {
    IR_ZERO = 1 << IR_INDEX_SHIFT | IR_IS_CONSTANT | IR_RANGE_FACTS,
    IR_ONE = 5 << IR_INDEX_SHIFT | IR_IS_CONSTANT | IR_RANGE_FACTS,
    IR_FALSE = 9 << IR_INDEX_SHIFT | IR_IS_CONSTANT | IR_BOOL,
    IR_TRUE = 10 << IR_INDEX_SHIFT | IR_IS_CONSTANT | IR_BOOL,
    IR_INT_ZERO = 11 << IR_INDEX_SHIFT | IR_IS_CONSTANT | IR_INT,
    IR_SPARE_INDEX = 12, /* no node has it, so a back end may use the number */
    IR_FIXED_NODE_COUNT = 13,
    IR_FIRST_BLOCK = IR_FIXED_NODE_COUNT, /* its index */
    IR_FIRST_ORDINARY_REF = IR_FIXED_NODE_COUNT << IR_INDEX_SHIFT,
    IR_NEXT_WIDTH = 1 << IR_INDEX_SHIFT | 1 << IR_WIDTH_SHIFT,
};

static inline ir_ref ir_zero(uint32_t width)
{
    return IR_ZERO + (width - 1) * IR_NEXT_WIDTH;
}

static inline ir_ref ir_one(uint32_t width)
{
    return IR_ONE + (width - 1) * IR_NEXT_WIDTH;
}

/* ---- Nodes ---- */

/* Combining IR_AMONG_CONSTANTS with any other gives IR_AMONG_CONSTANTS. */
enum ir_place { IR_IN_BODY, IR_AT_ENTRY, IR_AMONG_VARIABLES, IR_AMONG_CONSTANTS, IR_PLACE_COUNT };

enum {
    IR_COUNT_SHIFT = 11,
    IR_OUT_OF_SCOPE = 1 << 14, /* its block no longer dominates new code, so it cannot be reused */
    IR_HAS_EFFECT = 1 << 15,   /* live even when nothing uses it */
    IR_PLACE_SHIFT = 16,
    IR_OP_SHIFT = 24,
    IR_MAX_OPERANDS = 4,
};

struct ir_node {
    uint32_t head; /* traits, operand count, flags, place and operation: one word to compare */
    uint32_t literal;
    ir_ref operands[IR_MAX_OPERANDS]; /* those past the count are 0 or repeat the first */
};

static inline uint32_t ir_head(enum ir_op op, uint32_t operand_count, uint32_t traits)
{
    return (uint32_t)op << IR_OP_SHIFT | operand_count << IR_COUNT_SHIFT | traits;
}

static inline enum ir_op ir_node_op(const struct ir_node *node)
{
    return (enum ir_op)(node->head >> IR_OP_SHIFT);
}

static inline uint32_t ir_operand_count(const struct ir_node *node)
{
    return node->head >> IR_COUNT_SHIFT & 7;
}

static inline enum ir_place ir_node_place(const struct ir_node *node)
{
    return (enum ir_place)(node->head >> IR_PLACE_SHIFT & 0xff);
}

/* ---- Variables: what the function shares with the pipeline ---- */

enum ir_storage {
    IR_STORAGE_INPUT,
    IR_STORAGE_OUTPUT,
    IR_STORAGE_BLOCK,
    IR_STORAGE_TEXTURE,
    IR_STORAGE_SPECIALIZATION,
};

enum ir_builtin {
    IR_NOT_BUILTIN,
    IR_BUILTIN_POSITION,
    IR_BUILTIN_POINT_SIZE,
    IR_BUILTIN_CLIP_DISTANCE,
    IR_BUILTIN_FRAGMENT_POSITION,
    IR_BUILTIN_FRONT_FACING,
    IR_BUILTIN_POINT_COORDINATE,
    IR_BUILTIN_DEPTH,
    IR_BUILTIN_COUNT,
};

/* A variable has at most one. */
enum ir_variable_flag {
    IR_CENTROID = 0x1,
    IR_FLAT = 0x2,
    IR_INVARIANT = 0x4,
    IR_STORAGE_BUFFER = 0x8,
    IR_SEPARATE_SAMPLER = 0x10, /* textures with one sampler_binding share the sampler */
    IR_UNSIGNED = 0x20,         /* an input of integers must say which */
    IR_SIGNED = 0x40,
};

enum ir_image { IR_IMAGE_2D, IR_IMAGE_CUBE, IR_IMAGE_3D, IR_IMAGE_2D_DEPTH, IR_IMAGE_COUNT };

struct ir_binding {
    uint32_t set;
    uint32_t binding;
};

struct ir_variable {
    ir_ref node;
    uint8_t storage; /* an ir_storage */
    uint8_t flags;   /* ir_variable_flag bits */
    uint16_t tag;    /* the front end's own */
    union {
        struct {
            enum ir_builtin builtin;
            uint32_t location; /* 0 for a built-in */
            uint32_t type;
            uint32_t array_length; /* 0 for no array */
        } io;
        /* An array of four-float elements at offset 0, then one of four-integer elements. Either
         * may be empty. */
        struct {
            struct ir_binding binding;
            uint32_t float_count;
            uint32_t int_count;
            uint32_t int_offset; /* in bytes */
        } block;
        struct {
            struct ir_binding binding;
            struct ir_binding sampler_binding;
            enum ir_image image;
            bool is_loaded_at_entry; /* for IR_SAMPLE_COLOR */
        } texture;
        struct {
            uint32_t id;
            uint32_t default_bits;
        } specialization;
    };
};

enum { IR_ELEMENT_SIZE = 16, IR_MAX_VARIABLES = 224, IR_NAME_SIZE = 60 };

struct ir_name {
    ir_ref value;
    uint32_t length;
    char text[IR_NAME_SIZE]; /* zeros from `length` on */
};

/* The body's nodes from this one on come from a line of the source. */
struct ir_line {
    uint32_t first_index;
    uint32_t number;
};

/* The text that the function was made from, for debuggers. Most have none. */
struct ir_source {
    const char *text; /* or NULL */
    size_t size;
    uint32_t entry_line; /* of all that stands at the entry */
    struct buffer lines; /* of struct ir_line, in order */
};

/* ---- The function ---- */

enum { IR_TABLE_BITS = 10 };

/* The indexes of some nodes, in order. */
struct ir_list {
    const uint32_t *first;
    const uint32_t *end;
};

/* The last node that was made with some hash. */
struct ir_guess {
    uint32_t hash; /* plus the generation, so that an earlier function's do not match */
    ir_ref node;
};

struct ir {
    struct ir_node *nodes;
    struct ir_node *next; /* there is always room for it */
    struct ir_node *last; /* that there is room for */
    ir_ref next_ref;      /* without traits */
    uint32_t generation;
    uint32_t place;  /* where new values go, shifted as in a head */
    ir_ref block;    /* the one being filled */
    uint32_t effect; /* IR_HAS_EFFECT, or 0 in dead code */
    dx9spv_result failure;
    bool is_fragment;
    bool preserves_nan;  /* the driver is to keep NaN, infinities and the sign of 0 */
    uint32_t first_loop; /* the index at which it begins, or 0 */
    uint32_t sample_count;
    uint32_t variable_count;

    /* Set by ir_mark_live. */
    const uint8_t *live;
    struct ir_list live_lists[IR_PLACE_COUNT]; /* none for the variables */

    struct buffer node_memory;
    struct buffer live_memory;
    struct buffer scratch;
    struct buffer names; /* of struct ir_name */
    struct ir_source source;

    /* A guess is checked against its node, so the table is never cleared and a collision costs no
     * time, only a missed reuse. */
    struct ir_guess table[1 << IR_TABLE_BITS];
    struct ir_variable variables[IR_MAX_VARIABLES];
};

static inline uint32_t ir_count(const struct ir *ir)
{
    return ir_index(ir->next_ref);
}

static inline struct ir_node *ir_node(const struct ir *ir, ir_ref ref)
{
    return &ir->nodes[ir_index(ref)];
}

static inline bool ir_is_live(const struct ir *ir, ir_ref ref)
{
    return ir->live[ir_index(ref)];
}

/* The variable behind an IR_VARIABLE or IR_OUTPUT node. */
static inline const struct ir_variable *ir_variable_of(const struct ir *ir, ir_ref ref)
{
    return &ir->variables[ir_node(ir, ref)->literal];
}

/* The line of the source that a node comes from. There is a source. */
uint32_t ir_line_of(const struct ir *ir, uint32_t index);

/* Returns false when out of memory; ir_free is due either way. */
bool ir_init(struct ir *ir, const dx9spv_allocator *allocator);
void ir_free(struct ir *ir);

/* Starts a new function. */
void ir_reset(struct ir *ir, bool is_fragment);

/* Fills `live`: what has an effect, and all that it uses. Returns false when out of memory. */
bool ir_mark_live(struct ir *ir);

/* The rest take a function whose live nodes are marked. */

/* The first live texture that has the separate sampler of `texture`, which may be itself. */
const struct ir_variable *ir_sampler_owner(const struct ir *ir, const struct ir_variable *texture);

void ir_print(const struct ir *ir, struct buffer *text);

/* Returns NULL, or the broken invariant and its node. Out of memory, it sets `failure`. */
const char *ir_verify(struct ir *ir, uint32_t *index);

#endif
