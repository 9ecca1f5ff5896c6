/* The whole well against closed forms. */
#ifndef DMC_MODELS_ROD_VERIFY_VERIFY_H
#define DMC_MODELS_ROD_VERIFY_VERIFY_H

#include "engine/audit.h"

dmc_status dmc_verify_rod(dmc_checks *checks, dmc_error *error);

#endif
