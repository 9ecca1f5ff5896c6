/* Natural modes, in the results file and in the report. Everything here is local, for rank 0. */
#ifndef DMC_STUDY_MODES_H
#define DMC_STUDY_MODES_H

#include "store/store.h"
#include "study/engine.h"
#include "study/job.h"

extern const char *const dmc_family_names[DMC_FAMILIES];

/* Writes /modes, the basis. */
dmc_status dmc_modes_write(dmc_store *store, const dmc_engine *engine, dmc_error *error);

/* A row for each mode of the basis; and a row for each family. */
dmc_table *dmc_modes_report(struct dmc_report *report, const dmc_engine *engine);
void dmc_modes_report_families(struct dmc_report *report, const dmc_engine *engine);

/* Finds all modes up to job->up_to, then writes and reports them and their density. */
dmc_status dmc_modes_survey(const dmc_job *job, dmc_store *store, dmc_error *error);

#endif
