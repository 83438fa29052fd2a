/* The lines, and keeping them in step with the parameters' words. */
#ifndef DX9SPV_EFFECT_STORAGE_H
#define DX9SPV_EFFECT_STORAGE_H

#include "effect/effect.h"

/* Places a parameter at a byte offset in the lines, and returns where it ends. */
uint32_t lay_out_lines(dx9spv_parameter *parameter, uint32_t offset);

static inline uint32_t first_line_word(const dx9spv_parameter *parameter)
{
    return parameter->storage_offset / WORD_SIZE;
}

/* Nearly all that a game sets has one of these shapes, as rows and columns. Code for each is
 * several times as fast as a loop for any. */
#define COMMON_SHAPES(X) X(4, 4) X(4, 3) X(1, 4) X(1, 3) X(1, 2) X(1, 1)
#define SHAPE_KEY(rows, columns) ((rows)*4 + (columns))

/* 0 for what goes to its lines in another way than those do. */
static inline uint32_t shape_key(const dx9spv_parameter *parameter)
{
    const bool is_usual = is_matrix(parameter) == (parameter->rows > 1);
    return is_usual ? SHAPE_KEY(parameter->rows, parameter->columns) : 0;
}

/* Moves one scalar, vector or matrix to its lines. */
ALWAYS_INLINE void pad_value(uint32_t *restrict lines, const uint32_t *restrict words,
                             uint32_t rows, uint32_t columns, bool by_columns)
{
#ifdef __SSE2__
    /* Bones come by the dozen, and compilers would move their numbers one at a time. */
    if (by_columns && rows == 4 && columns == 3) {
        const __m128 a = _mm_loadu_ps((const void *)words);
        const __m128 b = _mm_loadu_ps((const void *)(words + 4));
        const __m128 c = _mm_loadu_ps((const void *)(words + 8));
        const __m128 upper = _mm_shuffle_ps(a, b, _MM_SHUFFLE(1, 0, 2, 1)); /* y0 z0 y1 z1 */
        const __m128 lower = _mm_shuffle_ps(b, c, _MM_SHUFFLE(2, 1, 3, 2)); /* x2 y2 x3 y3 */
        _mm_storeu_ps((void *)lines, _mm_shuffle_ps(a, lower, _MM_SHUFFLE(2, 0, 3, 0)));
        _mm_storeu_ps((void *)(lines + 4), _mm_shuffle_ps(upper, lower, _MM_SHUFFLE(3, 1, 2, 0)));
        _mm_storeu_ps((void *)(lines + 8), _mm_shuffle_ps(upper, c, _MM_SHUFFLE(3, 0, 3, 1)));
        return;
    }
#endif
    const uint32_t line_count = by_columns ? columns : rows;
    const uint32_t length = by_columns ? rows : columns;
    UNROLLED
    for (uint32_t line = 0; line < line_count; line++) {
        UNROLLED
        for (uint32_t lane = 0; lane < LINE_LANES; lane++) {
            const uint32_t at = by_columns ? lane * columns + line : line * columns + lane;
            lines[line * LINE_LANES + lane] = lane < length ? words[at] : 0;
        }
    }
}

/* The first of these moves at least the first `count` words. */
void words_to_lines(const dx9spv_parameter *parameter, uint32_t count, uint32_t *all_lines);
void lines_to_words(const dx9spv_parameter *parameter, const uint32_t *all_lines);

/* Treats what the host has written to a parameter in its storage as if it had been set. */
void take_host_writes(struct effect *effect, const dx9spv_parameter *parameter);

#endif
