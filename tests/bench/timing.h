#ifndef DMC_TESTS_BENCH_TIMING_H
#define DMC_TESTS_BENCH_TIMING_H

#include "models/beam/rom/kernel.h"
#include "models/beam/verify/harness.h"

/* Lowers `seconds` to what a realization takes in a full batch of different rocks, with all of its
 * channels and scalars. */
dmc_status time_kernel(dmc_harness *harness, const dmc_kernel *kernel, double *seconds,
                       dmc_error *error);

/* The core's double-precision multiply-adds a second. */
double peak_rate(void);

#endif
