/* A `real` holds one number of each of LANES realizations. This is the only file that knows the
 * instruction set. No operation mixes lanes, and the compiler may not fuse any on its own, so a
 * realization's bits depend neither on its neighbours nor, between AVX2 and AVX-512, on the width.
 */
#ifndef DMC_ROM_KERNEL_LANES_H
#define DMC_ROM_KERNEL_LANES_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#ifndef LANES
#define LANES 1
#endif

#define INLINE static inline __attribute__((always_inline))
#define EACH_LANE(lane) for (int lane = 0; (lane) < LANES; (lane)++)

#if LANES == 1
typedef double real;
typedef uint64_t mask;
#define LANE(x, lane) ((&(x))[lane])
#define AS_MASK(comparison) (-(mask)(comparison))
#else
typedef double real __attribute__((vector_size(8 * LANES)));
typedef uint64_t mask __attribute__((vector_size(8 * LANES)));
#define LANE(x, lane) ((x)[lane])
#define AS_MASK(comparison) ((mask)(comparison))
#endif

#if LANES == 8 && defined(__AVX512F__)
#define X86(name) _mm512_##name##_pd
#elif LANES == 4 && defined(__AVX2__)
#define X86(name) _mm256_##name##_pd
#elif LANES == 2 && defined(__SSE2__)
#define X86(name) _mm_##name##_pd
#endif
#ifdef X86
#include <immintrin.h>
#endif

typedef union pun {
    real number;
    mask bits;
} pun;

INLINE real splat(double x)
{
    return x - (real){0};
}

/* All ones in the lanes where a < b, so none where either is NaN. */
INLINE mask less(real a, real b)
{
    return AS_MASK(a < b);
}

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
    return (pun){.bits = where & (pun){x}.bits}.number;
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
        LANE(x, lane) = sqrt(LANE(x, lane));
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
        LANE(c, lane) = fma(LANE(a, lane), LANE(b, lane), LANE(c, lane));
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

INLINE real clamp(real x, double limit)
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
