#include "models/beam/modal/scope.h"

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "drillmc needs a PETSc built for real double-precision scalars"
#endif

static PetscErrorCode run_silently(PetscErrorCode (*work)(void *), void *context)
{
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    const PetscErrorCode code = work(context);
    PetscCall(PetscPopErrorHandler());
    return code;
}

static PetscErrorCode run_in_own_slepc(PetscErrorCode (*work)(void *), void *context)
{
    MPI_Comm world = PETSC_COMM_WORLD;
    PetscBool started;
    PetscCall(PetscInitialized(&started));
    if (!started) {
        PETSC_COMM_WORLD = MPI_COMM_SELF;
        /* PETSc's handler would take SIGTERM for a crash, and its option files are not ours. */
        PetscCall(PetscOptionsSetValue(NULL, "-no_signal_handler", "true"));
        PetscCall(PetscOptionsSetValue(NULL, "-skip_petscrc", "true"));
    }
    PetscCall(SlepcInitializeNoArguments());
    const PetscErrorCode code = run_silently(work, context);
    PetscCall(SlepcFinalize());
    PETSC_COMM_WORLD = world;
    return code;
}

dmc_status dmc_with_slepc(PetscErrorCode (*work)(void *), void *context, dmc_error *error)
{
    PetscBool started = PETSC_FALSE;
    PetscErrorCode code = SlepcInitialized(&started);
    if (!code)
        code = started ? run_silently(work, context) : run_in_own_slepc(work, context);
    if (!code)
        return DMC_OK;
    const char *text = NULL;
    (void)PetscErrorMessage(code, &text, NULL);
    return dmc_fail(error, DMC_FAILED, "PETSc failed while computing the modes: %s (error %d)",
                    text ? text : "no description", (int)code);
}
