/* Checks of this build against closed forms and independent solutions. */
#ifndef DMC_ENGINE_AUDIT_H
#define DMC_ENGINE_AUDIT_H

#include "base/status.h"

#include <assert.h>
#include <math.h>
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

/* Judges the row, and appends it. */
static inline void dmc_checks_add(dmc_checks *checks, dmc_check row)
{
    assert(checks->count < DMC_MAX_CHECKS);
    row.passed = fabs(row.got - row.expected) <= row.tolerance;
    checks->rows[checks->count++] = row;
    checks->failed += !row.passed;
}

/* Local, with MPI started. DMC_OK means that every check was made, not that it passed. */
dmc_status dmc_verify(dmc_checks *checks, dmc_error *error);

#endif
