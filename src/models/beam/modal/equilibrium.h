/* The frictionless static equilibrium under gravity, with the drive's end held at u = 0. */
#ifndef DMC_MODELS_BEAM_MODAL_EQUILIBRIUM_H
#define DMC_MODELS_BEAM_MODAL_EQUILIBRIUM_H

#include "engine/model.h"
#include "models/beam/rom/rom.h"

#include <stdbool.h>

typedef struct dmc_statics {
    const dmc_rom *model;
    const dmc_input *input;
    const double *guess;  /* [modes] near the answer, or NULL */
    double weight_on_bit; /* N, which the drive balances */
    const dmc_poll *poll; /* or NULL */
} dmc_statics;

/* Local. Sets `q`, [modes], and `found`. */
dmc_status dmc_equilibrium_solve(const dmc_statics *problem, double *q, bool *found,
                                 dmc_error *error);

/* Likewise, and sets the problem's weight on bit: below a rod that of the start, unless the string
 * buckles under it, and else none. */
dmc_status dmc_equilibrium_at_start(dmc_statics *problem, double *q, bool *found, dmc_error *error);

/* The memory that it takes. */
double dmc_equilibrium_bytes(const dmc_rom *model);

/* Whether the equilibrium is to have the very bits of release 1.0.0, which a chaotic motion would
 * amplify. That takes no guess from the elements and a tangent by differences, which is slow. */
bool dmc_equilibrium_as_released(const dmc_rom *model, const dmc_input *input);

/* Whether two inputs of one model have the same equilibrium. */
bool dmc_equilibrium_shared(const dmc_input *a, const dmc_input *b);

#endif
