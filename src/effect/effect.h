/* An open effect. Each struct here begins with the public one that the host sees of it. */
#ifndef DX9SPV_EFFECT_EFFECT_H
#define DX9SPV_EFFECT_EFFECT_H

#include "base/arena.h"
#include "bytecode/constant_table.h"

#include <dx9spv/effect.h>

enum { STAGE_COUNT = 2, NUMERIC_SET_COUNT = DX9SPV_REGISTER_SET_FLOAT + 1 };

/* A value that is neither an element nor a member. */
struct root {
    dx9spv_parameter view;
    const struct effect *owner; /* NULL for annotations and the values of states */
    const struct root *next_in_bucket;
    uint64_t changed_at; /* on the effect's clock */
};

/* The registers from `first` on, of one set. */
struct register_file {
    dx9spv_register_set set;
    uint32_t first;
    uint32_t count;
    uint32_t *words;
    uint8_t *filled; /* a flag for each register; NULL where no one asks */
};

/* An entry of a constant table, and the parameter of its name. */
struct binding {
    const dx9spv_constant *constant;
    const dx9spv_parameter *parameter;
    bool needs_loop_step; /* it is a count for `loop`, which takes its step from the z lane */
};

struct bindings {
    uint32_t count;
    struct binding *items;
};

struct preshader {
    dx9spv_preshader view;
    const uint8_t *code; /* checked when the effect was opened */
    const uint8_t *code_end;
    const uint8_t *literals; /* doubles */
    uint32_t literal_count;
    struct register_file input_file; /* these two have no words: a run borrows the effect's */
    struct register_file temporary_file;
    const dx9spv_constant_table *constant_table; /* of its inputs, or NULL */
    struct bindings inputs;
    struct register_file outputs[NUMERIC_SET_COUNT]; /* as its last run left them */
    uint64_t ran_at;                                 /* on the effect's clock; 0 for never */
};

struct shader {
    dx9spv_effect_shader view;
    struct bindings constants;
};

struct state {
    dx9spv_effect_state view;
    struct root own_value; /* the constant, or where an expression's result goes */
};

struct pass {
    dx9spv_pass view;
    const struct effect *owner;
};

struct stage {
    dx9spv_applied_stage view;
    dx9spv_registers registers;
    struct register_file files[NUMERIC_SET_COUNT];
};

struct effect {
    dx9spv_effect view;
    dx9spv_allocator allocator;
    struct arena arena;
    const struct root **buckets; /* the parameters, by the hash of their names */
    uint32_t bucket_mask;
    uint64_t clock; /* ticks when a parameter changes */
    dx9spv_applied_pass applied;
    struct stage stages[STAGE_COUNT];
    /* Preshaders run one at a time, so they share these, which fit the largest. */
    struct register_file preshader_inputs;
    struct register_file preshader_temporaries;
    uint8_t file[]; /* a copy, which names, bytecode and preshader code point into */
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

/* The registers that such a state fills. */
static inline struct register_file *file_of_state(struct effect *effect,
                                                  const dx9spv_effect_state *state)
{
    const bool is_pixel = state->kind == DX9SPV_EFFECT_STATE_PIXEL_CONSTANT;
    return &effect->stages[is_pixel ? DX9SPV_STAGE_PIXEL : DX9SPV_STAGE_VERTEX].files[state->type];
}

/* ---- names.c ---- */

/* Makes a parameter known by its name, in place of any earlier one of that name. */
void effect_index_name(struct effect *effect, struct root *parameter);

/* Adds the bytes that it may have compared to `*work`, which a hostile file can make large. */
const dx9spv_parameter *effect_look_up(const struct effect *effect, const char *name,
                                       uint64_t *work);

#endif
