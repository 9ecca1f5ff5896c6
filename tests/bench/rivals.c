/* What a user would pick instead: PETSc TS and GSL odeiv2 on the same force routine, one
 * realization at a time. For each method this finds the loosest fixed step and the loosest
 * tolerance that meet the reference motion. It prints each library's fastest as "library method
 * setting seconds-a-realization ratio-to-drillmc". The rivals compute no stress and no scalars. */
#include "bench/timing.h"
#include "models/beam/rom/forces.h"
#include "support/reference.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <gsl/gsl_statistics_double.h>
#include <petscts.h>

/* Loosest first. The steps divide the reference times. */
static const double steps[] = {1 / 5e3,  1 / 8e3,   1 / 10e3, 1 / 12.5e3, 1 / 16e3,
                               1 / 20e3, 1 / 25e3,  1 / 32e3, 1 / 40e3,   1 / 50e3,
                               1 / 70e3, 1 / 100e3, 1 / 200e3};
static const double tolerances[] = {1e-1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4,
                                    1e-4, 3e-5, 1e-5, 1e-6, 1e-7};

typedef struct race {
    dmc_harness harness;
    dmc_forces *forces;
    int modes;
    double *y, *acceleration; /* y is q, then v */
    const reference_point *reference;
    double span, deadline; /* simulated time; the clock time at which a trial has lost */
} race;

typedef struct setting {
    double step, tolerance; /* one of them is 0 */
} setting;

static bool accelerate(race *r, double time, const double *y, double *acceleration)
{
    double drive[2];
    dmc_forces_accelerate(r->forces, time, y, y + r->modes, r->acceleration, acceleration, drive);
    for (int k = 0; k < r->modes; k++)
        if (!(fabs(acceleration[k]) < 1e12))
            return false;
    /* The inertial couplings take their accelerations from the call before. */
    memcpy(r->acceleration, acceleration, (size_t)r->modes * sizeof(double));
    return MPI_Wtime() < r->deadline;
}

static int rates(double time, const double *y, double *rate, void *context)
{
    race *r = context;
    memcpy(rate, y + r->modes, (size_t)r->modes * sizeof(double));
    return accelerate(r, time, y, rate + r->modes) ? GSL_SUCCESS : GSL_EBADFUNC;
}

static bool on_course(const race *r, const reference_point *point)
{
    const dmc_displacement bit = dmc_rom_at(r->harness.model, 100, r->y);
    return fabs(bit.u - point->u) <= reference_tolerance.u &&
           fabs(bit.twist - point->twist) <= reference_tolerance.twist &&
           fabs(dmc_rom_at(r->harness.model, 50, r->y).w - point->mid_w) <=
               reference_tolerance.mid_w;
}

static bool try_gsl(race *r, const void *method, setting s)
{
    gsl_odeiv2_system system = {rates, NULL, 2 * (size_t)r->modes, r};
    const gsl_odeiv2_step_type *type = *(const gsl_odeiv2_step_type *const *)method;
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, type, 1e-5, s.step > 0 ? 1e30 : s.tolerance, 0);
    double time = 0;
    bool good = true;
    for (const reference_point *point = r->reference; good && point->time > 0; point++) {
        const int status =
            s.step > 0 ? gsl_odeiv2_driver_apply_fixed_step(
                             driver, &time, s.step, lround((point->time - time) / s.step), r->y)
                       : gsl_odeiv2_driver_apply(driver, &time, point->time, r->y);
        good = status == GSL_SUCCESS && on_course(r, point);
    }
    gsl_odeiv2_driver_free(driver);
    return good;
}

static PetscErrorCode petsc_whole(TS ts, double time, Vec y, Vec rate, void *context)
{
    const double *in;
    double *out;
    (void)ts;
    PetscCall(VecGetArrayRead(y, &in));
    PetscCall(VecGetArray(rate, &out));
    const int status = rates(time, in, out, context);
    PetscCall(VecRestoreArray(rate, &out));
    PetscCall(VecRestoreArrayRead(y, &in));
    return status == GSL_SUCCESS ? 0 : PETSC_ERR_NOT_CONVERGED;
}

/* The symplectic methods hand each half only the other's variables, and are meant for forces that
 * do not depend on velocity. Reading the whole state behind their back makes them work here. */
static PetscErrorCode petsc_half(race *r, double time, Vec rate, int half)
{
    double *out;
    bool good = true;
    PetscCall(VecGetArray(rate, &out));
    if (half == 0)
        memcpy(out, r->y + r->modes, (size_t)r->modes * sizeof(double));
    else
        good = accelerate(r, time, r->y, out);
    PetscCall(VecRestoreArray(rate, &out));
    return good ? 0 : PETSC_ERR_NOT_CONVERGED;
}

static PetscErrorCode petsc_drift(TS ts, double time, Vec v, Vec rate, void *context)
{
    (void)ts, (void)v;
    return petsc_half(context, time, rate, 0);
}

static PetscErrorCode petsc_kick(TS ts, double time, Vec q, Vec rate, void *context)
{
    (void)ts, (void)q;
    return petsc_half(context, time, rate, 1);
}

static PetscErrorCode split(race *r, TS ts)
{
    for (int half = 0; half < 2; half++) {
        const char *name = half == 0 ? "position" : "momentum";
        IS rows;
        PetscCall(ISCreateStride(PETSC_COMM_SELF, r->modes, half * r->modes, 1, &rows));
        PetscCall(TSRHSSplitSetIS(ts, name, rows));
        PetscCall(
            TSRHSSplitSetRHSFunction(ts, name, NULL, half == 0 ? petsc_drift : petsc_kick, r));
        PetscCall(ISDestroy(&rows));
    }
    return 0;
}

static PetscErrorCode run_petsc(race *r, TS ts, Vec y, const char *options, setting s, bool *good)
{
    PetscCall(PetscOptionsClear(NULL));
    PetscCall(PetscOptionsInsertString(NULL, options));
    PetscCall(PetscOptionsSetValue(NULL, "-ts_adapt_type", s.step > 0 ? "none" : "basic"));
    PetscCall(TSSetRHSFunction(ts, NULL, petsc_whole, r));
    if (strstr(options, "symplectic"))
        PetscCall(split(r, ts));
    PetscCall(TSSetTimeStep(ts, s.step > 0 ? s.step : 1e-5));
    PetscCall(TSSetTolerances(ts, s.tolerance, NULL, 0, NULL));
    PetscCall(TSSetExactFinalTime(ts, TS_EXACTFINALTIME_MATCHSTEP));
    PetscCall(TSSetMaxSteps(ts, 100000000));
    PetscCall(TSSetMaxSNESFailures(ts, -1));
    PetscCall(TSSetFromOptions(ts));
    *good = true;
    for (const reference_point *point = r->reference; *good && point->time > 0; point++) {
        PetscCall(TSSetMaxTime(ts, point->time));
        if (s.step > 0)
            PetscCall(TSSetTimeStep(ts, s.step));
        PetscCall(TSSolve(ts, y));
        *good = on_course(r, point);
    }
    return 0;
}

static bool try_petsc(race *r, const void *method, setting s)
{
    TS ts = NULL;
    Vec y = NULL;
    bool good = false;
    const bool failed = TSCreate(PETSC_COMM_SELF, &ts) ||
                        VecCreateSeqWithArray(PETSC_COMM_SELF, 1, 2 * r->modes, r->y, &y) ||
                        run_petsc(r, ts, y, method, s, &good);
    (void)TSDestroy(&ts);
    (void)VecDestroy(&y);
    return good && !failed;
}

typedef struct entrant {
    const char *name;
    bool (*attempt)(race *, const void *method, setting);
    const void *method;
    bool adaptive;
} entrant;

/* Seconds for the span, or infinity if it misses the reference or takes longer than `allowed`. */
static double attempt(race *r, const entrant *e, setting s, double allowed)
{
    const dmc_rom *model = r->harness.model;
    dmc_error error;
    if (dmc_forces_create(model, r->harness.input, &r->harness.arena, &r->forces, &error) != DMC_OK)
        return INFINITY;
    for (int k = 0; k < r->modes; k++) {
        r->y[k] = r->harness.start[k];
        r->y[r->modes + k] = r->acceleration[k] = 0;
    }
    r->y[r->modes] = model->rigid[DMC_AXIAL] * r->harness.input->drive.axial_speed;
    r->y[r->modes + model->first[DMC_TORSIONAL]] =
        model->rigid[DMC_TORSIONAL] * r->harness.input->drive.rotation_speed;
    const double started = MPI_Wtime();
    r->deadline = started + allowed;
    return e->attempt(r, e->method, s) ? MPI_Wtime() - started : INFINITY;
}

typedef struct leader {
    const entrant *entrant;
    setting setting;
    double seconds;
} leader;

static void try_ladder(race *r, const entrant *e, bool fixed, leader *best)
{
    const double allowed = 1.5 * best->seconds;
    for (int i = 0; i < (fixed ? DMC_COUNT(steps) : DMC_COUNT(tolerances)); i++) {
        const setting s = {fixed ? steps[i] : 0, fixed ? 0 : tolerances[i]};
        double seconds = attempt(r, e, s, allowed);
        if (isinf(seconds) && MPI_Wtime() < r->deadline)
            continue;
        for (int again = 0; again < 4 && isfinite(seconds); again++)
            seconds = fmin(seconds, attempt(r, e, s, allowed));
        if (seconds < best->seconds)
            *best = (leader){e, s, seconds};
        return;
    }
}

/* The two take turns, and the median ratio counts, so that a noisy machine affects them alike. */
static void race_drillmc(race *r, const char *library, const leader *best)
{
    enum { ROUNDS = 9, REPEATS = 3 };
    double theirs[ROUNDS], ratio[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double ours = INFINITY, sum = 0;
        dmc_error error;
        if (time_kernel(&r->harness, r->harness.beam->kernel, &ours, &error) != DMC_OK)
            ours = NAN;
        for (int again = 0; again < REPEATS; again++)
            sum += attempt(r, best->entrant, best->setting, INFINITY);
        theirs[round] = sum / REPEATS * r->harness.input->time.duration / r->span;
        ratio[round] = theirs[round] / ours;
    }
    const setting s = best->setting;
    printf("%s %s %s=%.3g %g %g\n", library, best->entrant->name, s.step > 0 ? "step" : "tolerance",
           s.step + s.tolerance, gsl_stats_median(theirs, 1, ROUNDS),
           gsl_stats_median(ratio, 1, ROUNDS));
}

static void compete(race *r, const char *library, const entrant *entrants, int count)
{
    leader best = {.seconds = 5};
    for (const entrant *e = entrants; e < entrants + count; e++) {
        try_ladder(r, e, true, &best);
        if (e->adaptive)
            try_ladder(r, e, false, &best);
    }
    if (best.entrant)
        race_drillmc(r, library, &best);
}

static void hold_races(race *r)
{
    const entrant gsl[] = {
        {"rk2", try_gsl, &gsl_odeiv2_step_rk2, true},
        {"rk4", try_gsl, &gsl_odeiv2_step_rk4, true},
        {"rkf45", try_gsl, &gsl_odeiv2_step_rkf45, true},
        {"rkck", try_gsl, &gsl_odeiv2_step_rkck, true},
        {"rk8pd", try_gsl, &gsl_odeiv2_step_rk8pd, true},
        {"msadams", try_gsl, &gsl_odeiv2_step_msadams, true},
    };
    const entrant petsc[] = {
        {"rk2a", try_petsc, "-ts_type rk -ts_rk_type 2a", true},
        {"rk3bs", try_petsc, "-ts_type rk -ts_rk_type 3bs", true},
        {"rk4", try_petsc, "-ts_type rk -ts_rk_type 4", false},
        {"rk5dp", try_petsc, "-ts_type rk -ts_rk_type 5dp", true},
        {"bdf", try_petsc, "-ts_type bdf -snes_mf", true},
        {"cn", try_petsc, "-ts_type cn -snes_mf", false},
    };
    const entrant symplectic[] = {
        {"euler", try_petsc, "-ts_type basicsymplectic -ts_basicsymplectic_type 1", false},
        {"verlet", try_petsc, "-ts_type basicsymplectic -ts_basicsymplectic_type 2", false},
    };
    compete(r, "gsl", gsl, DMC_COUNT(gsl));
    compete(r, "petsc", petsc, DMC_COUNT(petsc));
    compete(r, "petsc-symplectic", symplectic, DMC_COUNT(symplectic));
}

int main(int argc, char **argv)
{
    PetscCall(PetscInitializeNoArguments());
    PetscCall(PetscPushErrorHandler(PetscReturnErrorHandler, NULL));
    gsl_set_error_handler_off();
    race r = {0};
    dmc_error error;
    if (dmc_harness_open(&r.harness, argc > 1 ? argv[1] : "", &error) != DMC_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    r.modes = r.harness.model->modes;
    r.y = DMC_NEW(&r.harness.arena, double, 2 * r.modes);
    r.acceleration = DMC_NEW(&r.harness.arena, double, r.modes);
    r.reference = reference_motion[r.harness.input->model.formulation];
    for (const reference_point *point = r.reference; point->time > 0; point++)
        r.span = point->time;
    hold_races(&r);
    dmc_harness_close(&r.harness);
    return PetscFinalize();
}
