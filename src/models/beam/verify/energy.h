/* The energies of the model, written apart from the force laws so that they can check them. */
#ifndef DMC_MODELS_BEAM_VERIFY_ENERGY_H
#define DMC_MODELS_BEAM_VERIFY_ENERGY_H

#include "models/beam/rom/rom.h"

/* The integral of W - W0, J. */
double dmc_energy_nonlinear(const dmc_rom *model, const dmc_input *input, const double *q);

/* The kinetic energy that the mass matrix leaves out, J. */
double dmc_energy_coupling(const dmc_rom *model, const dmc_input *input, const double *q,
                           const double *v);

/* Kinetic, elastic, gravitational and the wall's, J. */
double dmc_energy_total(const dmc_rom *model, const dmc_input *input, const double *q,
                        const double *v);

/* The power, W, that wall friction, and all kinds of damping together, turn into heat. */
typedef struct dmc_losses {
    double friction, damping;
} dmc_losses;

dmc_losses dmc_energy_losses(const dmc_rom *model, const dmc_input *input, const double *q,
                             const double *v);

#endif
