#include "well/dropouts.h"

#include <math.h>
#include <stdbool.h>

enum { MOST_ZEROS = 5, NEARBY = 50, FEWEST_STEPS = 12 };

/* The next sample from `at` on, in the direction `way`, that is no gap; or -1. */
static int next_value(const double *values, int count, int at, int way)
{
    while (at >= 0 && at < count && isnan(values[at]))
        at += way;
    return at < count ? at : -1;
}

/* Whether nine in ten of the steps around the samples `from` to `to` are smaller than `size`. Those
 * to and from zero count only for the half, as they may be other drop-outs. */
static bool stands_out(const double *values, int count, int from, int to, double size)
{
    int steps = 0, large = 0, zeros = 0;
    for (int way = -1; way <= 1; way += 2) {
        int at = next_value(values, count, way < 0 ? from - 1 : to + 1, way), next;
        for (int i = 0;
             i < NEARBY && at >= 0 && (next = next_value(values, count, at + way, way)) >= 0;
             i++, at = next) {
            const bool zero = values[at] == 0 || values[next] == 0;
            zeros += zero;
            steps += !zero;
            large += !zero && fabs(values[next] - values[at]) >= size;
        }
    }
    return steps >= FEWEST_STEPS && 10 * large <= steps && 2 * zeros <= steps;
}

int dmc_clear_dropouts(double *values, int count, int *first)
{
    int cleared = 0;
    for (int at = next_value(values, count, 0, 1), before = -1, after; at >= 0; at = after) {
        int last = at, run = 1;
        for (; (after = next_value(values, count, last + 1, 1)) >= 0 && values[at] == 0 &&
               values[after] == 0;
             run++)
            last = after;
        const double above = (before < 0 ? NAN : values[before]) - values[at];
        const double below = (after < 0 ? NAN : values[after]) - values[at];
        const double jump = above * below < 0 ? 0 : fmin(fabs(above), fabs(below));
        /* A zero at the start may be a string at rest, unless it is as sudden as a spike. */
        const bool zero = values[at] == 0 && before >= 0;
        const bool spike =
            run == 1 && (values[at] == 0 || jump > 0.75 * fabs(values[at] + (above + below) / 2));
        if (jump > 0 && (zero ? run <= MOST_ZEROS : spike) &&
            stands_out(values, count, at, last, jump / (zero ? 2 : 4))) {
            *first = cleared ? *first : at;
            cleared += run;
            for (int i = at; i <= last; i++)
                values[i] = NAN;
        } else {
            before = last;
        }
    }
    return cleared;
}
