#include "lift/debug_names.h"

#include <stdio.h>

/* Past this many, a table's constants give no names, which bounds the search. */
enum { MAX_SEARCHED_CONSTANTS = 1024 };

static void name_register(struct ir *ir, ir_ref value, const dx9spv_constant_table *table,
                          dx9spv_register_set set, uint32_t index)
{
    char name[IR_NAME_SIZE];
    snprintf(name, sizeof(name), "%c%u", "bics"[set], index);
    for (uint32_t i = 0; table && i < table->constant_count && i < MAX_SEARCHED_CONSTANTS; i++) {
        const dx9spv_constant *constant = table->constants[i];
        const uint32_t offset = index - constant->register_index;
        if (constant->register_set != set || offset >= constant->register_count ||
            !constant->name[0])
            continue;
        if (constant->register_count == 1)
            snprintf(name, sizeof(name), "%.48s", constant->name);
        else
            snprintf(name, sizeof(name), "%.47s[%u]", constant->name, offset);
        break;
    }
    ir_set_name(ir, value, name);
}

static void name_variable(struct ir *ir, const struct ir_variable *variable,
                          const dx9spv_constant_table *table)
{
    if (variable->storage == IR_STORAGE_TEXTURE) {
        name_register(ir, variable->node, table, DX9SPV_REGISTER_SET_SAMPLER, variable->tag);
    } else if (variable->storage == IR_STORAGE_BLOCK) {
        static const char *const names[] = {[DX9SPV_CONTENT_CONSTANTS] = "constants",
                                            [DX9SPV_CONTENT_STATE] = "state",
                                            [DX9SPV_CONTENT_INTEGERS] = "integers",
                                            [DX9SPV_CONTENT_FIXED] = "fixed"};
        ir_set_name(ir, variable->node, names[variable->tag]);
    } else if (variable->storage <= IR_STORAGE_OUTPUT && !variable->io.builtin) {
        const uint8_t semantic = (uint8_t)variable->tag;
        char name[IR_NAME_SIZE];
        snprintf(name, sizeof(name), "%s_%.12s%u",
                 variable->storage == IR_STORAGE_INPUT ? "in" : "out",
                 usage_names[semantic_usage(semantic)], semantic_index(semantic));
        ir_set_name(ir, variable->node, name);
    }
}

void add_debug_names(struct lifter *lifter, const dx9spv_constant_table *table)
{
    struct ir *ir = lifter->ir;
    for (uint32_t i = 0; i < ir->variable_count; i++)
        name_variable(ir, &ir->variables[i], table);

    /* A load that was made again after a hash collision goes unnamed. */
    const struct constant_layout *layout = &lifter->constants.layout;
    uint64_t named[BIT_SET_WORDS(MAX_CONSTANT_KEYS)] = {0};
    for (uint32_t i = 0; i < ir_count(ir); i++) {
        const struct ir_node *load = &ir->nodes[i];
        if (!is_constant_load(&lifter->constants, load))
            continue;
        const dx9spv_register_set set =
            ir_kind(load->head) == IR_FLOAT ? DX9SPV_REGISTER_SET_FLOAT : DX9SPV_REGISTER_SET_INT;
        const uint32_t key = first_key(layout, set) + load->literal;
        if (load->literal >= register_count(layout, set) || has_bit(named, key))
            continue;
        set_bit(named, key);
        name_register(ir, i << IR_INDEX_SHIFT, table, set, load->literal);
    }
}
