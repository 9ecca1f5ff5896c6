/* The commands that draw no random parameters, and the map. All are as study/job.h describes. */
#ifndef DMC_STUDY_COMMANDS_H
#define DMC_STUDY_COMMANDS_H

#include "study/job.h"

dmc_status dmc_study_check(const dmc_job *job, dmc_error *error);
dmc_status dmc_study_modes(const dmc_job *job, dmc_error *error);
dmc_status dmc_study_static(const dmc_job *job, dmc_error *error);
dmc_status dmc_study_solve(const dmc_job *job, dmc_error *error);
dmc_status dmc_study_map(const dmc_job *job, dmc_error *error);

#endif
