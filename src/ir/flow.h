/* Structured control flow. Every block of a live if or loop stays reachable, even under a constant
 * condition, so phis need no special cases and drivers see nothing odd. */
#ifndef DX9SPV_IR_FLOW_H
#define DX9SPV_IR_FLOW_H

#include "ir/builder.h"

/* Of an if's two ways to the merge block, one is being built and the other waits: first the way
 * past the body, and after ir_begin_else the way out of the first arm. */
struct ir_if {
    ir_ref merge;
    ir_ref scope;          /* the label that began the arm being built */
    ir_ref waiting_branch; /* its last operand is the waiting way's target */
    ir_ref waiting_block;
    ir_ref last_block; /* where the way that was built last ends */
};

void ir_begin_if(struct ir *ir, struct ir_if *branch, ir_ref condition);
void ir_begin_else(struct ir *ir, struct ir_if *branch);

/* Ends the arm being built and goes back to the waiting way, to make the values that its phis need.
 * It may be left out. */
void ir_resume_waiting_arm(struct ir *ir, struct ir_if *branch);

void ir_end_if(struct ir *ir, struct ir_if *branch);

/* Right after ir_end_if: merges the values of the waiting way and of the last arm. */
ir_ref ir_merge_values(struct ir *ir, const struct ir_if *branch, ir_ref waiting, ir_ref last);

enum { IR_MAX_GUARDED = 4 };

/* Code that runs only under a condition, and changes some values. A constant one makes no branch.
 *
 *     if (ir_begin_guard(&guard, ir, condition, values, count)) { ...; ir_end_guard(&guard); }
 */
struct ir_guard {
    struct ir *ir; /* NULL where no branch is needed */
    struct ir_if branch;
    ir_ref *values;
    uint32_t count;
    ir_ref before[IR_MAX_GUARDED];
};

void ir_open_guard(struct ir_guard *guard, struct ir *ir, ir_ref condition, ir_ref *values,
                   uint32_t count);
void ir_close_guard(struct ir_guard *guard);

static inline bool ir_begin_guard(struct ir_guard *guard, struct ir *ir, ir_ref condition,
                                  ir_ref *values, uint32_t count)
{
    guard->ir = NULL;
    if (!(condition & IR_IS_CONSTANT))
        ir_open_guard(guard, ir, condition, values, count);
    return condition != IR_FALSE;
}

static inline void ir_end_guard(struct ir_guard *guard)
{
    if (guard->ir)
        ir_close_guard(guard);
}

/* Code that is built, but that nothing leads to. Its statements have no effect, so all of it dies
 * as long as none of its values is used afterwards. Pairs nest. */
struct ir_dead_code {
    ir_ref scope;
    ir_ref outer_block;
    uint32_t outer_effect;
};

void ir_begin_dead_code(struct ir *ir, struct ir_dead_code *dead);
void ir_end_dead_code(struct ir *ir, const struct ir_dead_code *dead);

static inline bool ir_is_in_dead_code(const struct ir *ir)
{
    return !ir->effect;
}

struct ir_loop {
    ir_ref before;
    ir_ref header;
    ir_ref next; /* the block that leads back to the header */
    ir_ref exit;
    ir_ref scope;
    enum ir_loop_hint hint; /* may be set before the body begins */
};

/* The calls come in this order: begin, phis, the body after its condition, end, the phis' values
 * for the next trip, and the phis of the exit. */
void ir_begin_loop(struct ir *ir, struct ir_loop *loop);
ir_ref ir_loop_phi(struct ir *ir, const struct ir_loop *loop, ir_ref first_value);
void ir_begin_loop_body(struct ir *ir, const struct ir_loop *loop, ir_ref goes_on);
void ir_break_if(struct ir *ir, const struct ir_loop *loop, ir_ref condition);
void ir_end_loop(struct ir *ir, const struct ir_loop *loop);
void ir_set_next_value(struct ir *ir, ir_ref phi, ir_ref value);

/* Adds "`value`, when coming from the current block" to a list, which may be 0. */
ir_ref ir_add_edge(struct ir *ir, ir_ref edges, ir_ref value);
ir_ref ir_merge_edges(struct ir *ir, ir_ref edges, uint32_t type);

/* `how` is IR_KILL or IR_DEMOTE. */
void ir_discard_if(struct ir *ir, enum ir_op how, ir_ref condition);

#endif
