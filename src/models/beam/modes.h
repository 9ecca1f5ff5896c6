/* Natural modes, in the results file and in the report. Everything here is local, for rank 0. */
#ifndef DMC_MODELS_BEAM_MODES_H
#define DMC_MODELS_BEAM_MODES_H

#include "engine/job.h"
#include "models/beam/state.h"
#include "store/store.h"

/* Modes of a model, by family and then rising, which is the order of the results file. */
typedef struct dmc_mode_list {
    int count;
    int *family, *order; /* order counts from 0 within the family */
    double *frequency;
} dmc_mode_list;

/* Those up to a frequency, Hz, with room for all of the model's; check the arena. */
dmc_mode_list dmc_modes_list(const dmc_rom *model, double up_to, dmc_arena *arena);

/* Adds its columns and rows to a table. */
void dmc_modes_report_list(dmc_table *table, const dmc_mode_list *list);

/* Each writes /modes: a list, or the basis. */
void dmc_modes_write_list(dmc_store *store, const dmc_beam *beam, const dmc_mode_list *list);
dmc_status dmc_modes_write(dmc_store *store, const dmc_beam *beam, dmc_error *error);

/* A row for each mode of the basis; and a row for each family. */
dmc_table *dmc_modes_report(struct dmc_report *report, const dmc_beam *beam);
void dmc_modes_report_families(struct dmc_report *report, const dmc_beam *beam);

/* Finds all modes up to job->up_to, then writes and reports them and their density. */
dmc_status dmc_modes_up_to(const dmc_job *job, const dmc_input *input, dmc_store *store,
                           dmc_error *error);

#endif
