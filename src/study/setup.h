/* The first step of every command: dmc_engine_create, with what the user must know of the result.
 * Both calls are collective. */
#ifndef DMC_STUDY_SETUP_H
#define DMC_STUDY_SETUP_H

#include "study/engine.h"
#include "study/job.h"

/* For a job that computes no motion. A refused key gets its place in the case, and the mesh is
 * checked. */
dmc_status dmc_setup_model(const dmc_job *job, dmc_engine **engine, dmc_error *error);

/* For one that does. Also checks the basis against the rotation speed, and leaves a note of the
 * published formulation and of a step below the one asked for. */
dmc_status dmc_setup_engine(const dmc_job *job, const dmc_input *nominal, const dmc_input *stiffest,
                            const char *kernel, dmc_engine **engine, dmc_error *error);

#endif
