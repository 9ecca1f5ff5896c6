/* What a study says of its scalars. */
#ifndef DMC_ANALYSIS_SUMMARY_H
#define DMC_ANALYSIS_SUMMARY_H

#include "campaign/campaign.h"
#include "stats/describe.h"

/* Adds what they mean for the well to the job's answer, as that does too. */
void dmc_samples_judge(const dmc_job *job, const dmc_samples *samples);

/* The spread of a sample, in the order in which /statistics and /summary store it. */
enum { DMC_MEAN, DMC_STD, DMC_LOWER, DMC_UPPER, DMC_SPREAD };

typedef struct dmc_summary {
    double half_width, spread[DMC_SPREAD];
    double mean_lower, mean_upper, skew; /* dmc_mean_interval and dmc_mean_skew */
    double x[DMC_DENSITY_POINTS], pdf[DMC_DENSITY_POINTS];
} dmc_summary;

/* Collective; the ranks take the scalars in turn. Rank 0 gets a summary of each, in `arena`. */
dmc_status dmc_summarise(const dmc_job *job, const dmc_samples *samples, dmc_arena *arena,
                         dmc_summary **found, dmc_error *error);

/* Rank 0. Writes /samples, /summary, /densities and /convergence/conv on the axis /sample, and adds
 * the closing tables and warnings to the job's report. `nominal` has a value for each scalar. */
dmc_status dmc_summary_write(const dmc_job *job, const dmc_samples *samples,
                             const dmc_summary *found, const double *nominal, dmc_store *store,
                             dmc_error *error);

/* Local, for any rank. `envelope` is the share between lower and upper. NaNs are left out, and
 * `values` is overwritten. */
void dmc_spread_of(double envelope, int64_t count, double *values, double spread[DMC_SPREAD]);

/* Writes mean, std, lower and upper in the current group, from `spread` with that stride. */
void dmc_spread_write(dmc_store *store, const dmc_output *quantity, const char *axes,
                      const double *spread, int64_t stride);

/* Says so if so few realizations cannot reach the ends of study.envelope. */
void dmc_spread_review(const dmc_job *job, int64_t count);

#endif
