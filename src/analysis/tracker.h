/* Learning a well stand by stand: each is forecast from those before it, and then looked at.
 * input/manual/track.md has the method. */
#ifndef DMC_ANALYSIS_TRACKER_H
#define DMC_ANALYSIS_TRACKER_H

#include "analysis/stand_loads.h"

/* At study.envelope. All are NaN if there is none. */
typedef struct dmc_band {
    double lower, median, upper;
} dmc_band;

/* What drifts along the hole, and is watched. */
enum { DMC_FRICTION, DMC_ROCK, DMC_WATCHED };

typedef struct dmc_tracked {
    dmc_band forecasts[DMC_FORECASTS];
    /* Once the stand has been looked at: the key's value; and, with a 90 % band, the logarithm of
     * the factor by which it has changed in the last few stands. */
    dmc_band values[DMC_WATCHED], changes[DMC_WATCHED];
} dmc_tracked;

/* What the state has after the scores: where the rig and its log depart from the model. */
enum {
    DMC_WEIGHT_ZERO,
    DMC_EXTRA_LOAD,
    DMC_EXTRA_TORQUE,
    DMC_EXTRA_DRAG,
    DMC_PUMP_LIFT,
    DMC_MUD_TORQUE,
    DMC_EXTRA_ROP,
    DMC_EXTRA_SLIDE_ROP,
    DMC_ROP_HELD,
    DMC_DEPARTURES
};

extern const dmc_output dmc_departure_labels[DMC_DEPARTURES];

typedef struct dmc_tracker {
    dmc_stand_loads loads;
    dmc_bank bank, trial;
    int scores;
    int resumed;                   /* stands that an earlier job has learnt */
    dmc_tracked *stands, *planned; /* as in dmc_logged */
    /* After the last stand: */
    dmc_band departures[DMC_DEPARTURES];
    double drifts[DMC_WATCHED]; /* relative, over a stand of 30 m; 0 if its key is fixed */
    double memory;              /* the length in which they would undo what was learnt */
    int64_t draws;
    double *points; /* [draws][scores] of the posterior */
} dmc_tracker;

/* Collective. Goes through the log, and on to the planned depth. `self` must not move, and what it
 * points to lives in the arena. */
dmc_status dmc_track(dmc_tracker *self, const dmc_job *job, dmc_archive *archive,
                     const dmc_case *source, const dmc_logged *logged, dmc_arena *arena,
                     dmc_error *error);

#endif
