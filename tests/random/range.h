/* Interval arithmetic. A range holds every value that a correct translation may give on a correct
 * driver, whether that fuses a multiply and an add, reorders a sum or approximates a function.
 * Sums and products of short binary fractions are exact, so most ranges are one number and
 * comparisons of equal values are decided. A truth is 0, 1, or the range of both. */
#ifndef DX9SPV_TESTS_RANDOM_RANGE_H
#define DX9SPV_TESTS_RANDOM_RANGE_H

#include "random/program.h"

struct range {
    double low;
    double high;
    uint64_t origins; /* the instructions whose results flowed into it */
};

struct range exactly(double value);
struct range anything(void); /* NaN too */

static inline bool is_exact(struct range a)
{
    return a.low == a.high;
}

static inline bool is_exactly(struct range a, double value)
{
    return a.low == value && a.high == value;
}

/* `a`, noting that `cause` had a part in it. */
static inline struct range because_of(struct range a, struct range cause)
{
    a.origins |= cause.origins;
    return a;
}

struct range range_either(struct range a, struct range b);
struct range range_compare(enum comparison comparison, struct range a, struct range b);
struct range range_select(struct range truth, struct range if_true, struct range if_false);

struct range range_negate(struct range a);
struct range range_abs(struct range a);
struct range range_min(struct range a, struct range b);
struct range range_max(struct range a, struct range b);
struct range range_saturate(struct range a);
struct range range_floor(struct range a);
struct range range_round(struct range a);
struct range range_fraction(struct range a);

struct range range_add(struct range a, struct range b);
struct range range_subtract(struct range a, struct range b);

/* With `strict`, 0 times anything is 0; without it, rcp and rsq of 0 are finite. */
struct range range_multiply(struct range a, struct range b, bool strict);
struct range range_reciprocal(struct range a, bool strict);
struct range range_rsq(struct range a, bool strict);

struct range range_divide(struct range a, struct range b);
struct range range_exp2(struct range a);
struct range range_log2(struct range a);
struct range range_power(struct range base, struct range exponent);
struct range range_sine(struct range a);
struct range range_cosine(struct range a);

#endif
