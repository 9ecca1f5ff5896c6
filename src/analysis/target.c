#include "analysis/target.h"

#include "case/case.h"
#include "sample/sampler.h"
#include "stats/interval.h"

#include <math.h>

/* A smaller sample looks narrow by luck too often, and stopping on that would bias the interval. */
enum { FIRST_LOOK = 32 };

int64_t dmc_target_next(const dmc_case *source, int64_t count)
{
    const int64_t cap = source->study.realizations;
    if (source->study.target < 0)
        return cap;
    /* Replicates are even only when each holds a power of two. A plain sample grows by an eighth to
     * a quarter, in whole batches. */
    const int replicates = dmc_sampler_replicates(source);
    int64_t next = replicates > 0 ? replicates : FIRST_LOOK, stride = 8;
    while (next <= count || next < FIRST_LOOK) {
        if (next >= 8 * stride)
            stride *= 2;
        next += replicates > 0 ? next : stride;
    }
    return next < cap ? next : cap;
}

double dmc_target_half_width(const dmc_case *source, int scalar, double mean)
{
    if (!source->study.tolerance_absolute)
        return source->study.tolerance * fabs(mean);
    return scalar == source->study.target ? source->study.tolerance : 1e-3 * fabs(mean);
}

/* A result that can jump may not have done so yet. As in Agresti and Coull's interval, two jumps
 * that were not seen count toward the variance. */
double dmc_target_unseen(const dmc_case *source, int scalar)
{
    return dmc_case_varies(source) && source->outputs.scalars[scalar].jumps ? 1.96 * M_SQRT2 : 0;
}

const char *dmc_target_obstacle(const dmc_case *source, const double *values, int64_t count)
{
    const int target = source->study.target;
    const dmc_series series = {values, count, dmc_sampler_replicates(source)};
    const dmc_mean mean = dmc_mean_of(series);
    const double wanted = dmc_target_half_width(source, target, mean.value);
    if (!(mean.half_width <= wanted))
        return "";
    if (hypot(mean.half_width, dmc_target_unseen(source, target) / (double)count) > wanted)
        return ", as it can jump, and so few draws may have missed every jump";
    const dmc_interval bounds = dmc_mean_interval(series);
    if (dmc_mean_skew(series) > DMC_SKEWED &&
        fmax(bounds.upper - mean.value, mean.value - bounds.lower) > wanted)
        return ", as it is skewed, and its interval is longer on the side of the tail";
    if (mean.half_width == 0 && dmc_case_varies(source) && !source->outputs.scalars[target].jumps)
        return ", as every draw gave the same value, which says nothing of rarer ones";
    return NULL;
}

bool dmc_target_met(const dmc_case *source, const double *values, int64_t count)
{
    return source->study.target >= 0 && !dmc_target_obstacle(source, values, count);
}
