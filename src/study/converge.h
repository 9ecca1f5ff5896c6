/* Studies of a study's own errors. All are collective, as study/job.h describes. */
#ifndef DMC_STUDY_CONVERGE_H
#define DMC_STUDY_CONVERGE_H

#include "study/job.h"

/* `converge`: the study of `run`, and how its statistics settle at n = 2, 4, ... */
dmc_status dmc_study_converge(const dmc_job *job, dmc_error *error);

/* `converge --model`: what a finer step, basis and mesh change, beside the sampling error. */
dmc_status dmc_study_budget(const dmc_job *job, dmc_error *error);

/* `sensitivity`: Sobol' indices of every scalar, and the share of its variance due to chaos. */
dmc_status dmc_study_sensitivity(const dmc_job *job, dmc_error *error);

/* Local; the first step of all three. Refuses too few realizations, and warns of a study.target
 * unless the command `can_stop` at it. */
dmc_status dmc_study_check_size(const dmc_job *job, bool can_stop, dmc_error *error);

#endif
