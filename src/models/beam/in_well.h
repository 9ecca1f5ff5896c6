/* The beam as the lowest length of a well. */
#ifndef DMC_MODELS_BEAM_IN_WELL_H
#define DMC_MODELS_BEAM_IN_WELL_H

#include "models/beam/rom/rom.h"

/* Makes the input of the beam alone from that of the whole well: its parts, its hole, and its
 * sensor and probes by x. It sets the place of the junction, but not the rod's step nor the start.
 */
dmc_status dmc_beam_in_well(const dmc_input *well, dmc_input *beam, dmc_arena *arena,
                            dmc_error *error);

/* For such an input: the length that the clamp would bend if the beam had room for it, m. */
double dmc_clamp_reach(const dmc_input *beam);

/* What the free-free modes of a rod family lack of the true compliance at x = 0. */
double dmc_lacking_compliance(const dmc_rom *model, const dmc_input *input, dmc_family family);

#endif
