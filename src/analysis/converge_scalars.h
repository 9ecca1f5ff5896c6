/* The part of `converge` that concerns the scalars. */
#ifndef DMC_ANALYSIS_CONVERGE_SCALARS_H
#define DMC_ANALYSIS_CONVERGE_SCALARS_H

#include "campaign/campaign.h"

/* On rank 0, once the axis /convergence/n exists. Writes /convergence/SCALAR, a table for each
 * scalar, and the table and notes that say how many realizations are needed. */
dmc_status dmc_converge_scalars(const dmc_job *job, const dmc_samples *samples, dmc_store *store,
                                dmc_error *error);

#endif
