/* A test harness: one case, its beam, and one fully traced motion from any start. */
#ifndef DMC_MODELS_BEAM_VERIFY_HARNESS_H
#define DMC_MODELS_BEAM_VERIFY_HARNESS_H

#include "models/beam/state.h"

/* Starts as {0}. Opening it again closes it first. */
typedef struct dmc_harness {
    dmc_case *source;
    dmc_beam *beam;
    const dmc_rom *model;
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
} dmc_harness;

/* The paper's string, wall and basis in `objective`, with nothing random, changed by `settings`:
 * "section.key=value" separated by semicolons. Local, with MPI started. */
dmc_status dmc_harness_open(dmc_harness *harness, const char *settings, dmc_error *error);
dmc_status dmc_harness_run(dmc_harness *harness, dmc_error *error);
void dmc_harness_close(dmc_harness *harness);

/* Opens and runs. */
dmc_status dmc_harness_solve(dmc_harness *harness, const char *settings, dmc_error *error);

/* The modal coordinates and velocities, and a channel, at a time that is an output's. */
const double *dmc_harness_position(const dmc_harness *harness, double time);
const double *dmc_harness_velocity(const dmc_harness *harness, double time);
double dmc_harness_channel(const dmc_harness *harness, int channel, double time);

/* Work and heat over the run, J. The run must have an output at every step. */
typedef struct dmc_balance {
    double drive, stored, bit, friction, damping;
} dmc_balance;

dmc_balance dmc_harness_balance(const dmc_harness *harness);

#endif
