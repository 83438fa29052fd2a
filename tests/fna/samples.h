/* Effects such as XNA games have. */
#ifndef DX9SPV_TESTS_FNA_SAMPLES_H
#define DX9SPV_TESTS_FNA_SAMPLES_H

#include "effect/builder.h"

#define VERTEX_SHADER(program)                                                                     \
    {                                                                                              \
        SET_VERTEX_SHADER, .value = { OBJECT(VERTEX_SHADER), .shaders = (program) }                \
    }
#define PIXEL_SHADER(program)                                                                      \
    {                                                                                              \
        SET_PIXEL_SHADER, .value = { OBJECT(PIXEL_SHADER), .shaders = (program) }                  \
    }

/* As SpriteBatch's own: `Transform` moves the vertices, whose colour is drawn. */
extern const struct effect_spec sprite_effect;

/* Has no vertex shader. Draws `Tint` times the texture `Picture`, which is at s2. */
extern const struct effect_spec tint_effect;

/* Its vertex shader indexes all 256 registers, so its boolean lies past 4,096 bytes. The colour is
 * the first column of the float4x3 `Bones[index]`, or of the next bone if `UseNext` is set. */
extern const struct effect_spec skinned_effect;

#endif
