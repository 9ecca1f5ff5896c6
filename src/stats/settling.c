#include "stats/settling.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_fit.h>
#include <math.h>

enum { LEAST_FITTED = 8 }; /* the errors of smaller samples are mostly noise themselves */

dmc_levels dmc_levels_up_to(int64_t size)
{
    dmc_levels levels = {0};
    for (int64_t n = 2; n < size && levels.count < DMC_MAX_LEVELS - 1; n *= 2)
        levels.size[levels.count++] = n;
    levels.size[levels.count++] = size;
    return levels;
}

static double fit_rate(const dmc_settling *settling)
{
    double x[DMC_MAX_LEVELS], y[DMC_MAX_LEVELS];
    size_t points = 0;
    for (int k = 0; k < settling->levels.count; k++) {
        const int64_t n = settling->levels.size[k];
        if (n >= LEAST_FITTED && n >= settling->replicates &&
            settling->mean[k].standard_error > 0) {
            x[points] = log((double)n);
            y[points++] = log(settling->mean[k].standard_error);
        }
    }
    if (points < 3)
        return NAN;
    double offset = 0, slope = 0, unused[4];
    gsl_fit_linear(x, 1, y, 1, points, &offset, &slope, unused, unused + 1, unused + 2, unused + 3);
    return -slope;
}

void dmc_settling_of(dmc_series series, double envelope, double *scratch, dmc_settling *settling)
{
    settling->levels = dmc_levels_up_to(series.count);
    settling->replicates = series.replicates;
    for (int k = 0; k < settling->levels.count; k++) {
        series.count = settling->levels.size[k];
        settling->mean[k] = dmc_mean_of(series);
        settling->std[k] = dmc_std_interval(series);
        settling->lower[k] = dmc_quantile_interval(series, (1 - envelope) / 2, scratch);
        settling->upper[k] = dmc_quantile_interval(series, (1 + envelope) / 2, scratch);
    }
    settling->rate = fit_rate(settling);
}

/* The least n with t(n - 1) deviation / sqrt(n) <= half_width. */
static double plain_size(double deviation, double half_width)
{
    double n = fmax(2, ceil(pow(gsl_cdf_ugaussian_Qinv(0.025) * deviation / half_width, 2)));
    while (n < 1e6 && gsl_cdf_tdist_Qinv(0.025, n - 1) * deviation > half_width * sqrt(n))
        n++;
    return n;
}

/* Replicates are even only when each holds a power of two. */
static double round_up(const dmc_settling *settling, double size)
{
    if (settling->replicates == 0)
        return ceil(size);
    return settling->replicates * exp2(fmax(0, ceil(log2(size / settling->replicates))));
}

double dmc_size_for_mean(const dmc_settling *settling, double half_width)
{
    int k = settling->levels.count - 1;
    const double size = (double)settling->levels.size[k];
    const dmc_mean last = settling->mean[k];
    if (!(last.half_width > 0 && half_width > 0))
        return last.half_width == 0 ? 1 : NAN;
    if (settling->replicates == 0)
        return plain_size(last.standard_error * sqrt(size), half_width);
    if (last.half_width > half_width) {
        /* Rough parts of the result take over as n grows, so a steep rate is not trusted. */
        const double rate = fmin(fmax(settling->rate, 0.5), 1);
        return round_up(settling, size * pow(last.half_width / half_width, 1 / rate));
    }
    while (k > 0 && settling->mean[k - 1].half_width <= half_width)
        k--;
    return round_up(settling, (double)settling->levels.size[k]);
}

double dmc_size_for_std(const dmc_settling *settling, double share)
{
    const int k = settling->levels.count - 1;
    const dmc_interval std = settling->std[k];
    if (!(std.lower > 0))
        return std.value == 0 ? 1 : NAN;
    const double reach = log(std.upper / std.lower) / 2;
    return round_up(settling, (double)settling->levels.size[k] * pow(reach / share, 2));
}
