/* The whole well as a rod, with its lowest length as a beam. */
#ifndef DMC_MODELS_JOINED_JOINED_H
#define DMC_MODELS_JOINED_JOINED_H

#include "case/loader.h"
#include "engine/model.h"
#include "well/input.h"

extern const dmc_model dmc_joined_model;

/* What must hold between the keys, for the schema. Each comes after the well's, and before the
 * rod's. */
dmc_status dmc_joined_settle(dmc_loader *loader);
dmc_status dmc_joined_complete(const dmc_input *input, dmc_error *error);

/* The longest beam that leaves a rod, and that lies in one interval of the hole. */
double dmc_longest_beam(const dmc_input *input);

#endif
