/* Features of an unevenly sampled signal within a window of time. They survive a drift in phase,
 * which the signal's points do not. A sample stands for the time halfway to its neighbours. */
#ifndef DMC_STATS_SEGMENT_H
#define DMC_STATS_SEGMENT_H

typedef struct dmc_segment {
    int count; /* at least 2 */
    const double *time, *values;
} dmc_segment;

/* The samples from `from` to `to`; there may be none. */
dmc_segment dmc_segment_between(dmc_segment whole, double from, double to);

double dmc_segment_mean(dmc_segment segment);
double dmc_segment_deviation(dmc_segment segment);
double dmc_segment_peak(dmc_segment segment);

/* The deviation from the running mean over `width`, away from the segment's ends. */
double dmc_segment_ripple(dmc_segment segment, double width);

/* At the highest peak of the zero-padded periodogram, with at most a third more than the window.
 * `*share`, unless NULL, gets the share of the variance that this one sine has. */
double dmc_segment_period(dmc_segment segment, double *share);

/* The standard deviation of white noise, from the median size of the third differences. `scratch`
 * has room for segment.count values. */
double dmc_segment_noise(dmc_segment segment, double *scratch);

#endif
