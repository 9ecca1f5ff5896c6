/* An operating window: what a map's realizations say of each point, and which point is best.
 * Point i * points[1] + j lies at value i of the first axis and value j of the second.
 * Everything here is local, for rank 0. */
#ifndef DMC_ANALYSIS_WINDOW_H
#define DMC_ANALYSIS_WINDOW_H

#include "base/text.h"
#include "campaign/campaign.h"
#include "engine/verdict.h"

/* The user's constraints, the findings, and last what keeps a motion from counting at all. */
enum { DMC_MAX_LIMITS = DMC_MAX_CONSTRAINTS + DMC_MAX_FINDINGS + 1 };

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

    int limit_count;
    dmc_limit limits[DMC_MAX_LIMITS];

    /* [points], over the realizations that finished; NaN where there are too few. */
    double *mean[DMC_MAX_SCALARS], *standard_error[DMC_MAX_SCALARS];
    double *failure, *failure_error, *failure_upper; /* the chance of breaking any constraint */
    int *impossible, *unfinished, *waiting;          /* never started, failed, not yet computed */
    int *fatal; /* realizations in which a scalar has its fatal value */
    const char *fatal_reason;
    int *admissible;
    int *barred_by; /* the limit that most realizations break; -1 where it is admissible */
    int *tied;      /* admissible, and not shown to be worse than the best */
    int best;       /* -1 for none */
} dmc_window;

/* Sets the limits, or refuses map.lift. */
dmc_status dmc_window_choose_limits(const dmc_job *job, dmc_window *window, dmc_error *error);

/* From the best point along an axis, down (0) or up: the last admissible value, and the limit that
 * bars the next; -1 at the map's edge. Without a best point they are NaN and the commonest limit.
 */
typedef struct dmc_side {
    double last;
    int limit;
} dmc_side;

dmc_side dmc_window_side(const dmc_window *window, int axis, int side);

/* The point that stands for the case's own settings; -1 if they lie outside the window. */
int dmc_window_own_point(const dmc_window *window);

/* Takes the members down to `limits`, and fills in the rest from `arena`. */
dmc_status dmc_window_judge(dmc_window *window, dmc_arena *arena, dmc_error *error);

/* The value, in SI, of axis 0 or 1 at a point; and what that axis is. */
double dmc_window_coordinate(const dmc_window *window, int point, int axis);
const dmc_output *dmc_window_axis(const dmc_window *window, int axis);

/* Writes /map. */
dmc_status dmc_window_write(dmc_store *store, const dmc_window *window, dmc_arena *arena,
                            dmc_error *error);

void dmc_window_report(const dmc_job *job, const dmc_window *window);

/* Part of that, for each depth of a road map: the warnings of points that could not be judged. */
void dmc_window_warn(const dmc_job *job, const dmc_window *window, const char *where);

/* And of the answer: the verdict on the best point, and what no limit judges there. */
void dmc_window_judge_best(const dmc_job *job, const dmc_window *window, const char *where);
void dmc_window_caution(const dmc_job *job, const dmc_window *window);

/* Part of that: the answer, which says what to change and how the well does then. */
void dmc_window_advise(const dmc_job *job, const dmc_window *window);

#endif
