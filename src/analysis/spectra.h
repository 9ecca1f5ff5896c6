/* The power spectra of the nominal motion, and their main peaks. */
#ifndef DMC_ANALYSIS_SPECTRA_H
#define DMC_ANALYSIS_SPECTRA_H

#include "engine/model.h"

typedef struct dmc_spectra dmc_spectra;

/* Sets `*spectra`, which lives in the motion's arena, unless there are none to be had. */
dmc_status dmc_spectra_compute(const dmc_model_info *info, dmc_nominal *nominal,
                               dmc_spectra **spectra, dmc_error *error);

/* Both do nothing if `spectra` is NULL. */
void dmc_spectra_write(dmc_store *store, const dmc_spectra *spectra);
void dmc_spectra_report(struct dmc_report *report, const dmc_spectra *spectra);

#endif
