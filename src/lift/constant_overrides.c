#include "lift/constant_overrides.h"

/* Looking a def up in a table costs a GPU about as much as comparing with two. */
enum { FEWEST_IN_TABLE = 3, MOST_ROWS_PER_DEFINITION = 8, MOST_ROWS = HARDWARE_FLOAT_COUNT };

/* A def, ready to be compared and selected. */
struct override {
    uint32_t index;
    ir_ref value;
};

static ir_ref float_vector(struct ir *ir, const uint32_t words[4])
{
    const struct ir_lanes lanes = defined_floats(ir, words);
    return ir_gather(ir, &lanes, 4);
}

/* A number that none of the defs has in x. */
static float find_marker(const struct ir *ir, const struct override *overrides, size_t count)
{
    float marker = 1000;
    for (size_t i = 0; i < count;) {
        const bool is_taken = ir_constant_bits(ir, overrides[i].value, 0) == float_bits(marker);
        marker += (float)is_taken;
        i = is_taken ? 0 : i + 1;
    }
    return marker;
}

/* It has a row for each register from the first def to the last, and one more for all others. */
static void make_definition_table(struct lifter *lifter, const struct override *overrides,
                                  size_t count)
{
    struct ir *ir = lifter->ir;
    struct definition_table *table = &lifter->constants.table;
    uint32_t last = 0;
    table->first = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        table->first = overrides[i].index < table->first ? overrides[i].index : table->first;
        last = overrides[i].index > last ? overrides[i].index : last;
    }
    table->span = last - table->first + 1;
    if (table->span > MOST_ROWS || table->span > count * MOST_ROWS_PER_DEFINITION)
        return;

    const float marker = find_marker(ir, overrides, count);
    const ir_ref no_definition = ir_floats(ir, marker, 4);
    ir_ref rows[MOST_ROWS + 1];
    for (uint32_t i = 0; i <= table->span; i++)
        rows[i] = no_definition;
    for (size_t i = 0; i < count; i++)
        rows[overrides[i].index - table->first] = overrides[i].value;
    table->marker = ir_float(ir, marker);
    table->rows = ir_table(ir, rows, table->span + 1);
}

void prepare_overrides(struct lifter *lifter)
{
    struct constant_file *file = &lifter->constants;
    const dx9spv_definition *definition = file->definitions.data;
    for (size_t left = file->definitions.size / sizeof(*definition); left; left--, definition++) {
        if (definition->register_set != DX9SPV_REGISTER_SET_FLOAT)
            continue;
        struct override *override = buffer_extend(&file->indexed_definitions, sizeof(*override));
        if (!override) {
            lifter->ir->failure = DX9SPV_ERROR_OUT_OF_MEMORY;
            return;
        }
        *override = (struct override){definition->register_index,
                                      float_vector(lifter->ir, definition->words)};
    }
    const size_t count = file->indexed_definitions.size / sizeof(struct override);
    if (count >= FEWEST_IN_TABLE && !has_failed(lifter))
        make_definition_table(lifter, file->indexed_definitions.data, count);
}

static ir_ref look_up_override(struct ir *ir, const struct definition_table *table, ir_ref address,
                               uint32_t offset, ir_ref value)
{
    const ir_ref place = ir_combine(ir, IR_INT_ADD, address, ir_int(ir, offset - table->first));
    const ir_ref row = ir_look_up(ir, table->rows,
                                  ir_combine(ir, IR_UNSIGNED_MIN, place, ir_int(ir, table->span)));
    return ir_select(ir, ir_compare(ir, IR_EQUAL, ir_extract(ir, row, 0), table->marker), value,
                     row);
}

static ir_ref compare_with_overrides(struct lifter *lifter, ir_ref index, ir_ref value)
{
    struct ir *ir = lifter->ir;
    struct constant_file *file = &lifter->constants;
    const struct override *overrides = file->indexed_definitions.data;
    const size_t count = file->indexed_definitions.size / sizeof(*overrides);
    /* These take time even where they fold away, so the limit on nodes does not bound them. */
    file->comparison_count += (uint32_t)count;
    if (file->comparison_count > DX9SPV_MAX_VALUES)
        refuse_past_limit(lifter, "indexed reads times definitions come to more than",
                          DX9SPV_MAX_VALUES);
    for (size_t i = 0; i < count && !has_failed(lifter); i++)
        value = ir_select(ir, ir_is(ir, index, overrides[i].index), overrides[i].value, value);
    return value;
}

ir_ref override_by_definition(struct lifter *lifter, ir_ref address, uint32_t offset, ir_ref value)
{
    struct ir *ir = lifter->ir;
    if (lifter->constants.table.rows && !(address & IR_IS_CONSTANT))
        return look_up_override(ir, &lifter->constants.table, address, offset, value);
    return compare_with_overrides(lifter, ir_combine(ir, IR_INT_ADD, address, ir_int(ir, offset)),
                                  value);
}
