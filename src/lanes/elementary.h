/* exp, pow, tanh and sincos in lanes, to a few units of 1e-16. They are written here, not called
 * from a vector library, so that they are inlined and give the same bits at every width. */
#ifndef DMC_LANES_ELEMENTARY_H
#define DMC_LANES_ELEMENTARY_H

#include "lanes/lanes.h"

/* Adding ROUNDER rounds to an integer and leaves it in the low bits. Pi comes in two parts, the
 * first so short that its product with that integer is exact. */
#ifdef PAIRED
static const number ROUNDER = 0x1.8p23F, PI_HIGH = 3.140625F, PI_LOW = 9.67653589793e-4F;
enum { SINE_DEGREE = 11 };
#else
static const number ROUNDER = 0x1.8p52, PI_HIGH = 3.1415926534682512,
                    PI_LOW = 1.2154201013012384e-10;
enum { SINE_DEGREE = 19 };
#endif

/* 1/0!, 1/1!, ... */
static const double INVERSE_FACTORIAL[] = {1.0,
                                           1.0,
                                           1 / 2.0,
                                           1 / 6.0,
                                           1 / 24.0,
                                           1 / 120.0,
                                           1 / 720.0,
                                           1 / 5040.0,
                                           1 / 40320.0,
                                           1 / 362880.0,
                                           1 / 3628800.0,
                                           1 / 39916800.0,
                                           1 / 479001600.0,
                                           1 / 6227020800.0,
                                           1 / 87178291200.0,
                                           1 / 1307674368000.0,
                                           1 / 20922789888000.0,
                                           1 / 355687428096000.0,
                                           1 / 6402373705728000.0,
                                           1 / 121645100408832000.0,
                                           1 / 2432902008176640000.0};

/* Every second term of the exponential series: the sum of x2^n / (first + 2n)! up to 1 / last!. */
INLINE real half_series(real x2, int first, int last)
{
    real sum = splat((number)INVERSE_FACTORIAL[last]);
#pragma GCC unroll 12
    for (int n = last - 2; n >= first; n -= 2)
        sum = mad(sum, x2, splat((number)INVERSE_FACTORIAL[n]));
    return sum;
}

/* Takes out whole half turns, each of which flips both signs. Accurate for |x| up to 1e6, or in
 * single precision 1e3. */
INLINE void sine_cosine(real x, real *sine, real *cosine)
{
    const real rounded = mad(x, splat((number)M_1_PI), splat(ROUNDER)), n = rounded - ROUNDER;
    const real r = mad(n, splat(-PI_LOW), mad(n, splat(-PI_HIGH), x));
    const mask flip = (pun){rounded}.bits << (8 * sizeof(number) - 1);
    *sine = (pun){.bits = flip ^ (pun){r * half_series(-r * r, 1, SINE_DEGREE)}.bits}.value;
    *cosine = (pun){.bits = flip ^ (pun){half_series(-r * r, 0, SINE_DEGREE + 1)}.bits}.value;
}

#ifndef PAIRED

/* exp(-x) for x >= -200. It levels off near 1e-87, so that products of it stay normal numbers. */
INLINE real decay(real x)
{
    x = smaller(x, splat(200));
    const real rounded = mad(x, splat(-M_LOG2E), splat(ROUNDER)), n = rounded - ROUNDER;
    /* ln 2 in two parts, the first so short that its product with n is exact. */
    const real r = mad(n, splat(-1.9082149292705877e-10), mad(n, splat(-0.6931471803691238), -x));
    const real power_of_two = (pun){.bits = ((pun){rounded}.bits + 1023) << 52}.value;
    return power_of_two * mad(r, half_series(r * r, 1, 13), half_series(r * r, 0, 12));
}

/* x^y for a normal x > 0, up to 1e80. The logarithm of the mantissa m is 2 artanh((m - 1) / (m +
 * 1)). */
INLINE real power(real x, real y)
{
    const mask exponent = ((pun){x * M_SQRT2}.bits >> 52) - 1023;
    const real mantissa = (pun){.bits = (pun){x}.bits - (exponent << 52)}.value,
               whole = (pun){.bits = (pun){splat(ROUNDER)}.bits + exponent}.value - ROUNDER,
               t = (mantissa - 1) / (mantissa + 1);
    real sum = splat(1 / 19.0);
#pragma GCC unroll 9
    for (int n = 17; n > 0; n -= 2)
        sum = mad(sum, t * t, splat(1.0 / n));
    return decay(-y * mad(whole, splat(M_LN2), 2 * t * sum));
}

INLINE real hyperbolic_tangent(real x)
{
    const real e = decay(2 * magnitude(x)), size = (1 - e) / (1 + e);
    return size - 2 * only(less(x, splat(0)), size);
}

#endif
#endif
