/* How a search learns of a function of the random keys: a sweep of many points at once, so that
 * every lane of every rank has work. A point is the standard normal scores of case/scores.h.
 *
 * A search is a function of the seed and of the values alone, so an interrupted one can be
 * replayed. */
#ifndef DMC_SAMPLE_PROBE_H
#define DMC_SAMPLE_PROBE_H

#include "base/status.h"

#include <stdint.h>

typedef struct dmc_probe {
    int dimensions, particles;
    uint64_t seed;
    /* Sets `values`, [particles], of `points`, [particles][dimensions]; NaN where there is none.
     * `sweeps_left` is a guess, for the progress line. */
    dmc_status (*sweep)(void *context, const double *points, double *values, int sweeps_left,
                        dmc_error *error);
    void *context;
} dmc_probe;

#endif
