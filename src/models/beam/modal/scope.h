/* SLEPc on this rank alone, for as long as one computation needs it. */
#ifndef DMC_MODELS_BEAM_MODAL_SCOPE_H
#define DMC_MODELS_BEAM_MODAL_SCOPE_H

#include "base/status.h"

#include <slepcsys.h>

/* Runs `work` with SLEPc started and silent, and turns a PETSc error into a message. A program that
 * already uses SLEPc or PETSc keeps them as they were. MPI must be started. */
dmc_status dmc_with_slepc(PetscErrorCode (*work)(void *), void *context, dmc_error *error);

#endif
