/* Writes the nodes. Most operations are one instruction, described by a row of a table. */
#include "spirv/emitter.h"

#include <spirv/unified1/GLSL.std.450.h>

/* The instruction is: opcode, type, id, extended set and operation, operands, literals. */
struct op_encoding {
    uint32_t first_word;
    uint8_t id_at; /* where the node's id goes; IS_SPECIAL if it has a function of its own */
    uint8_t operands_at;
    uint8_t literals_at;
    uint8_t extended; /* the GLSL.std.450 operation */
};

enum { IS_SPECIAL = UINT8_MAX };

/* clang-format off */
#define ROW(op, id_at, operands_at, operands, literals, extended)                       \
    {((operands_at) + (operands) + (literals)) << SpvWordCountShift | (op), id_at,      \
     operands_at, (operands_at) + (operands), extended}
#define VALUE(op, operands)                         ROW(op, 2, 3, operands, 0, 0)
#define VALUE_WITH_LITERALS(op, operands, literals) ROW(op, 2, 3, operands, literals, 0)
#define EXTENDED(op, operands)                      ROW(SpvOpExtInst, 2, 5, operands, 0, op)
#define STATEMENT(op, operands, literals)           ROW(op, 2, 1, operands, literals, 0)
#define ON_OWN_ID(op)                               ROW(op, 1, 2, 1, 0, 0)
#define SPECIAL                                     ROW(0, IS_SPECIAL, 0, 0, 0, 0)
/* clang-format on */

/* An operation with no row makes no instruction. */
static const struct op_encoding encodings[IR_OP_COUNT] = {
    [IR_CONSTANT] = VALUE_WITH_LITERALS(SpvOpConstant, 0, 1),
    [IR_CONSTANT_FALSE] = VALUE(SpvOpConstantFalse, 0),
    [IR_CONSTANT_TRUE] = VALUE(SpvOpConstantTrue, 0),
    [IR_CONSTANT_2] = VALUE(SpvOpConstantComposite, 2),
    [IR_CONSTANT_3] = VALUE(SpvOpConstantComposite, 3),
    [IR_CONSTANT_4] = VALUE(SpvOpConstantComposite, 4),
    [IR_CONSTRUCT_2] = VALUE(SpvOpCompositeConstruct, 2),
    [IR_CONSTRUCT_3] = VALUE(SpvOpCompositeConstruct, 3),
    [IR_CONSTRUCT_4] = VALUE(SpvOpCompositeConstruct, 4),
    [IR_JOIN_2] = VALUE(SpvOpCompositeConstruct, 2),
    [IR_JOIN_3] = VALUE(SpvOpCompositeConstruct, 3),
    [IR_EXTRACT] = VALUE_WITH_LITERALS(SpvOpCompositeExtract, 1, 1),
    [IR_INSERT] = VALUE_WITH_LITERALS(SpvOpCompositeInsert, 2, 1),
    [IR_SHUFFLE_2] = VALUE_WITH_LITERALS(SpvOpVectorShuffle, 2, 2),
    [IR_SHUFFLE_3] = VALUE_WITH_LITERALS(SpvOpVectorShuffle, 2, 3),
    [IR_SHUFFLE_4] = VALUE_WITH_LITERALS(SpvOpVectorShuffle, 2, 4),
    [IR_NEGATE] = VALUE(SpvOpFNegate, 1),
    [IR_ABS] = EXTENDED(GLSLstd450FAbs, 1),
    [IR_SIGN] = EXTENDED(GLSLstd450FSign, 1),
    [IR_FLOOR] = EXTENDED(GLSLstd450Floor, 1),
    [IR_FRACTION] = EXTENDED(GLSLstd450Fract, 1),
    [IR_ROUND] = EXTENDED(GLSLstd450RoundEven, 1),
    [IR_ROOT] = EXTENDED(GLSLstd450Sqrt, 1),
    [IR_INVERSE_ROOT] = EXTENDED(GLSLstd450InverseSqrt, 1),
    [IR_EXP2] = EXTENDED(GLSLstd450Exp2, 1),
    [IR_LOG2] = EXTENDED(GLSLstd450Log2, 1),
    [IR_SIN] = EXTENDED(GLSLstd450Sin, 1),
    [IR_COS] = EXTENDED(GLSLstd450Cos, 1),
    [IR_DDX] = VALUE(SpvOpDPdx, 1),
    [IR_DDY] = VALUE(SpvOpDPdy, 1),
    [IR_ADD] = VALUE(SpvOpFAdd, 2),
    [IR_SUBTRACT] = VALUE(SpvOpFSub, 2),
    [IR_MULTIPLY] = VALUE(SpvOpFMul, 2),
    [IR_DIVIDE] = VALUE(SpvOpFDiv, 2),
    [IR_MIN] = EXTENDED(GLSLstd450NMin, 2),
    [IR_MAX] = EXTENDED(GLSLstd450NMax, 2),
    [IR_POWER] = EXTENDED(GLSLstd450Pow, 2),
    [IR_CROSS] = EXTENDED(GLSLstd450Cross, 2),
    [IR_CLAMP] = EXTENDED(GLSLstd450NClamp, 3),
    [IR_MIX] = EXTENDED(GLSLstd450FMix, 3),
    [IR_FUSED_MULTIPLY_ADD] = EXTENDED(GLSLstd450Fma, 3),
    [IR_SCALE] = VALUE(SpvOpVectorTimesScalar, 2),
    [IR_DOT] = VALUE(SpvOpDot, 2),
    [IR_LESS] = VALUE(SpvOpFOrdLessThan, 2),
    [IR_LESS_EQUAL] = VALUE(SpvOpFOrdLessThanEqual, 2),
    [IR_EQUAL] = VALUE(SpvOpFOrdEqual, 2),
    [IR_NOT_EQUAL] = VALUE(SpvOpFUnordNotEqual, 2),
    [IR_INT_EQUAL] = VALUE(SpvOpIEqual, 2),
    [IR_INT_NOT_EQUAL] = VALUE(SpvOpINotEqual, 2),
    [IR_UNSIGNED_LESS] = VALUE(SpvOpULessThan, 2),
    [IR_NOT] = VALUE(SpvOpLogicalNot, 1),
    [IR_AND] = VALUE(SpvOpLogicalAnd, 2),
    [IR_OR] = VALUE(SpvOpLogicalOr, 2),
    [IR_ANY] = VALUE(SpvOpAny, 1),
    [IR_SELECT] = VALUE(SpvOpSelect, 3),
    [IR_INT_ADD] = VALUE(SpvOpIAdd, 2),
    [IR_INT_AND] = VALUE(SpvOpBitwiseAnd, 2),
    [IR_UNSIGNED_MIN] = EXTENDED(GLSLstd450UMin, 2),
    [IR_LOWEST_BIT] = EXTENDED(GLSLstd450FindILsb, 1),
    [IR_FLOAT_TO_INT] = VALUE(SpvOpConvertFToS, 1),
    [IR_INT_TO_FLOAT] = VALUE(SpvOpConvertSToF, 1),
    [IR_UNSIGNED_TO_FLOAT] = VALUE(SpvOpConvertUToF, 1),
    [IR_BITS_TO_FLOAT] = VALUE(SpvOpBitcast, 1),
    [IR_LABEL] = STATEMENT(SpvOpLabel, 1, 0),
    [IR_SELECTION_MERGE] = STATEMENT(SpvOpSelectionMerge, 1, 1),
    [IR_LOOP_MERGE] = STATEMENT(SpvOpLoopMerge, 2, 1),
    [IR_BRANCH] = STATEMENT(SpvOpBranch, 1, 0),
    [IR_BRANCH_IF] = STATEMENT(SpvOpBranchConditional, 3, 0),
    [IR_KILL] = STATEMENT(SpvOpKill, 0, 0),
    [IR_DEMOTE] = SPECIAL,
    [IR_PHI] = VALUE(SpvOpPhi, 4),
    [IR_EDGE] = SPECIAL,
    [IR_PHI_OF_EDGES] = SPECIAL,
    [IR_OUTPUT] = ON_OWN_ID(SpvOpStore),
    [IR_OUTPUT_ELEMENT] = SPECIAL,
    [IR_LOAD] = SPECIAL,
    [IR_LOAD_INDEXED] = SPECIAL,
    [IR_SAMPLE_COLOR] = VALUE(SpvOpImageSampleImplicitLod, 2),
    [IR_SAMPLE] = SPECIAL,
    [IR_TEXTURE_SIZE] = SPECIAL,
    [IR_ROW] = SPECIAL,
    [IR_TABLE] = SPECIAL,
    [IR_LOOK_UP] = SPECIAL,
};

/* Writes every field that any instruction can have, and counts only those that this one has; the
 * next instruction overwrites the rest. That takes no branch, and the order of operations is too
 * irregular to predict. Returns the word after it. */
ALWAYS_INLINE uint32_t *write_from_table(uint32_t *words, const struct ir_node *node,
                                         const struct op_encoding *encoding, uint32_t type,
                                         uint32_t id, bool is_constant)
{
    const uint32_t first_word = encoding->first_word;
    uint32_t operands[IR_MAX_OPERANDS];
    memcpy(operands, node->operands, sizeof(operands));
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++)
        operands[i] = ir_index(operands[i]);

    words[1] = type;
    if (is_constant) {
        words[2] = id;
        memcpy(words + 3, operands, sizeof(operands));
        words[encoding->literals_at] = node->literal;
    } else {
        words[encoding->id_at] = id;
        words[3] = ID_EXTENDED_SET;
        words[4] = encoding->extended;
        memcpy(words + encoding->operands_at, operands, sizeof(operands));
        spread_bytes(words + encoding->literals_at, node->literal);
    }
    words[0] = first_word;
    return words + (first_word >> SpvWordCountShift);
}

/* Writes the nodes of `list` up to the first special one, and returns that or the list's end. */
ALWAYS_INLINE const uint32_t *emit_from_table(struct emitter *emitter, struct ir_list list,
                                              enum section section, bool is_constant)
{
    const struct ir_node *nodes = emitter->ir->nodes;
    const uint32_t first_type_id = emitter->first_type_id;
    uint32_t *words = emitter->cursors[section];
    uint32_t extended = 0;
    const uint32_t *next = list.first;
    for (; next < list.end; next++) {
        const size_t id = *next;
        const struct ir_node *node = &nodes[id];
        const struct op_encoding *encoding = &encodings[ir_node_op(node)];
        if (!is_constant && encoding->id_at == IS_SPECIAL)
            break;
        const uint32_t type = type_number(node->head);
        extended |= encoding->extended;
        emitter->uses_type[type] = true;
        words = write_from_table(words, node, encoding, first_type_id + type, (uint32_t)id,
                                 is_constant);
    }
    emitter->cursors[section] = words;
    emitter->uses_extended_set |= extended != 0;
    return next;
}

/* Returns the word after it. */
ALWAYS_INLINE uint32_t *write_load(struct emitter *emitter, uint32_t *words, ir_ref block,
                                   struct array_ids array, uint32_t type, uint32_t id,
                                   uint32_t element)
{
    const uint32_t pointer = new_id(emitter);
    words = WRITE(words, SpvOpAccessChain, array.pointer, pointer, ir_index(block), array.member,
                  element);
    return WRITE(words, SpvOpLoad, type, id, pointer);
}

static struct array_ids array_of(const struct emitter *emitter, const struct ir_node *load)
{
    return ids_of(emitter, load->operands[0])->arrays[ir_kind(load->head) == IR_INT];
}

/* Writes the loads of `list` for as long as they are from one array, and returns what follows. */
static const uint32_t *emit_loads(struct emitter *emitter, struct ir_list list)
{
    const struct ir_node *nodes = emitter->ir->nodes;
    const struct ir_node *node = &nodes[*list.first];
    const uint32_t head = node->head;
    const ir_ref block = node->operands[0];
    const struct array_ids array = array_of(emitter, node);
    const uint32_t type = type_id(emitter, head);
    uint32_t *words = emitter->cursors[SECTION_ENTRY];
    const uint32_t *next = list.first;
    for (; next < list.end; next++) {
        node = &nodes[*next];
        if (node->head != head || node->operands[0] != block)
            break;
        words =
            write_load(emitter, words, block, array, type, *next, int_id(emitter, node->literal));
    }
    emitter->cursors[SECTION_ENTRY] = words;
    return next;
}

static void emit_indexed_load(struct emitter *emitter, const struct ir_node *node, uint32_t id)
{
    uint32_t **cursor = &emitter->cursors[SECTION_BODY];
    *cursor = write_load(emitter, *cursor, node->operands[0], array_of(emitter, node),
                         type_id(emitter, node->head), id, ir_index(node->operands[1]));
}

static void emit_look_up(struct emitter *emitter, const struct ir_node *node, uint32_t id)
{
    const uint32_t pointer = new_id(emitter);
    PUT(emitter, SECTION_BODY, SpvOpAccessChain, emitter->row_pointer, pointer,
        ir_index(node->operands[0]), ir_index(node->operands[1]));
    PUT(emitter, SECTION_BODY, SpvOpLoad, type_id(emitter, node->head), id, pointer);
}

static void emit_output_element(struct emitter *emitter, const struct ir_node *node)
{
    const uint32_t type = spirv_io_pointer(emitter, IR_STORAGE_OUTPUT, ir_type(node->operands[1]));
    const uint32_t element = int_id(emitter, node->literal);
    const uint32_t pointer = new_id(emitter);
    PUT(emitter, SECTION_BODY, SpvOpAccessChain, type, pointer, ir_index(node->operands[0]),
        element);
    PUT(emitter, SECTION_BODY, SpvOpStore, pointer, ir_index(node->operands[1]));
}

static void emit_phi_of_edges(struct emitter *emitter, const struct ir_node *node, uint32_t id)
{
    uint32_t *words = emitter->cursors[SECTION_BODY];
    uint32_t count = 3;
    for (ir_ref edge = node->operands[0]; edge; edge = ir_node(emitter->ir, edge)->operands[2]) {
        words[count++] = ir_index(ir_node(emitter->ir, edge)->operands[0]);
        words[count++] = ir_index(ir_node(emitter->ir, edge)->operands[1]);
    }
    words[0] = opcode_word(SpvOpPhi, count);
    words[1] = type_id(emitter, node->head);
    words[2] = id;
    emitter->cursors[SECTION_BODY] += count;
}

/* Writes one special node or more, and returns the next node of the list. */
static const uint32_t *emit_special(struct emitter *emitter, struct ir_list list)
{
    const uint32_t id = *list.first;
    const struct ir_node *node = &emitter->ir->nodes[id];
    const enum ir_op op = ir_node_op(node);
    if (op == IR_LOAD)
        return emit_loads(emitter, list);
    if (op == IR_LOAD_INDEXED) {
        emit_indexed_load(emitter, node, id);
    } else if (op == IR_SAMPLE) {
        spirv_emit_sample(emitter, node, id);
    } else if (op == IR_TEXTURE_SIZE) {
        spirv_emit_texture_size(emitter, node, id);
    } else if (op == IR_TABLE) {
        spirv_declare_table(emitter, node, id);
    } else if (op == IR_LOOK_UP) {
        emit_look_up(emitter, node, id);
    } else if (op == IR_OUTPUT_ELEMENT) {
        emit_output_element(emitter, node);
    } else if (op == IR_PHI_OF_EDGES) {
        emit_phi_of_edges(emitter, node, id);
    } else if (op == IR_DEMOTE) {
        put_instruction(emitter, SECTION_BODY, SpvOpDemoteToHelperInvocation, NULL, 0);
        emitter->uses_demote = true;
    }
    return list.first + 1;
}

NEVER_INLINE static const uint32_t *emit_ordinary(struct emitter *emitter, struct ir_list list,
                                                  enum section section)
{
    return emit_from_table(emitter, list, section, false);
}

NEVER_INLINE static void emit_list(struct emitter *emitter, struct ir_list list,
                                   enum section section)
{
    while ((list.first = emit_ordinary(emitter, list, section)) < list.end)
        list.first = emit_special(emitter, list);
}

/* Writes the body node by node. An OpLine holds up to the end of its block. */
NEVER_INLINE static void emit_with_lines(struct emitter *emitter, struct ir_list list)
{
    const struct ir *ir = emitter->ir;
    uint32_t current = ir->source.entry_line;
    for (const uint32_t *next = list.first; next < list.end; next++) {
        const enum ir_op op = ir_node_op(&ir->nodes[*next]);
        if (op == IR_LABEL) {
            current = 0;
        } else if (op != IR_EDGE && ir_line_of(ir, *next) != current) {
            current = ir_line_of(ir, *next);
            put_line(emitter, SECTION_BODY, current);
        }
        emit_list(emitter, (struct ir_list){next, next + 1}, SECTION_BODY);
    }
    /* The return may be all that the last block holds. */
    if (!current)
        put_line(emitter, SECTION_BODY, ir_line_of(ir, list.end[-1]));
}

/* Some drivers make x - x a constant 0 even when told to keep NaNs, unless it is marked so. */
NEVER_INLINE static void keep_differences(struct emitter *emitter, struct ir_list list)
{
    for (const uint32_t *next = list.first; next < list.end; next++)
        if (ir_node_op(&emitter->ir->nodes[*next]) == IR_SUBTRACT)
            PUT(emitter, SECTION_DECORATIONS, SpvOpDecorate, *next, SpvDecorationNoContraction);
}

void spirv_emit_code(struct emitter *emitter)
{
    const struct ir_list *lists = emitter->ir->live_lists;
    if (emitter->ir->preserves_nan)
        keep_differences(emitter, lists[IR_IN_BODY]);
    emit_from_table(emitter, lists[IR_AMONG_CONSTANTS], SECTION_GLOBALS, true);
    emit_list(emitter, lists[IR_AT_ENTRY], SECTION_ENTRY);
    if (emitter->ir->source.text)
        emit_with_lines(emitter, lists[IR_IN_BODY]);
    else
        emit_list(emitter, lists[IR_IN_BODY], SECTION_BODY);
}
