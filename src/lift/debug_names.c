#include "lift/debug_names.h"

/* Past this many, a table's constants give no names, which bounds the search. */
enum { MAX_SEARCHED_CONSTANTS = 1024 };

/* This leaves room for any index in brackets. */
enum { MAX_NAME_LENGTH = IR_NAME_SIZE - 12 };

/* Names are put together by hand, as snprintf would take as long as all the rest of translation. */
static void add_character(struct ir_name *name, char character)
{
    name->text[name->length++] = character;
}

static bool may_stand_in_name(char c)
{
    return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || (c >= '0' && c <= '9') || c == '[' ||
           c == ']';
}

static void add_text_to_name(struct ir_name *name, const char *text, uint32_t most)
{
    char *end = name->text + name->length;
    uint32_t count = 0;
    for (; count < most && text[count]; count++)
        end[count] = (char)(may_stand_in_name(text[count]) ? text[count] : '_');
    name->length += count;
}

static void add_number_to_name(struct ir_name *name, uint32_t number)
{
    if (number >= 10)
        add_number_to_name(name, number / 10);
    add_character(name, (char)('0' + number % 10));
}

static const dx9spv_constant *constant_at(const dx9spv_constant_table *table,
                                          dx9spv_register_set set, uint32_t index)
{
    for (uint32_t i = 0; table && i < table->constant_count && i < MAX_SEARCHED_CONSTANTS; i++) {
        const dx9spv_constant *constant = table->constants[i];
        if (index - constant->register_index < constant->register_count &&
            constant->register_set == set && constant->name[0])
            return constant;
    }
    return NULL;
}

static void name_register(struct ir *ir, ir_ref value, const dx9spv_constant_table *table,
                          dx9spv_register_set set, uint32_t index)
{
    struct ir_name *name = ir_add_name(ir, value);
    if (!name)
        return;
    const dx9spv_constant *constant = constant_at(table, set, index);
    if (!constant) {
        add_character(name, "bics"[set]);
        add_number_to_name(name, index);
    } else if (constant->register_count == 1) {
        add_text_to_name(name, constant->name, MAX_NAME_LENGTH);
    } else {
        add_text_to_name(name, constant->name, MAX_NAME_LENGTH - 1);
        add_character(name, '[');
        add_number_to_name(name, index - constant->register_index);
        add_character(name, ']');
    }
}

static void name_block(struct ir *ir, const struct ir_variable *block)
{
    static const char *const names[] = {[DX9SPV_CONTENT_CONSTANTS] = "constants",
                                        [DX9SPV_CONTENT_STATE] = "state",
                                        [DX9SPV_CONTENT_INTEGERS] = "integers",
                                        [DX9SPV_CONTENT_FIXED] = "fixed"};
    struct ir_name *name = ir_add_name(ir, block->node);
    if (name)
        add_text_to_name(name, names[block->tag], MAX_NAME_LENGTH);
}

static void name_varying(struct ir *ir, const struct ir_variable *varying)
{
    struct ir_name *name = ir_add_name(ir, varying->node);
    if (!name)
        return;
    const uint8_t semantic = (uint8_t)varying->tag;
    const char *usage = usage_names[semantic_usage(semantic)];
    const bool is_input = varying->storage == IR_STORAGE_INPUT;
    memcpy(name->text, is_input ? "in_" : "out_", 4);
    name->length = is_input ? 3 : 4;
    memcpy(name->text + name->length, usage, sizeof(usage_names[0]));
    name->length += (uint32_t)strlen(usage);
    add_number_to_name(name, semantic_index(semantic));
}

static void name_variable(struct ir *ir, const struct ir_variable *variable,
                          const dx9spv_constant_table *table)
{
    if (variable->storage == IR_STORAGE_TEXTURE)
        name_register(ir, variable->node, table, DX9SPV_REGISTER_SET_SAMPLER, variable->tag);
    else if (variable->storage == IR_STORAGE_BLOCK)
        name_block(ir, variable);
    else if (variable->storage <= IR_STORAGE_OUTPUT && !variable->io.builtin)
        name_varying(ir, variable);
}

void add_debug_names(struct lifter *lifter, const dx9spv_constant_table *table)
{
    struct ir *ir = lifter->ir;
    for (uint32_t i = 0; i < ir->variable_count; i++)
        name_variable(ir, &ir->variables[i], table);

    /* A load that was made again after a hash collision goes unnamed. */
    const struct constant_layout *layout = &lifter->constants.layout;
    uint64_t named[BIT_SET_WORDS(MAX_CONSTANT_KEYS)];
    memset(named, 0, BIT_SET_WORDS(key_count(layout)) * sizeof(*named));
    const ir_ref *loads = lifter->constants.loads.data;
    for (size_t i = 0; i < load_count(&lifter->constants); i++) {
        const uint32_t index = ir_node(ir, loads[i])->literal;
        const dx9spv_register_set set =
            ir_kind(loads[i]) == IR_FLOAT ? DX9SPV_REGISTER_SET_FLOAT : DX9SPV_REGISTER_SET_INT;
        const uint32_t key = first_key(layout, set) + index;
        if (index >= register_count(layout, set) || has_bit(named, key))
            continue;
        set_bit(named, key);
        name_register(ir, loads[i], table, set, index);
    }
}
