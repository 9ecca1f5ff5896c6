/* Sobol' indices by the pick-and-freeze method, with chaos set apart.
 *
 * A chaotic result is g(inputs) plus a scatter that any change at all draws anew. The usual total
 * index credits that scatter to every input. Here it is measured, by running each base row again
 * with a negligible nudge, and taken out. Mixed rows carry the same nudge, so an input that the
 * model ignores gives the nudged result to the bit, and indices of exactly zero. */
#ifndef DMC_STATS_SOBOL_H
#define DMC_STATS_SOBOL_H

#include "stats/interval.h"

/* One result over `count` rows. A row in which any of the four is NaN is left out. */
typedef struct dmc_pick_freeze {
    const double *base;   /* at the inputs A */
    const double *other;  /* at independent inputs B */
    const double *nudged; /* at A, nudged */
    const double *mixed;  /* at A with the input in question from B, nudged */
    int64_t count;
    int replicates; /* as in dmc_series */
} dmc_pick_freeze;

/* Shares of the result's variance, not clipped to [0, 1]; NaN if the result does not vary. */
typedef struct dmc_indices {
    dmc_interval first; /* Saltelli's estimator */
    dmc_interval total; /* Jansen's, less the chaos */
    dmc_interval chaos;
} dmc_indices;

/* `scratch` has room for rows.count values. */
dmc_indices dmc_sobol_indices(dmc_pick_freeze rows, double *scratch);

#endif
