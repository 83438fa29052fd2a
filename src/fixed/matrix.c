#include "fixed/matrix.h"

#include "base/compiler_hints.h"

struct matrix matrix_product(const struct matrix *a, const struct matrix *b)
{
    struct matrix product;
    for (uint32_t row = 0; row < 4; row++)
        for (uint32_t column = 0; column < 4; column++)
            product.rows[row][column] =
                a->rows[row][0] * b->rows[0][column] + a->rows[row][1] * b->rows[1][column] +
                a->rows[row][2] * b->rows[2][column] + a->rows[row][3] * b->rows[3][column];
    return product;
}

void transform_vector(float result[3], const float vector[3], float w, const struct matrix *matrix)
{
    for (uint32_t i = 0; i < 3; i++)
        result[i] = vector[0] * matrix->rows[0][i] + vector[1] * matrix->rows[1][i] +
                    vector[2] * matrix->rows[2][i] + w * matrix->rows[3][i];
}

void store_columns(float columns[][4], const struct matrix *matrix, uint32_t count)
{
    for (uint32_t column = 0; column < count; column++) {
        UNROLLED
        for (uint32_t row = 0; row < 4; row++)
            columns[column][row] = matrix->rows[row][column];
    }
}

/* The determinant of two rows in two columns. Doubles keep a tiny scale from passing for 0. */
static inline double minor_of_two(const float a[4], const float b[4], uint32_t i, uint32_t j)
{
    return (double)a[i] * (double)b[j] - (double)a[j] * (double)b[i];
}

/* The cofactors of the row that is followed, in an even permutation, by `a`, `b` and `c`. */
static inline void cofactors_of(double row[4], const float a[4], const float b[4], const float c[4])
{
    UNROLLED
    for (uint32_t column = 0; column < 4; column++) {
        const uint32_t i = column ^ 1;
        const uint32_t j = column ^ 2;
        const uint32_t k = column ^ 3;
        row[column] = (double)a[i] * minor_of_two(b, c, j, k) +
                      (double)a[j] * minor_of_two(b, c, k, i) +
                      (double)a[k] * minor_of_two(b, c, i, j);
    }
}

void store_normal_columns(float columns[3][4], const struct matrix *matrix)
{
    const float(*rows)[4] = matrix->rows;
    double cofactors[3][4];
    UNROLLED
    for (uint32_t row = 0; row < 3; row++)
        cofactors_of(cofactors[row], rows[row ^ 1], rows[row ^ 2], rows[row ^ 3]);
    double determinant = 0;
    for (uint32_t column = 0; column < 4; column++)
        determinant += (double)rows[0][column] * cofactors[0][column];
    if (determinant == 0) {
        store_columns(columns, &identity_matrix, 3);
        return;
    }
    const double scale = 1 / determinant;
    for (uint32_t column = 0; column < 3; column++) {
        UNROLLED
        for (uint32_t row = 0; row < 3; row++)
            columns[column][row] = (float)(cofactors[row][column] * scale);
        columns[column][3] = 0;
    }
}
