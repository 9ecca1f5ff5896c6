/* The results file of a job: opening it, and the root attributes that say what made it. A command
 * that saves work uses study/archive.h, which does both. */
#ifndef DMC_STUDY_RESULTS_H
#define DMC_STUDY_RESULTS_H

#include "store/store.h"
#include "study/engine.h"
#include "study/job.h"

/* Collective. dmc_store_open for job->output and job->force. */
dmc_status dmc_results_open(const dmc_job *job, dmc_store **store, dmc_error *error);

/* The root attributes of every results file. `engine` may be NULL. */
void dmc_results_describe(const dmc_job *job, const dmc_engine *engine, dmc_store *store);

/* Collective. If `status`, which is the same on every rank, is DMC_OK, describes
 * and commits the file. Frees the store in any case and returns the final status. `store` may be
 * NULL after a failure, and `engine` if the command built none. */
dmc_status dmc_results_close(const dmc_job *job, const dmc_engine *engine, dmc_store *store,
                             dmc_status status, dmc_error *error);

#endif
