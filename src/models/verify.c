/* The checks of `verify`: those of each model in turn. */
#include "models/rod/verify/verify.h"
#include "models/beam/verify/steps.h"
#include "models/joined/verify.h"

dmc_status dmc_verify(dmc_checks *checks, dmc_error *error)
{
    *checks = (dmc_checks){0};
    DMC_TRY(dmc_verify_beam(checks, error));
    DMC_TRY(dmc_verify_rod(checks, error));
    return dmc_verify_joined(checks, error);
}
