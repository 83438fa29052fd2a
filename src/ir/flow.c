#include "ir/flow.h"

static ir_ref add_node(struct ir *ir, struct ir_node node)
{
    return ir_append(ir, node);
}

static ir_ref add_statement(struct ir *ir, enum ir_op op, ir_ref a, ir_ref b, ir_ref c)
{
    const uint32_t count = (uint32_t)(a != 0) + (b != 0) + (c != 0);
    return add_node(ir,
                    (struct ir_node){ir_head(op, count, IR_NO_TYPE) | ir->effect, 0, {a, b, c}});
}

static ir_ref new_block(struct ir *ir)
{
    return add_node(ir, ir_block_node());
}

static ir_ref begin_block(struct ir *ir, ir_ref block)
{
    ir->block = block;
    return add_statement(ir, IR_LABEL, block, 0, 0);
}

/* Takes the body's values since `label` out of reuse. It jumps over scopes that are closed already,
 * so each node is visited once however deep it lies. */
static void close_scope(struct ir *ir, ir_ref label)
{
    for (uint32_t i = ir_index(label) + 1; i < ir_count(ir); i++) {
        struct ir_node *node = &ir->nodes[i];
        if (ir_node_op(node) == IR_LABEL && node->literal > i)
            i = node->literal - 1;
        else if (ir_node_place(node) == IR_IN_BODY)
            node->head |= IR_OUT_OF_SCOPE;
    }
    ir_node(ir, label)->literal = ir_count(ir);
}

static void aim_waiting_branch(struct ir *ir, const struct ir_if *branch, ir_ref block)
{
    struct ir_node *node = ir_node(ir, branch->waiting_branch);
    node->operands[ir_node_op(node) == IR_BRANCH_IF ? 2 : 0] = block;
}

/* Ends the arm being built, and opens a block on the waiting way. Returns the arm's branch. */
static ir_ref switch_arms(struct ir *ir, struct ir_if *branch)
{
    const ir_ref way_out = add_statement(ir, IR_BRANCH, branch->merge, 0, 0);
    branch->last_block = ir->block;
    close_scope(ir, branch->scope);
    branch->scope = begin_block(ir, new_block(ir));
    aim_waiting_branch(ir, branch, ir->block);
    return way_out;
}

void ir_begin_if(struct ir *ir, struct ir_if *branch, ir_ref condition)
{
    const ir_ref body = new_block(ir);
    branch->merge = new_block(ir);
    add_statement(ir, IR_SELECTION_MERGE, branch->merge, 0, 0);
    branch->waiting_branch = add_statement(ir, IR_BRANCH_IF, condition, body, branch->merge);
    branch->waiting_block = ir->block;
    branch->last_block = 0;
    branch->scope = begin_block(ir, body);
}

void ir_begin_else(struct ir *ir, struct ir_if *branch)
{
    branch->waiting_branch = switch_arms(ir, branch);
    branch->waiting_block = branch->last_block;
    branch->last_block = 0;
}

void ir_resume_waiting_arm(struct ir *ir, struct ir_if *branch)
{
    switch_arms(ir, branch);
}

static bool has_code_since(const struct ir *ir, ir_ref label)
{
    for (uint32_t i = ir_index(label) + 1; i < ir_count(ir); i++)
        if (ir_node_place(&ir->nodes[i]) == IR_IN_BODY)
            return true;
    return false;
}

void ir_end_if(struct ir *ir, struct ir_if *branch)
{
    const bool was_resumed = branch->last_block != 0;
    if (was_resumed && !has_code_since(ir, branch->scope)) {
        *ir_node(ir, branch->scope) = ir->nodes[0];
        aim_waiting_branch(ir, branch, branch->merge);
    } else {
        *(was_resumed ? &branch->waiting_block : &branch->last_block) = ir->block;
        add_statement(ir, IR_BRANCH, branch->merge, 0, 0);
        close_scope(ir, branch->scope);
    }
    begin_block(ir, branch->merge);
}

ir_ref ir_merge_values(struct ir *ir, const struct ir_if *branch, ir_ref waiting, ir_ref last)
{
    const uint32_t head = ir_head(IR_PHI, 4, ir_type(last) | (waiting & last & IR_RANGE_FACTS));
    return add_node(
        ir, (struct ir_node){head, 0, {waiting, branch->waiting_block, last, branch->last_block}});
}

void ir_open_guard(struct ir_guard *guard, struct ir *ir, ir_ref condition, ir_ref *values,
                   uint32_t count)
{
    guard->ir = ir;
    guard->values = values;
    guard->count = count;
    for (uint32_t i = 0; i < count; i++)
        guard->before[i] = values[i];
    ir_begin_if(ir, &guard->branch, condition);
}

void ir_close_guard(struct ir_guard *guard)
{
    ir_end_if(guard->ir, &guard->branch);
    for (uint32_t i = 0; i < guard->count; i++)
        if (guard->values[i] != guard->before[i])
            guard->values[i] =
                ir_merge_values(guard->ir, &guard->branch, guard->before[i], guard->values[i]);
}

void ir_begin_dead_code(struct ir *ir, struct ir_dead_code *dead)
{
    dead->outer_block = ir->block;
    dead->outer_effect = ir->effect;
    ir->effect = 0;
    dead->scope = begin_block(ir, new_block(ir));
}

void ir_end_dead_code(struct ir *ir, const struct ir_dead_code *dead)
{
    close_scope(ir, dead->scope);
    ir->block = dead->outer_block;
    ir->effect = dead->outer_effect;
}

void ir_begin_loop(struct ir *ir, struct ir_loop *loop)
{
    ir->first_loop = ir->first_loop ? ir->first_loop : ir_count(ir);
    loop->hint = IR_NO_LOOP_HINT;
    loop->before = ir->block;
    loop->header = new_block(ir);
    loop->next = new_block(ir);
    loop->exit = new_block(ir);
    add_statement(ir, IR_BRANCH, loop->header, 0, 0);
    loop->scope = begin_block(ir, loop->header);
}

ir_ref ir_loop_phi(struct ir *ir, const struct ir_loop *loop, ir_ref first_value)
{
    const uint32_t head = ir_head(IR_PHI, 4, ir_type(first_value));
    return add_node(ir, (struct ir_node){head, 0, {first_value, loop->before, 0, loop->next}});
}

void ir_begin_loop_body(struct ir *ir, const struct ir_loop *loop, ir_ref goes_on)
{
    const ir_ref body = new_block(ir);
    const ir_ref merge = add_statement(ir, IR_LOOP_MERGE, loop->exit, loop->next, 0);
    ir_node(ir, merge)->literal = loop->hint;
    add_statement(ir, IR_BRANCH_IF, goes_on, body, loop->exit);
    begin_block(ir, body);
}

void ir_break_if(struct ir *ir, const struct ir_loop *loop, ir_ref condition)
{
    const ir_ref rest = new_block(ir);
    add_statement(ir, IR_BRANCH_IF, condition, loop->exit, rest);
    begin_block(ir, rest);
}

void ir_end_loop(struct ir *ir, const struct ir_loop *loop)
{
    add_statement(ir, IR_BRANCH, loop->next, 0, 0);
    begin_block(ir, loop->next);
    add_statement(ir, IR_BRANCH, loop->header, 0, 0);
    close_scope(ir, loop->scope);
    begin_block(ir, loop->exit);
}

void ir_set_next_value(struct ir *ir, ir_ref phi, ir_ref value)
{
    ir_node(ir, phi)->operands[2] = value;
}

ir_ref ir_add_edge(struct ir *ir, ir_ref edges, ir_ref value)
{
    const uint32_t head = ir_head(IR_EDGE, edges ? 3 : 2, IR_NO_TYPE);
    return add_node(ir, (struct ir_node){head, 0, {value, ir->block, edges}});
}

ir_ref ir_merge_edges(struct ir *ir, ir_ref edges, uint32_t type)
{
    return add_node(ir, (struct ir_node){ir_head(IR_PHI_OF_EDGES, 1, type), 0, {edges}});
}

void ir_discard_if(struct ir *ir, enum ir_op how, ir_ref condition)
{
    if (condition == IR_FALSE)
        return;
    struct ir_if branch;
    ir_begin_if(ir, &branch, condition);
    add_statement(ir, how, 0, 0, 0);
    if (how == IR_KILL)
        begin_block(ir, branch.merge);
    else
        ir_end_if(ir, &branch);
}
