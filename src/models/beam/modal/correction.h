/* Static correction of a rod's basis. */
#ifndef DMC_MODELS_BEAM_MODAL_CORRECTION_H
#define DMC_MODELS_BEAM_MODAL_CORRECTION_H

#include "models/beam/fem/assembly.h"
#include "models/beam/modal/eigen.h"

enum { DMC_CORRECTION_MODES = 2 };

/* Free-free modes have no strain at the ends, where the drive and the bit push, so a few of them
 * make the rod too stiff. This appends what they lack of the static response to a load at each end,
 * as two more vectors that are orthogonal to the rest in mass and in stiffness. `modes` has room
 * for them, and `shift` is a squared angular frequency well below the first elastic one. */
PetscErrorCode dmc_modes_add_correction(const dmc_matrices *rod, double shift, dmc_modes *modes);

/* One Jacobi rotation uncouples the last two shapes, a and b, the softer first. The numbers are
 * their products with the stiffness matrix. */
void dmc_modes_uncouple(dmc_modes *modes, double aa, double ab, double bb);

#endif
