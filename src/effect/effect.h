/* An open effect. A struct here with a `view` begins with the public one that the host sees of it.
 *
 * The parameters' numbers are kept twice: as the `words` that the host reads, and in the lines,
 * which have the layout of dx9spv_effect_use_storage. That is the layout of most registers, so a
 * draw only copies. `own_lines` always agree with the words. A host's storage runs ahead of both
 * until take_host_writes looks at it, which only states, preshaders and setters need. */
#ifndef DX9SPV_EFFECT_EFFECT_H
#define DX9SPV_EFFECT_EFFECT_H

#include "base/arena.h"
#include "bytecode/constant_table.h"

#include <dx9spv/effect.h>

enum { STAGE_COUNT = 2, NUMERIC_SET_COUNT = DX9SPV_REGISTER_SET_FLOAT + 1 };
enum { WORD_SIZE = 4, LINE_LANES = 4, LINE_SIZE = LINE_LANES * WORD_SIZE };

/* A value that is neither an element nor a member. */
struct root {
    dx9spv_parameter view;
    const struct effect *owner; /* NULL for annotations and the values of states */
    const struct root *next_in_bucket;
    uint8_t float_shape; /* the shape_key of a parameter that is one value of floats, else 0 */
    bool feeds_states;   /* a state or a state's preshader reads its numbers */
};

/* An entry of a constant table, and the parameter of its name in the effect that was opened. */
struct binding {
    const dx9spv_constant *constant;
    const dx9spv_parameter *parameter;
    uint32_t root_index;
    bool needs_loop_step; /* it is a count for `loop`, which takes its step from the z lane */
};

struct bindings {
    uint32_t count;
    uint32_t copy_count;
    struct binding *items;
    const struct register_copy *copies; /* which fill the registers of them all */
};

struct register_ranges {
    uint32_t count;
    const dx9spv_register_range *items;
};

struct shader {
    dx9spv_effect_shader view;
    struct bindings constants;
    struct register_ranges filled; /* by its constants and its preshader */
    bool has_overlap;              /* some register is filled twice */
    bool only_copies; /* it has no preshader, and each copy is of a few lines of plain floats */
};

struct state {
    dx9spv_effect_state view;
    struct root own_value; /* the constant, or where an expression's result goes */
};

struct pass {
    dx9spv_pass view;
    const struct effect *owner;
};

/* How much of each thing an effect needs for any of its passes. */
struct stage_room {
    dx9spv_register_range files[NUMERIC_SET_COUNT]; /* each from register 0 on */
    uint32_t shader_range_count;
    uint32_t state_range_count;
};

struct room {
    struct stage_room stages[STAGE_COUNT];
    uint32_t cell_count;
    uint32_t input_word_count;
    uint32_t result_word_count;
};

/* What opening made. It lasts as long as the effect or any clone does. The parameters and states of
 * the effect that was opened are in it too, and a clone reads only their parts that never change.
 */
struct shared_effect {
    long user_count;
    dx9spv_allocator allocator;
    struct arena arena;
    const struct root **buckets; /* the parameters, by the hash of their names */
    uint32_t bucket_mask;
    uint32_t state_input_count;
    const uint32_t *state_inputs; /* the indices of the parameters that feed states */
    struct room room;
    uint8_t file[]; /* a copy, which names, bytecode and preshader code point into */
};

struct stage {
    uint32_t *words[NUMERIC_SET_COUNT];
    uint8_t *filled[NUMERIC_SET_COUNT];
    dx9spv_register_range *ranges;
    dx9spv_registers registers;
    dx9spv_applied_stage view;
};

struct effect {
    dx9spv_effect view;
    struct shared_effect *shared;
    uint32_t *lines; /* the host's storage, or else `own_lines` */
    uint32_t *own_lines;
    uint64_t clock; /* ticks when a parameter changes */
    uint64_t applied_at;
    uint64_t *changed_at; /* by parameter */
    uint64_t *ran_at;     /* by preshader; 0 for never */
    bool is_arranged; /* the states of `applied.pass` have not changed since they were added up */
    bool may_overlap; /* that pass may fill a register twice, so the order matters */
    /* With the host's storage, that pass has nothing to compute or to watch, and every apply is the
     * same copies, with the same changes. */
    bool only_copies;
    uint32_t changes_by_copies;
    uint32_t changes_by_setters; /* since the last apply */
    dx9spv_applied_pass applied;
    uint32_t *preshader_results; /* for the registers, as each one's last run left them */
    /* Preshaders run one at a time, so they share these two. */
    uint32_t *preshader_inputs;
    double *cells;
    struct arena arena;
    struct stage stages[STAGE_COUNT];
};

/* The public structs link to each other as const, for the host's sake; the memory is ours. */
static inline void *writable(const void *owned)
{
    void *pointer;
    memcpy(&pointer, &owned, sizeof(pointer));
    return pointer;
}

static inline struct root *root_of(const dx9spv_parameter *parameter)
{
    while (parameter->parent)
        parameter = parameter->parent;
    return writable(parameter);
}

/* A parameter has elements or members, never both. */
static inline uint32_t child_count(const dx9spv_parameter *parameter)
{
    return parameter->element_count + parameter->member_count;
}

static inline dx9spv_parameter *child_of(const dx9spv_parameter *parameter, uint32_t index)
{
    return writable((parameter->elements ? parameter->elements : parameter->members)[index]);
}

/* The elements of an array, or else the parameter itself. */
static inline uint32_t item_count(const dx9spv_parameter *parameter)
{
    return parameter->elements ? parameter->element_count : 1;
}

static inline dx9spv_parameter *item_of(const dx9spv_parameter *parameter, uint32_t index)
{
    return writable(parameter->elements ? parameter->elements[index] : parameter);
}

/* The parameter of `effect` that stands where `parameter` does in any clone or original of it. */
static inline const dx9spv_parameter *counterpart(const struct effect *effect,
                                                  const dx9spv_parameter *parameter)
{
    if (!parameter->parent)
        return effect->view.parameters[parameter->index];
    return child_of(counterpart(effect, parameter->parent), parameter->index);
}

static inline bool is_matrix(const dx9spv_parameter *parameter)
{
    return parameter->type_class == DX9SPV_CLASS_MATRIX_ROWS ||
           parameter->type_class == DX9SPV_CLASS_MATRIX_COLUMNS;
}

static inline bool is_number_type(uint32_t type)
{
    return type >= DX9SPV_TYPE_BOOL && type <= DX9SPV_TYPE_FLOAT;
}

static inline bool is_texture_type(uint32_t type)
{
    return type >= DX9SPV_TYPE_TEXTURE && type <= DX9SPV_TYPE_TEXTURE_CUBE;
}

static inline bool is_sampler_type(uint32_t type)
{
    return type >= DX9SPV_TYPE_SAMPLER && type <= DX9SPV_TYPE_SAMPLER_CUBE;
}

static inline bool is_shader_type(uint32_t type)
{
    return type == DX9SPV_TYPE_PIXEL_SHADER || type == DX9SPV_TYPE_VERTEX_SHADER;
}

static inline dx9spv_base_type shader_type_of(dx9spv_stage stage)
{
    return stage == DX9SPV_STAGE_PIXEL ? DX9SPV_TYPE_PIXEL_SHADER : DX9SPV_TYPE_VERTEX_SHADER;
}

static inline bool sets_constants(const dx9spv_effect_state *state)
{
    return state->kind == DX9SPV_EFFECT_STATE_VERTEX_CONSTANT ||
           state->kind == DX9SPV_EFFECT_STATE_PIXEL_CONSTANT;
}

static inline dx9spv_stage stage_of_constants(const dx9spv_effect_state *state)
{
    return state->kind == DX9SPV_EFFECT_STATE_PIXEL_CONSTANT ? DX9SPV_STAGE_PIXEL
                                                             : DX9SPV_STAGE_VERTEX;
}

static inline bool uses_host_storage(const struct effect *effect)
{
    return effect->lines != effect->own_lines;
}

static inline void mark_changed(struct effect *effect, const struct root *root)
{
    effect->changed_at[root->view.index] = ++effect->clock;
    if (root->feeds_states)
        effect->is_arranged = false;
}

/* Writes the list of pointers that the API hands out for `count` items, right after them. */
static inline void *list_items(uint8_t *items, uint32_t count, size_t item_size)
{
    uint8_t *list = items + count * item_size;
    for (uint32_t i = 0; i < count; i++) {
        const void *item = items + i * item_size;
        memcpy(list + i * sizeof(item), &item, sizeof(item));
    }
    return list;
}

/* ---- instance.c ---- */

/* An empty effect, for dx9spv_effect_destroy to free. NULL when there is no memory. */
struct effect *effect_create(struct shared_effect *shared);

/* Gives it its registers, lines and the like, all zero. Returns false when there is no memory. */
bool effect_make_room(struct effect *effect);

/* ---- names.c ---- */

/* Makes a parameter known by its name, in place of any earlier one of that name. */
void effect_index_name(struct effect *effect, struct root *parameter);

/* Adds the bytes that it may have compared to `*work`, which a hostile file can make large. */
const dx9spv_parameter *effect_look_up(const struct effect *effect, const char *name,
                                       uint64_t *work);

#endif
