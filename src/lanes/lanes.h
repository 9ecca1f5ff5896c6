/* A `real` holds one number of each of LANES realizations. This is the only file that knows the
 * instruction set. No operation mixes lanes, and the compiler may not fuse any on its own, so a
 * realization's bits depend neither on its neighbours nor, between AVX2 and AVX-512, on the width.
 */
#ifndef DMC_LANES_LANES_H
#define DMC_LANES_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#ifndef LANES
#define LANES 1
#endif

/* A source that is compiled once for each instruction set has KERNEL for the name of that set. */
#ifndef KERNEL
#define KERNEL scalar
#endif
#define PASTE(prefix, name) prefix##name
#define OF_KERNEL(prefix, name) PASTE(prefix, name)
#define QUOTE(name) #name
#define NAME_OF(name) QUOTE(name)

#define INLINE static inline __attribute__((always_inline))
// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name to declare
#define EACH_LANE(lane) for (int lane = 0; (lane) < NUMBERS; (lane)++)

/* A double, and its bits, in every lane. */
#if LANES == 1
typedef double wide;
typedef uint64_t wide_bits;
#else
typedef double wide __attribute__((vector_size(8 * LANES)));
typedef uint64_t wide_bits __attribute__((vector_size(8 * LANES)));
#endif

/* With PAIRED, each lane holds two floats instead: the same quantity at two neighbouring stations.
 * A table's entry is then such a pair too, in the eight bytes of a double. */
#ifdef PAIRED
enum { NUMBERS = 2 * LANES };
typedef float number;
typedef float real __attribute__((vector_size(8 * LANES)));
typedef uint32_t mask __attribute__((vector_size(8 * LANES)));
#define TYPED(name) name##_ps
#else
enum { NUMBERS = LANES };
typedef double number;
typedef wide real;
typedef wide_bits mask;
#define TYPED(name) name##_pd
#endif

#if LANES == 1 && !defined(PAIRED)
#define LANE(x, lane) ((&(x))[lane])
#define AS_MASK(comparison) (-(mask)(comparison))
#else
#define LANE(x, lane) ((x)[lane])
#define AS_MASK(comparison) ((mask)(comparison))
#endif

#if LANES == 8 && defined(__AVX512F__)
#define X86(name) TYPED(_mm512_##name)
#elif LANES == 4 && defined(__AVX2__)
#define X86(name) TYPED(_mm256_##name)
#elif LANES == 2 && defined(__SSE2__)
#define X86(name) TYPED(_mm_##name)
#endif
#ifdef X86
#include <immintrin.h>
#endif

typedef union pun {
    real value;
    mask bits;
    wide_bits entries;
} pun;

INLINE real splat(number x)
{
    return x - (real){0};
}

/* A table's entry in every lane. */
INLINE real spread(const double *entry)
{
#ifdef PAIRED
    uint64_t bits;
    memcpy(&bits, entry, sizeof bits);
    return (pun){.entries = bits | (wide_bits){0}}.value;
#else
    return splat(*entry);
#endif
}

/* All ones in the lanes where a < b, so none where either is NaN. */
INLINE mask less(real a, real b)
{
    return AS_MASK(a < b);
}

#define EVERY_LANE less(splat(0), splat(1))

INLINE bool any(mask where)
{
#if defined(X86) && LANES == 8
    return _mm512_test_epi64_mask((__m512i)where, (__m512i)where) != 0;
#elif defined(X86)
    return X86(movemask)((real)where) != 0;
#else
    uint64_t all = 0;
    EACH_LANE (lane)
        all |= LANE(where, lane);
    return all != 0;
#endif
}

/* x in the marked lanes and 0 in the others. */
INLINE real only(mask where, real x)
{
    return (pun){.bits = where & (pun){x}.bits}.value;
}

INLINE real choose(mask where, real marked, real other)
{
    return (pun){.bits = (where & (pun){marked}.bits) | (~where & (pun){other}.bits)}.value;
}

INLINE real larger(real a, real b)
{
#ifdef X86
    return X86(max)(a, b);
#else
    EACH_LANE (lane)
        LANE(a, lane) = LANE(a, lane) > LANE(b, lane) ? LANE(a, lane) : LANE(b, lane);
    return a;
#endif
}

INLINE real smaller(real a, real b)
{
#ifdef X86
    return X86(min)(a, b);
#else
    return -larger(-a, -b);
#endif
}

INLINE real root(real x)
{
#ifdef X86
    return X86(sqrt)(x);
#else
    EACH_LANE (lane)
        LANE(x, lane) = (number)sqrt((double)LANE(x, lane));
    return x;
#endif
}

/* a b + c, fused where the instruction set can. */
INLINE real mad(real a, real b, real c)
{
#if defined(X86) && defined(__FMA__)
    return X86(fmadd)(a, b, c);
#elif defined(__FMA__)
    EACH_LANE (lane)
        LANE(c, lane) = _Generic((number)0, float
                                 : fmaf, double
                                 : fma)(LANE(a, lane), LANE(b, lane), LANE(c, lane));
    return c;
#else
    return a * b + c;
#endif
}

INLINE real positive(real x)
{
    return larger(x, splat(0));
}

INLINE real magnitude(real x)
{
    return larger(x, -x);
}

INLINE real clamp(real x, number limit)
{
    return smaller(larger(x, splat(-limit)), splat(limit));
}

INLINE real square(real x)
{
    return x * x;
}

INLINE real norm(real y, real z)
{
    return root(mad(y, y, z * z));
}

#endif
