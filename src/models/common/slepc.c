#include "models/common/slepc.h"

#include "parallel/collective.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#if defined(PETSC_USE_COMPLEX) || !defined(PETSC_USE_REAL_DOUBLE)
#error "drillmc needs a PETSc built for real double-precision scalars"
#endif

typedef struct task {
    PetscErrorCode (*work)(void *);
    void *context;
    /* Of the first error. Its code may be garbled on the way up, and is then all that is left. */
    bool lacks_memory;
    char cause[256];
} task;

static PetscErrorCode note_cause(MPI_Comm comm, int line, const char *function, const char *file,
                                 PetscErrorCode code, PetscErrorType type, const char *message,
                                 void *context)
{
    (void)comm, (void)line, (void)function, (void)file;
    task *self = context;
    if (type == PETSC_ERROR_INITIAL && !self->cause[0]) {
        self->lacks_memory = code == PETSC_ERR_MEM || errno == ENOMEM;
        snprintf(self->cause, sizeof self->cause, "%s", message ? message : "");
    }
    return code;
}

static PetscErrorCode run_silently(task *self)
{
    PetscCall(PetscPushErrorHandler(note_cause, self));
    errno = 0;
    const PetscErrorCode code = self->work(self->context);
    PetscCall(PetscPopErrorHandler());
    return code;
}

/* A user's options for PETSc are meant for other programs, and could print into our output. Its
 * files are skipped only by an argument, and its variables not at all, so they are hidden. Its
 * handler would take SIGTERM for a crash. */
static PetscErrorCode start_without_options(void)
{
    static const char *const variables[] = {"PETSC_OPTIONS", "PETSC_OPTIONS_YAML"};
    static char *words[] = {"drillmc", "-skip_petscrc", "-no_signal_handler", NULL};
    char *hidden[DMC_COUNT(variables)], **arguments = words;
    for (int i = 0; i < DMC_COUNT(variables); i++) {
        const char *value = getenv(variables[i]);
        if ((hidden[i] = value ? strdup(value) : NULL))
            unsetenv(variables[i]);
    }
    const PetscErrorCode code =
        SlepcInitialize(&(int){DMC_COUNT(words) - 1}, &arguments, NULL, NULL);
    for (int i = 0; i < DMC_COUNT(variables); i++) {
        if (hidden[i])
            setenv(variables[i], hidden[i], 1);
        free(hidden[i]);
    }
    return code;
}

static PetscErrorCode run_in_own_slepc(task *self)
{
    MPI_Comm world = PETSC_COMM_WORLD;
    PetscBool started;
    PetscCall(PetscInitialized(&started));
    if (!started)
        PETSC_COMM_WORLD = MPI_COMM_SELF;
    PetscCall(started ? SlepcInitializeNoArguments() : start_without_options());
    const PetscErrorCode code = run_silently(self);
    PetscCall(SlepcFinalize());
    PETSC_COMM_WORLD = world;
    return code;
}

dmc_status dmc_with_slepc(PetscErrorCode (*work)(void *), void *context, dmc_error *error)
{
    task self = {.work = work, .context = context};
    PetscBool started = PETSC_FALSE;
    PetscErrorCode code = SlepcInitialized(&started);
    if (!code)
        code = started ? run_silently(&self) : run_in_own_slepc(&self);
    if (!code)
        return DMC_OK;
    if (self.lacks_memory || code == PETSC_ERR_MEM)
        return dmc_fail(error, DMC_FAILED,
                        "not enough memory on %s for the modes. Ask for more memory, run fewer "
                        "ranks there, or make the model coarser",
                        dmc_this_host().name);
    const char *text = self.cause;
    if (!*text)
        (void)PetscErrorMessage(code, &text, NULL);
    return dmc_fail(error, DMC_FAILED,
                    "PETSc failed on %s while computing the modes: %s (error %d)",
                    dmc_this_host().name, text ? text : "it gives no cause", (int)code);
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
