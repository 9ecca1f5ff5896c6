#include "stats/describe.h"
#include "base/memory.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sort_double.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

dmc_moments dmc_moments_of(const double *values, int64_t count)
{
    /* Summing about the first value keeps the digits of a narrow sample, and gives a constant one
     * no spread at all. */
    dmc_moments moments = {0, NAN, NAN};
    double origin = 0, sum = 0, squares = 0;
    for (int64_t i = 0; i < count; i++) {
        if (!isfinite(values[i]))
            continue;
        if (moments.count++ == 0)
            origin = values[i];
        sum += values[i] - origin;
    }
    if (moments.count > 0)
        moments.mean = origin + sum / (double)moments.count;
    for (int64_t i = 0; i < count; i++)
        if (isfinite(values[i]))
            squares += (values[i] - moments.mean) * (values[i] - moments.mean);
    if (moments.count > 1)
        moments.std = sqrt(squares / (double)(moments.count - 1));
    return moments;
}

int64_t dmc_drop_missing(const double *values, int64_t count, double *kept)
{
    int64_t found = 0;
    for (int64_t i = 0; i < count; i++)
        if (isfinite(values[i]))
            kept[found++] = values[i];
    return found;
}

double dmc_order_statistic(double *kept, int64_t count, int64_t rank)
{
    return gsl_stats_select(kept, 1, (size_t)count, (size_t)rank);
}

/* Sets `pair` to the value with `rank` others below it, and to the next. Far out in a tail it is
 * quicker to keep the few extremes in one pass than to select. */
static void find_pair(double *kept, int64_t count, int64_t rank, double pair[2])
{
    enum { FEW = 64 };
    const int64_t few = count / 8 < FEW ? count / 8 : FEW;
    double extremes[FEW];
    if (rank + 2 <= few) {
        gsl_sort_smallest(extremes, (size_t)rank + 2, kept, 1, (size_t)count);
        pair[0] = extremes[rank];
        pair[1] = extremes[rank + 1];
    } else if (count - rank <= few) {
        gsl_sort_largest(extremes, (size_t)(count - rank), kept, 1, (size_t)count);
        pair[0] = extremes[count - rank - 1];
        pair[1] = extremes[count - rank - 2];
    } else {
        pair[0] = dmc_order_statistic(kept, count, rank);
        /* Selection has moved every higher value behind this one. */
        pair[1] = gsl_stats_min(kept + rank + 1, 1, (size_t)(count - rank - 1));
    }
}

double dmc_quantile(double *kept, int64_t count, double probability)
{
    if (count < 1)
        return NAN;
    const double position = probability * (double)(count - 1);
    const int64_t rank = (int64_t)position;
    if (rank == count - 1)
        return dmc_order_statistic(kept, count, rank);
    double pair[2];
    find_pair(kept, count, rank, pair);
    return pair[0] + (position - (double)rank) * (pair[1] - pair[0]);
}

enum { MARGIN = 4, REACH = 8 }; /* of the grid and of a kernel, in bandwidths */

static double bandwidth(double *kept, int64_t count, double least, double most)
{
    const double size = fmax(fabs(least), fabs(most));
    if (most - least <= 1e-12 * size)
        return size > 0 ? 1e-6 * size : 1e-6;
    const double std = dmc_moments_of(kept, count).std;
    const double upper = dmc_quantile(kept, count, 0.75), lower = dmc_quantile(kept, count, 0.25);
    const double spread = upper > lower ? fmin(std, (upper - lower) / 1.34) : std;
    /* A kernel narrower than the grid's spacing would fall between its points. */
    const double spacing = (most - least) / (DMC_DENSITY_POINTS - 1 - 2 * MARGIN);
    return fmax(0.9 * spread * pow((double)count, -0.2), spacing);
}

/* `centre` and `spacing` are in bandwidths from the grid's start. On an even grid the ratio of
 * neighbouring values of a Gaussian is a geometric series, which spares an exp at every point. */
static void add_kernel(double centre, double spacing, double weight, double *pdf)
{
    const int from = (int)fmax(0, ceil((centre - REACH) / spacing));
    const int to = (int)fmin(DMC_DENSITY_POINTS - 1, (centre + REACH) / spacing);
    const double z = from * spacing - centre, decay = exp(-spacing * spacing);
    double term = weight * gsl_ran_ugaussian_pdf(z), ratio = exp(-spacing * (z + spacing / 2));
    for (int k = from; k <= to; k++) {
        pdf[k] += term;
        term *= ratio;
        ratio *= decay;
    }
}

void dmc_density(double *kept, int64_t count, double lowest, double highest, double *x, double *pdf)
{
    const int last = DMC_DENSITY_POINTS - 1;
    double start = 0, end = 1, width = 0;
    if (count > 0) {
        gsl_stats_minmax(&start, &end, kept, 1, (size_t)count);
        width = bandwidth(kept, count, start, end);
        start = fmax(start - MARGIN * width, fmin(lowest, start));
        end = fmin(end + MARGIN * width, fmax(highest, end));
    }
    const double spacing = (end - start) / last;
    for (int k = 0; k <= last; k++) {
        x[k] = start + k * spacing;
        pdf[k] = 0;
    }
    for (int64_t i = 0; i < count; i++) {
        const double images[] = {kept[i], start <= lowest ? 2 * start - kept[i] : NAN,
                                 end >= highest ? 2 * end - kept[i] : NAN};
        for (int k = 0; k < DMC_COUNT(images); k++)
            if (images[k] > start - REACH * width && images[k] < end + REACH * width)
                add_kernel((images[k] - start) / width, spacing / width,
                           1 / (width * (double)count), pdf);
    }
}

double dmc_shares_of_logs(int count, double *values)
{
    double most = -INFINITY, sum = 0;
    for (int i = 0; i < count; i++)
        most = fmax(most, values[i]);
    for (int i = 0; i < count; i++)
        sum += values[i] = exp(values[i] - most);
    for (int i = 0; i < count; i++)
        values[i] /= sum;
    return most + log(sum);
}
