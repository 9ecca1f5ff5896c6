/* For checks and benchmarks: one case, its rod, and one motion that is seen at every output. */
#ifndef DMC_MODELS_ROD_VERIFY_HARNESS_H
#define DMC_MODELS_ROD_VERIFY_HARNESS_H

#include "models/common/outputs.h"
#include "models/rod/state.h"

/* Work and heat over a run, J. They mean something only with an output at every step. */
typedef struct dmc_rod_balance {
    double drive, stored, bit, friction, damping;
} dmc_rod_balance;

/* Starts as {0}. Opening it again closes it first. */
typedef struct dmc_rod_harness {
    dmc_rod_watcher watcher;
    dmc_case *source;
    const dmc_input *input;
    dmc_rod *rod;
    dmc_outcome outcome;
    int64_t times;
    dmc_rod_balance balance;
    dmc_arena arena;
} dmc_rod_harness;

/* `text` is a case, and `survey` stands for every file that it names. Local, with MPI started. */
dmc_status dmc_rod_open(dmc_rod_harness *harness, const char *text, const char *survey,
                        dmc_error *error);
dmc_status dmc_rod_solve(dmc_rod_harness *harness, dmc_error *error);
void dmc_rod_close(dmc_rod_harness *harness);

/* Readies the outcome and the watcher, for a motion that the caller computes. */
dmc_status dmc_rod_prepare(dmc_rod_harness *harness, dmc_error *error);

/* By its index in models/common/outputs.h. */
const double *dmc_rod_channel(const dmc_rod_harness *harness, int channel);

#endif
