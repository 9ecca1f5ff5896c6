/* The Monte Carlo study. */
#ifndef DMC_COMMANDS_RUN_H
#define DMC_COMMANDS_RUN_H

#include "campaign/slabs.h"

typedef struct dmc_run_results {
    const dmc_engine *engine;
    const dmc_outcome *nominal;
    const dmc_samples *samples;
    const dmc_reduction *spread, *own; /* of the channels: DMC_SPREAD, and the extension's */
} dmc_run_results;

/* How another command adds to the same study and file. Any member may be NULL. */
typedef struct dmc_run_extension {
    /* Called on every rank once the realizations are in, and not collective. It may ask for a
     * reduction of the histories by setting all of `reduction` but `results`, with the same width
     * on every rank. */
    dmc_status (*prepare)(void *context, const dmc_samples *samples, dmc_reduction *reduction,
                          dmc_error *error);
    /* Called on rank 0 alone, after the study's own datasets and tables. */
    dmc_status (*write)(void *context, const dmc_run_results *results, dmc_store *store,
                        dmc_error *error);
    void *context;
    bool of_drag; /* the study is of the steady loads, and may have no draws; then `samples` is NULL
                   */
} dmc_run_extension;

/* Collective. */
dmc_status dmc_study_run_extended(const dmc_job *job, const dmc_run_extension *extension,
                                  dmc_error *error);

/* Collective. The study of `run`, in an archive that another command has opened. */
dmc_status dmc_study_run_within(const dmc_job *job, dmc_archive *archive, const dmc_engine *engine,
                                dmc_error *error);

#endif
