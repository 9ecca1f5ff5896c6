/* The choice of the modes: those that the case asks for, or as many as model.tolerance needs. */
#ifndef DMC_MODELS_BEAM_MODAL_BASIS_H
#define DMC_MODELS_BEAM_MODAL_BASIS_H

#include "engine/model.h"
#include "models/beam/modal/tabulate.h"

/* What is learnt while choosing. The errors are shares. */
typedef struct dmc_choice {
    int flexural_modes;                      /* without the shapes of the static correction */
    double frequency_error;                  /* of the first axial or torsional one, as driven */
    double shape_error;                      /* what the flexural modes alone lack of the sag */
    double sag[2][DMC_MAX_FAMILY_MODES + 2]; /* the elements' sag, in the coordinates of v and w */
    double bytes;                            /* of the memory that it took */
} dmc_choice;

/* Local, with MPI started. Sets the mesh, the modes and `corrected` of a basis that has its input;
 * they live in the arena. `fastest` is the highest rotation speed that it must serve. */
dmc_status dmc_basis_choose(dmc_basis *basis, double fastest, const dmc_poll *poll,
                            dmc_arena *arena, dmc_choice *choice, dmc_error *error);

#endif
