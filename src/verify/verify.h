/* Checks of this build against closed forms and independent solutions. */
#ifndef DMC_VERIFY_VERIFY_H
#define DMC_VERIFY_VERIFY_H

#include "base/status.h"

#include <stdbool.h>

enum { DMC_MAX_CHECKS = 128 };

typedef struct dmc_check {
    const char *step, *quantity, *units;
    double expected, got, tolerance; /* the tolerance is absolute */
    bool passed;
} dmc_check;

typedef struct dmc_checks {
    const char *kernel;
    int count, failed;
    dmc_check rows[DMC_MAX_CHECKS];
} dmc_checks;

/* Local, with MPI started. DMC_OK means that every check was made, not that it passed. */
dmc_status dmc_verify(dmc_checks *checks, dmc_error *error);

#endif
