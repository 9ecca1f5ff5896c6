/* What a calibration has to say: the posterior beside the priors, and measured beside predicted.
 * Everything here is local, for rank 0. */
#ifndef DMC_ANALYSIS_POSTERIOR_H
#define DMC_ANALYSIS_POSTERIOR_H

#include "analysis/features.h"
#include "engine/job.h"
#include "store/store.h"

typedef struct dmc_posterior {
    const dmc_features *features;
    int64_t count;           /* of the particles, or of the draws if those are more */
    int64_t draws;           /* the first of them, which are run, and lie on /sample */
    const double *scores;    /* [count][parameters] places in the priors, as normal scores */
    const double *values;    /* [parameters][count] */
    const double *predicted; /* [count][features]; NaN for a draw that did not finish */
} dmc_posterior;

/* Writes /particles, /posterior, /prior, /calibration, /forecast and /record, with their tables and
 * warnings. The axis /sample exists. */
dmc_status dmc_posterior_write(const dmc_job *job, const dmc_posterior *posterior, dmc_store *store,
                               dmc_error *error);

/* Writes the draws as a design. The file appears whole, or not at all. */
dmc_status dmc_posterior_write_design(const dmc_case *source, const dmc_posterior *posterior,
                                      const char *path, dmc_error *error);

/* Writes that design from the job's results file, which is finished. */
dmc_status dmc_posterior_restore_design(const dmc_job *job, const char *path, dmc_error *error);

#endif
