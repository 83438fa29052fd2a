/* Makes IR values. Each call folds what it can and reuses an equal value that is in scope.
 *
 * Folds treat 0 times anything as 0 and ignore the sign of a zero sum. Otherwise they keep IEEE
 * results, NaN and the infinities included.
 */
#ifndef DX9SPV_IR_BUILDER_H
#define DX9SPV_IR_BUILDER_H

#include "ir/ir.h"

/* ---- Nodes ---- */

/* Makes room for more nodes, and gives `ref` back so that callers can end with this call. */
COLD ir_ref ir_grow(struct ir *ir, ir_ref ref);

/* The reference that the next node will have. */
static inline ir_ref ir_next_ref(const struct ir *ir, uint32_t head)
{
    return ir->next_ref | (head & IR_TRAIT_BITS);
}

ALWAYS_INLINE ir_ref ir_append_as(struct ir *ir, ir_ref ref, struct ir_node node)
{
    struct ir_node *added = ir->next;
    ir->next = added + 1;
    ir->next_ref += 1 << IR_INDEX_SHIFT;
    *added = node;
    return added == ir->last ? ir_grow(ir, ref) : ref;
}

/* Adds a node that is never reused. */
ALWAYS_INLINE ir_ref ir_append(struct ir *ir, struct ir_node node)
{
    return ir_append_as(ir, ir_next_ref(ir, node.head), node);
}

/* A block's name is only an id, and so stands where no code is made. */
static inline struct ir_node ir_block_node(void)
{
    return (struct ir_node){.head = ir_head(IR_BLOCK, 0, IR_NO_TYPE) | IR_AMONG_VARIABLES
                                                                           << IR_PLACE_SHIFT};
}

/* Where the table would hold a node. */
struct ir_probe {
    struct ir_guess *guess;
    uint32_t hash;
};

/* Operands past `distinct_count` are 0, or follow from the others. */
ALWAYS_INLINE struct ir_probe ir_probe(struct ir *ir, uint32_t distinct_count, struct ir_node node)
{
    const ir_ref *operands = node.operands;
    uint32_t hash = (node.head + operands[0] * 3) * 0x9e3779b1U + node.literal * 0x2f0b4c47U;
    hash += distinct_count > 1 ? operands[1] * 0x1b873593U : 0;
    hash += distinct_count > 2 ? operands[2] * 0x85ebca6bU + operands[3] * 0xc2b2ae35U : 0;
    return (struct ir_probe){&ir->table[hash >> (32 - IR_TABLE_BITS)], hash + ir->generation};
}

static inline bool ir_may_exist(struct ir_probe probe)
{
    return probe.guess->hash == probe.hash;
}

ALWAYS_INLINE ir_ref ir_insert(struct ir *ir, struct ir_probe probe, struct ir_node node)
{
    const ir_ref ref = ir_next_ref(ir, node.head);
    probe.guess->hash = probe.hash;
    probe.guess->node = ref;
    return ir_append_as(ir, ref, node);
}

/* Gives the node that equals `node`, adding it if need be. */
ALWAYS_INLINE ir_ref ir_intern(struct ir *ir, uint32_t distinct_count, struct ir_node node)
{
    const struct ir_probe probe = ir_probe(ir, distinct_count, node);
    if (ir_may_exist(probe) && probe.guess->node < ir->next_ref) {
        const struct ir_node *old = ir_node(ir, probe.guess->node);
        const ir_ref *operands = node.operands;
        if (old->head == node.head && old->literal == node.literal &&
            old->operands[0] == operands[0] && old->operands[1] == operands[1] &&
            old->operands[2] == operands[2] && old->operands[3] == operands[3])
            return (probe.guess->node & ~(uint32_t)IR_TRAIT_BITS) | (node.head & IR_TRAIT_BITS);
    }
    return ir_insert(ir, probe, node);
}

/* Until ir_end_hoisting, new values stand at the function's entry, and may use only constants and
 * other such values. Pairs nest. */
static inline uint32_t ir_begin_hoisting(struct ir *ir)
{
    const uint32_t place = ir->place;
    ir->place = IR_AT_ENTRY << IR_PLACE_SHIFT;
    return place;
}

static inline void ir_end_hoisting(struct ir *ir, uint32_t place)
{
    ir->place = place;
}

/* ---- Constants ---- */

#define FLOAT_SIGN 0x80000000U

ir_ref ir_float_from_bits(struct ir *ir, uint32_t bits);
ir_ref ir_int(struct ir *ir, uint32_t value);

static inline ir_ref ir_float(struct ir *ir, float value)
{
    return ir_float_from_bits(ir, float_bits(value));
}

/* The same float in each of `width` lanes. */
ir_ref ir_floats(struct ir *ir, float value, uint32_t width);

/* The bits of one lane of a constant; a boolean is 0 or 1. */
uint32_t ir_constant_bits(const struct ir *ir, ir_ref constant, uint32_t lane);

/* ---- Arithmetic. Operands have one width, unless a function says otherwise. ---- */

/* Evaluates or simplifies an operation; gives 0 when it cannot. Absent operands are 0. */
ir_ref ir_fold(struct ir *ir, enum ir_op op, uint32_t type, ir_ref a, ir_ref b, ir_ref c);

/* `traits` are the result's type and facts. */
ir_ref ir_unary(struct ir *ir, enum ir_op op, uint32_t traits, ir_ref a);
ir_ref ir_binary(struct ir *ir, enum ir_op op, uint32_t traits, ir_ref a, ir_ref b);
ir_ref ir_ternary(struct ir *ir, enum ir_op op, uint32_t traits, ir_ref a, ir_ref b, ir_ref c);

/* For operations whose result has the type of the first operand, and no fact. */
static inline ir_ref ir_apply(struct ir *ir, enum ir_op op, ir_ref a)
{
    return ir_unary(ir, op, ir_type(a), a);
}

static inline ir_ref ir_combine(struct ir *ir, enum ir_op op, ir_ref a, ir_ref b)
{
    return ir_binary(ir, op, ir_type(a), a, b);
}

static inline ir_ref ir_compare(struct ir *ir, enum ir_op op, ir_ref a, ir_ref b)
{
    return ir_binary(ir, op, IR_BOOL | (a & IR_WIDTH_BITS), a, b);
}

static inline ir_ref ir_convert(struct ir *ir, enum ir_op op, uint32_t kind, ir_ref a)
{
    return ir_unary(ir, op, kind | (a & IR_WIDTH_BITS), a);
}

/* These two test a scalar integer. */
static inline ir_ref ir_is(struct ir *ir, ir_ref a, uint32_t value)
{
    return ir_compare(ir, IR_INT_EQUAL, a, ir_int(ir, value));
}

static inline ir_ref ir_has_bits(struct ir *ir, ir_ref a, uint32_t bits)
{
    const ir_ref masked = bits == UINT32_MAX ? a : ir_combine(ir, IR_INT_AND, a, ir_int(ir, bits));
    return ir_compare(ir, IR_INT_NOT_EQUAL, masked, IR_INT_ZERO);
}

ir_ref ir_negate(struct ir *ir, ir_ref a);
ir_ref ir_abs(struct ir *ir, ir_ref a);
ir_ref ir_add(struct ir *ir, ir_ref a, ir_ref b);
ir_ref ir_subtract(struct ir *ir, ir_ref a, ir_ref b);
ir_ref ir_dot(struct ir *ir, ir_ref a, ir_ref b);
ir_ref ir_min(struct ir *ir, ir_ref a, ir_ref b);
ir_ref ir_max(struct ir *ir, ir_ref a, ir_ref b);
ir_ref ir_clamp(struct ir *ir, ir_ref a, float low, float high);
ir_ref ir_saturate(struct ir *ir, ir_ref a);
ir_ref ir_any(struct ir *ir, ir_ref a);

static inline ir_ref ir_mix(struct ir *ir, ir_ref from, ir_ref to, ir_ref amount)
{
    return ir_ternary(ir, IR_MIX, ir_type(from), from, to, amount);
}

/* Either factor may be a scalar. */
ir_ref ir_multiply(struct ir *ir, ir_ref a, ir_ref b);

/* a * b + c, as one operation unless a 0 or a 1 makes part of it needless. */
ir_ref ir_fused_multiply_add(struct ir *ir, ir_ref a, ir_ref b, ir_ref c);

/* The condition may be a scalar. */
ir_ref ir_select(struct ir *ir, ir_ref condition, ir_ref if_true, ir_ref if_false);

/* ---- Variables ---- */

ALWAYS_INLINE struct ir_variable *ir_add_variable(struct ir *ir, enum ir_storage storage,
                                                  uint32_t head, ir_ref value)
{
    const uint32_t index = ir->variable_count++;
    struct ir_variable *variable = memset(&ir->variables[index], 0, sizeof(*variable));
    variable->storage = (uint8_t)storage;
    variable->node = ir_append(ir, (struct ir_node){head, index, {value}});
    return variable;
}

/* Gives a new variable for the caller to describe. `type` is that of its node: the value's for
 * inputs and specializations, else IR_NO_TYPE. */
ALWAYS_INLINE struct ir_variable *ir_declare(struct ir *ir, enum ir_storage storage, uint32_t type)
{
    return ir_add_variable(ir, storage,
                           ir_head(IR_VARIABLE, 0, type) | IR_AMONG_VARIABLES << IR_PLACE_SHIFT, 0);
}

static inline struct ir_variable *ir_input(struct ir *ir, uint32_t type)
{
    struct ir_variable *input = ir_declare(ir, IR_STORAGE_INPUT, type);
    input->io.type = type;
    return input;
}

/* Declares a variable even if nothing uses it. */
static inline void ir_keep_variable(struct ir *ir, ir_ref variable)
{
    ir_node(ir, variable)->head |= IR_HAS_EFFECT;
}

/* Declares an output and stores `value` to it. Call it outside all control flow. */
static inline struct ir_variable *ir_output(struct ir *ir, ir_ref value)
{
    const uint32_t head = ir_head(IR_OUTPUT, 1, IR_NO_TYPE) | IR_HAS_EFFECT;
    struct ir_variable *output = ir_add_variable(ir, IR_STORAGE_OUTPUT, head, value);
    output->io.type = ir_type(value);
    return output;
}

void ir_output_element(struct ir *ir, ir_ref array, uint32_t element, ir_ref value);

/* Four floats or integers of a block. The caller sizes the block's arrays. */
ir_ref ir_load(struct ir *ir, ir_ref block, uint32_t kind, uint32_t element);
ir_ref ir_load_indexed(struct ir *ir, ir_ref block, ir_ref element);
ir_ref ir_load_indexed_ints(struct ir *ir, ir_ref block, ir_ref element);

/* As ir_load of floats, for a caller that never asks for an element twice. */
static inline ir_ref ir_load_once(struct ir *ir, ir_ref block, uint32_t element)
{
    const uint32_t head = ir_head(IR_LOAD, 1, ir_type_of(IR_FLOAT, 4)) | IR_AT_ENTRY
                                                                             << IR_PLACE_SHIFT;
    return ir_append(ir, (struct ir_node){head, element, {block}});
}

/* An array of constants, each of four floats. A function has at most one. */
ir_ref ir_table(struct ir *ir, const ir_ref *rows, uint32_t count);

/* The caller keeps `row` within the table. */
ir_ref ir_look_up(struct ir *ir, ir_ref table, ir_ref row);

/* `coordinates` may be wider than the image needs. `first` and `second` are the mode's own. */
ir_ref ir_sample(struct ir *ir, ir_ref texture, enum ir_sample_mode mode, ir_ref coordinates,
                 ir_ref first, ir_ref second);

/* The same for IR_SAMPLE_PLAIN, where the texture is no depth image and has its sampler with it. */
ir_ref ir_sample_color(struct ir *ir, ir_ref texture, ir_ref coordinates);

/* A 2D texture's width and height, as integers. */
ir_ref ir_texture_size(struct ir *ir, ir_ref texture);

/* Gives an empty debug name for the caller to fill with printable ASCII, or NULL. */
struct ir_name *ir_add_name(struct ir *ir, ir_ref value);

/* What is added to the body from now on comes from this line of the source. */
void ir_begin_line(struct ir *ir, uint32_t number);

#endif
