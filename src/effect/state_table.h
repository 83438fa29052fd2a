/* What the number of a state in an effect stands for. */
#ifndef DX9SPV_EFFECT_STATE_TABLE_H
#define DX9SPV_EFFECT_STATE_TABLE_H

#include "effect/effect.h"

enum { STATE_VERTEX_SHADER = 0x92, STATE_PIXEL_SHADER = 0x93, EFFECT_STATE_COUNT = 0xb3 };

/* Makes it a constant whose value is its own. `number` is below EFFECT_STATE_COUNT. */
void state_init(struct state *state, uint32_t number, uint32_t index);
void state_make_constant(struct state *state);

#endif
