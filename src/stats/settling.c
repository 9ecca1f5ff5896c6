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
        settling->mean_bounds[k] = dmc_mean_interval(series);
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

/* Replicates follow no known law of n. The answer is the level from which all `widths` are within
 * `wanted`, or else lies beyond the last at the given rate. */
static double replicated_size(const dmc_settling *settling, const double *widths, double wanted,
                              double rate)
{
    int k = settling->levels.count - 1;
    const double growth = pow(fmax(widths[k] / wanted, 1), 1 / rate);
    while (k > 0 && widths[k] <= wanted && widths[k - 1] <= wanted)
        k--;
    /* Replicates are even only when each holds a power of two. */
    const double each = (double)settling->levels.size[k] * growth / settling->replicates;
    return settling->replicates * exp2(fmax(0, ceil(log2(each))));
}

double dmc_size_for_mean(const dmc_settling *settling, double half_width)
{
    const int last = settling->levels.count - 1;
    double widths[DMC_MAX_LEVELS] = {0};
    for (int k = 0; k <= last; k++)
        widths[k] = settling->mean[k].half_width;
    if (!(widths[last] > 0 && half_width > 0))
        return widths[last] == 0 ? 1 : NAN;
    /* Rough parts of the result take over as n grows, so a steep rate is not trusted. */
    if (settling->replicates > 0)
        return replicated_size(settling, widths, half_width, fmin(fmax(settling->rate, 0.5), 1));
    const double size = (double)settling->levels.size[last];
    return plain_size(settling->mean[last].standard_error * sqrt(size), half_width);
}

double dmc_size_for_std(const dmc_settling *settling, double share)
{
    const int last = settling->levels.count - 1;
    double widths[DMC_MAX_LEVELS] = {0};
    for (int k = 0; k <= last; k++)
        widths[k] = log(settling->std[k].upper / settling->std[k].lower) / 2;
    if (isnan(widths[last]))
        return settling->std[last].value == 0 ? 1 : NAN;
    if (settling->replicates > 0)
        return replicated_size(settling, widths, share, 0.5);
    return ceil((double)settling->levels.size[last] * pow(widths[last] / share, 2));
}
