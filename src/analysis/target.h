/* Stopping a study once the mean of study.target is known to study.tolerance. The rule looks only
 * at fixed counts and at the realizations below them, so ranks and timing cannot move the stop. */
#ifndef DMC_ANALYSIS_TARGET_H
#define DMC_ANALYSIS_TARGET_H

#include <stdbool.h>
#include <stdint.h>

struct dmc_case;

/* The first count above `count` at which to look, at most study.realizations; that at once if the
 * case has no target. Start from 0. */
int64_t dmc_target_next(const struct dmc_case *source, int64_t count);

/* Whether `values`, the target scalar of realizations 0 to count - 1 with NaN for those that did
 * not finish, meet the tolerance. False if the case has no target. */
bool dmc_target_met(const struct dmc_case *source, const double *values, int64_t count);

/* The half-width, in SI, that study.tolerance asks of a scalar with this mean. A tolerance in the
 * target's units says nothing of the other scalars, which then get 0.1 %. */
double dmc_target_half_width(const struct dmc_case *source, int scalar, double mean);

/* Why it is not, as the end of a sentence: empty if the interval is just too wide; NULL if it is
 * met. */
const char *dmc_target_obstacle(const struct dmc_case *source, const double *values, int64_t count);

/* Over the count, this is the half-width that a scalar's unseen jumps add to its mean's. */
double dmc_target_unseen(const struct dmc_case *source, int scalar);

#endif
