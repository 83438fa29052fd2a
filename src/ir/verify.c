/* Checks the live IR: types, the shape of blocks, and that each definition dominates its uses. It
 * works the dominators out from the branches, and so trusts nothing that the builder knew. */
#include "ir/ir.h"

/* One for each node; all but `block` are for IR_BLOCK nodes. */
struct position {
    uint32_t block; /* where the node stands; for a block, itself once its label is seen */
    uint32_t dominator;
    uint32_t far_dominator; /* a jump pointer, which makes finding an ancestor logarithmic */
    uint32_t depth;
    uint32_t predecessor_count;
};

struct verifier {
    const struct ir *ir;
    struct position *positions;
};

static uint32_t ancestor_at(const struct position *positions, uint32_t block, uint32_t depth)
{
    while (positions[block].depth > depth) {
        const uint32_t far = positions[block].far_dominator;
        block = positions[far].depth >= depth ? far : positions[block].dominator;
    }
    return block;
}

static bool dominates(const struct position *positions, uint32_t a, uint32_t b)
{
    return ancestor_at(positions, b, positions[a].depth) == a;
}

static void add_predecessor(struct position *positions, uint32_t block, uint32_t predecessor)
{
    struct position *position = &positions[block];
    if (position->predecessor_count++ == 0)
        position->dominator = predecessor;
    /* A branch back to a block that has begun changes no dominator. */
    while (!position->block && !dominates(positions, position->dominator, predecessor))
        position->dominator = positions[position->dominator].dominator;
}

static void enter_block(struct position *positions, uint32_t block)
{
    struct position *position = &positions[block];
    const struct position *parent = &positions[position->dominator];
    const struct position *far = &positions[parent->far_dominator];
    const bool is_even =
        parent->depth - far->depth == far->depth - positions[far->far_dominator].depth;
    position->block = block;
    position->depth = parent->depth + 1;
    position->far_dominator = is_even ? far->far_dominator : position->dominator;
}

/* Puts a body node into `*block`, which is 0 between a block's end and the next label. */
static const char *place_in_block(const struct verifier *verifier, uint32_t index, uint32_t *block)
{
    struct position *positions = verifier->positions;
    const struct ir_node *node = &verifier->ir->nodes[index];
    const enum ir_op op = ir_node_op(node);
    if ((op == IR_LABEL) != (*block == 0))
        return "labels and block ends do not alternate";
    if (op == IR_LABEL) {
        *block = ir_index(node->operands[0]);
        if (positions[*block].block || !positions[*block].predecessor_count)
            return "a block begins twice, or is unreachable";
        enter_block(positions, *block);
    }
    positions[index].block = *block;
    if (op == IR_BRANCH || op == IR_BRANCH_IF)
        for (uint32_t i = op == IR_BRANCH_IF; i < ir_operand_count(node); i++)
            add_predecessor(positions, ir_index(node->operands[i]), *block);
    if (op == IR_BRANCH || op == IR_BRANCH_IF || op == IR_KILL)
        *block = 0;
    return NULL;
}

static bool is_block(const struct verifier *verifier, ir_ref ref)
{
    return ir_node_op(ir_node(verifier->ir, ref)) == IR_BLOCK &&
           verifier->positions[ir_index(ref)].block;
}

static bool is_available_in(const struct verifier *verifier, ir_ref value, uint32_t block)
{
    return dominates(verifier->positions, verifier->positions[ir_index(value)].block, block);
}

static bool is_incoming(const struct verifier *verifier, const ir_ref pair[2], uint32_t type)
{
    return pair[0] && ir_type(pair[0]) == type && is_block(verifier, pair[1]) &&
           is_available_in(verifier, pair[0], ir_index(pair[1]));
}

static bool is_sound_phi(const struct verifier *verifier, uint32_t index)
{
    const struct ir_node *node = &verifier->ir->nodes[index];
    const uint32_t type = ir_type(node->head);
    uint32_t missing = verifier->positions[verifier->positions[index].block].predecessor_count;
    if (ir_node_op(node) == IR_PHI)
        return missing == 2 && is_incoming(verifier, node->operands, type) &&
               is_incoming(verifier, node->operands + 2, type);
    for (ir_ref edge = node->operands[0]; edge; edge = ir_node(verifier->ir, edge)->operands[2])
        if (!missing-- || !is_incoming(verifier, ir_node(verifier->ir, edge)->operands, type))
            return false;
    return missing == 0;
}

static bool all_have_type(const struct ir_node *node, uint32_t first, uint32_t type)
{
    for (uint32_t i = first; i < ir_operand_count(node); i++)
        if (ir_type(node->operands[i]) != type)
            return false;
    return true;
}

static bool pieces_add_up(const struct ir_node *node)
{
    uint32_t width = 0;
    for (uint32_t i = 0; i < ir_operand_count(node); i++) {
        if (ir_kind(node->operands[i]) != ir_kind(node->head))
            return false;
        width += ir_width(node->operands[i]);
    }
    return ir_operand_count(node) > 1 && width == ir_width(node->head);
}

static bool lanes_exist(const struct ir_node *node)
{
    const bool is_shuffle = ir_node_op(node) >= IR_SHUFFLE_2 && ir_node_op(node) <= IR_SHUFFLE_4;
    const ir_ref vector = node->operands[ir_node_op(node) != IR_EXTRACT];
    const uint32_t available = ir_width(vector) + (is_shuffle ? ir_width(node->operands[0]) : 0);
    for (uint32_t lane = 0; lane < 4; lane++)
        if ((node->literal >> 8 * lane & 0xff) >= available)
            return false;
    return ir_width(vector) > 1 && ir_kind(vector) == ir_kind(node->head) &&
           ir_kind(node->operands[0]) == ir_kind(node->head);
}

static bool converts(const struct ir_node *node, uint32_t from, uint32_t to)
{
    return ir_kind(node->head) == to && all_have_type(node, 0, from | (node->head & IR_WIDTH_BITS));
}

static bool has_sound_types(const struct ir *ir, const struct ir_node *node)
{
    const uint32_t type = ir_type(node->head);
    const ir_ref first = node->operands[0];
    const bool takes_vector = ir_width(first) > 1;
    switch ((enum ir_signature)ir_op_table[ir_node_op(node)].signature) {
    case IR_TAKES_PIECES:
        return pieces_add_up(node);
    case IR_TAKES_LANES:
        return lanes_exist(node);
    case IR_TAKES_FLOAT:
        return converts(node, IR_FLOAT, IR_FLOAT);
    case IR_TAKES_COMPARE_FLOATS:
        return converts(node, IR_FLOAT, IR_BOOL);
    case IR_TAKES_COMPARE_INTS:
        return converts(node, IR_INT, IR_BOOL);
    case IR_TAKES_BOOL:
        return converts(node, IR_BOOL, IR_BOOL);
    case IR_TAKES_INT:
        return converts(node, IR_INT, IR_INT);
    case IR_TAKES_FROM_FLOAT:
        return converts(node, IR_FLOAT, IR_INT);
    case IR_TAKES_FROM_INT:
        return converts(node, IR_INT, IR_FLOAT);
    case IR_TAKES_SCALE:
        return takes_vector && ir_type(first) == type && all_have_type(node, 1, IR_FLOAT);
    case IR_TAKES_DOT:
        return takes_vector && ir_kind(first) == type && all_have_type(node, 1, ir_type(first));
    case IR_TAKES_ANY:
        return takes_vector && ir_kind(first) == IR_BOOL && type == IR_BOOL;
    case IR_TAKES_SELECT:
        return ir_type(first) == (IR_BOOL | (type & IR_WIDTH_BITS)) && all_have_type(node, 1, type);
    case IR_TAKES_BRANCH_IF:
        return ir_type(first) == IR_BOOL;
    case IR_TAKES_OUTPUT:
        return ir_type(first) == ir->variables[node->literal].io.type;
    case IR_TAKES_ACCESS:
        return ir_node_op(ir_node(ir, first)) == IR_VARIABLE;
    case IR_TAKES_LOOK_UP:
        return ir_node_op(ir_node(ir, first)) == IR_TABLE && all_have_type(node, 1, IR_INT);
    default:
        return true;
    }
}

static const char *check_operand(const struct verifier *verifier, uint32_t index, uint32_t which)
{
    const struct ir_node *node = &verifier->ir->nodes[index];
    const ir_ref operand = node->operands[which];
    const enum ir_signature signature = ir_op_table[ir_node_op(node)].signature;
    if (!operand || ir_index(operand) >= ir_count(verifier->ir) ||
        !ir_is_live(verifier->ir, operand))
        return "an operand is missing";
    const struct ir_node *source = ir_node(verifier->ir, operand);
    if ((operand ^ source->head) & IR_TRAIT_BITS)
        return "a reference disagrees with its node";
    if (signature == IR_TAKES_BLOCKS || (signature == IR_TAKES_BRANCH_IF && which > 0))
        return is_block(verifier, operand) ? NULL : "a target is no block";
    if (signature == IR_TAKES_PHI || signature == IR_TAKES_EDGE || signature == IR_TAKES_EDGES)
        return NULL;
    if (ir_index(operand) >= index || ir_node_place(source) < ir_node_place(node) ||
        !is_available_in(verifier, operand, verifier->positions[index].block))
        return "a definition does not dominate its use";
    return NULL;
}

static const char *check_node(const struct verifier *verifier, uint32_t index)
{
    const struct ir_node *node = &verifier->ir->nodes[index];
    for (uint32_t i = 0; i < ir_operand_count(node); i++) {
        const char *fault = check_operand(verifier, index, i);
        if (fault)
            return fault;
    }
    const enum ir_op op = ir_node_op(node);
    if ((op == IR_PHI || op == IR_PHI_OF_EDGES) && !is_sound_phi(verifier, index))
        return "a phi does not match the ways into its block";
    if (!has_sound_types(verifier->ir, node))
        return "the types do not fit the operation";
    if (op == IR_SAMPLE_COLOR &&
        (verifier->positions[index].block != IR_FIRST_BLOCK ||
         !ir_variable_of(verifier->ir, node->operands[0])->texture.is_loaded_at_entry))
        return "an image is sampled outside the block that loads it";
    return NULL;
}

const char *ir_verify(struct ir *ir, uint32_t *index)
{
    const size_t size = ir_count(ir) * sizeof(struct position);
    buffer_clear(&ir->scratch);
    if (!buffer_reserve(&ir->scratch, size)) {
        ir->failure = DX9SPV_ERROR_OUT_OF_MEMORY;
        return NULL;
    }
    const struct verifier verifier = {ir, memset(ir->scratch.data, 0, size)};
    verifier.positions[IR_FIRST_BLOCK] =
        (struct position){IR_FIRST_BLOCK, IR_FIRST_BLOCK, IR_FIRST_BLOCK, 0, 0};
    uint32_t block = IR_FIRST_BLOCK;
    const char *fault = NULL;
    for (uint32_t i = 0; i < ir_count(ir) && !fault; i++) {
        *index = i;
        if (ir_node_op(&ir->nodes[i]) == IR_BLOCK)
            continue;
        if (ir_node_place(&ir->nodes[i]) != IR_IN_BODY)
            verifier.positions[i].block = IR_FIRST_BLOCK;
        else if (ir->live[i])
            fault = place_in_block(&verifier, i, &block);
    }
    for (uint32_t i = 0; i < ir_count(ir) && !fault; i++) {
        *index = i;
        fault = ir->live[i] ? check_node(&verifier, i) : NULL;
    }
    return fault;
}
