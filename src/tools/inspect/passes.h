/* Which of an effect's passes use which of its shaders. */
#ifndef DX9SPV_INSPECT_PASSES_H
#define DX9SPV_INSPECT_PASSES_H

#include "base/buffer.h"

#include <dx9spv/effect.h>

struct pass_number {
    uint32_t technique;
    uint32_t pass;
};

/* Appends a pass_number for each pass that has these names, or else these numbers. NULL stands for
 * any. Returns whether some technique is `technique`. */
bool pick_passes(struct buffer *picked, const dx9spv_effect *effect, const char *technique,
                 const char *pass);

static inline const dx9spv_pass *numbered_pass(const dx9spv_effect *effect,
                                               struct pass_number number)
{
    return effect->techniques[number.technique]->passes[number.pass];
}

/* The shader, or the array of shaders, that a state sets; NULL if it is another kind of state. */
const dx9spv_parameter *shaders_of_state(const dx9spv_effect_state *state);

enum { MAX_NAMED_USES = 8 };

struct shader_uses {
    uint32_t count;
    struct shader_use {
        struct pass_number pass;
        const dx9spv_parameter *parameter; /* that holds the shader */
    } first[MAX_NAMED_USES];
};

/* One for each shader of the effect, among the picked passes. The caller frees them. */
struct shader_uses *find_shader_uses(const dx9spv_effect *effect, const struct buffer *picked);

/* A line for each use, which starts with `comment`. */
void append_shader_uses(struct buffer *text, const dx9spv_effect *effect,
                        const struct shader_uses *uses, const char *comment);

/* The name, or the number if it has none. */
void append_name_or_number(struct buffer *text, const char *name, uint32_t number);

#endif
