/* The function's memory, its constants and its variables. */
#include "ir/builder.h"

enum { FIRST_CAPACITY = 256 };

#define FLOAT_ONE 0x3f800000U
#define FLOAT_EXPONENT 0x7f800000U

static const uint32_t AMONG_CONSTANTS = IR_AMONG_CONSTANTS << IR_PLACE_SHIFT;
static const uint32_t AT_ENTRY = IR_AT_ENTRY << IR_PLACE_SHIFT;

static void set_fixed_scalar(struct ir *ir, ir_ref ref, enum ir_op op, uint32_t bits)
{
    *ir_node(ir, ref) = (struct ir_node){
        .head = ir_head(op, 0, ref & IR_TRAIT_BITS) | AMONG_CONSTANTS, .literal = bits};
}

static void set_fixed_floats(struct ir *ir, ir_ref scalar, uint32_t bits)
{
    set_fixed_scalar(ir, scalar, IR_CONSTANT, bits);
    for (uint32_t width = 2; width <= 4; width++) {
        const ir_ref vector = scalar + (width - 1) * IR_NEXT_WIDTH;
        *ir_node(ir, vector) = (struct ir_node){
            .head =
                ir_head(IR_CONSTANT_2 + width - 2, width, vector & IR_TRAIT_BITS) | AMONG_CONSTANTS,
            .operands = {scalar, scalar, scalar, scalar},
        };
    }
}

bool ir_init(struct ir *ir, const dx9spv_allocator *allocator)
{
    memset(ir, 0, offsetof(struct ir, variables));
    ir->node_memory.allocator = allocator;
    ir->live_memory.allocator = allocator;
    ir->scratch.allocator = allocator;
    ir->names.allocator = allocator;
    ir->source.lines.allocator = allocator;
    if (!buffer_reserve(&ir->node_memory, FIRST_CAPACITY * sizeof(struct ir_node)))
        return false;
    ir->nodes = ir->node_memory.data;
    ir->last = ir->nodes + FIRST_CAPACITY - 1;
    ir->nodes[0] = (struct ir_node){.head = ir_head(IR_NOTHING, 0, IR_NO_TYPE)};
    ir->nodes[IR_SPARE_INDEX] = ir->nodes[0];
    set_fixed_floats(ir, IR_ZERO, 0);
    set_fixed_floats(ir, IR_ONE, FLOAT_ONE);
    set_fixed_scalar(ir, IR_FALSE, IR_CONSTANT_FALSE, 0);
    set_fixed_scalar(ir, IR_TRUE, IR_CONSTANT_TRUE, 1);
    set_fixed_scalar(ir, IR_INT_ZERO, IR_CONSTANT, 0);
    return true;
}

void ir_free(struct ir *ir)
{
    buffer_free(&ir->node_memory);
    buffer_free(&ir->live_memory);
    buffer_free(&ir->scratch);
    buffer_free(&ir->names);
    buffer_free(&ir->source.lines);
}

void ir_reset(struct ir *ir, bool is_fragment)
{
    ir->next = ir->nodes + IR_FIXED_NODE_COUNT;
    ir->next_ref = IR_FIRST_ORDINARY_REF;
    ir->generation++;
    ir->place = IR_IN_BODY;
    ir->failure = DX9SPV_OK;
    ir->is_fragment = is_fragment;
    ir->effect = IR_HAS_EFFECT;
    ir->preserves_nan = false;
    ir->first_loop = 0;
    ir->sample_count = 0;
    ir->variable_count = 0;
    buffer_clear(&ir->names);
    ir->source.text = NULL;
    buffer_clear(&ir->source.lines);
    /* The first block has no label node: it starts with what stands at the entry. */
    ir->block = ir_append(ir, ir_block_node());
}

ir_ref ir_grow(struct ir *ir, ir_ref ref)
{
    const size_t count = ir_count(ir);
    const size_t capacity = count * 2 > DX9SPV_MAX_VALUES ? DX9SPV_MAX_VALUES + 1 : count * 2;
    ir->node_memory.size = count * sizeof(struct ir_node);
    if (ir->failure == DX9SPV_OK && capacity == count)
        ir->failure = DX9SPV_ERROR_LIMIT;
    if (ir->failure == DX9SPV_OK &&
        !buffer_reserve(&ir->node_memory, capacity * sizeof(struct ir_node)))
        ir->failure = DX9SPV_ERROR_OUT_OF_MEMORY;
    if (ir->failure != DX9SPV_OK) {
        ir->next--;
        ir->next_ref -= 1 << IR_INDEX_SHIFT;
        return ref;
    }
    ir->nodes = ir->node_memory.data;
    ir->next = ir->nodes + count;
    ir->last = ir->nodes + capacity - 1;
    return ref;
}

ALWAYS_INLINE ir_ref scalar_constant(struct ir *ir, uint32_t traits, uint32_t bits)
{
    const uint32_t head = ir_head(IR_CONSTANT, 0, traits | IR_IS_CONSTANT) | AMONG_CONSTANTS;
    return ir_intern(ir, 0, (struct ir_node){.head = head, .literal = bits});
}

ir_ref ir_float_from_bits(struct ir *ir, uint32_t bits)
{
    if (bits == 0 || bits == FLOAT_ONE)
        return bits ? IR_ONE : IR_ZERO;
    const uint32_t facts = ((bits & FLOAT_EXPONENT) != FLOAT_EXPONENT ? IR_IS_FINITE : 0) |
                           (bits & FLOAT_SIGN ? 0 : IR_IS_POSITIVE_FACTS);
    return scalar_constant(ir, IR_FLOAT | facts, bits);
}

ir_ref ir_int(struct ir *ir, uint32_t value)
{
    return value ? scalar_constant(ir, IR_INT, value) : IR_INT_ZERO;
}

uint32_t ir_constant_bits(const struct ir *ir, ir_ref constant, uint32_t lane)
{
    const struct ir_node *node = ir_node(ir, constant);
    return ir_width(constant) == 1 ? node->literal : ir_node(ir, node->operands[lane])->literal;
}

void ir_output_element(struct ir *ir, ir_ref array, uint32_t element, ir_ref value)
{
    const uint32_t head = ir_head(IR_OUTPUT_ELEMENT, 2, IR_NO_TYPE) | IR_HAS_EFFECT;
    ir_append(ir, (struct ir_node){head, element, {array, value}});
}

ir_ref ir_load(struct ir *ir, ir_ref block, uint32_t kind, uint32_t element)
{
    const uint32_t head = ir_head(IR_LOAD, 1, ir_type_of(kind, 4)) | AT_ENTRY;
    return ir_intern(ir, 1, (struct ir_node){head, element, {block}});
}

ir_ref ir_load_indexed(struct ir *ir, ir_ref block, ir_ref element)
{
    const uint32_t head = ir_head(IR_LOAD_INDEXED, 2, ir_type_of(IR_FLOAT, 4));
    return ir_intern(ir, 2, (struct ir_node){head, 0, {block, element}});
}

ir_ref ir_load_indexed_ints(struct ir *ir, ir_ref block, ir_ref element)
{
    const uint32_t head = ir_head(IR_LOAD_INDEXED, 2, ir_type_of(IR_INT, 4));
    return ir_intern(ir, 2, (struct ir_node){head, 0, {block, element}});
}

ir_ref ir_table(struct ir *ir, const ir_ref *rows, uint32_t count)
{
    ir_ref list = 0;
    for (uint32_t i = count; i-- > 0;) {
        const uint32_t head = ir_head(IR_ROW, list ? 2 : 1, IR_NO_TYPE) | AT_ENTRY;
        list = ir_append(ir, (struct ir_node){head, 0, {rows[i], list}});
    }
    return ir_append(ir,
                     (struct ir_node){ir_head(IR_TABLE, 1, IR_NO_TYPE) | AT_ENTRY, count, {list}});
}

ir_ref ir_look_up(struct ir *ir, ir_ref table, ir_ref row)
{
    const uint32_t head = ir_head(IR_LOOK_UP, 2, ir_type_of(IR_FLOAT, 4));
    return ir_intern(ir, 2, (struct ir_node){head, 0, {table, row}});
}

static ir_ref add_sample(struct ir *ir, uint32_t width, struct ir_node node)
{
    const uint32_t operand_count = 2U + (node.operands[2] != 0) + (node.operands[3] != 0);
    node.head = ir_head(IR_SAMPLE, operand_count, ir_type_of(IR_FLOAT, width));
    ir->sample_count++;
    return ir_intern(ir, 4, node);
}

/* SPIR-V wants an image loaded in the block that samples it. So only the first block can share one
 * load at the entry among its samples, which then are single instructions. */
ir_ref ir_sample_color(struct ir *ir, ir_ref texture, ir_ref coordinates)
{
    if (ir->failure != DX9SPV_OK)
        return ir_zero(4);
    if (ir_index(ir->block) != IR_FIRST_BLOCK)
        return add_sample(ir, 4, (struct ir_node){0, IR_SAMPLE_PLAIN, {texture, coordinates}});
    ir->variables[ir_node(ir, texture)->literal].texture.is_loaded_at_entry = true;
    const uint32_t head = ir_head(IR_SAMPLE_COLOR, 2, ir_type_of(IR_FLOAT, 4));
    return ir_intern(ir, 2, (struct ir_node){head, 0, {texture, coordinates}});
}

ir_ref ir_sample(struct ir *ir, ir_ref texture, enum ir_sample_mode mode, ir_ref coordinates,
                 ir_ref first, ir_ref second)
{
    if (ir->failure != DX9SPV_OK)
        return ir_zero(4);
    const struct ir_variable *variable = ir_variable_of(ir, texture);
    const bool is_depth = variable->texture.image == IR_IMAGE_2D_DEPTH;
    if (mode == IR_SAMPLE_PLAIN && !is_depth && !(variable->flags & IR_SEPARATE_SAMPLER))
        return ir_sample_color(ir, texture, coordinates);
    return add_sample(ir, is_depth ? 1 : 4,
                      (struct ir_node){0, mode, {texture, coordinates, first, second}});
}

ir_ref ir_texture_size(struct ir *ir, ir_ref texture)
{
    const uint32_t head = ir_head(IR_TEXTURE_SIZE, 1, ir_type_of(IR_INT, 2)) | AT_ENTRY;
    return ir_intern(ir, 1, (struct ir_node){head, 0, {texture}});
}

const struct ir_variable *ir_sampler_owner(const struct ir *ir, const struct ir_variable *texture)
{
    const struct ir_variable *owner = ir->variables;
    while (!(owner->flags & IR_SEPARATE_SAMPLER) || !ir_is_live(ir, owner->node) ||
           owner->texture.sampler_binding.binding != texture->texture.sampler_binding.binding ||
           owner->texture.sampler_binding.set != texture->texture.sampler_binding.set)
        owner++;
    return owner;
}
