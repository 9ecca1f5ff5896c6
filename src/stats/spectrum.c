#include "stats/spectrum.h"

#include "base/memory.h"
#include "stats/describe.h"

#include <complex.h>
#include <gsl/gsl_fft_complex.h>
#include <math.h>
#include <string.h>

/* exp(i pi k^2 / count) */
static double complex chirp(int64_t k, int64_t count)
{
    return cexp(I * M_PI * (double)(k * k % (2 * count)) / (double)count);
}

/* The discrete Fourier transform of the first `count` values, up to a phase in each term, as
 * Bluestein's convolution: GSL's own takes quadratic time when the count has a large prime factor,
 * as a round number plus one often has. Both arrays are zero-padded to `size`, a power of two. */
static void transform(double complex *data, double complex *kernel, int64_t count, size_t size)
{
    for (int64_t k = 0; k < count; k++) {
        kernel[k] = kernel[(size - k) % size] = chirp(k, count);
        data[k] *= conj(kernel[k]);
    }
    gsl_fft_complex_radix2_forward((double *)data, 1, size);
    gsl_fft_complex_radix2_forward((double *)kernel, 1, size);
    for (size_t k = 0; k < size; k++)
        data[k] *= kernel[k];
    gsl_fft_complex_radix2_inverse((double *)data, 1, size);
}

dmc_status dmc_periodogram(const double *signal, int64_t count, double step, double *level,
                           dmc_error *error)
{
    size_t size = 1;
    while (size < 2 * (size_t)count)
        size *= 2;
    dmc_arena arena = {0};
    double complex *data = DMC_NEW(&arena, double complex, 2 * size);
    DMC_TRY(dmc_arena_check(&arena, "a spectrum", error));

    const double mean = dmc_moments_of(signal, count).mean;
    double window_power = 0;
    for (int64_t i = 0; i < count; i++) {
        const double window = pow(sin(M_PI * (double)i / (double)count), 2);
        data[i] = window * (signal[i] - mean);
        window_power += window * window;
    }
    transform(data, data + size, count, size);
    for (int64_t k = 0; k < dmc_spectrum_size(count); k++) {
        const double sides = k == 0 || 2 * k == count ? 1 : 2;
        level[k] = fmax(10 * log10(sides * pow(cabs(data[k]), 2) * step / window_power), -400);
    }
    dmc_arena_free(&arena);
    return DMC_OK;
}

/* Gram's polynomial of degree 0 to 3, orthogonal over the integers -reach to reach. */
static double gram(int degree, double x, double reach)
{
    const double span = reach * (reach + 1);
    const double terms[] = {1, x, 3 * x * x - span, x * (5 * x * x - 3 * span + 1)};
    return terms[degree];
}

/* The least-squares cubic through centre[-reach] to centre[reach], at `x`. */
static double fit_cubic(const double *centre, int64_t reach, int64_t x)
{
    double fitted = 0;
    for (int degree = 0; degree <= 3; degree++) {
        double projection = 0, norm = 0;
        for (int64_t i = -reach; i <= reach; i++) {
            const double weight = gram(degree, (double)i, (double)reach);
            projection += weight * centre[i];
            norm += weight * weight;
        }
        fitted += projection / norm * gram(degree, (double)x, (double)reach);
    }
    return fitted;
}

static int64_t clamp(int64_t value, int64_t least, int64_t most)
{
    return value < least ? least : value > most ? most : value;
}

void dmc_smooth(const double *values, int64_t count, int reach, double *smooth)
{
    const int64_t half = clamp(reach, 0, (count - 1) / 2);
    for (int64_t i = 0; i < count; i++) {
        const int64_t centre = clamp(i, half, count - 1 - half);
        /* A cubic passes through fewer than five points. */
        smooth[i] = half < 2 ? values[i] : fit_cubic(values + centre, half, i - centre);
    }
}

/* Whether the values fall by `depth` on one side of `peak` before they rise above it. */
static bool falls_away(const double *values, int64_t count, int64_t peak, int side, double depth)
{
    for (int64_t i = peak + side; i >= 0 && i < count && values[i] <= values[peak]; i += side)
        if (values[i] < values[peak] && values[peak] - values[i] >= depth)
            return true;
    return false;
}

int dmc_find_peaks(const double *values, int64_t count, double prominence, int most, int64_t *peaks)
{
    int found = 0;
    for (int64_t i = 1; i < count - 1; i++) {
        if (!(values[i] > values[i - 1]) || !falls_away(values, count, i, 1, prominence) ||
            !falls_away(values, count, i, -1, prominence))
            continue;
        int place = found;
        while (place > 0 && values[peaks[place - 1]] < values[i])
            place--;
        if (place == most)
            continue;
        found += found < most;
        memmove(peaks + place + 1, peaks + place, (size_t)(found - 1 - place) * sizeof *peaks);
        peaks[place] = i;
    }
    return found;
}
