/* Natural modes, in the results file and in the report. Everything here is local, for rank 0. */
#ifndef DMC_MODELS_BEAM_MODES_H
#define DMC_MODELS_BEAM_MODES_H

#include "model/job.h"
#include "models/beam/state.h"
#include "store/store.h"

/* Writes /modes, the basis. */
dmc_status dmc_modes_write(dmc_store *store, const dmc_beam *beam, dmc_error *error);

/* A row for each mode of the basis; and a row for each family. */
dmc_table *dmc_modes_report(struct dmc_report *report, const dmc_beam *beam);
void dmc_modes_report_families(struct dmc_report *report, const dmc_beam *beam);

/* Finds all modes up to job->up_to, then writes and reports them and their density. */
dmc_status dmc_modes_up_to(const dmc_job *job, dmc_store *store, dmc_error *error);

#endif
