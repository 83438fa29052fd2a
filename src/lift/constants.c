#include "lift/constants.h"

#include "lift/constant_overrides.h"
#include "lift/registers.h"
#include "lift/state.h"

bool reset_constants(struct lifter *lifter, bool is_software)
{
    struct constant_file *file = &lifter->constants;
    file->layout = (struct constant_layout){
        .float_count = is_software ? SOFTWARE_FLOAT_COUNT : HARDWARE_FLOAT_COUNT,
        .int_count = is_software ? SOFTWARE_INT_COUNT : HARDWARE_INT_COUNT,
    };
    file->block = file->integer_block = file->table.rows = 0;
    file->float_end = file->comparison_count = 0;
    file->reads_ints = file->reads_bools = file->needs_software = false;
    buffer_clear(&file->loads);
    buffer_clear(&file->definitions);
    buffer_clear(&file->indexed_definitions);
    if (is_software)
        lifter->tables.usage.flags |= DX9SPV_MODULE_SOFTWARE_CONSTANTS;
    else if (has_option(lifter, DX9SPV_OPTION_SPLIT_CONSTANTS))
        lifter->tables.usage.flags |= DX9SPV_MODULE_SPLIT_CONSTANTS;
    if (has_option(lifter, DX9SPV_OPTION_PACKED_CONSTANTS))
        lifter->tables.usage.flags |= DX9SPV_MODULE_PACKED_CONSTANTS;

    const size_t word_count = BIT_SET_WORDS(key_count(&file->layout));
    const size_t sets_size = 2 * word_count * sizeof(*file->read);
    if (!buffer_reserve(&file->key_memory,
                        sets_size + key_count(&file->layout) * sizeof(*file->places)))
        return false;
    file->read = memset(file->key_memory.data, 0, sets_size);
    file->defined = file->read + word_count;
    file->places = (uint16_t *)(file->defined + word_count);
    return true;
}

static bool module_has(const struct lifter *lifter, uint32_t flags)
{
    return lifter->tables.usage.flags & flags;
}

/* A register that does not exist gets the set's first key, as the result will not be used. */
static uint32_t key_of(struct lifter *lifter, dx9spv_register_set set, uint32_t index)
{
    struct constant_file *file = &lifter->constants;
    if (index < register_count(&file->layout, set))
        return first_key(&file->layout, set) + index;
    if (module_has(lifter, DX9SPV_MODULE_SOFTWARE_CONSTANTS))
        refuse(lifter, "reads past the last constant register");
    else
        file->needs_software = true;
    return first_key(&file->layout, set);
}

void define_constant(struct lifter *lifter)
{
    const struct instruction *instruction = lifter->instruction;
    const uint32_t token = instruction->destination;
    dx9spv_definition definition = {DX9SPV_REGISTER_SET_FLOAT, register_index(token), {0}};
    bool fits = is_float_constant(token);
    if (instruction->opcode == OP_DEFB) {
        definition.register_set = DX9SPV_REGISTER_SET_BOOL;
        definition.words[0] = instruction->literals[0] != 0;
        fits = register_type(token) == REGISTER_CONST_BOOL;
    } else {
        memcpy(definition.words, instruction->literals, sizeof(definition.words));
        if (instruction->opcode == OP_DEFI) {
            definition.register_set = DX9SPV_REGISTER_SET_INT;
            fits = register_type(token) == REGISTER_CONST_INT;
        } else if (fits) {
            definition.register_index = float_constant_index(token);
        }
    }
    if (!fits || (token & OPERAND_RELATIVE)) {
        refuse_register(lifter, "cannot define", token, "");
        return;
    }

    struct constant_file *file = &lifter->constants;
    const uint32_t key = key_of(lifter, definition.register_set, definition.register_index);
    if (!has_bit(file->defined, key)) {
        file->places[key] = (uint16_t)(file->definitions.size / sizeof(definition));
        if (!buffer_extend(&file->definitions, sizeof(definition))) {
            report_out_of_memory(lifter->diagnostics);
            return;
        }
        set_bit(file->defined, key);
    }
    ((dx9spv_definition *)file->definitions.data)[file->places[key]] = definition;
}

/* Gives the defined words, or notes that the application's value is read and gives NULL. */
static const uint32_t *take_constant(struct lifter *lifter, dx9spv_register_set set, uint32_t index)
{
    struct constant_file *file = &lifter->constants;
    const uint32_t key = key_of(lifter, set, index);
    if (has_bit(file->defined, key))
        return ((const dx9spv_definition *)file->definitions.data)[file->places[key]].words;
    set_bit(file->read, key);
    return NULL;
}

NEVER_INLINE static ir_ref
declare_constants(struct lifter *lifter, dx9spv_descriptor_content content, dx9spv_binding binding)
{
    struct ir_variable *block = ir_declare(lifter->ir, IR_STORAGE_BLOCK, IR_NO_TYPE);
    block->flags = module_has(lifter, DX9SPV_MODULE_SOFTWARE_CONSTANTS) ? IR_STORAGE_BUFFER : 0;
    block->tag = (uint16_t)content;
    block->block.binding = to_ir_binding(binding, 0);
    return block->node;
}

static ir_ref constant_block(struct lifter *lifter)
{
    if (!lifter->constants.block)
        lifter->constants.block =
            declare_constants(lifter, DX9SPV_CONTENT_CONSTANTS, lifter->options->layout->constants);
    return lifter->constants.block;
}

/* The block that has the integers and the booleans. */
static ir_ref integer_block(struct lifter *lifter)
{
    if (!module_has(lifter, DX9SPV_MODULE_SPLIT_CONSTANTS))
        return constant_block(lifter);
    if (!lifter->constants.integer_block)
        lifter->constants.integer_block =
            declare_constants(lifter, DX9SPV_CONTENT_INTEGERS, lifter->options->layout->integers);
    return lifter->constants.integer_block;
}

static ir_ref list_load(struct lifter *lifter, ir_ref load)
{
    ir_ref *listed = buffer_extend(&lifter->constants.loads, sizeof(*listed));
    if (listed)
        *listed = load;
    else
        report_out_of_memory(lifter->diagnostics);
    return load;
}

static ir_ref load_element(struct lifter *lifter, ir_ref block, uint32_t kind, uint32_t element)
{
    const ir_ref first_new = lifter->ir->next_ref;
    const ir_ref load = ir_load(lifter->ir, block, kind, element);
    return load < first_new ? load : list_load(lifter, load);
}

static ir_ref limit_range(struct lifter *lifter, ir_ref value)
{
    return lifter->is_ps_1_x ? ir_clamp(lifter->ir, value, -1, 1) : value;
}

struct ir_lanes read_float_constant(struct lifter *lifter, uint32_t index)
{
    struct ir *ir = lifter->ir;
    const uint32_t *words = take_constant(lifter, DX9SPV_REGISTER_SET_FLOAT, index);
    if (words) {
        const struct ir_lanes lanes = defined_floats(ir, words);
        return lifter->is_ps_1_x ? ir_lanes_of(ir, limit_range(lifter, ir_gather(ir, &lanes, 4)))
                                 : lanes;
    }
    if (index >= lifter->constants.float_end)
        lifter->constants.float_end = index + 1;
    return ir_lanes_of(
        ir, limit_range(lifter, load_element(lifter, constant_block(lifter), IR_FLOAT, index)));
}

NEVER_INLINE static void load_any_constant(struct lifter *lifter, uint32_t index)
{
    const uint32_t place = ir_begin_hoisting(lifter->ir);
    lifter->slots[SLOT_CONSTANT + index] = read_float_constant(lifter, index);
    ir_end_hoisting(lifter->ir, place);
}

void load_constant_slot(struct lifter *lifter, uint32_t index)
{
    struct constant_file *file = &lifter->constants;
    if (has_bit(file->defined, index) || lifter->is_ps_1_x) {
        load_any_constant(lifter, index);
        return;
    }
    set_bit(file->read, index);
    file->float_end = index < file->float_end ? file->float_end : index + 1;
    lifter->slots[SLOT_CONSTANT + index] =
        ir_four_lanes(list_load(lifter, ir_load_once(lifter->ir, constant_block(lifter), index)));
}

struct ir_lanes read_int_constant(struct lifter *lifter, uint32_t index)
{
    struct ir *ir = lifter->ir;
    const uint32_t *words = take_constant(lifter, DX9SPV_REGISTER_SET_INT, index);
    if (!words) {
        lifter->constants.reads_ints = true;
        return ir_lanes_of(ir, load_element(lifter, integer_block(lifter), IR_INT, index));
    }
    struct ir_lanes lanes;
    for (uint32_t i = 0; i < 4; i++)
        lanes.lane[i] = ir_int(ir, words[i]);
    return lanes;
}

ir_ref read_bool_constant(struct lifter *lifter, uint32_t index)
{
    struct ir *ir = lifter->ir;
    const uint32_t *words = take_constant(lifter, DX9SPV_REGISTER_SET_BOOL, index);
    if (words)
        return words[0] ? IR_TRUE : IR_FALSE;
    if (has_option(lifter, DX9SPV_OPTION_BOOLEANS_IN_STATE) && index < HARDWARE_INT_COUNT) {
        const uint32_t bit = index + (lifter->is_pixel ? DX9SPV_FIRST_PIXEL_BOOLEAN : 0);
        lifter->tables.usage.state |= DX9SPV_STATE_BOOLEANS;
        return state_has(lifter, DX9SPV_STATE_BOOLEANS, STATE_WORD(booleans), 1U << bit);
    }
    lifter->constants.reads_bools = true;
    const uint32_t element = lifter->constants.layout.int_count + index / BOOLS_PER_ELEMENT;
    const ir_ref bits = ir_extract(ir, load_element(lifter, integer_block(lifter), IR_INT, element),
                                   index / 32 % 4);
    return ir_has_bits(ir, bits, 1U << index % 32);
}

/* Converting a float that no integer holds is undefined. Both limits, and so a NaN too, are out of
 * range from any offset. */
static ir_ref whole_address(struct ir *ir, ir_ref address)
{
    const float limit = 2 * SOFTWARE_FLOAT_COUNT;
    if (ir_kind(address) == IR_INT)
        return address;
    return ir_convert(ir, IR_FLOAT_TO_INT, IR_INT, ir_clamp(ir, address, -limit, limit));
}

/* Taken as unsigned, an index out of range on either side is too high. */
static ir_ref load_or_zeros(struct lifter *lifter, ir_ref index)
{
    struct ir *ir = lifter->ir;
    const uint32_t count = lifter->constants.layout.float_count;
    const bool has_zeros = !module_has(lifter, DX9SPV_MODULE_SPLIT_CONSTANTS);
    const ir_ref last = ir_int(ir, has_zeros ? count : count - 1);
    const ir_ref bounded = ir_combine(ir, IR_UNSIGNED_MIN, index, last);
    const ir_ref value = ir_load_indexed(ir, constant_block(lifter), bounded);
    if (has_zeros)
        return value;
    return ir_select(ir, ir_compare(ir, IR_UNSIGNED_LESS, last, index), ir_zero(4), value);
}

ir_ref read_indexed_constant(struct lifter *lifter, ir_ref address, uint32_t offset)
{
    struct ir *ir = lifter->ir;
    key_of(lifter, DX9SPV_REGISTER_SET_FLOAT, offset);
    /* A packed block is this shader's alone, so it holds the definitions too. */
    if (!module_has(lifter, DX9SPV_MODULE_INDEXES_CONSTANTS | DX9SPV_MODULE_PACKED_CONSTANTS))
        prepare_overrides(lifter);
    lifter->tables.usage.flags |= DX9SPV_MODULE_INDEXES_CONSTANTS;

    const ir_ref whole = whole_address(ir, address);
    const ir_ref value =
        load_or_zeros(lifter, ir_combine(ir, IR_INT_ADD, whole, ir_int(ir, offset)));
    return limit_range(lifter, override_by_definition(lifter, whole, offset, value));
}

/* Gives the registers of a set that are read their places, and returns how many there are. */
static uint32_t pack_set(struct constant_file *file, dx9spv_register_set set)
{
    const uint32_t first = first_key(&file->layout, set);
    const uint32_t end = first + register_count(&file->layout, set);
    uint32_t count = 0;
    for (uint32_t key = next_bit(file->read, first, end); key < end;
         key = next_bit(file->read, key + 1, end))
        file->places[key] = (uint16_t)count++;
    return count;
}

static void pack_block(struct lifter *lifter)
{
    struct constant_file *file = &lifter->constants;
    struct constant_layout *layout = &file->layout;
    const bool packs_floats = !module_has(lifter, DX9SPV_MODULE_INDEXES_CONSTANTS);
    layout->float_elements =
        packs_floats ? pack_set(file, DX9SPV_REGISTER_SET_FLOAT) : file->float_end;
    layout->int_elements = pack_set(file, DX9SPV_REGISTER_SET_INT);
    const ir_ref *loads = file->loads.data;
    for (size_t i = 0; i < load_count(file); i++) {
        struct ir_node *load = ir_node(lifter->ir, loads[i]);
        if (ir_kind(load->head) == IR_FLOAT)
            load->literal = packs_floats ? file->places[load->literal] : load->literal;
        else if (load->literal < layout->int_count)
            load->literal =
                file->places[first_key(layout, DX9SPV_REGISTER_SET_INT) + load->literal];
        else
            load->literal -= layout->int_count - layout->int_elements;
    }
}

static struct ir_variable *block_variable(struct ir *ir, ir_ref block)
{
    return &ir->variables[ir_node(ir, block)->literal];
}

void lay_out_constants(struct lifter *lifter)
{
    struct constant_file *file = &lifter->constants;
    struct constant_layout *layout = &file->layout;
    const bool is_split = module_has(lifter, DX9SPV_MODULE_SPLIT_CONSTANTS);
    const uint32_t all_floats = layout->float_count + (is_split ? 0 : 1); /* with the zeros */
    if (module_has(lifter, DX9SPV_MODULE_INDEXES_CONSTANTS))
        file->float_end = all_floats;
    const bool has_int_array = file->reads_ints || file->reads_bools;
    layout->float_elements = has_int_array && !is_split ? all_floats : file->float_end;
    layout->int_elements = has_int_array ? layout->int_count : 0;
    layout->bool_elements = file->reads_bools ? (layout->int_count - 1) / BOOLS_PER_ELEMENT + 1 : 0;
    if (module_has(lifter, DX9SPV_MODULE_PACKED_CONSTANTS))
        pack_block(lifter);

    if (file->block) {
        struct ir_variable *variable = block_variable(lifter->ir, file->block);
        variable->block.float_count = file->float_end ? layout->float_elements : 0;
        variable->block.int_offset = layout->float_elements * IR_ELEMENT_SIZE;
    }
    if (has_int_array)
        block_variable(lifter->ir, integer_block(lifter))->block.int_count =
            layout->int_elements + layout->bool_elements;
}
