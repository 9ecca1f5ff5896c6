#include "stats/sobol.h"

#include <math.h>

/* Each term's expectation is the part of the variance that it is named for. */
typedef enum term { WHOLE, FIRST, TOTAL, CHAOS } term;

static double half_square(double x)
{
    return x * x / 2;
}

static double term_of(const dmc_pick_freeze *rows, int64_t i, double mean, term which)
{
    const double base = rows->base[i], other = rows->other[i];
    const double nudged = rows->nudged[i], mixed = rows->mixed[i];
    if (!isfinite(base + other + nudged + mixed))
        return NAN;
    const double terms[] = {
        [WHOLE] = half_square(base - mean) + half_square(other - mean),
        [FIRST] = (other - mean) * (mixed - nudged),
        [TOTAL] = half_square(base - mixed) - half_square(base - nudged),
        [CHAOS] = half_square(base - nudged),
    };
    return terms[which];
}

static dmc_mean mean_of_rows(const dmc_pick_freeze *rows, const double *values)
{
    return dmc_mean_of((dmc_series){values, rows->count, rows->replicates});
}

/* The mean over the rows of one term less `share` of the whole. */
static dmc_mean excess(const dmc_pick_freeze *rows, double mean, term which, double share,
                       double *scratch)
{
    for (int64_t i = 0; i < rows->count; i++)
        scratch[i] = term_of(rows, i, mean, which) - share * term_of(rows, i, mean, WHOLE);
    return mean_of_rows(rows, scratch);
}

/* A ratio of two means, with its interval by the delta method. */
static dmc_interval share_of(const dmc_pick_freeze *rows, double mean, double variance, term which,
                             double *scratch)
{
    const double share = excess(rows, mean, which, 0, scratch).value / variance;
    const double reach = excess(rows, mean, which, share, scratch).half_width / variance;
    return (dmc_interval){share, share - reach, share + reach};
}

dmc_indices dmc_sobol_indices(dmc_pick_freeze rows, double *scratch)
{
    for (int64_t i = 0; i < rows.count; i++)
        scratch[i] = isnan(term_of(&rows, i, 0, WHOLE)) ? NAN : (rows.base[i] + rows.other[i]) / 2;
    const double mean = mean_of_rows(&rows, scratch).value;
    double variance = excess(&rows, mean, WHOLE, 0, scratch).value;
    if (sqrt(variance) <= 1e-11 * fabs(mean)) /* round-off, which has no causes to rank */
        variance = NAN;
    return (dmc_indices){share_of(&rows, mean, variance, FIRST, scratch),
                         share_of(&rows, mean, variance, TOTAL, scratch),
                         share_of(&rows, mean, variance, CHAOS, scratch)};
}
