/* loop, rep and their breaks. */
#include "lift/constants.h"
#include "lift/flow.h"
#include "lift/results.h"

/* A register that a loop writes. */
struct carried_register {
    uint16_t slot;
    uint8_t mask;
    ir_ref phi;
    ir_ref exits; /* its edges */
};

struct open_loop {
    struct ir_loop blocks;
    ir_ref trip;
    ir_ref step; /* of aL; 0 in a rep */
    ir_ref outer_loop_register;
    bool was_divergent;
    bool has_breaks;
    uint32_t break_count;
    uint32_t carried_count;
    struct carried_register carried[WRITABLE_SLOT_COUNT];
};

/* What a loop's body may do, with the subroutines that it calls. */
struct survey {
    uint8_t masks[WRITABLE_SLOT_COUNT];
    bool has_breaks;
    uint64_t seen_labels[BIT_SET_WORDS(REGISTER_INDEX_COUNT)];
    uint32_t pending_count;
    uint16_t pending_labels[REGISTER_INDEX_COUNT];
};

static void survey_instruction(const struct lifter *lifter, const struct instruction *instruction,
                               struct survey *survey)
{
    if (instruction->opcode == OP_CALL || instruction->opcode == OP_CALLNZ) {
        const uint32_t label = register_index(instruction->sources[0]);
        if (!has_bit(survey->seen_labels, label))
            survey->pending_labels[survey->pending_count++] = (uint16_t)label;
        set_bit(survey->seen_labels, label);
    } else if (instruction->opcode == OP_TEXKILL) {
        survey->masks[SLOT_KILLED] = MASK_X;
    } else if (opcode_table[instruction->opcode].has_destination) {
        const struct target target = target_of(lifter, instruction);
        if (target.slot != NO_SLOT)
            survey->masks[target.slot] |= (uint8_t)target.mask;
        for (uint32_t i = 0; target.slot == NO_SLOT && i < OUTPUT_COUNT; i++)
            survey->masks[SLOT_OUTPUT + i] |= (uint8_t)target.mask;
    }
}

static void survey_loop(const struct lifter *lifter, struct survey *survey)
{
    memset(survey, 0, offsetof(struct survey, pending_labels));
    uint32_t depth = 1;
    for (const struct instruction *next = lifter->instruction + 1; depth; next++) {
        const enum opcode opcode = next->opcode;
        depth += opcode == OP_LOOP || opcode == OP_REP;
        depth -= opcode == OP_ENDLOOP || opcode == OP_ENDREP;
        survey->has_breaks |=
            depth == 1 && (opcode == OP_BREAK || opcode == OP_BREAK_COMP || opcode == OP_BREAKP);
        survey_instruction(lifter, next, survey);
    }

    while (survey->pending_count) {
        const uint32_t label = survey->pending_labels[--survey->pending_count];
        for (const struct instruction *next = subroutine_at(lifter->program, label);
             next->opcode != OP_RET && next->opcode != OP_LABEL; next++)
            survey_instruction(lifter, next, survey);
    }
}

static struct open_loop *innermost_loop(struct lifter *lifter)
{
    return buffer_last(&lifter->flow.open_loops, sizeof(struct open_loop));
}

static ir_ref current_value(struct lifter *lifter, const struct carried_register *carried)
{
    return gather_in_order(lifter->ir, read_slot(lifter, carried->slot),
                           &lane_orders[carried->mask]);
}

static void set_value(struct lifter *lifter, const struct carried_register *carried, ir_ref value)
{
    store_value(lifter, carried->slot, &lane_orders[carried->mask], value);
}

/* Until the header is made, each phi field holds the value from before the loop. */
static void find_carried_registers(struct lifter *lifter, struct open_loop *loop)
{
    struct survey survey;
    survey_loop(lifter, &survey);
    loop->has_breaks = survey.has_breaks;
    for (uint32_t slot = 0; slot < WRITABLE_SLOT_COUNT; slot++) {
        if (!survey.masks[slot])
            continue;
        struct carried_register *carried = &loop->carried[loop->carried_count++];
        *carried = (struct carried_register){.slot = (uint16_t)slot, .mask = survey.masks[slot]};
        carried->phi = current_value(lifter, carried);
    }
}

/* Notes the registers on a way from the current block to the loop's exit. */
static void add_exit(struct lifter *lifter, struct open_loop *loop)
{
    if (ir_is_in_dead_code(lifter->ir))
        return;
    for (uint32_t i = 0; i < loop->carried_count; i++) {
        struct carried_register *carried = &loop->carried[i];
        carried->exits = ir_add_edge(lifter->ir, carried->exits, current_value(lifter, carried));
    }
}

static bool may_begin_loop(struct lifter *lifter, uint32_t control)
{
    if (lifter->is_ps_1_x)
        refuse(lifter, "does not exist in ps_1_x");
    else if (register_type(control) != REGISTER_CONST_INT)
        refuse_register(lifter, "cannot take its count from", control, "");
    else if (lifter->flow.open_loops.size == DX9SPV_MAX_LOOP_NESTING * sizeof(struct open_loop))
        refuse_past_limit(lifter, "loops nest deeper than", DX9SPV_MAX_LOOP_NESTING);
    else
        return nest_deeper(lifter);
    return false;
}

/* The i# holds the count, aL's start and aL's step. Trips are counted apart from aL, as the step
 * can be 0. */
void begin_loop(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    struct flow *flow = &lifter->flow;
    const bool has_register = lifter->instruction->opcode == OP_LOOP;
    const uint32_t token = lifter->instruction->sources[has_register];
    if (!may_begin_loop(lifter, token))
        return;
    const struct ir_lanes control = read_int_constant(lifter, register_index(token));
    const ir_ref cap = ir_int(ir, lifter->options->max_loop_count);
    const ir_ref count = ir_combine(ir, IR_UNSIGNED_MIN, ir_scalar(ir, control.lane[0]), cap);
    const ir_ref start = ir_scalar(ir, control.lane[1]);

    struct open_loop *loop = buffer_extend(&flow->open_loops, sizeof(*loop));
    if (!loop) {
        report_out_of_memory(lifter->diagnostics);
        return;
    }
    loop->step = has_register ? ir_scalar(ir, control.lane[2]) : 0;
    loop->outer_loop_register = flow->loop_register;
    loop->was_divergent = flow->is_divergent;
    loop->break_count = loop->carried_count = 0;
    find_carried_registers(lifter, loop);
    flow->is_divergent |= loop->has_breaks;

    ir_begin_loop(ir, &loop->blocks);
    /* With no aL to become a constant, and trips that cannot overlap, unrolling only adds code. */
    if (loop->has_breaks && !has_register)
        loop->blocks.hint = IR_DO_NOT_UNROLL;
    loop->trip = ir_loop_phi(ir, &loop->blocks, IR_INT_ZERO);
    if (has_register)
        flow->loop_register = ir_loop_phi(ir, &loop->blocks, start);
    for (uint32_t i = 0; i < loop->carried_count; i++) {
        struct carried_register *carried = &loop->carried[i];
        carried->phi = ir_loop_phi(ir, &loop->blocks, carried->phi);
        set_value(lifter, carried, carried->phi);
    }
    if (loop->has_breaks)
        add_exit(lifter, loop);
    ir_begin_loop_body(ir, &loop->blocks, ir_compare(ir, IR_UNSIGNED_LESS, loop->trip, count));
}

void break_if(struct lifter *lifter, ir_ref condition)
{
    struct open_loop *loop = innermost_loop(lifter);
    if (loop->break_count++ == DX9SPV_MAX_BREAKS)
        refuse_past_limit(lifter, "a loop has more breaks than", DX9SPV_MAX_BREAKS);
    add_exit(lifter, loop);
    ir_break_if(lifter->ir, &loop->blocks, condition);
}

void end_loop(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    struct flow *flow = &lifter->flow;
    const struct open_loop *loop = innermost_loop(lifter);
    const struct carried_register *end = loop->carried + loop->carried_count;
    ir_set_next_value(ir, loop->trip, ir_combine(ir, IR_INT_ADD, loop->trip, ir_int(ir, 1)));
    if (loop->step)
        ir_set_next_value(ir, flow->loop_register,
                          ir_combine(ir, IR_INT_ADD, flow->loop_register, loop->step));
    for (const struct carried_register *carried = loop->carried; carried < end; carried++)
        ir_set_next_value(ir, carried->phi, current_value(lifter, carried));
    ir_end_loop(ir, &loop->blocks);
    for (const struct carried_register *carried = loop->carried; carried < end; carried++)
        set_value(lifter, carried,
                  loop->has_breaks ? ir_merge_edges(ir, carried->exits, ir_type(carried->phi))
                                   : carried->phi);

    flow->loop_register = loop->outer_loop_register;
    flow->is_divergent = loop->was_divergent;
    flow->nesting--;
    flow->open_loops.size -= sizeof(*loop);
}
