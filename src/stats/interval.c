#include "stats/interval.h"

#include "stats/describe.h"

#include <gsl/gsl_cdf.h>
#include <math.h>
#include <stdbool.h>

static const double TAIL = 0.025; /* the chance of missing, on each side */

static bool is_replicated(dmc_series series)
{
    return series.replicates > 0 && series.count > series.replicates;
}

/* What is averaged: a function of each value and of one number. */
typedef double transform(double value, double about);

static double offset_from(double value, double about)
{
    return value - about;
}

static double square_from(double value, double about)
{
    return (value - about) * (value - about);
}

static double fourth_power_from(double value, double about)
{
    return square_from(value, about) * square_from(value, about);
}

static double is_below(double value, double about)
{
    return value <= about;
}

typedef struct subtotal {
    double sum, count;
} subtotal;

static subtotal add_up(dmc_series series, int64_t first, int64_t stride, transform *f, double about)
{
    subtotal total = {0, 0};
    for (int64_t i = first; i < series.count; i += stride) {
        if (isfinite(series.values[i])) {
            total.sum += f(series.values[i], about);
            total.count++;
        }
    }
    return total;
}

/* The variance is that of a cluster sample, which allows for replicates of unequal size and is the
 * plain formula when each holds one value. */
static dmc_mean average(dmc_series series, transform *f, double about)
{
    const subtotal all = add_up(series, 0, 1, f, about);
    dmc_mean mean = {all.count > 0 ? all.sum / all.count : NAN, NAN, NAN};
    const int64_t stride = is_replicated(series) ? series.replicates : series.count;
    double squares = 0, clusters = 0;
    for (int64_t first = 0; first < stride; first++) {
        const subtotal cluster = add_up(series, first, stride, f, about);
        squares += square_from(cluster.sum, cluster.count * mean.value);
        clusters += cluster.count > 0;
    }
    if (clusters > 1) {
        mean.standard_error = sqrt(squares * clusters / (clusters - 1)) / all.count;
        mean.half_width = gsl_cdf_tdist_Qinv(TAIL, clusters - 1) * mean.standard_error;
    }
    return mean;
}

dmc_mean dmc_mean_of(dmc_series series)
{
    const double value = dmc_moments_of(series.values, series.count).mean;
    dmc_mean mean = average(series, offset_from, value);
    mean.value = value;
    return mean;
}

/* The skewness of the mean, from the k-statistics of the `clusters` that are independent. */
static double skew_of_mean(dmc_series series, double *clusters)
{
    const double mean = dmc_moments_of(series.values, series.count).mean;
    const int64_t stride = is_replicated(series) ? series.replicates : series.count;
    double squares = 0, cubes = 0, n = 0;
    for (int64_t first = 0; first < stride; first++) {
        const subtotal cluster = add_up(series, first, stride, offset_from, mean);
        squares += cluster.sum * cluster.sum;
        cubes += cluster.sum * cluster.sum * cluster.sum;
        n += cluster.count > 0;
    }
    *clusters = n;
    const double skew = cubes / (squares * sqrt(squares)) * sqrt(n * (n - 1)) / (n - 2);
    return n > 2 && isfinite(skew) ? skew : 0;
}

/* Hall's cubic (J. R. Statist. Soc. B 54, 1992) takes the skew out of Student's statistic; this is
 * its inverse. It would also shorten the other side, but a sample's skewness is too rough for that.
 */
dmc_interval dmc_mean_interval(dmc_series series)
{
    const dmc_mean mean = dmc_mean_of(series);
    double clusters, reach = mean.half_width;
    const double skew = skew_of_mean(series, &clusters), size = fabs(skew);
    if (size > 0 && reach > 0) {
        const double t = reach / mean.standard_error + size / 6, root = cbrt(1 - size * t);
        reach = fmax(reach, mean.standard_error * 3 * t / (1 + root + root * root));
    }
    return (dmc_interval){mean.value, mean.value - (skew < 0 ? reach : mean.half_width),
                          mean.value + (skew > 0 ? reach : mean.half_width)};
}

/* A normal sample passes this bound about once in a hundred. */
static double evident_skew(dmc_series series)
{
    double n;
    const double size = fabs(skew_of_mean(series, &n));
    return n > 4 && size > 2.7 * sqrt(6 * (n - 1) / ((n - 2) * (n + 1) * (n + 3))) ? size : 0;
}

/* A few replicates seldom show a skew that their values do. */
double dmc_mean_skew(dmc_series series)
{
    return fmax(evident_skew(series), evident_skew((dmc_series){series.values, series.count, 0}));
}

/* Both kinds of interval are symmetric in the logarithm of the variance. */
static dmc_interval about_variance(double std, double variance, double reach)
{
    return (dmc_interval){std, sqrt(variance * exp(-reach)), sqrt(variance * exp(reach))};
}

dmc_interval dmc_std_interval(dmc_series series)
{
    const dmc_moments moments = dmc_moments_of(series.values, series.count);
    if (moments.count < 5)
        return (dmc_interval){moments.std, NAN, NAN};
    if (moments.std == 0)
        return (dmc_interval){0, 0, 0};
    const dmc_mean square = average(series, square_from, moments.mean);
    if (is_replicated(series)) {
        /* The mean square about the sample's own mean lacks the variance of that mean. */
        const double variance = square.value + pow(dmc_mean_of(series).standard_error, 2);
        return about_variance(moments.std, variance, square.half_width / variance);
    }
    /* Bonett's interval, which widens with the kurtosis. */
    const double n = (double)moments.count, z = gsl_cdf_ugaussian_Qinv(TAIL), c = n / (n - z);
    const double kurtosis =
        average(series, fourth_power_from, moments.mean).value / (square.value * square.value);
    return about_variance(moments.std, c * moments.std * moments.std,
                          z * c * sqrt((kurtosis - (n - 3) / n) / (n - 1)));
}

/* The highest rank whose order statistic lies above the quantile with a chance of at most TAIL,
 * or -1. It does so when no more than `rank` of the independent values fall below the quantile. */
static int64_t binomial_rank(int64_t count, double probability)
{
    const double n = (double)count, variance = n * probability * (1 - probability);
    /* GSL's binomial law stops converging near here, where its normal limit is right to a rank. */
    if (variance > 1e4)
        return (int64_t)(n * probability - gsl_cdf_ugaussian_Qinv(TAIL) * sqrt(variance) - 0.5);
    int64_t low = -1, high = count;
    while (high - low > 1) {
        const int64_t middle = low + (high - low) / 2;
        if (gsl_cdf_binomial_P((unsigned)middle, probability, (unsigned)count) <= TAIL)
            low = middle;
        else
            high = middle;
    }
    return low;
}

dmc_interval dmc_quantile_interval(dmc_series series, double probability, double *scratch)
{
    const int64_t count = dmc_drop_missing(series.values, series.count, scratch);
    dmc_interval interval = {dmc_quantile(scratch, count, probability), NAN, NAN};
    int64_t lower = binomial_rank(count, probability);
    int64_t upper = count - 1 - binomial_rank(count, 1 - probability);
    if (is_replicated(series)) {
        /* Woodruff's method: the replicates tell how well the share below the quantile is known,
         * and so how many ranks to go each way. They cannot vouch for a tail that a plain sample
         * of this size would not reach, and equal counts in all of them do not mean no error. */
        const double n = (double)count, centre = n * probability - 0.5;
        const double reach = fmax(n * average(series, is_below, interval.value).half_width, 1);
        if (lower >= 0)
            lower = llround(fmax(centre - reach, 0));
        if (upper < count)
            upper = llround(fmin(centre + reach, n - 1));
    }
    if (lower >= 0)
        interval.lower = dmc_order_statistic(scratch, count, lower);
    if (upper < count)
        interval.upper = dmc_order_statistic(scratch, count, upper);
    return interval;
}

int64_t dmc_quantile_least_count(double probability)
{
    return (int64_t)fmin(ceil(log(TAIL) / log1p(-fmin(probability, 1 - probability))), 1e18);
}

dmc_interval dmc_binomial_interval(int64_t hits, int64_t trials)
{
    if (trials < 1)
        return (dmc_interval){NAN, NAN, NAN};
    const double n = (double)trials, share = (double)hits / n;
    const double prior = pow(gsl_cdf_ugaussian_Qinv(TAIL), 2) / n;
    const double centre = (share + prior / 2) / (1 + prior);
    const double reach = sqrt(prior * (share * (1 - share) + prior / 4)) / (1 + prior);
    return (dmc_interval){share, hits > 0 ? centre - reach : 0, hits < trials ? centre + reach : 1};
}
