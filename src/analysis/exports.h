/* The files that a calibration leaves beside its results. All is local, for rank 0. */
#ifndef DMC_ANALYSIS_EXPORTS_H
#define DMC_ANALYSIS_EXPORTS_H

#include "analysis/posterior.h"

/* Writes the draws as a design. The file appears whole, or not at all. */
dmc_status dmc_posterior_write_design(const dmc_case *source, const dmc_posterior *posterior,
                                      const char *path, dmc_error *error);

/* Writes that design from the job's results file, which is finished. */
dmc_status dmc_posterior_restore_design(const dmc_job *job, const char *path, dmc_error *error);

/* Writes the particles as netCDF in ArviZ's layout, by chain and draw. The results file cannot have
 * that, as scripts rely on the shape of its /posterior. */
dmc_status dmc_posterior_write_chains(const dmc_case *source, const dmc_posterior *posterior,
                                      const char *path, dmc_error *error);

#endif
