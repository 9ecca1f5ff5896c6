#ifndef DMC_TESTS_BENCH_TIMING_H
#define DMC_TESTS_BENCH_TIMING_H

#include "rom/kernel.h"
#include "verify/rig.h"

/* Lowers `seconds` to what a realization takes in a full batch of different rocks, with all of its
 * channels and scalars. */
dmc_status time_kernel(dmc_rig *rig, const dmc_kernel *kernel, double *seconds, dmc_error *error);

/* The core's double-precision multiply-adds a second. */
double peak_rate(void);

#endif
