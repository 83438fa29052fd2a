/* Blocks, subroutines and their nesting. Calls may only go forward, so by the time a label is
 * reached all its callers are known, and one pass finds how deep its body lies. */
#include "check/checker.h"

static const char nesting_names[NESTING_KINDS][17] = {
    [NESTING_STATIC] = "static branches",
    [NESTING_DYNAMIC] = "dynamic branches",
    [NESTING_LOOP] = "loops",
    [NESTING_CALL] = "calls",
};

static void deepen(struct checker *checker, struct depth *depth, enum nesting kind, uint32_t offset)
{
    const struct limit limit = checker->rules->nesting[kind];
    if (depth->of[kind] == limit.most)
        violate(checker, RULE_NESTING, offset, "%s can nest %s only %u deep", checker->profile_name,
                nesting_names[kind], limit.most);
    else if (depth->of[kind] >= limit.guaranteed && depth->of[kind] < limit.most)
        need_cap(checker, (enum cap)(CAP_NESTING + kind), offset);
    if (depth->of[kind] < UINT8_MAX)
        depth->of[kind]++;
}

static void count_static_flow(struct checker *checker, uint32_t offset)
{
    const uint32_t limit = checker->rules->static_flow_count;
    if (checker->flow.static_count++ == limit && limit)
        violate(checker, RULE_NESTING, offset, "%s can have only %u static flow instructions",
                checker->profile_name, limit);
}

/* Where the profile has no p0, that is reported already. */
static bool tests_predicate(const struct checker *checker, const struct checked_operand *condition)
{
    return condition->type == REGISTER_PREDICATE && checker->registers[REGISTER_PREDICATE];
}

/* ---- Blocks ---- */

static bool open_block(struct checker *checker, const struct checked_instruction *instruction,
                       enum nesting kind)
{
    struct flow_check *flow = &checker->flow;
    const uint32_t offset = instruction->raw.offset;
    if (flow->block_count == DX9SPV_MAX_NESTING)
        return report_failure(checker->diagnostics, DX9SPV_ERROR_LIMIT, at_byte(offset),
                              "blocks nest deeper than the limit of %u", DX9SPV_MAX_NESTING);
    flow->blocks[flow->block_count++] =
        (struct block){offset, (uint8_t)instruction->raw.opcode, flow->depth};
    deepen(checker, &flow->depth, kind, offset);
    if (kind != NESTING_DYNAMIC)
        count_static_flow(checker, offset);
    if (instruction->raw.opcode == OP_LOOP)
        flow->depth.lacks_counter = false;
    return true;
}

static bool belongs_to(enum opcode opcode, const struct block *block)
{
    if (opcode == OP_ENDLOOP || opcode == OP_ENDREP)
        return block->opcode == (opcode == OP_ENDLOOP ? OP_LOOP : OP_REP);
    return block->opcode == OP_IF || block->opcode == OP_IF_COMP ||
           (block->opcode == OP_ELSE && opcode == OP_ENDIF);
}

/* For else, and for what ends a block. */
static void continue_block(struct checker *checker, const struct checked_instruction *instruction)
{
    struct flow_check *flow = &checker->flow;
    const uint32_t offset = instruction->raw.offset;
    if (!flow->block_count) {
        violate(checker, RULE_FLOW, offset, "%s stands outside any block", instruction->name);
        return;
    }
    struct block *block = &flow->blocks[flow->block_count - 1];
    if (!belongs_to(instruction->raw.opcode, block)) {
        violate(checker, RULE_FLOW, offset, "%s does not match the open %s", instruction->name,
                opcode_table[block->opcode].name);
    } else if (instruction->raw.opcode == OP_ELSE) {
        if (flow->depth.of[NESTING_STATIC] != block->outside.of[NESTING_STATIC])
            count_static_flow(checker, offset);
        block->opcode = OP_ELSE;
    } else {
        flow->depth = block->outside;
        flow->block_count--;
    }
}

static void close_open_blocks(struct checker *checker)
{
    struct flow_check *flow = &checker->flow;
    for (uint32_t i = 0; i < flow->block_count; i++) {
        const uint8_t opcode = flow->blocks[i].opcode;
        violate(checker, RULE_FLOW, flow->blocks[i].offset, "this %s is never closed",
                opcode_table[opcode == OP_ELSE ? OP_IF : opcode].name);
    }
    flow->block_count = 0;
}

static void check_break(struct checker *checker, const struct checked_instruction *instruction)
{
    const struct flow_check *flow = &checker->flow;
    bool is_in_loop = false;
    for (uint32_t i = 0; i < flow->block_count; i++)
        is_in_loop |= flow->blocks[i].opcode == OP_LOOP || flow->blocks[i].opcode == OP_REP;
    if (!is_in_loop)
        violate(checker, RULE_FLOW, instruction->raw.offset, "%s stands outside any loop or rep",
                instruction->name);
    struct depth inside = flow->depth;
    if (instruction->raw.opcode == OP_BREAK_COMP)
        deepen(checker, &inside, NESTING_DYNAMIC, instruction->raw.offset);
}

/* ---- Subroutines ---- */

static void check_call(struct checker *checker, const struct checked_instruction *call)
{
    struct flow_check *flow = &checker->flow;
    const struct checked_operand *label = &call->operands[FIRST_SOURCE];
    struct depth inside = flow->depth;
    deepen(checker, &inside, NESTING_CALL, call->raw.offset);
    if (tests_predicate(checker, &call->operands[FIRST_SOURCE + 1]))
        deepen(checker, &inside, NESTING_DYNAMIC, call->raw.offset);
    else
        count_static_flow(checker, call->raw.offset);
    if (label->type != REGISTER_LABEL)
        return;
    if (flow->label_states[label->number] == LABEL_MISSING)
        violate(checker, RULE_FLOW, label->offset, "there is no label l%u", label->number);
    else if (flow->label_states[label->number] == LABEL_PASSED)
        violate(checker, RULE_FLOW, label->offset,
                "l%u starts before this call: calls must go forward, so there is no recursion",
                label->number);
    struct depth *deepest = &flow->label_depths[label->number];
    for (uint32_t kind = 0; kind < NESTING_KINDS; kind++)
        if (inside.of[kind] > deepest->of[kind])
            deepest->of[kind] = inside.of[kind];
    deepest->lacks_counter |= inside.lacks_counter;
}

static void start_subroutine(struct checker *checker, const struct checked_instruction *instruction)
{
    struct flow_check *flow = &checker->flow;
    const struct checked_operand *label = &instruction->operands[FIRST_SOURCE];
    close_open_blocks(checker);
    if (checker->previous.raw.opcode != OP_RET)
        violate(checker, RULE_FLOW, instruction->raw.offset, "label must follow a ret");
    flow->label_offset = instruction->raw.offset;
    flow->has_returned = false;
    if (label->type != REGISTER_LABEL)
        return;
    if (flow->label_states[label->number] == LABEL_PASSED)
        violate(checker, RULE_FLOW, label->offset, "there is already a label l%u", label->number);
    flow->label_states[label->number] = LABEL_PASSED;
    flow->depth = flow->label_depths[label->number];
}

bool check_flow(struct checker *checker, const struct checked_instruction *instruction)
{
    struct flow_check *flow = &checker->flow;
    const enum opcode opcode = instruction->raw.opcode;
    if (flow->has_returned && checker->previous.raw.opcode == OP_RET && opcode != OP_LABEL)
        violate(checker, RULE_FLOW, instruction->raw.offset, "only a label can follow ret");
    flow->has_begun |= instruction->kind == KIND_FLOW;
    switch (opcode) {
    case OP_IF:
        return open_block(checker, instruction,
                          tests_predicate(checker, &instruction->operands[FIRST_SOURCE])
                              ? NESTING_DYNAMIC
                              : NESTING_STATIC);
    case OP_IF_COMP:
        return open_block(checker, instruction, NESTING_DYNAMIC);
    case OP_LOOP:
    case OP_REP:
        return open_block(checker, instruction, NESTING_LOOP);
    case OP_ELSE:
    case OP_ENDIF:
    case OP_ENDLOOP:
    case OP_ENDREP:
        continue_block(checker, instruction);
        break;
    case OP_BREAK:
    case OP_BREAK_COMP:
    case OP_BREAKP:
        check_break(checker, instruction);
        break;
    case OP_CALL:
    case OP_CALLNZ:
        check_call(checker, instruction);
        break;
    case OP_LABEL:
        start_subroutine(checker, instruction);
        break;
    case OP_RET:
        if (flow->block_count)
            violate(checker, RULE_FLOW, instruction->raw.offset, "ret cannot stand inside a block");
        flow->has_returned |= !flow->block_count;
        break;
    default:
        break;
    }
    return true;
}

void check_flow_ended(struct checker *checker)
{
    close_open_blocks(checker);
    if (checker->flow.label_offset && !checker->flow.has_returned)
        violate(checker, RULE_FLOW, checker->flow.label_offset, "this subroutine has no ret");
}
