/* How the statistics of one sample settle as it grows, and how large it has to be. */
#ifndef DMC_STATS_SETTLING_H
#define DMC_STATS_SETTLING_H

#include "stats/interval.h"

enum { DMC_MAX_LEVELS = 40 };

/* Nested sample sizes: 2, 4, 8, ... and last the whole. */
typedef struct dmc_levels {
    int count;
    int64_t size[DMC_MAX_LEVELS];
} dmc_levels;

dmc_levels dmc_levels_up_to(int64_t size);

typedef struct dmc_settling {
    dmc_levels levels;
    int replicates;
    dmc_mean mean[DMC_MAX_LEVELS];
    dmc_interval mean_bounds[DMC_MAX_LEVELS], std[DMC_MAX_LEVELS];
    dmc_interval lower[DMC_MAX_LEVELS], upper[DMC_MAX_LEVELS]; /* the envelope's quantiles */
    double rate; /* r in error ~ n^-r, fitted to the mean's; NaN if the sample cannot tell */
} dmc_settling;

/* `envelope` is the share between the quantiles. `scratch` has room for series.count >= 1 values.
 */
void dmc_settling_of(dmc_series series, double envelope, double *scratch, dmc_settling *settling);

/* The sample size at which the mean's interval has that half-width; NaN if it cannot be told. */
double dmc_size_for_mean(const dmc_settling *settling, double half_width);

/* The size at which the deviation is known to that share of itself; likewise. */
double dmc_size_for_std(const dmc_settling *settling, double share);

#endif
