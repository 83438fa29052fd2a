/* Dead-code removal: marks the nodes that some effect depends on. */
#include "ir/ir.h"

/* All four, with no test: one that is absent is 0 or repeats the first, and node 0 is unmarked at
 * the end. */
ALWAYS_INLINE void mark_operands(const struct ir_node *node, uint8_t *live)
{
    UNROLLED
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++)
        live[ir_index(node->operands[i])] = true;
}

/* Marks all that the phi at `root` uses. It looks behind the later nodes only, as the sweep is yet
 * to come to the earlier ones. Each operand goes onto the stack, which grows only to keep a new
 * one. */
static void follow_back_edge(const struct ir_node *nodes, uint32_t root, uint8_t *live,
                             uint32_t *pending)
{
    pending[0] = root;
    for (uint32_t pending_count = 1; pending_count;) {
        const struct ir_node *node = &nodes[pending[--pending_count]];
        UNROLLED
        for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
            const uint32_t operand = ir_index(node->operands[i]);
            pending[pending_count] = operand;
            pending_count += !live[operand] & (operand > root);
            live[operand] = true;
        }
    }
}

/* A loop's phi uses a later node, which a backward sweep has already passed. So the code from the
 * first loop on gets a sweep of its own first, which follows each phi's operands at once. */
NEVER_INLINE static void mark_through_loops(const struct ir *ir, uint8_t *live, uint32_t *pending)
{
    const struct ir_node *nodes = ir->nodes;
    for (uint32_t index = ir_count(ir) - 1; index >= ir->first_loop; index--) {
        const struct ir_node *node = &nodes[index];
        if (!(live[index] | (node->head & IR_HAS_EFFECT)))
            continue;
        if (ir_node_op(node) == IR_PHI)
            follow_back_edge(nodes, index, live, pending);
        else
            mark_operands(node, live);
    }
}

/* By a list and a node's place: 1 if the node belongs there. Comparing instead would become a
 * branch, and the places alternate too irregularly to predict. */
static const size_t is_place[IR_PLACE_COUNT][IR_PLACE_COUNT] = {
    {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}};

bool ir_mark_live(struct ir *ir)
{
    const size_t count = ir_count(ir);
    if (!buffer_reserve(&ir->live_memory, count * (3 * sizeof(uint32_t) + 1)))
        return false;
    uint32_t *lists = ir->live_memory.data;
    uint8_t *live = memset(lists + 3 * count, 0, count);
    if (ir->first_loop)
        mark_through_loops(ir, live, lists);

    /* One backward sweep marks and sorts, since operands come before their users. Each list fills
     * its third of the memory from the back. An index is written in front of all three, and only
     * its own list grows to keep it; the fixed nodes are not swept, so that spare place always
     * exists. */
    size_t body = count;
    size_t entry = 2 * count;
    size_t constants = 3 * count;
    const struct ir_node *nodes = ir->nodes;
    const struct ir_node *node = nodes + count - 1;
    for (size_t index = count - 1; index >= IR_FIXED_NODE_COUNT; index--, node--) {
        if (!(live[index] | (node->head & IR_HAS_EFFECT)))
            continue;
        const enum ir_place place = ir_node_place(node);
        lists[body - 1] = lists[entry - 1] = lists[constants - 1] = (uint32_t)index;
        body -= is_place[IR_IN_BODY][place];
        entry -= is_place[IR_AT_ENTRY][place];
        constants -= is_place[IR_AMONG_CONSTANTS][place];
        live[index] = true;
        mark_operands(node, live);
    }
    /* Of the fixed constants, only the vectors of 0 and of 1 have an operand. */
    UNROLLED
    for (uint32_t width = 2; width <= 4; width++) {
        live[ir_index(IR_ZERO)] |= live[ir_index(ir_zero(width))];
        live[ir_index(IR_ONE)] |= live[ir_index(ir_one(width))];
    }
    UNROLLED
    for (size_t index = IR_SPARE_INDEX - 1; index > 0; index--) {
        lists[constants - 1] = (uint32_t)index;
        constants -= live[index];
    }
    live[0] = false;
    ir->live = live;
    ir->live_lists[IR_IN_BODY] = (struct ir_list){lists + body, lists + count};
    ir->live_lists[IR_AT_ENTRY] = (struct ir_list){lists + entry, lists + 2 * count};
    ir->live_lists[IR_AMONG_CONSTANTS] = (struct ir_list){lists + constants, lists + 3 * count};
    return true;
}
