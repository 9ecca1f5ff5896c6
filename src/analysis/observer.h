/* An engine that runs another and observes it as the rig observed the well. Its one scalar is the
 * log-likelihood of the record, and its one channel the features, which take the place of times. */
#ifndef DMC_ANALYSIS_OBSERVER_H
#define DMC_ANALYSIS_OBSERVER_H

#include "analysis/features.h"
#include "engine/engine.h"

typedef struct dmc_observer {
    dmc_engine engine; /* needs no freeing */
    dmc_model model;
    const dmc_case *source;
    dmc_engine observed; /* without the steady loads beside a motion, which no record asks for */
    const dmc_features *features;
    const dmc_key *weight_offset; /* NULL if the case has none */
} dmc_observer;

/* `observed` is the engine of the motion, or for steady points that of the steady loads. It and the
 * features must outlive the observer, which must not move. */
void dmc_observer_create(dmc_observer *observer, const dmc_case *source, const dmc_engine *observed,
                         const dmc_features *features);

#endif
