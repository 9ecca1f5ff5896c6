/* tool_statistics WHAT A B < doubles > doubles: src/stats for test_against_scipy.py. */
#include "stats/describe.h"
#include "stats/settling.h"
#include "stats/sobol.h"
#include "stats/spectrum.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 1 << 21 };

static double in[MOST], work[MOST];

static void put(const double *values, int64_t count)
{
    fwrite(values, sizeof *values, (size_t)count, stdout);
}

static void put_interval(dmc_interval interval)
{
    put((double[]){interval.value, interval.lower, interval.upper}, 3);
}

static void describe(dmc_series series, double probability)
{
    const dmc_mean mean = dmc_mean_of(series);
    put((double[]){mean.value, mean.standard_error, mean.half_width}, 3);
    put_interval(dmc_std_interval(series));
    put_interval(dmc_quantile_interval(series, probability, work));
}

static void settle(dmc_series series, double half_width)
{
    static dmc_settling settling;
    dmc_settling_of(series, 0.95, work, &settling);
    put((double[]){settling.rate, dmc_size_for_mean(&settling, half_width),
                   dmc_size_for_std(&settling, 0.1)},
        3);
}

static void bound_means(int64_t count, int64_t each, int replicates)
{
    for (int64_t first = 0; first + each <= count; first += each) {
        const dmc_series series = {in + first, each, replicates};
        put_interval(dmc_mean_interval(series));
        put((double[]){dmc_mean_of(series).half_width, dmc_mean_skew(series)}, 2);
    }
}

static void find_peaks(int64_t count, double prominence, int most)
{
    int64_t peaks[64];
    const int found = dmc_find_peaks(in, count, prominence, most, peaks);
    for (int i = 0; i < found; i++)
        put(&(double){(double)peaks[i]}, 1);
}

static void indices(int64_t rows)
{
    const dmc_indices found = dmc_sobol_indices(
        (dmc_pick_freeze){in, in + rows, in + 2 * rows, in + 3 * rows, rows, 0}, work);
    put_interval(found.first);
    put_interval(found.total);
    put_interval(found.chaos);
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return 2;
    const char *what = argv[1];
    const double a = strtod(argv[2], NULL), b = strtod(argv[3], NULL);
    const int64_t count = (int64_t)fread(in, sizeof *in, MOST, stdin);
    dmc_error error;
    if (strcmp(what, "describe") == 0) {
        describe((dmc_series){in, count, (int)b}, a);
    } else if (strcmp(what, "settle") == 0) {
        settle((dmc_series){in, count, (int)b}, a);
    } else if (strcmp(what, "means") == 0) {
        bound_means(count, (int64_t)a, (int)b);
    } else if (strcmp(what, "density") == 0) {
        dmc_density(in, count, -INFINITY, INFINITY, work, work + DMC_DENSITY_POINTS);
        put(work, 2 * DMC_DENSITY_POINTS);
    } else if (strcmp(what, "binomial") == 0) {
        put_interval(dmc_binomial_interval((int64_t)a, (int64_t)b));
    } else if (strcmp(what, "periodogram") == 0 && !dmc_periodogram(in, count, a, work, &error)) {
        put(work, dmc_spectrum_size(count));
    } else if (strcmp(what, "smooth") == 0) {
        dmc_smooth(in, count, (int)a, work);
        put(work, count);
    } else if (strcmp(what, "peaks") == 0) {
        find_peaks(count, a, (int)b);
    } else if (strcmp(what, "indices") == 0) {
        indices(count / 4);
    } else {
        return 2;
    }
    return 0;
}
