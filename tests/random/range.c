#include "random/range.h"

#include <float.h>
#include <math.h>

/* Relative errors. Vulkan allows 2^-23 for a sum or product, and a few times that for the rest. */
static const double rounding_error = 0x1p-22;
static const double function_error = 0x1p-18;
static const double sine_error = 0x1p-11; /* absolute */

/* Past this, a reordered expression may overflow. */
static const double huge = 1e30;

struct range exactly(double value)
{
    return (struct range){value, value, 0};
}

struct range anything(void)
{
    return (struct range){-INFINITY, INFINITY, 0};
}

static bool may_be_nan(struct range a)
{
    return isinf(a.low) && isinf(a.high);
}

static double magnitude(struct range a)
{
    return fmax(fabs(a.low), fabs(a.high));
}

static bool may_be_zero(struct range a)
{
    return a.low <= FLT_MIN && a.high >= -FLT_MIN; /* denormals may be flushed */
}

static struct range between(double a, double b, uint64_t origins)
{
    return (struct range){fmin(a, b), fmax(a, b), origins};
}

static struct range widen(struct range a, double error)
{
    if (magnitude(a) > huge)
        return anything();
    return (struct range){a.low - error - FLT_MIN, a.high + error + FLT_MIN, a.origins};
}

/* A short fraction leaves spare bits in a float, so it comes out the same in any order. */
static bool is_short(struct range a)
{
    return is_exact(a) && magnitude(a) <= 0x1p10 && fmod(a.low, 0x1p-12) == 0;
}

static struct range approximated(struct range a)
{
    return widen(a, magnitude(a) * function_error);
}

struct range range_either(struct range a, struct range b)
{
    return (struct range){fmin(a.low, b.low), fmax(a.high, b.high), a.origins | b.origins};
}

struct range range_compare(enum comparison comparison, struct range a, struct range b)
{
    bool holds_if_less = comparison == LESS || comparison == LESS_EQUAL || comparison == NOT_EQUAL;
    bool holds_if_equal =
        comparison == EQUAL || comparison == LESS_EQUAL || comparison == GREATER_EQUAL;
    bool holds_if_greater =
        comparison == GREATER || comparison == GREATER_EQUAL || comparison == NOT_EQUAL;

    bool possible[2] = {false, false};
    possible[holds_if_less] |= a.low < b.high;
    possible[holds_if_equal] |= a.low <= b.high && b.low <= a.high;
    possible[holds_if_greater] |= a.high > b.low;
    return (struct range){possible[false] ? 0 : 1, possible[true] ? 1 : 0, a.origins | b.origins};
}

struct range range_select(struct range truth, struct range if_true, struct range if_false)
{
    if (!is_exact(truth))
        return because_of(range_either(if_true, if_false), truth);
    return because_of(truth.low != 0 ? if_true : if_false, truth);
}

struct range range_negate(struct range a)
{
    return (struct range){-a.high, -a.low, a.origins};
}

struct range range_abs(struct range a)
{
    if (may_be_nan(a))
        return a;
    return (struct range){fmax(0, fmax(a.low, -a.high)), magnitude(a), a.origins};
}

struct range range_min(struct range a, struct range b)
{
    if (may_be_nan(a) || may_be_nan(b))
        return anything();
    return (struct range){fmin(a.low, b.low), fmin(a.high, b.high), a.origins | b.origins};
}

struct range range_max(struct range a, struct range b)
{
    return range_negate(range_min(range_negate(a), range_negate(b)));
}

struct range range_saturate(struct range a)
{
    if (may_be_nan(a))
        return a;
    return (struct range){fmin(fmax(a.low, 0), 1), fmin(fmax(a.high, 0), 1), a.origins};
}

struct range range_floor(struct range a)
{
    return (struct range){floor(a.low), floor(a.high), a.origins};
}

struct range range_round(struct range a)
{
    return (struct range){nearbyint(a.low), nearbyint(a.high), a.origins};
}

struct range range_fraction(struct range a)
{
    return range_subtract(a, range_floor(a));
}

struct range range_add(struct range a, struct range b)
{
    double operands = magnitude(a) + magnitude(b);
    if (operands > huge)
        return anything();
    struct range sum = {a.low + b.low, a.high + b.high, a.origins | b.origins};
    /* Long fractions that cancel are no exception: a driver may add a third term in between. */
    bool is_sure = is_short(a) && is_short(b) && operands <= 0x1p10;
    return is_sure ? sum : widen(sum, operands * rounding_error);
}

struct range range_subtract(struct range a, struct range b)
{
    return range_add(a, range_negate(b));
}

struct range range_multiply(struct range a, struct range b, bool strict)
{
    double largest = fmax(magnitude(a), magnitude(b));
    uint64_t origins = a.origins | b.origins;
    if ((is_exactly(a, 0) || is_exactly(b, 0)) && (strict || isfinite(largest)))
        return (struct range){0, 0, origins};
    if (largest > huge)
        return anything();
    struct range product = range_either(between(a.low * b.low, a.low * b.high, origins),
                                        between(a.high * b.low, a.high * b.high, origins));
    return is_short(product) ? product : widen(product, magnitude(product) * rounding_error);
}

struct range range_reciprocal(struct range a, bool strict)
{
    if (is_exactly(a, 0) && !strict) /* drivers do not keep the sign of a zero */
        return between(-FLT_MAX, FLT_MAX, a.origins);
    if (may_be_zero(a))
        return anything();
    return approximated(between(1 / a.low, 1 / a.high, a.origins));
}

struct range range_rsq(struct range a, bool strict)
{
    a = range_abs(a);
    if (is_exactly(a, 0))
        return strict ? between(FLT_MAX, INFINITY, a.origins) : between(1e15, FLT_MAX, a.origins);
    if (may_be_zero(a))
        return anything();
    return approximated(between(1 / sqrt(a.low), 1 / sqrt(a.high), a.origins));
}

struct range range_divide(struct range a, struct range b)
{
    return range_multiply(a, range_reciprocal(b, true), false);
}

struct range range_exp2(struct range a)
{
    if (magnitude(a) > 90)
        return anything();
    struct range power = between(exp2(a.low), exp2(a.high), a.origins);
    return widen(power, power.high * (function_error + magnitude(a) * rounding_error));
}

struct range range_log2(struct range a)
{
    a = range_abs(a);
    if (is_exactly(a, 0))
        return because_of(exactly(-FLT_MAX), a);
    if (may_be_zero(a))
        return anything();
    struct range logarithm = between(log2(a.low), log2(a.high), a.origins);
    return widen(logarithm, fmax(1, magnitude(logarithm)) * function_error);
}

struct range range_power(struct range base, struct range exponent)
{
    if (is_exactly(base, 0) && exponent.low > 0x1p-10)
        return widen((struct range){0, 0, base.origins | exponent.origins}, function_error);
    return range_exp2(range_multiply(range_log2(base), exponent, false));
}

/* Only angles within pi are promised. Neither wave is steeper than 1. */
static struct range wave(double (*function)(double), struct range a)
{
    if (magnitude(a) > 3.14)
        return anything();
    return widen(because_of(exactly(function(a.low)), a), a.high - a.low + sine_error);
}

struct range range_sine(struct range a)
{
    return wave(sin, a);
}

struct range range_cosine(struct range a)
{
    return wave(cos, a);
}
