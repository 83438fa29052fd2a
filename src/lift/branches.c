/* if, else and endif. Where the condition is known, no branch is made: the arm that is not taken
 * is lifted as dead code, so that what the shader is said to use does not depend on the state. */
#include "lift/flow.h"
#include "lift/registers.h"

enum arm { ARM_UNKNOWN, ARM_TAKEN, ARM_DEAD };

struct open_if {
    enum arm arm; /* the one in hand */
    struct ir_if blocks;
    struct ir_dead_code dead;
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

/* The first slot from `slot` on that may have been written, or WRITABLE_SLOT_COUNT. */
static uint32_t next_written(const struct lifter *lifter, uint32_t slot)
{
    if (slot >= WRITABLE_SLOT_COUNT)
        return WRITABLE_SLOT_COUNT;
    const uint64_t left = lifter->written >> written_bit(slot);
    return left ? slot + lowest_bit(left) : WRITABLE_SLOT_COUNT;
}

void begin_using_high_temps(struct lifter *lifter)
{
    lifter->writable_count = WRITABLE_SLOT_COUNT;
    struct open_if *branches = lifter->flow.open_ifs.data;
    for (uint32_t slot = SLOT_HIGH_TEMP; slot < WRITABLE_SLOT_COUNT; slot++) {
        lifter->tables.is_loaded[slot] = true;
        lifter->slots[slot] = ir_repeat(IR_ZERO);
        for (size_t i = 0; i < lifter->flow.open_ifs.size / sizeof(*branches); i++)
            branches[i].waiting[slot] = ir_repeat(IR_ZERO);
    }
}

static void begin_known_arm(struct ir *ir, struct open_if *branch, bool is_taken)
{
    branch->arm = is_taken ? ARM_TAKEN : ARM_DEAD;
    if (!is_taken)
        ir_begin_dead_code(ir, &branch->dead);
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
    memcpy(branch->waiting, lifter->slots, lifter->writable_count * sizeof(*lifter->slots));
    lifter->written = 0;
    if (condition & IR_IS_CONSTANT) {
        begin_known_arm(lifter->ir, branch, condition == IR_TRUE);
        return;
    }
    branch->arm = ARM_UNKNOWN;
    lifter->flow.is_divergent |= is_per_pixel;
    ir_begin_if(lifter->ir, &branch->blocks, condition);
}

static void swap_ways(struct lifter *lifter, struct open_if *branch)
{
    for (uint32_t slot = next_written(lifter, 0); slot < WRITABLE_SLOT_COUNT;
         slot = next_written(lifter, slot + 1)) {
        const struct ir_lanes before = branch->waiting[slot];
        branch->waiting[slot] = lifter->slots[slot];
        lifter->slots[slot] = before;
    }
}

void begin_else(struct lifter *lifter)
{
    struct open_if *branch = innermost_if(lifter);
    swap_ways(lifter, branch);
    if (branch->arm == ARM_DEAD)
        ir_end_dead_code(lifter->ir, &branch->dead);
    if (branch->arm == ARM_UNKNOWN)
        ir_begin_else(lifter->ir, &branch->blocks);
    else
        begin_known_arm(lifter->ir, branch, branch->arm == ARM_DEAD);
}

static uint32_t differing_lanes(const struct ir_lanes *a, const struct ir_lanes *b)
{
    uint32_t mask = 0;
    for (uint32_t lane = 0; lane < 4; lane++)
        mask |= (uint32_t)(a->lane[lane] != b->lane[lane]) << lane;
    return mask;
}

static void merge_ways(struct lifter *lifter, struct open_if *branch)
{
    struct ir *ir = lifter->ir;
    struct merge merges[WRITABLE_SLOT_COUNT];
    uint32_t count = 0;
    for (uint32_t slot = next_written(lifter, 0); slot < WRITABLE_SLOT_COUNT;
         slot = next_written(lifter, slot + 1)) {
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
}

void end_if(struct lifter *lifter)
{
    struct open_if *branch = innermost_if(lifter);
    if (branch->arm == ARM_UNKNOWN) {
        merge_ways(lifter, branch);
    } else if (branch->arm == ARM_DEAD) {
        swap_ways(lifter, branch);
        ir_end_dead_code(lifter->ir, &branch->dead);
    }
    lifter->written |= branch->outer_written;
    lifter->flow.is_divergent = branch->was_divergent;
    lifter->flow.nesting--;
    lifter->flow.open_ifs.size -= sizeof(*branch);
}
