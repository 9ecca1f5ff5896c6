/* A test rig: one case, its engine, and one fully traced motion from any start. */
#ifndef DMC_VERIFY_RIG_H
#define DMC_VERIFY_RIG_H

#include "study/engine.h"

/* Starts as {0}. Opening it again closes it first. */
typedef struct dmc_rig {
    dmc_engine *engine;
    const dmc_model *model;
    const dmc_input *input;
    dmc_section section; /* of the first part */
    /* To change before a run. They start as the static equilibrium, no push, and the fast search.
     */
    double *start, *push; /* [modes] */
    bool exhaustive;
    /* Of the last run. */
    dmc_outcome outcome;
    dmc_trace trace;
    int64_t times;
    dmc_arena arena;
} dmc_rig;

/* The default case with nothing random, changed by `settings`: "section.key=value" separated by
 * semicolons. Local, with MPI started. */
dmc_status dmc_rig_open(dmc_rig *rig, const char *settings, dmc_error *error);
dmc_status dmc_rig_run(dmc_rig *rig, dmc_error *error);
void dmc_rig_close(dmc_rig *rig);

/* Opens and runs. */
dmc_status dmc_rig_solve(dmc_rig *rig, const char *settings, dmc_error *error);

/* The modal coordinates and velocities, and a channel, at a time that is an output's. */
const double *dmc_rig_position(const dmc_rig *rig, double time);
const double *dmc_rig_velocity(const dmc_rig *rig, double time);
double dmc_rig_channel(const dmc_rig *rig, int channel, double time);

/* Work and heat over the run, J. The run must have an output at every step. */
typedef struct dmc_ledger {
    double drive, stored, bit, friction, damping;
} dmc_ledger;

dmc_ledger dmc_rig_ledger(const dmc_rig *rig);

#endif
