#include "lift/flow.h"

#include "lift/instructions.h"
#include "lift/listing.h"
#include "lift/sources.h"

void reset_flow(struct flow *flow)
{
    flow->nesting = flow->call_count = 0;
    flow->loop_register = IR_INT_ZERO;
    flow->is_divergent = false;
    buffer_clear(&flow->open_ifs);
    buffer_clear(&flow->open_loops);
}

bool nest_deeper(struct lifter *lifter)
{
    return lifter->flow.nesting++ < DX9SPV_MAX_NESTING ||
           report_deep_nesting(lifter->diagnostics, at_byte(lifter->instruction->offset));
}

static ir_ref read_condition(struct lifter *lifter, uint32_t source)
{
    return read_booleans(lifter, lifter->instruction->sources[source], &lane_orders[MASK_X]);
}

static void begin_if_boolean(struct lifter *lifter, uint32_t source)
{
    const bool is_per_pixel =
        register_type(lifter->instruction->sources[source]) == REGISTER_PREDICATE;
    begin_if(lifter, read_condition(lifter, source), is_per_pixel);
}

static const struct instruction *begin_call(struct lifter *lifter)
{
    struct flow *flow = &lifter->flow;
    const struct instruction *call = lifter->instruction;
    const struct instruction *body = subroutine_of(lifter->program, call);
    for (uint32_t i = 0; i < flow->call_count; i++) {
        if (subroutine_of(lifter->program, flow->calls[i]) == body) {
            refuse_register(lifter, "of", call->sources[0], " is recursive");
            return NULL;
        }
    }
    if (flow->call_count == DX9SPV_MAX_CALL_DEPTH) {
        refuse_past_limit(lifter, "calls nest deeper than", DX9SPV_MAX_CALL_DEPTH);
        return NULL;
    }
    flow->calls[flow->call_count++] = call;
    if (call->opcode == OP_CALLNZ)
        begin_if_boolean(lifter, 1);
    return body;
}

static const struct instruction *end_routine(struct lifter *lifter)
{
    if (lifter->flow.call_count == 0)
        return NULL;
    const struct instruction *call = lifter->flow.calls[--lifter->flow.call_count];
    if (call->opcode == OP_CALLNZ) {
        if (lifter->listing)
            begin_instruction_line(lifter, call);
        end_if(lifter);
    }
    return call + 1;
}

const struct instruction *lift_flow(struct lifter *lifter)
{
    const struct lane_order *scalar = &lane_orders[MASK_X];
    if (lifter->instruction->token & INSTRUCTION_PREDICATED) {
        refuse(lifter, "cannot be predicated");
        return NULL;
    }
    switch (lifter->instruction->opcode) {
    case OP_IF:
        begin_if_boolean(lifter, 0);
        break;
    case OP_IF_COMP:
        begin_if(lifter, read_comparison(lifter, scalar), true);
        break;
    case OP_ELSE:
        begin_else(lifter);
        break;
    case OP_ENDIF:
        end_if(lifter);
        break;
    case OP_LOOP:
    case OP_REP:
        begin_loop(lifter);
        break;
    case OP_BREAK:
        break_if(lifter, IR_TRUE);
        break;
    case OP_BREAK_COMP:
        break_if(lifter, read_comparison(lifter, scalar));
        break;
    case OP_BREAKP:
        break_if(lifter, read_condition(lifter, 0));
        break;
    case OP_ENDLOOP:
    case OP_ENDREP:
        end_loop(lifter);
        break;
    case OP_CALL:
    case OP_CALLNZ:
        return begin_call(lifter);
    default:
        return end_routine(lifter); /* ret, or the label of the next routine */
    }
    return lifter->instruction + 1;
}
