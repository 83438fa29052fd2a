/* What the library asks of the C compiler beyond C11, with fallbacks. */
#ifndef DX9SPV_BASE_COMPILER_HINTS_H
#define DX9SPV_BASE_COMPILER_HINTS_H

#include <stdint.h>
#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A word of four bytes, the lowest first. */
#define PACK_BYTES(a, b, c, d)                                                                     \
    ((uint32_t)(a) | (uint32_t)(b) << 8 | (uint32_t)(c) << 16 | (uint32_t)(d) << 24)

/* To mingw's gcc, `printf` means Microsoft's old one, which lacks %zu; C11 gets mingw's own. */
#ifdef __clang__
#define PRINTF_DIALECT printf
#else
#define PRINTF_DIALECT gnu_printf
#endif

#ifdef __GNUC__
#define PRINTF_LIKE(format_at, values_at)                                                          \
    __attribute__((format(PRINTF_DIALECT, format_at, values_at)))
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define COLD __attribute__((cold))
#define UNROLLED _Pragma("GCC unroll 16")
#else
#define PRINTF_LIKE(format_at, values_at)
#define ALWAYS_INLINE static inline
#define NEVER_INLINE
#define COLD
#define UNROLLED
#endif

/* The number of the lowest set bit. `bits` is not 0. */
static inline uint32_t lowest_bit(uint64_t bits)
{
#ifdef __GNUC__
    return (uint32_t)__builtin_ctzll(bits);
#else
    uint32_t bit = 0;
    while (!(bits >> bit & 1))
        bit++;
    return bit;
#endif
}

/* One more than the number of the highest set bit, or 0. */
static inline uint32_t bit_length(uint32_t bits)
{
#ifdef __GNUC__
    return 63U - (uint32_t)__builtin_clzll((uint64_t)bits << 1 | 1);
#else
    uint32_t length = 0;
    for (; bits; bits >>= 1)
        length++;
    return length;
#endif
}

static inline uint32_t float_bits(float value)
{
    uint32_t bits;
    memcpy(&bits, &value, sizeof(bits));
    return bits;
}

static inline float float_from_bits(uint32_t bits)
{
    float value;
    memcpy(&value, &bits, sizeof(value));
    return value;
}

/* A little-endian word at any alignment. */
static inline uint32_t load_word(const uint8_t *bytes)
{
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    uint32_t word;
    memcpy(&word, bytes, sizeof(word));
    return word;
#else
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
#endif
}

static inline uint64_t load_word_pair(const uint8_t *bytes)
{
    return load_word(bytes) | (uint64_t)load_word(bytes + sizeof(uint32_t)) << 32;
}

/* The low half comes first. */
static inline void store_word_pair(uint32_t words[2], uint64_t pair)
{
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(words, &pair, sizeof(pair));
#else
    words[0] = (uint32_t)pair;
    words[1] = (uint32_t)(pair >> 32);
#endif
}

/* Gives each byte of `word`, lowest first, a word of its own. */
static inline void spread_bytes(uint32_t words[4], uint32_t word)
{
#ifdef __SSE2__
    const __m128i zero = _mm_setzero_si128();
    const __m128i halves = _mm_unpacklo_epi8(_mm_cvtsi32_si128((int)word), zero);
    _mm_storeu_si128((void *)words, _mm_unpacklo_epi16(halves, zero));
#else
    for (uint32_t i = 0; i < 4; i++)
        words[i] = word >> 8 * i & 0xff;
#endif
}

static inline void load_words(uint32_t *words, const uint8_t *bytes, size_t count)
{
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(words, bytes, count * sizeof(*words));
#else
    for (size_t i = 0; i < count; i++)
        words[i] = load_word(bytes + i * sizeof(*words));
#endif
}

#endif
