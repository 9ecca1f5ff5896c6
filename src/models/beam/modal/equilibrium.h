/* The frictionless static equilibrium under gravity, with the drive's end held at u = 0. */
#ifndef DMC_MODELS_BEAM_MODAL_EQUILIBRIUM_H
#define DMC_MODELS_BEAM_MODAL_EQUILIBRIUM_H

#include "models/beam/rom/rom.h"

#include <stdbool.h>

/* Local. Sets `q`, [modes], and `found`. `guess` is the equilibrium of a similar input, or NULL. */
dmc_status dmc_equilibrium_solve(const dmc_rom *model, const dmc_input *input, const double *guess,
                                 double *q, bool *found, dmc_error *error);

/* Whether two inputs of one model have the same equilibrium. */
bool dmc_equilibrium_shared(const dmc_input *a, const dmc_input *b);

#endif
