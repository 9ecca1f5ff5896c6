/* The motion at the case's own values. Everything here is local, for rank 0, so that the other
 * ranks can work meanwhile. */
#ifndef DMC_ANALYSIS_NOMINAL_H
#define DMC_ANALYSIS_NOMINAL_H

#include "analysis/spectra.h"
#include "engine/engine.h"

/* Starts as {0}; release motion.arena, whatever became of the calls below. */
typedef struct dmc_nominal_run {
    dmc_nominal motion;
    double *time;
    dmc_spectra *spectra; /* NULL if the motion did not finish */
} dmc_nominal_run;

/* Returns DMC_STOPPED if `poll`, which may be NULL, abandons it. A motion that does not finish is
 * DMC_OK: see its outcome. */
dmc_status dmc_nominal_compute(const dmc_engine *engine, const dmc_poll *poll, dmc_nominal_run *run,
                               dmc_error *error);

/* Writes the axis of the channels, /nominal, /spectra and what the model adds. Call it before
 * writing anything else that has that axis. */
dmc_status dmc_nominal_write(const dmc_job *job, const dmc_engine *engine,
                             const dmc_nominal_run *run, dmc_store *store, dmc_error *error);

#endif
