/* An operating window: what a map's realizations say of each point, and which point is best.
 * Point i * points[1] + j lies at value i of the first axis and value j of the second.
 * Everything here is local, for rank 0. */
#ifndef DMC_ANALYSIS_WINDOW_H
#define DMC_ANALYSIS_WINDOW_H

#include "base/text.h"
#include "campaign/campaign.h"
#include "case/case.h"

typedef struct dmc_window {
    const dmc_map_settings *map;
    const dmc_outputs *outputs;
    const dmc_samples *samples; /* item realization * points + point */
    int points;
    double own[2];             /* the case's setting on each axis; NaN if another key drives it */
    int64_t realizations;      /* at each point */
    bool robust;               /* false for the nominal case, which has no sampling error */
    const char *first_refusal; /* why the first impossible item is so */
    int replicates;            /* as in dmc_series */

    /* [points], over the realizations that finished; NaN where there are too few. */
    double *mean[DMC_MAX_SCALARS], *standard_error[DMC_MAX_SCALARS];
    double *failure, *failure_error, *failure_upper; /* the chance of breaking any constraint */
    int *impossible, *unfinished, *waiting;          /* never started, failed, not yet computed */
    int *fatal; /* realizations in which a scalar has its fatal value */
    const char *fatal_reason;
    int *admissible;
    int *tied; /* admissible, and not shown to be worse than the best */
    int best;  /* -1 for none */
} dmc_window;

/* Takes the members down to `replicates`, and fills in the rest from `arena`. */
dmc_status dmc_window_judge(dmc_window *window, dmc_arena *arena, dmc_error *error);

/* The value, in SI, of axis 0 or 1 at a point; and what that axis is. */
double dmc_window_coordinate(const dmc_window *window, int point, int axis);
const dmc_output *dmc_window_axis(const dmc_window *window, int axis);

/* Writes /map. */
dmc_status dmc_window_write(dmc_store *store, const dmc_window *window, dmc_arena *arena,
                            dmc_error *error);

void dmc_window_report(const dmc_job *job, const dmc_window *window);

/* Part of that: the answer, which says what to change and how the well does then. */
void dmc_window_advise(const dmc_job *job, const dmc_window *window);

#endif
