/* The start of a beam that has long been drilling. */
#ifndef DMC_MODELS_BEAM_MODAL_STEADY_H
#define DMC_MODELS_BEAM_MODAL_STEADY_H

#include "base/memory.h"
#include "models/beam/rom/rom.h"

/* From the equilibrium at rest, [modes], with `carried` of the weight on bit in it. `*start` lives
 * in the arena: the modal coordinates; the modal velocities of the disturbance; and the drive's
 * force and torque. */
dmc_status dmc_steady_start(const dmc_rom *model, const dmc_input *input, const double *at_rest,
                            double carried, dmc_arena *arena, const double **start,
                            dmc_error *error);

#endif
