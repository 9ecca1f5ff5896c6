/* The part of `track` that follows the last stand: the posterior as a law, and what its draws meet
 * down to the planned depth. */
#ifndef DMC_COMMANDS_AHEAD_H
#define DMC_COMMANDS_AHEAD_H

#include "analysis/tracker.h"

typedef struct dmc_ahead {
    const dmc_job *job;
    dmc_archive *archive;
    const dmc_tracker *tracker;
    dmc_arena *arena;

    /* The case that has a prior for each key of the posterior, and the draws of its scores. */
    const dmc_case *priors;
    const double *points;
    const char *law;

    int case_count;
    dmc_case *cases[12]; /* which the archive's engines need for as long as it is open */
} dmc_ahead;

/* Each is collective. The first adds what stick-slip in the log tells, and fits the law. The second
 * writes to the archive's store, and to the job's answer. */
dmc_status dmc_ahead_learn(dmc_ahead *self, dmc_error *error);
dmc_status dmc_ahead_look(dmc_ahead *self, dmc_error *error);

/* Collective. The case with those changes, in which each random key is one number. `self` keeps it.
 */
dmc_status dmc_ahead_restate(dmc_ahead *self, const dmc_case *source, int count,
                             const dmc_restatement *changes, const dmc_operation *operation,
                             const dmc_case **restated, dmc_error *error);

void dmc_ahead_free(dmc_ahead *self);

#endif
