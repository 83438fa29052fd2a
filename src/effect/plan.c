/* Works out, once, which numbers of the parameters go to which registers. */
#include "base/bit_set.h"
#include "effect/loader.h"
#include "effect/registers.h"
#include "effect/storage.h"

/* A walk over a parameter and, in step, over the registers that a constant table gives it. */
struct layout_walk {
    struct loader *loader;
    const struct binding *binding;
    uint32_t next_register;
    uint32_t registers_left;
    /* Gets each scalar, vector or matrix with the number of its registers, and NULL for registers
     * that get no number. */
    void (*visit)(const struct layout_walk *walk, const dx9spv_parameter *leaf, bool by_columns,
                  uint32_t register_count);
};

static void visit_leaf(struct layout_walk *walk, const dx9spv_parameter *leaf, bool by_columns,
                       uint32_t wanted)
{
    const uint32_t count = wanted < walk->registers_left ? wanted : walk->registers_left;
    if (count)
        walk->visit(walk, leaf, by_columns, count);
    walk->next_register += count;
    walk->registers_left -= count;
}

/* Every leaf uses up a register, so the table's count bounds the walk. */
static void walk_value(struct layout_walk *walk, const dx9spv_parameter *value,
                       const dx9spv_type *type)
{
    const bool by_columns = type->type_class == DX9SPV_CLASS_MATRIX_COLUMNS;
    if (child_count(value)) {
        for (uint32_t i = 0; i < child_count(value) && walk->registers_left; i++) {
            const bool is_member = !value->elements && i < type->member_count;
            walk_value(walk, child_of(value, i), is_member ? type->members[i] : type);
        }
    } else if (value->word_count == 0) {
        visit_leaf(walk, NULL, false, 1);
    } else if (walk->binding->constant->register_set == DX9SPV_REGISTER_SET_BOOL) {
        visit_leaf(walk, value, by_columns, value->word_count);
    } else {
        visit_leaf(walk, value, by_columns, by_columns ? value->columns : value->rows);
    }
}

static void walk_binding(struct layout_walk walk)
{
    const dx9spv_constant *constant = walk.binding->constant;
    walk.next_register = constant->register_index;
    walk.registers_left = constant->register_count;
    walk_value(&walk, walk.binding->parameter, constant->type);
    visit_leaf(&walk, NULL, false, walk.registers_left);
}

/* ---- Copies ---- */

static bool goes_line_by_line(const struct register_copy *copy)
{
    return copy->set != DX9SPV_REGISTER_SET_BOOL && copy->stride == LINE_LANES &&
           copy->number_step == 1;
}

/* Whether `last` can do the work of `next` too, which makes one copy of most arrays. */
static bool can_extend(const struct register_copy *last, const struct register_copy *next)
{
    const bool converts_alike = !last->is_plain && last->type == next->type &&
                                last->length == next->length &&
                                last->needs_loop_step == next->needs_loop_step;
    return last->parameter == next->parameter && last->set == next->set &&
           last->from + last->word_count == next->from && last->to + last->word_count == next->to &&
           goes_line_by_line(last) && goes_line_by_line(next) &&
           (next->is_plain ? last->is_plain : converts_alike);
}

static void add_copy(const struct layout_walk *walk, const dx9spv_parameter *leaf, bool by_columns,
                     uint32_t register_count)
{
    const dx9spv_register_set set = walk->binding->constant->register_set;
    struct register_copy copy = {
        .parameter = walk->binding->root_index,
        .to = walk->next_register * register_width(set),
        .word_count = register_count * register_width(set),
        .set = (uint8_t)set,
        .needs_loop_step = walk->binding->needs_loop_step,
    };
    if (leaf) {
        const bool is_along_lines = by_columns == is_matrix(leaf);
        copy.from = first_line_word(leaf);
        copy.type = (uint8_t)leaf->base_type;
        copy.length = (uint8_t)(by_columns ? leaf->rows : leaf->columns);
        copy.stride = is_along_lines ? LINE_LANES : 1;
        copy.number_step = is_along_lines ? 1 : LINE_LANES;
        copy.is_plain = goes_line_by_line(&copy) && leaf->base_type == type_of_set(set) &&
                        !copy.needs_loop_step;
    }
    struct buffer *list = &walk->loader->list;
    struct register_copy *last = list->size ? buffer_last(list, sizeof(copy)) : NULL;
    if (last && can_extend(last, &copy))
        last->word_count += copy.word_count;
    else
        loader_add(walk->loader, &copy, sizeof(copy));
}

bool plan_copies(struct loader *loader, struct bindings *bindings)
{
    for (uint32_t i = 0; i < bindings->count && loader_may_go_on(loader); i++) {
        const struct binding *binding = &bindings->items[i];
        if (binding->constant->register_set != DX9SPV_REGISTER_SET_SAMPLER)
            walk_binding((struct layout_walk){loader, binding, .visit = add_copy});
    }
    bindings->copies = loader_keep(loader, sizeof(struct register_copy), &bindings->copy_count);
    return bindings->copies != NULL;
}

/* ---- The way back ---- */

static void load_leaf_default(const struct layout_walk *walk, const dx9spv_parameter *leaf,
                              bool by_columns, uint32_t register_count)
{
    if (!leaf)
        return;
    const dx9spv_constant *constant = walk->binding->constant;
    const dx9spv_register_set set = constant->register_set;
    const uint32_t width = register_width(set);
    const uint32_t first = (walk->next_register - constant->register_index) * width;
    const uint32_t length = by_columns ? leaf->rows : leaf->columns;
    const uint32_t spacing = set == DX9SPV_REGISTER_SET_BOOL ? length : width;
    uint32_t *words = writable(leaf->words);
    for (uint32_t at = 0; at < register_count * width; at++) {
        const uint32_t line = at / spacing;
        const uint32_t lane = at % spacing;
        if (lane < length)
            words[by_columns ? lane * leaf->columns + line : line * leaf->columns + lane] =
                convert_word(constant->default_words[first + at], type_of_set(set),
                             leaf->base_type);
    }
}

void load_constant_default(const dx9spv_constant *constant, const dx9spv_parameter *parameter)
{
    const struct binding binding = {.constant = constant, .parameter = parameter};
    if (constant->default_words)
        walk_binding((struct layout_walk){.binding = &binding, .visit = load_leaf_default});
}

/* ---- Ranges ---- */

bool mark_registers(struct loader *loader, dx9spv_register_range range)
{
    struct register_marks *marks = &loader->marks[range.register_set];
    const uint32_t end = range.first + range.count;
    bool was_marked = false;
    for (uint32_t i = range.first; i < end; i++) {
        was_marked |= has_bit(marks->bits, i);
        set_bit(marks->bits, i);
    }
    marks->end = end > marks->end ? end : marks->end;
    return was_marked;
}

bool keep_marked_ranges(struct loader *loader, struct register_ranges *ranges)
{
    for (uint32_t set = 0; set < NUMERIC_SET_COUNT; set++) {
        struct register_marks *marks = &loader->marks[set];
        for (uint32_t i = 0; (i = next_bit(marks->bits, i, marks->end)) < marks->end;) {
            dx9spv_register_range range = {(dx9spv_register_set)set, i, 0};
            for (; i < marks->end && has_bit(marks->bits, i); i++)
                range.count++;
            loader_add(loader, &range, sizeof(range));
        }
        memset(marks->bits, 0, BIT_SET_WORDS(marks->end) * sizeof(uint64_t));
        marks->end = 0;
    }
    ranges->items = loader_keep(loader, sizeof(dx9spv_register_range), &ranges->count);
    return ranges->items != NULL;
}
