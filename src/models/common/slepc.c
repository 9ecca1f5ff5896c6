#include "models/common/slepc.h"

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

static PetscErrorCode test_stop(EPS solver, PetscInt done, PetscInt most, PetscInt converged,
                                PetscInt wanted, EPSConvergedReason *reason, void *context)
{
    const dmc_poll *poll = context;
    PetscCall(EPSStoppingBasic(solver, done, most, converged, wanted, reason, NULL));
    if (poll && poll->call(poll->context, 0.4 * fmin((double)converged / wanted, 1)))
        *reason = EPS_CONVERGED_USER;
    return 0;
}

PetscErrorCode dmc_solve_lowest(Mat stiffness, Mat mass, EPS *solver, double shift, PetscInt wanted,
                                const dmc_poll *poll)
{
    PetscInt size, converged;
    ST transform;
    PetscCall(MatGetSize(mass, &size, NULL));
    PetscCall(EPSDestroy(solver));
    PetscCall(EPSCreate(PETSC_COMM_SELF, solver));
    PetscCall(EPSSetOperators(*solver, stiffness, mass));
    PetscCall(EPSSetProblemType(*solver, EPS_GHEP));
    PetscCall(EPSSetDimensions(*solver, wanted, PETSC_DEFAULT, PETSC_DEFAULT));
    if (2 * wanted + 16 >= size) { /* no room for a Krylov space */
        PetscCall(EPSSetType(*solver, EPSLAPACK));
        PetscCall(EPSSetWhichEigenpairs(*solver, EPS_SMALLEST_REAL));
    } else {
        /* Many modes come a few at a time, which takes less memory and lets it be stopped. */
        if (wanted > 128)
            PetscCall(EPSSetDimensions(*solver, wanted, PETSC_DEFAULT, 64));
        PetscCall(EPSSetStoppingTestFunction(*solver, test_stop, (void *)poll, NULL));
        PetscCall(EPSSetTarget(*solver, -shift));
        PetscCall(EPSSetWhichEigenpairs(*solver, EPS_TARGET_MAGNITUDE));
        PetscCall(EPSSetTolerances(*solver, 1e-12, PETSC_DEFAULT));
        PetscCall(EPSGetST(*solver, &transform));
        PetscCall(STSetType(transform, STSINVERT));
    }
    PetscCall(EPSSolve(*solver));
    PetscCall(EPSGetConverged(*solver, &converged));
    return converged < wanted ? PETSC_ERR_NOT_CONVERGED : 0;
}

PetscErrorCode dmc_solve_up_to(Mat stiffness, Mat mass, EPS *solver, double shift, double cutoff,
                               int most, int *count, const dmc_poll *poll)
{
    PetscInt size;
    PetscCall(MatGetSize(mass, &size, NULL));
    const int ceiling = (int)PetscMin(size, most + 1);
    for (int wanted = PetscMin(16, ceiling);; wanted = PetscMin(3 * wanted, ceiling)) {
        PetscCall(dmc_solve_lowest(stiffness, mass, solver, shift, wanted, poll));
        for (*count = 1; *count < wanted; ++*count) {
            PetscScalar value;
            PetscCall(EPSGetEigenvalue(*solver, *count, &value, NULL));
            if (value > pow(2 * M_PI * cutoff, 2))
                return 0;
        }
        if (wanted == ceiling)
            return 0;
    }
}
