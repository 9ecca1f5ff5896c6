/* What a calibration has to say: the posterior beside the priors, and measured beside predicted.
 * Everything here is local, for rank 0. */
#ifndef DMC_ANALYSIS_POSTERIOR_H
#define DMC_ANALYSIS_POSTERIOR_H

#include "analysis/features.h"
#include "engine/job.h"
#include "sample/tempering.h"
#include "store/store.h"

typedef struct dmc_posterior {
    const dmc_features *features;
    int64_t count;           /* of the particles, or of the draws if those are more */
    int64_t draws;           /* the first of them, which are run, and lie on /sample */
    const double *points;    /* [count][scores] as the search has them */
    const double *values;    /* [parameters][count] */
    const double *predicted; /* [count][features]; NaN for a draw that did not finish */
    dmc_tempering found;
    dmc_reach reach; /* of the record */
} dmc_posterior;

/* Writes /particles, /posterior, /prior, /calibration, /forecast and /record, with their tables and
 * warnings. The axis /sample exists. */
dmc_status dmc_posterior_write(const dmc_job *job, const dmc_posterior *posterior, dmc_store *store,
                               dmc_error *error);

#endif
