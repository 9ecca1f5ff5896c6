/* What two cases' realizations on the same draws say of their difference. Local, for rank 0. */
#ifndef DMC_ANALYSIS_DIFFERENCE_H
#define DMC_ANALYSIS_DIFFERENCE_H

#include "campaign/campaign.h"

/* Writes /difference, its tables and the answer. `samples` are those of the job's case, and of its
 * other one. */
dmc_status dmc_difference_write(const dmc_job *job, const dmc_samples *const samples[2],
                                dmc_store *store, dmc_error *error);

#endif
