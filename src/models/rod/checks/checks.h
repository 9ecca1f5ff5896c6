/* The whole well against closed forms. */
#ifndef DMC_MODELS_ROD_CHECKS_CHECKS_H
#define DMC_MODELS_ROD_CHECKS_CHECKS_H

#include "model/audit.h"

dmc_status dmc_verify_rod(dmc_checks *checks, dmc_error *error);

#endif
