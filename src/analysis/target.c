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

bool dmc_target_met(const dmc_case *source, const double *values, int64_t count)
{
    if (source->study.target < 0)
        return false;
    const dmc_mean mean = dmc_mean_of((dmc_series){values, count, dmc_sampler_replicates(source)});
    return mean.half_width <= dmc_target_half_width(source, source->study.target, mean.value);
}
