#include "stats/segment.h"

#include "stats/describe.h"

#include <gsl/gsl_fft_real.h>
#include <math.h>
#include <stddef.h>

dmc_segment dmc_segment_between(dmc_segment s, double from, double to)
{
    for (; s.count > 0 && s.time[0] < from; s.count--)
        s.time++, s.values++;
    while (s.count > 0 && s.time[s.count - 1] > to)
        s.count--;
    return s;
}

/* Beside a gap, a sample stands for no more than a few usual intervals. */
static double weight_of(dmc_segment s, int i)
{
    const double most = 3 * (s.time[s.count - 1] - s.time[0]) / (s.count - 1);
    return (i > 0 ? fmin(s.time[i] - s.time[i - 1], most) : 0) +
           (i + 1 < s.count ? fmin(s.time[i + 1] - s.time[i], most) : 0);
}

static double moment(dmc_segment s, double about, int order)
{
    double sum = 0, total = 0;
    for (int i = 0; i < s.count; i++) {
        const double weight = weight_of(s, i), offset = s.values[i] - about;
        sum += weight * (order == 1 ? offset : offset * offset);
        total += weight;
    }
    return sum / total;
}

double dmc_segment_mean(dmc_segment s)
{
    return moment(s, 0, 1);
}

double dmc_segment_deviation(dmc_segment s)
{
    return sqrt(moment(s, dmc_segment_mean(s), 2));
}

double dmc_segment_peak(dmc_segment s)
{
    double peak = s.values[0];
    for (int i = 1; i < s.count; i++)
        peak = fmax(peak, s.values[i]);
    return peak;
}

double dmc_segment_ripple(dmc_segment s, double width)
{
    double squares = 0, total = 0, sum = 0, span = 0;
    for (int i = 0, first = 0, end = 0; i < s.count; i++) {
        for (; end < s.count && s.time[end] <= s.time[i] + width / 2; end++)
            sum += weight_of(s, end) * s.values[end], span += weight_of(s, end);
        for (; s.time[first] < s.time[i] - width / 2; first++)
            sum -= weight_of(s, first) * s.values[first], span -= weight_of(s, first);
        const double weight = first > 0 && end < s.count ? weight_of(s, i) : 0;
        squares += weight * pow(s.values[i] - sum / span, 2);
        total += weight;
    }
    return total > 0 ? sqrt(squares / total) : 0;
}

static double power_at(const double *halfcomplex, int size, int k)
{
    return halfcomplex[k] * halfcomplex[k] + halfcomplex[size - k] * halfcomplex[size - k];
}

double dmc_segment_period(dmc_segment s, double *share)
{
    enum { BINS = 512, PADDING = 8, SIZE = BINS * PADDING };
    const double mean = dmc_segment_mean(s), length = s.time[s.count - 1] - s.time[0];
    double sums[SIZE] = {0}, total = 0;
    for (int i = 0; i < s.count; i++) {
        const double at = (s.time[i] - s.time[0]) / length * BINS, weight = weight_of(s, i),
                     late = at - floor(at);
        sums[(int)at] += (1 - late) * weight * (s.values[i] - mean);
        sums[(int)at + 1] += late * weight * (s.values[i] - mean);
        total += weight;
    }
    gsl_fft_real_radix2_transform(sums, 1, SIZE);
    const int last = PADDING * (s.count < BINS ? s.count : BINS) / 2 - 2;
    int best = 3 * PADDING / 4;
    for (int k = best; k <= last; k++)
        best = power_at(sums, SIZE, k) > power_at(sums, SIZE, best) ? k : best;
    /* The vertex of the parabola through the highest three. */
    const double left = power_at(sums, SIZE, best - 1), top = power_at(sums, SIZE, best),
                 right = power_at(sums, SIZE, best + 1);
    const double shift =
        top > left && top > right ? (right - left) / (2 * (2 * top - left - right)) : 0;
    if (share)
        *share = top > 0 ? 2 * top / (total * total * moment(s, mean, 2)) : 0;
    return length * PADDING / (best + shift);
}

double dmc_segment_noise(dmc_segment s, double *scratch)
{
    const double *v = s.values;
    for (int i = 3; i < s.count; i++)
        scratch[i - 3] = fabs(v[i] - 3 * v[i - 1] + 3 * v[i - 2] - v[i - 3]);
    return s.count > 3 ? dmc_quantile(scratch, s.count - 3, 0.5) / (0.6745 * sqrt(20)) : 0;
}
