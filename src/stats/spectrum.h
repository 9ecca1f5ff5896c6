/* Power spectra of evenly sampled signals, and their peaks. */
#ifndef DMC_STATS_SPECTRUM_H
#define DMC_STATS_SPECTRUM_H

#include "base/status.h"

#include <stdint.h>

/* Frequencies in the spectrum of `count` samples; the k-th is k / (count * step). */
static inline int64_t dmc_spectrum_size(int64_t count)
{
    return count / 2 + 1;
}

/* One-sided periodogram of the signal less its mean, under a Hann window, in dB relative to
 * 1 (unit of the signal)^2 / Hz and never below -400. `step` is in s; count >= 2. `level` gets
 * dmc_spectrum_size(count) values. */
dmc_status dmc_periodogram(const double *signal, int64_t count, double step, double *level,
                           dmc_error *error);

/* Savitzky-Golay filter: a least-squares cubic through the 2 * reach + 1 values around each, the
 * first and last cubics serving the ends. A window longer than the data is shortened. */
void dmc_smooth(const double *values, int64_t count, int reach, double *smooth);

/* The positions of at most `most` local maxima that stand `prominence` or more above the valleys
 * that part them from higher ground, highest first. Returns their number. */
int dmc_find_peaks(const double *values, int64_t count, double prominence, int most,
                   int64_t *peaks);

#endif
