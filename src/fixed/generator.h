/* What the files that say the pipeline in IR share.
 *
 * Each rule is written once, for both kinds of module. A word of the key is either known, or
 * loaded from the block by a general module. A question about a known word gives IR_TRUE or
 * IR_FALSE, and then a guard or a repetition leaves no branch and builds nothing that is unused.
 */
#ifndef DX9SPV_FIXED_GENERATOR_H
#define DX9SPV_FIXED_GENERATOR_H

#include "d3d9/numbers.h"
#include "fixed/block.h"
#include "lift/float_rules.h"

struct generator {
    struct lifter *lifter;
    struct ir *ir;
    union fixed_key key; /* zeros in a general module */
    bool is_general;
    ir_ref block;
};

/* ---- The block ---- */

/* The number of a member's first float. */
#define FLOAT_IN(type, member) ((uint32_t)(offsetof(struct type, member) / sizeof(float)))
#define IN_VERTEX_BLOCK(member) FLOAT_IN(vertex_block, member)

/* The element of four floats that has `first`, or the one `shift` further on. `shift` is an
 * integer, or 0 for none. */
ir_ref load_block_element(struct generator *generator, uint32_t first, ir_ref shift);

ir_ref load_shifted_floats(struct generator *generator, uint32_t first, ir_ref shift,
                           uint32_t width);

static inline ir_ref block_floats(struct generator *generator, uint32_t first, uint32_t width)
{
    return load_shifted_floats(generator, first, 0, width);
}

/* `vector` times the `count` columns from `first` on. */
ir_ref times_block_matrix(struct generator *generator, ir_ref vector, uint32_t first,
                          uint32_t count);

/* ---- Words of the key ---- */

struct switches {
    uint32_t known;
    ir_ref loaded; /* an integer, or 0 if it is known */
};

/* `known` in a key's module, else what the block has in that place. */
static inline struct switches read_switches(struct generator *generator, uint32_t known,
                                            uint32_t first, ir_ref shift)
{
    if (!generator->is_general)
        return (struct switches){known, 0};
    const ir_ref word = load_shifted_floats(generator, first, shift, 1);
    return (struct switches){0, ir_convert(generator->ir, IR_FLOAT_TO_INT, IR_INT, word)};
}

static inline ir_ref known_truth(bool truth)
{
    return truth ? IR_TRUE : IR_FALSE;
}

/* `op` compares integers. */
ir_ref compare_loaded_field(struct ir *ir, enum ir_op op, ir_ref word, uint32_t field,
                            uint32_t value);

static inline ir_ref field_is(struct ir *ir, struct switches word, uint32_t field, uint32_t value)
{
    return word.loaded ? compare_loaded_field(ir, IR_INT_EQUAL, word.loaded, field, value)
                       : known_truth((word.known & field) == to_field(field, value));
}

static inline ir_ref field_is_not(struct ir *ir, struct switches word, uint32_t field,
                                  uint32_t value)
{
    return word.loaded ? compare_loaded_field(ir, IR_INT_NOT_EQUAL, word.loaded, field, value)
                       : known_truth((word.known & field) != to_field(field, value));
}

static inline ir_ref field_exceeds(struct ir *ir, struct switches word, uint32_t field,
                                   uint32_t value)
{
    return word.loaded ? compare_loaded_field(ir, IR_UNSIGNED_LESS, word.loaded, field, value)
                       : known_truth((word.known & field) > to_field(field, value));
}

static inline ir_ref field_is_set(struct ir *ir, struct switches word, uint32_t field)
{
    return field_is_not(ir, word, field, 0);
}

/* As ir_select, but quicker where the condition is known. */
static inline ir_ref pick_by(struct ir *ir, ir_ref condition, ir_ref if_true, ir_ref if_false)
{
    if (condition & IR_IS_CONSTANT)
        return condition == IR_TRUE ? if_true : if_false;
    return ir_select(ir, condition, if_true, if_false);
}

/* ---- Control flow ---- */

enum { MAX_CARRIED = 4 };

/* Code that runs for each light or stage, and changes some values. The caller fills in the first
 * members and builds the code while next_item gives true: once for each item that is known, or
 * once in a loop. */
struct repetition {
    struct switches word;
    uint32_t count_field; /* the word's lowest */
    uint32_t first;       /* the item's first float in the block */
    uint32_t item_size;   /* in bytes */
    ir_ref *values;
    uint32_t value_count;

    struct switches number; /* of the item */
    ir_ref shift;           /* with `first`, for loads of the item's floats */

    bool has_begun;
    struct ir_loop loop;
    ir_ref phis[MAX_CARRIED];
};

bool next_item(struct ir *ir, struct repetition *items);

static inline ir_ref item_floats(struct generator *generator, const struct repetition *items,
                                 uint32_t member, uint32_t width)
{
    return load_shifted_floats(generator, items->first + member, items->shift, width);
}

/* ---- Vectors ---- */

/* The first `width` lanes of `value`. */
static inline ir_ref first_lanes(struct ir *ir, ir_ref value, uint32_t width)
{
    const struct ir_lanes lanes = ir_lanes_of(ir, value);
    return ir_gather(ir, &lanes, width);
}

/* Three lanes of `value`, and then `lane`. */
static inline ir_ref with_fourth_lane(struct ir *ir, ir_ref value, ir_ref lane)
{
    struct ir_lanes lanes = ir_lanes_of(ir, value);
    lanes.lane[3] = lane;
    return ir_gather(ir, &lanes, 4);
}

/* 1 over a length, given its square. It is finite for 0, so a zero vector stays one. */
ir_ref over_length(struct generator *generator, ir_ref square);

ir_ref normalized_vector(struct generator *generator, ir_ref vector);

void generate_vertices(struct generator *generator);
void generate_pixels(struct generator *generator);

#endif
