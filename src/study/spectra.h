/* The power spectra of the nominal motion, and their main peaks. */
#ifndef DMC_STUDY_SPECTRA_H
#define DMC_STUDY_SPECTRA_H

#include "base/report.h"
#include "study/nominal.h"

enum { DMC_SPECTRA = 5 };

/* Sets nominal->spectra, which lives in its arena, unless the motion is too short to have any. */
dmc_status dmc_spectra_compute(const dmc_input *input, dmc_nominal *nominal, dmc_error *error);

/* Both do nothing if `spectra` is NULL. */
void dmc_spectra_write(dmc_store *store, const struct dmc_spectra *spectra);
void dmc_spectra_report(struct dmc_report *report, const struct dmc_spectra *spectra);

#endif
