/* Dead-code removal: marks the nodes that some effect depends on. */
#include "ir/ir.h"

/* A loop's phi uses a later node, which a backward sweep has already passed. So a function with
 * loops is first marked by following the operands. */
static bool mark_through_loops(struct ir *ir, uint8_t *live)
{
    buffer_clear(&ir->scratch);
    if (!buffer_reserve(&ir->scratch, ir->count * sizeof(uint32_t)))
        return false;
    uint32_t *pending = ir->scratch.data;
    for (uint32_t root = 0; root < ir->count; root++) {
        if (!(ir->nodes[root].head & IR_HAS_EFFECT) || live[root])
            continue;
        uint32_t pending_count = 1;
        pending[0] = root;
        live[root] = true;
        while (pending_count) {
            const struct ir_node *node = &ir->nodes[pending[--pending_count]];
            for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
                const uint32_t operand = ir_index(node->operands[i]);
                pending[pending_count] = operand;
                pending_count += !live[operand];
                live[operand] = true;
            }
        }
    }
    return true;
}

bool ir_mark_live(struct ir *ir)
{
    if (!buffer_reserve(&ir->live_memory, ir->count))
        return false;
    uint8_t *live = memset(ir->live_memory.data, 0, ir->count);
    if (ir->has_loops && !mark_through_loops(ir, live))
        return false;
    uint32_t counts[IR_PLACE_COUNT] = {0};
    const struct ir_node *nodes = ir->nodes;
    for (uint32_t index = ir->count - 1; index > 0; index--) {
        const struct ir_node node = nodes[index];
        if (!(live[index] | (node.head & IR_HAS_EFFECT)))
            continue;
        live[index] = true;
        live[ir_index(node.operands[0])] = true;
        live[ir_index(node.operands[1])] = true;
        live[ir_index(node.operands[2])] = true;
        live[ir_index(node.operands[3])] = true;
        counts[ir_node_place(&node)]++;
    }
    live[0] = false;
    ir->live = live;
    memcpy(ir->live_counts, counts, sizeof(counts));
    return true;
}
