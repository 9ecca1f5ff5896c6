/* The whole well: a soft string along the hole, which carries axial and torsional waves. */
#ifndef DMC_MODELS_ROD_ROD_H
#define DMC_MODELS_ROD_ROD_H

#include "case/loader.h"
#include "engine/model.h"
#include "well/input.h"

extern const dmc_model dmc_rod_model;
extern const dmc_key dmc_rod_keys[];

/* What follows from a rod's keys, for its schema. It comes after the well's. */
dmc_status dmc_rod_settle(dmc_loader *loader);

#endif
