/* Compiled once for each instruction set, beside kernel.c. */
#define PAIRED
#include "models/beam/rom/kernel/paired.h"

#include "models/beam/rom/kernel/smooth.h"

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

/* Vectors even at one lane, so that they can be converted. */
typedef float half __attribute__((vector_size(4 * LANES)));
typedef double doubles __attribute__((vector_size(8 * LANES)));
typedef uint32_t half_bits __attribute__((vector_size(4 * LANES)));
typedef uint64_t pair_bits __attribute__((vector_size(8 * LANES)));

typedef union either {
    wide lanes;
    doubles vector;
} either;

/* The same number at both stations of each lane. */
INLINE real narrowed(wide x)
{
    const half single = __builtin_convertvector((either){x}.vector, half);
#if defined(X86) && LANES == 8 /* GCC would take the halves apart */
    return _mm512_moveldup_ps((__m512)_mm512_cvtepu32_epi64((__m256i)single));
#else
    const pair_bits bits = __builtin_convertvector((half_bits)single, pair_bits);
    return (real)(bits | bits << 32);
#endif
}

INLINE real swapped(real x)
{
    return (real)((pair_bits)x << 32 | (pair_bits)x >> 32);
}

/* Both stations of each lane hold the same number. */
INLINE wide widened(real x)
{
    const half single = (half) __builtin_convertvector((pair_bits)x, half_bits);
    return (either){.vector = __builtin_convertvector(single, doubles)}.lanes;
}

/* The rigid rotation grows without bound, and a float would lose the angle. */
INLINE wide less_whole_turns(wide rigid, double per_radian)
{
    const double rounder = 0x1.8p52, turn = 2 * M_PI * per_radian;
    return rigid - turn * (rigid * (1 / turn) + rounder - rounder);
}

/* Products of small strains underflow in single precision, and many processors then slow down a
 * hundredfold. Returns the mode to restore. */
INLINE unsigned flush_underflows(void)
{
#ifdef __SSE2__
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
    return mode;
#else
    return 0;
#endif
}

INLINE void restore_underflows(unsigned mode)
{
#ifdef __SSE2__
    _mm_setcsr(mode);
#else
    (void)mode;
#endif
}

void add_paired_forces(paired_call *call, const wide *base, wide *force)
{
    const unsigned mode = flush_underflows();
    const dmc_rom *model = call->model;
    const int modes = model->modes, turning = model->first[DMC_TORSIONAL];
    const medium s = {&model->paired,         model->size.modes,    model->first,
                      model->size.parts == 1, call->published,      call->in_mud,
                      call->exhaustive,       narrowed(call->drag), narrowed(call->inertia),
                      (number)call->torsion,  (number)call->sense};
    real *work = call->work, *sum = work + 3 * modes;
    const motion m = {work, work + modes, work + 2 * modes};
    for (int k = 0; k < modes; k++) {
        m.q[k] = narrowed(call->q[k]);
        m.v[k] = narrowed(call->v[k]);
        m.a[k] = narrowed(call->a[k]);
        sum[k] = splat(0);
    }
    m.q[turning] = narrowed(less_whole_turns(call->q[turning], model->rigid[DMC_TORSIONAL]));

    peaks peak = {narrowed(call->stress), narrowed(call->slope)};
    if (model->size.joined) /* two calls, so that each gets its own code */
        add_smooth_forces(&s, &m, sum, NULL);
    else
        add_smooth_forces(&s, &m, sum, &peak);
    call->stress = widened(larger(peak.stress, swapped(peak.stress)));
    call->slope = widened(larger(peak.slope, swapped(peak.slope)));
    for (int k = 0; k < modes; k++)
        force[k] = base[k] + call->modulus * widened(sum[k] + swapped(sum[k]));
    restore_underflows(mode);
}
