/* The host's share of the mathematics. Vectors are rows, as in Direct3D. */
#ifndef DX9SPV_FIXED_MATRIX_H
#define DX9SPV_FIXED_MATRIX_H

#include <stdint.h>

struct matrix {
    float rows[4][4];
};

static const struct matrix identity_matrix = {
    {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

struct matrix matrix_product(const struct matrix *a, const struct matrix *b);

/* The first three lanes of (`vector`, `w`) times `matrix`. */
void transform_vector(float result[3], const float vector[3], float w, const struct matrix *matrix);

/* Writes the first `count` columns. */
void store_columns(float columns[][4], const struct matrix *matrix, uint32_t count);

/* The same for the upper 3 x 3 of the inverse's transpose, or of the identity if there is none. */
void store_normal_columns(float columns[3][4], const struct matrix *matrix);

#endif
