/* The first step of every command. */
#ifndef DMC_STUDY_SETUP_H
#define DMC_STUDY_SETUP_H

#include "study/engine.h"
#include "study/job.h"

/* Collective. dmc_engine_create for a job that computes motion, with what the user must know of it:
 * a refused step gets its place in the case, a step below the one asked for gets a note, so does
 * the published formulation, and the basis and mesh are checked (dmc_range_check_model). */
dmc_status dmc_setup_engine(const dmc_job *job, const dmc_input *nominal, const dmc_input *stiffest,
                            const char *kernel, dmc_engine **engine, dmc_error *error);

#endif
