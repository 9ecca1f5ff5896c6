/* SLEPc on this rank alone, for as long as one computation needs it, and the lowest modes by it. */
#ifndef DMC_MODELS_COMMON_SLEPC_H
#define DMC_MODELS_COMMON_SLEPC_H

#include "engine/model.h"

#include <slepceps.h>

/* Runs `work` with SLEPc started and silent, and turns a PETSc error into a message. A program that
 * already uses SLEPc or PETSc keeps them as they were. MPI must be started. */
dmc_status dmc_with_slepc(PetscErrorCode (*work)(void *), void *context, dmc_error *error);

/* Leaves the `wanted` lowest modes in the solver. The shift is at or below zero, so the matrix that
 * is factored is definite even for a free rod. It fails if `poll`, which may be NULL, stops it. */
PetscErrorCode dmc_solve_lowest(Mat stiffness, Mat mass, EPS *solver, double shift, PetscInt wanted,
                                const dmc_poll *poll);

/* Asks for more modes until one lies beyond the cut-off, or there are more than `most`. */
PetscErrorCode dmc_solve_up_to(Mat stiffness, Mat mass, EPS *solver, double shift, double cutoff,
                               int most, int *count, const dmc_poll *poll);

#endif
