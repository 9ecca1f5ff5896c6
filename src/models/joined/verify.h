/* The junction, and the beam in a curve, against closed forms. */
#ifndef DMC_MODELS_JOINED_VERIFY_H
#define DMC_MODELS_JOINED_VERIFY_H

#include "engine/audit.h"

dmc_status dmc_verify_joined(dmc_checks *checks, dmc_error *error);

#endif
