/* Reads dx9spv_state in whichever way each kind arrives. Baked state is a constant, so a rule is
 * written once and folding leaves only the case that applies. */
#ifndef DX9SPV_LIFT_STATE_H
#define DX9SPV_LIFT_STATE_H

#include "lift/lifter.h"

/* The number of a member's first word. */
#define STATE_WORD(member) ((uint32_t)(offsetof(dx9spv_state, member) / sizeof(uint32_t)))

enum { ALL_CLIP_PLANES = (1 << DX9SPV_CLIP_PLANE_COUNT) - 1 };

static inline uint32_t word_of_state(const dx9spv_state *state, uint32_t word)
{
    uint32_t bits;
    memcpy(&bits, (const char *)state + word * sizeof(bits), sizeof(bits));
    return bits;
}

/* Notes that the shader depends on `kinds`. Returns false if they are baked and `baked_switch` is
 * 0, which saves building what would fold away. */
static inline bool depends_on(struct lifter *lifter, uint32_t kinds, uint32_t baked_switch)
{
    lifter->tables.usage.state |= kinds;
    return ((lifter->dynamic_state & kinds) | baked_switch) != 0;
}

/* Whether all of `kinds` arrive in the block, where not even the driver can fold them. */
static inline bool is_uniform(const struct lifter *lifter, uint32_t kinds)
{
    return (lifter->options->uniform_state & kinds) == kinds;
}

static inline const dx9spv_state *baked_state(const struct lifter *lifter)
{
    return lifter->options->state;
}

ir_ref state_int(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word);
ir_ref state_floats(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word, uint32_t width);

static inline ir_ref state_float(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word)
{
    return state_floats(lifter, kind, word, 1);
}

/* Whether a word has any of `bits`. */
static inline ir_ref state_has(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word,
                               uint32_t bits)
{
    return ir_has_bits(lifter->ir, state_int(lifter, kind, word), bits);
}

/* Four floats of the uniform block, by an integer that counts in fours. */
ir_ref indexed_state_floats(struct lifter *lifter, ir_ref element);

/* A float for which 0 stands for 1. */
ir_ref state_float_or_one(struct lifter *lifter, dx9spv_state_kind kind, uint32_t word);

/* What a texture stage's coordinates are divided by, given the lane of their w; or 0. */
ir_ref projection_divisor(struct lifter *lifter, uint32_t stage, ir_ref w);

/* uv + (m00, m01) * du + (m10, m11) * dv, with the stage's matrix. */
ir_ref bump(struct lifter *lifter, uint32_t stage, ir_ref uv, ir_ref du, ir_ref dv);

/* The saturated factor of a stage that `bump` was called for. */
ir_ref bump_luminance(struct lifter *lifter, uint32_t stage, ir_ref blue);

#endif
