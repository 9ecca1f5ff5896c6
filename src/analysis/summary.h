/* What a study says of its scalars. For rank 0. */
#ifndef DMC_ANALYSIS_SUMMARY_H
#define DMC_ANALYSIS_SUMMARY_H

#include "campaign/campaign.h"

/* Writes /samples, /summary, /densities and /convergence/conv on the axis /sample, and adds the
 * closing tables and warnings to the job's report. `nominal` has a value for each. */
dmc_status dmc_summary_write(const dmc_job *job, const dmc_samples *samples, const double *nominal,
                             dmc_store *store, dmc_error *error);

/* Adds what they mean for the well to the job's answer, as that does too. */
void dmc_samples_judge(const dmc_job *job, const dmc_samples *samples);

/* The spread of a sample, in the order in which /statistics and /summary store it. */
enum { DMC_MEAN, DMC_STD, DMC_LOWER, DMC_UPPER, DMC_SPREAD };

/* Local, for any rank. `envelope` is the share between lower and upper. NaNs are left out, and
 * `values` is overwritten. */
void dmc_spread_of(double envelope, int64_t count, double *values, double spread[DMC_SPREAD]);

/* Writes mean, std, lower and upper in the current group, from `spread` with that stride. */
void dmc_spread_write(dmc_store *store, const dmc_output *quantity, const char *axes,
                      const double *spread, int64_t stride);

/* Says so if so few realizations cannot reach the ends of study.envelope. */
void dmc_spread_review(const dmc_job *job, int64_t count);

#endif
