/* The whole well: a soft string along the hole, which carries axial and torsional waves. */
#ifndef DMC_MODELS_ROD_ROD_H
#define DMC_MODELS_ROD_ROD_H

#include "case/loader.h"
#include "engine/model.h"
#include "well/input.h"

extern const dmc_model dmc_rod_model;
extern const dmc_key dmc_rod_keys[];

/* What follows from a rod's keys and must hold between them, for its schema. Each comes after the
 * well's. */
dmc_status dmc_rod_settle(dmc_loader *loader);
dmc_status dmc_rod_complete(const dmc_input *input, dmc_error *error);

#endif
