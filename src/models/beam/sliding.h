/* The beam in steady sliding, in closed form. */
#ifndef DMC_MODELS_BEAM_SLIDING_H
#define DMC_MODELS_BEAM_SLIDING_H

#include "laws/steady.h"
#include "well/derived.h"

/* The push at x = 0 when drilling by force or by weight on bit, N. */
double dmc_drive_force(const dmc_input *input);

/* The wall's friction against steady sliding. Rotation is taken to remove all of it in the `vector`
 * friction model. */
double dmc_steady_friction(const dmc_input *input);

/* What is left of the push at the bit in steady sliding, N. The bit can balance it only if it is
 * under bit.force_limit. */
double dmc_steady_bit_load(const dmc_input *input);

/* The bit at the imposed speed, or under that load; and its rotation speed. Below a rod they are
 * those with which the whole well starts. */
dmc_bit_state dmc_sliding_bit(const dmc_input *input);
double dmc_sliding_spin(const dmc_input *input);

#endif
