/* Moments, quantiles and densities of a sample. A NaN stands for a realization that did not finish
 * and is left out, as is an infinity. Sums run in index order: equal samples give equal bits. */
#ifndef DMC_STATS_DESCRIBE_H
#define DMC_STATS_DESCRIBE_H

#include <stdint.h>

typedef struct dmc_moments {
    int64_t count; /* values that are not NaN */
    double mean;   /* NaN for none */
    double std;    /* with count - 1; NaN for fewer than two */
} dmc_moments;

dmc_moments dmc_moments_of(const double *values, int64_t count);

/* Copies the values that are not NaN to `kept`, which may be `values`, and returns their number. */
int64_t dmc_drop_missing(const double *values, int64_t count, double *kept);

/* The value with `rank` others below it. Reorders `kept`, which holds no NaN. Linear time. */
double dmc_order_statistic(double *kept, int64_t count, int64_t rank);

/* The quantile, interpolated as NumPy's default; NaN for an empty sample. `kept` is as above. */
double dmc_quantile(double *kept, int64_t count, double probability);

/* Turns logarithms into shares, and gives the log of what they summed to. */
double dmc_shares_of_logs(int count, double *values);

enum { DMC_DENSITY_POINTS = 256 };

/* Gaussian kernel density with Silverman's bandwidth, on an even grid that reaches four bandwidths
 * past the sample. A sample without spread gives a narrow peak, and an empty one zeros on [0, 1].
 * `kept` is as above; `x` and `pdf` get DMC_DENSITY_POINTS values each. What a kernel puts beyond
 * `lowest` or `highest` is reflected. */
void dmc_density(double *kept, int64_t count, double lowest, double highest, double *x,
                 double *pdf);

#endif
