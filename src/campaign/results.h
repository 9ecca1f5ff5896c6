/* The results file of a job: opening it, and the root attributes that say what made it. A command
 * that saves work uses campaign/archive.h, which does both. */
#ifndef DMC_CAMPAIGN_RESULTS_H
#define DMC_CAMPAIGN_RESULTS_H

#include "base/text.h"
#include "engine/engine.h"
#include "engine/job.h"
#include "store/store.h"

/* Collective. dmc_store_open for job->output and job->force. */
dmc_status dmc_results_open(const dmc_job *job, dmc_store **store, dmc_error *error);

/* Collective. Adds what every results file says of its origin, and commits it. */
dmc_status dmc_results_commit(const dmc_job *job, const dmc_engine *engine, dmc_store *store,
                              dmc_error *error);

/* Collective. If `status`, which is the same on every rank, is DMC_OK, commits the file. Frees the
 * store in any case and returns the final status. `store` may be NULL after a failure, and so may
 * `engine`. */
dmc_status dmc_results_close(const dmc_job *job, const dmc_engine *engine, dmc_store *store,
                             dmc_status status, dmc_error *error);

/* Local. Puts a file beside the results of a job that saves its work. It appears whole, or not at
 * all. */
dmc_status dmc_results_write_text(const char *path, const dmc_text *text, dmc_error *error);

#endif
