/* if, else and endif. */
#include "lift/flow.h"
#include "lift/registers.h"

struct open_if {
    struct ir_if blocks;
    uint64_t outer_written;
    bool was_divergent;
    struct ir_lanes waiting[WRITABLE_SLOT_COUNT]; /* the registers on the way that is not in hand */
};

/* The lanes of one register in which the two ways differ. */
struct merge {
    uint32_t slot;
    const struct lane_order *order;
    ir_ref last;
    ir_ref waiting;
};

static struct open_if *innermost_if(const struct lifter *lifter)
{
    return buffer_last(&lifter->flow.open_ifs, sizeof(struct open_if));
}

void begin_if(struct lifter *lifter, ir_ref condition, bool is_per_pixel)
{
    if (!nest_deeper(lifter))
        return;
    struct open_if *branch = buffer_extend(&lifter->flow.open_ifs, sizeof(*branch));
    if (!branch) {
        report_out_of_memory(lifter->diagnostics);
        return;
    }
    branch->outer_written = lifter->written;
    branch->was_divergent = lifter->flow.is_divergent;
    memcpy(branch->waiting, lifter->slots, sizeof(branch->waiting));
    lifter->written = 0;
    lifter->flow.is_divergent |= is_per_pixel;
    ir_begin_if(lifter->ir, &branch->blocks, condition);
}

void begin_else(struct lifter *lifter)
{
    struct open_if *branch = innermost_if(lifter);
    for (uint64_t left = lifter->written; left; left &= left - 1) {
        const uint32_t slot = lowest_bit(left);
        const struct ir_lanes before = branch->waiting[slot];
        branch->waiting[slot] = lifter->slots[slot];
        lifter->slots[slot] = before;
    }
    ir_begin_else(lifter->ir, &branch->blocks);
}

static uint32_t differing_lanes(const struct ir_lanes *a, const struct ir_lanes *b)
{
    uint32_t mask = 0;
    for (uint32_t lane = 0; lane < 4; lane++)
        mask |= (uint32_t)(a->lane[lane] != b->lane[lane]) << lane;
    return mask;
}

void end_if(struct lifter *lifter)
{
    struct ir *ir = lifter->ir;
    struct open_if *branch = innermost_if(lifter);
    struct merge merges[WRITABLE_SLOT_COUNT];
    uint32_t count = 0;
    for (uint64_t left = lifter->written; left; left &= left - 1) {
        const uint32_t slot = lowest_bit(left);
        const struct lane_order *order =
            &lane_orders[differing_lanes(&lifter->slots[slot], &branch->waiting[slot])];
        if (order->mask)
            merges[count++] =
                (struct merge){slot, order, gather_in_order(ir, &lifter->slots[slot], order), 0};
    }
    if (count)
        ir_resume_waiting_arm(ir, &branch->blocks);
    for (struct merge *merge = merges; merge < merges + count; merge++)
        merge->waiting = gather_in_order(ir, &branch->waiting[merge->slot], merge->order);
    ir_end_if(ir, &branch->blocks);
    for (const struct merge *merge = merges; merge < merges + count; merge++)
        store_value(lifter, merge->slot, merge->order,
                    ir_merge_values(ir, &branch->blocks, merge->waiting, merge->last));

    lifter->written |= branch->outer_written;
    lifter->flow.is_divergent = branch->was_divergent;
    lifter->flow.nesting--;
    lifter->flow.open_ifs.size -= sizeof(*branch);
}
