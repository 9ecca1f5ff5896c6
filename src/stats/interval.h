/* 95 % confidence intervals that are valid for plain and for replicated (lhs, sobol) samples. */
#ifndef DMC_STATS_INTERVAL_H
#define DMC_STATS_INTERVAL_H

#include <stdint.h>

/* Values in index order; a NaN is a realization that did not finish and is left out. Value i
 * belongs to replicate i % replicates, and only replicates are independent of each other. */
typedef struct dmc_series {
    const double *values;
    int64_t count;
    int replicates; /* 0 if all values are independent; dmc_sampler_replicates gives it */
} dmc_series;

/* A bound is NaN when the sample is too small to give it. */
typedef struct dmc_interval {
    double value, lower, upper;
} dmc_interval;

typedef struct dmc_mean {
    double value;
    double standard_error, half_width; /* NaN with fewer than two values or replicates */
} dmc_mean;

/* Student's interval, from the scatter of the replicates' means if there are any. */
dmc_mean dmc_mean_of(dmc_series series);

/* The mean with an interval that allows for skew: Student's, lengthened on the side of the tail. */
dmc_interval dmc_mean_interval(dmc_series series);

/* The size of the mean's own skewness, which for independent values is theirs over the root of
 * their count; 0 if a normal sample could well have shown as much. */
double dmc_mean_skew(dmc_series series);

/* Beyond the first, which is Cochran's rule, Student's interval is too short. Beyond the second a
 * few values rule the sample, and dmc_mean_interval may be too. */
#define DMC_SKEWED 0.2
#define DMC_TOO_SKEWED 0.3

/* The standard deviation, with count - 1. The interval assumes no particular law. */
dmc_interval dmc_std_interval(dmc_series series);

/* A quantile between two order statistics. `scratch` has room for series.count values. */
dmc_interval dmc_quantile_interval(dmc_series series, double probability, double *scratch);

/* The smallest sample that bounds this quantile on both sides. */
int64_t dmc_quantile_least_count(double probability);

/* Wilson's interval of a probability. Wider than needed for a replicated sample. */
dmc_interval dmc_binomial_interval(int64_t hits, int64_t trials);

#endif
