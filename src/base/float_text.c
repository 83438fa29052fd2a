/* Both directions rest on one step: comparing a decimal with the exact decimal expansion of the
 * point halfway between two floats. */
#include "base/float_text.h"

#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>

#define SIGN_BIT 0x80000000U
#define INFINITY_BITS 0x7f800000U
#define QUIET_NAN_BITS 0x7fc00000U
#define MANTISSA_MASK 0x007fffffU

enum {
    MANTISSA_BITS = 23,
    LOWEST_POWER = -149, /* of two, in the smallest float */
    MAX_DIGITS = 120,    /* a halfway point has at most 113 */
    LOWEST_POINT = -45,  /* a decimal whose point is below this rounds to zero */
    HIGHEST_POINT = 39,
    NUMERAL_SIZE = 256,
};

/* 0.digits times ten to the power of `point`. The first digit is not zero. */
struct decimal {
    int32_t count;
    int32_t point;
    uint8_t digits[MAX_DIGITS];
};

static uint32_t digit_at(const struct decimal *decimal, int32_t index)
{
    return index < decimal->count ? decimal->digits[index] : 0;
}

/* Multiplies the whole number that the digits spell, and adds to it. */
static void scale_decimal(struct decimal *decimal, uint32_t factor, uint32_t carry)
{
    for (int32_t i = decimal->count - 1; i >= 0; i--) {
        carry += decimal->digits[i] * factor;
        decimal->digits[i] = (uint8_t)(carry % 10);
        carry /= 10;
    }
    for (; carry; carry /= 10) {
        memmove(decimal->digits + 1, decimal->digits, (size_t)decimal->count++);
        decimal->digits[0] = (uint8_t)(carry % 10);
        decimal->point++;
    }
}

/* The value of a positive float, plus half a step if `halfway`. */
static struct decimal expand(uint32_t bits, bool halfway)
{
    const uint32_t exponent = bits >> MANTISSA_BITS;
    const uint32_t mantissa = exponent ? (bits & MANTISSA_MASK) + MANTISSA_MASK + 1 : bits;
    const int32_t power = LOWEST_POWER - 1 + (exponent ? (int32_t)exponent - 1 : 0);
    /* Halving is multiplying by five and moving the point. */
    struct decimal decimal = {.point = power < 0 ? power : 0};
    scale_decimal(&decimal, 0, 2 * mantissa + halfway);
    for (int32_t left = abs(power); left > 0;) {
        uint32_t factor = 1;
        for (; left > 0 && factor < UINT32_MAX / 50; left--)
            factor *= power < 0 ? 5 : 2;
        scale_decimal(&decimal, factor, 0);
    }
    return decimal;
}

/* Whether `decimal` rounds to a float above `bits`, given that float's halfway point. */
static bool rounds_above(const struct decimal *decimal, const struct decimal *halfway,
                         uint32_t bits)
{
    if (decimal->point != halfway->point)
        return decimal->point > halfway->point;
    for (int32_t i = 0; i < decimal->count || i < halfway->count; i++)
        if (digit_at(decimal, i) != digit_at(halfway, i))
            return digit_at(decimal, i) > digit_at(halfway, i);
    return bits & 1;
}

/* ---- Printing ---- */

static struct decimal shortest_decimal(uint32_t bits)
{
    const struct decimal exact = expand(bits, false);
    const struct decimal low = expand(bits - 1, true);
    const struct decimal high = expand(bits, true);
    for (int32_t count = 1; count < exact.count; count++) {
        /* The nearer neighbour of this length, then the other one. */
        for (uint32_t is_far = 0; is_far < 2; is_far++) {
            struct decimal candidate = exact;
            candidate.count = count;
            scale_decimal(&candidate, 1, (exact.digits[count] >= 5) ^ is_far);
            if (rounds_above(&candidate, &low, bits - 1) && !rounds_above(&candidate, &high, bits))
                return candidate;
        }
    }
    return exact;
}

static void format_decimal(char *text, size_t room, struct decimal decimal)
{
    while (decimal.digits[decimal.count - 1] == 0)
        decimal.count--;
    const bool is_plain = decimal.point > -5 && decimal.point <= 9;
    const int32_t point = is_plain ? decimal.point : 1;
    size_t length = 0;
    for (int32_t i = point > 0 ? 0 : point - 1; i < decimal.count || i < point; i++) {
        if (i == point)
            text[length++] = '.';
        text[length++] = (char)('0' + (i < 0 ? 0 : digit_at(&decimal, i)));
    }
    text[length] = '\0';
    if (!is_plain)
        (void)snprintf(text + length, room - length, "e%+d", (int)decimal.point - 1);
}

void format_float(char text[FLOAT_TEXT_SIZE], uint32_t bits)
{
    const size_t room = FLOAT_TEXT_SIZE - 1;
    if (bits & SIGN_BIT)
        *text++ = '-';
    bits &= ~SIGN_BIT;
    if (bits == 0)
        (void)snprintf(text, room, "0");
    else if (bits < INFINITY_BITS)
        format_decimal(text, room, shortest_decimal(bits));
    else if (bits == INFINITY_BITS || bits == QUIET_NAN_BITS)
        (void)snprintf(text, room, "%s", bits == INFINITY_BITS ? "inf" : "nan");
    else
        (void)snprintf(text, room, "nan(0x%x)", bits & MANTISSA_MASK);
}

/* ---- Parsing ---- */

/* A float at most a step or two below `decimal`: every operation here rounds down. */
static uint32_t estimate(const struct decimal *decimal)
{
    enum { DIGITS = 17, TOP_BIT = 59 };
    uint64_t mantissa = 0;
    for (int32_t i = 0; i < DIGITS; i++)
        mantissa = mantissa * 10 + digit_at(decimal, i);
    int32_t power = 0;
    for (int32_t tens = decimal->point - DIGITS; tens != 0; tens += tens > 0 ? -1 : 1) {
        for (; mantissa >> TOP_BIT; power++)
            mantissa >>= 1;
        for (; !(mantissa >> TOP_BIT); power--)
            mantissa <<= 1;
        mantissa = tens > 0 ? mantissa * 10 : mantissa / 10;
    }
    for (; mantissa >> (MANTISSA_BITS + 1) || power < LOWEST_POWER; power++)
        mantissa >>= 1;
    const uint64_t bits = ((uint64_t)(power - LOWEST_POWER) << MANTISSA_BITS) + mantissa;
    return bits < INFINITY_BITS ? (uint32_t)bits : INFINITY_BITS;
}

static uint32_t nearest_float(const struct decimal *decimal)
{
    if (decimal->count == 0 || decimal->point < LOWEST_POINT)
        return 0;
    uint32_t bits = decimal->point > HIGHEST_POINT ? INFINITY_BITS : estimate(decimal);
    for (; bits < INFINITY_BITS; bits++) {
        const struct decimal halfway = expand(bits, true);
        if (!rounds_above(decimal, &halfway, bits))
            break;
    }
    return bits;
}

/* Returns the text after the digits and their point, or NULL when there is no digit. */
static const char *read_digits(const char *text, struct decimal *decimal)
{
    bool has_digit = false;
    bool is_fraction = false;
    for (; is_digit(*text) || (*text == '.' && !is_fraction); text++) {
        if (*text == '.') {
            is_fraction = true;
            continue;
        }
        has_digit = true;
        decimal->point += !is_fraction;
        if (decimal->count == 0 && *text == '0')
            decimal->point--;
        else if (decimal->count < MAX_DIGITS)
            decimal->digits[decimal->count++] = (uint8_t)(*text - '0');
        else if (*text != '0')
            decimal->digits[MAX_DIGITS - 1] = 1; /* enough to break a tie */
    }
    return has_digit ? text : NULL;
}

/* Adds it to `total`, and returns the text after it or NULL. */
static const char *read_exponent(const char *text, int32_t *total)
{
    const bool is_negative = *text == '-';
    text += is_negative || *text == '+';
    if (!is_digit(*text))
        return NULL;
    int32_t exponent = 0;
    for (; is_digit(*text); text++)
        if (exponent < INT32_MAX / 100)
            exponent = exponent * 10 + (*text - '0');
    *total += is_negative ? -exponent : exponent;
    return text;
}

static bool parse_non_finite(const char *text, uint32_t *bits)
{
    static const struct {
        char name[12];
        uint32_t bits;
    } names[] = {
        {"inf", INFINITY_BITS},          {"infinity", INFINITY_BITS}, {"1.#inf", INFINITY_BITS},
        {"nan", QUIET_NAN_BITS},         {"1.#qnan", QUIET_NAN_BITS}, {"1.#ind", QUIET_NAN_BITS},
        {"1.#snan", INFINITY_BITS | 1U},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const size_t length = strlen(names[i].name);
        /* Microsoft's printf pads these with zeros. */
        if (strncmp(text, names[i].name, length) == 0 &&
            text[length + strspn(text + length, "0")] == '\0') {
            *bits = names[i].bits;
            return true;
        }
    }
    if (strncmp(text, "nan(0x", strlen("nan(0x")) != 0)
        return false;
    char *end;
    const unsigned long mantissa = strtoul(text + strlen("nan("), &end, 16);
    *bits = INFINITY_BITS | (uint32_t)mantissa;
    return mantissa != 0 && mantissa <= MANTISSA_MASK && strcmp(end, ")") == 0;
}

static bool is_end_of_float(const char *text)
{
    return text && text[*text == 'f'] == '\0';
}

static bool parse_decimal_float(const char *text, uint32_t *bits)
{
    struct decimal decimal = {0};
    text = read_digits(text, &decimal);
    if (text && *text == 'e')
        text = read_exponent(text + 1, &decimal.point);
    if (!is_end_of_float(text))
        return false;
    *bits = nearest_float(&decimal);
    return true;
}

/* 16 for what is no digit. */
static uint32_t hex_digit_value(char character)
{
    if (is_digit(character))
        return (uint32_t)(character - '0');
    return character >= 'a' && character <= 'f' ? (uint32_t)(character - 'a' + 10) : 16;
}

/* The float nearest to `mantissa` times two to the `power`. */
static uint32_t round_to_float(uint64_t mantissa, int32_t power)
{
    /* Two more bits are kept: the half, and whether anything is set below it. */
    enum { TOP_BIT = MANTISSA_BITS + 2, LOWEST = LOWEST_POWER - 2 };
    if (!mantissa || power < LOWEST - 64)
        return 0;
    for (; !(mantissa >> TOP_BIT); power--)
        mantissa <<= 1;
    for (; mantissa >> (TOP_BIT + 1) || power < LOWEST; power++)
        mantissa = mantissa >> 1 | (mantissa & 1);
    const uint64_t rounded = (mantissa + 1 + (mantissa >> 2 & 1)) >> 2;
    const uint64_t bits = ((uint64_t)(power - LOWEST) << MANTISSA_BITS) + rounded;
    return bits < INFINITY_BITS ? (uint32_t)bits : INFINITY_BITS;
}

static bool parse_hex_float(const char *text, uint32_t *bits)
{
    if (strncmp(text, "0x", 2) != 0)
        return false;
    uint64_t mantissa = 0;
    int32_t power = 0;
    bool has_digit = false;
    bool is_fraction = false;
    for (text += 2; hex_digit_value(*text) < 16 || (*text == '.' && !is_fraction); text++) {
        if (*text == '.') {
            is_fraction = true;
            continue;
        }
        has_digit = true;
        const bool is_full = mantissa >> 60;
        const uint32_t digit = hex_digit_value(*text);
        mantissa = is_full ? mantissa | (digit != 0) : mantissa << 4 | digit;
        power += 4 * (is_full - is_fraction);
    }
    if (*text == 'p')
        text = read_exponent(text + 1, &power);
    if (!has_digit || !is_end_of_float(text))
        return false;
    *bits = round_to_float(mantissa, power);
    return true;
}

/* Copies a number in lower case and with a plain minus, and returns what follows its sign. What
 * does not fit, or holds a NUL, comes out empty. */
static const char *copy_numeral(char copy[NUMERAL_SIZE], const char *text, size_t length)
{
    if (length >= NUMERAL_SIZE || memchr(text, '\0', length))
        length = 0;
    memcpy(copy, text, length);
    copy[length] = '\0';
    char *to = copy;
    for (const char *from = copy; *from; to++) {
        const struct text_character character = first_character(from);
        *to = (char)(character.code == MINUS_SIGN ? '-' : to_lower_case(*from));
        from += character.size;
    }
    *to = '\0';
    return copy + (*copy == '-' || *copy == '+');
}

enum float_reading float_from_text(const char *text, size_t length, uint32_t *bits)
{
    char copy[NUMERAL_SIZE] = "";
    text = copy_numeral(copy, text, length);
    const bool is_finite = parse_decimal_float(text, bits) || parse_hex_float(text, bits);
    if (!is_finite && !parse_non_finite(text, bits))
        return FLOAT_MISSPELLED;
    const bool overflowed = is_finite && *bits == INFINITY_BITS;
    *bits |= *copy == '-' ? SIGN_BIT : 0;
    return overflowed ? FLOAT_OVERFLOWED : FLOAT_READ;
}

bool integer_from_text(const char *text, size_t length, int64_t *value)
{
    char copy[NUMERAL_SIZE] = "";
    text = copy_numeral(copy, text, length);
    const int64_t base = strncmp(text, "0x", 2) == 0 ? 16 : 10;
    text += base == 16 ? 2 : 0;
    int64_t magnitude = 0;
    do {
        const int64_t digit = hex_digit_value(*text);
        if (digit >= base)
            return false;
        magnitude = magnitude > (INT64_MAX - digit) / base ? INT64_MAX : magnitude * base + digit;
    } while (*++text);
    *value = *copy == '-' ? -magnitude : magnitude;
    return true;
}
