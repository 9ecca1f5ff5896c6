/* Whether stick-slip hangs on the start. Two short trials on a few cells tell, whatever start and
 * duration the case has: one nudges the bit, and the other stops it. */
#ifndef DMC_MODELS_ROD_STARTS_H
#define DMC_MODELS_ROD_STARTS_H

#include "models/rod/state.h"

/* Adds the scalars of DMC_TRIED to outcomes that have their others, if the well has those. A beam
 * at the end is taken for more of the rod. */
dmc_status dmc_rod_try_starts(const dmc_rod *rod, int count, const dmc_input *inputs,
                              dmc_outcome *outcomes, dmc_arena *arena, dmc_error *error);

#endif
