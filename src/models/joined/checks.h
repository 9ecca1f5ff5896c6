/* The joint, and the beam in a curve, against closed forms. */
#ifndef DMC_MODELS_JOINED_CHECKS_H
#define DMC_MODELS_JOINED_CHECKS_H

#include "model/audit.h"

dmc_status dmc_verify_joined(dmc_checks *checks, dmc_error *error);

#endif
