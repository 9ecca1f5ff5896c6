/* An engine that runs another and observes it as the rig observed the well. Its first scalar is the
 * log-likelihood of the record, and its one channel the features, which take the place of times. */
#ifndef DMC_ANALYSIS_OBSERVER_H
#define DMC_ANALYSIS_OBSERVER_H

#include "analysis/features.h"
#include "model/engine.h"

enum { DMC_LOG_LIKELIHOOD, DMC_DRAW_SUM };

typedef struct dmc_observer {
    dmc_engine engine; /* needs no freeing */
    dmc_model model;
    const dmc_engine *observed;
    const dmc_case *source;
    const dmc_features *features;
} dmc_observer;

/* `observed` is the engine of the motion, or for steady points that of the steady loads. All three
 * must outlive the observer, which must not move. */
void dmc_observer_create(dmc_observer *observer, const dmc_engine *observed, const dmc_case *source,
                         const dmc_features *features);

/* The second scalar: a number that tells one input's draws from another's. */
double dmc_draw_sum(const dmc_case *source, const void *input);

#endif
