/* Natural modes of one family, by SLEPc. */
#ifndef DMC_MODELS_BEAM_MODAL_EIGEN_H
#define DMC_MODELS_BEAM_MODAL_EIGEN_H

#include "engine/model.h"
#include "models/beam/fem/mesh.h"
#include "models/beam/rom/rom.h"

enum { DMC_MAX_FAMILY_MODES = 1000 };

/* Which modes to keep: `count` of them, or if that is 0 those up to `cutoff` Hz, and at least one.
 */
typedef struct dmc_mode_request {
    int count;
    double cutoff;
    const char *key;        /* what the user would change, for messages */
    bool static_correction; /* of a rod: add the static responses to loads at its two ends */
} dmc_mode_request;

/* Modes of unit modal mass by rising frequency. A shape has one value a node for a rod, and
 * deflection and rotation for bending. There is room for the shapes of a correction. */
typedef struct dmc_modes {
    int count, length;
    double *stiffness; /* [count] squared angular frequency */
    double *shapes;    /* [count][length] */
} dmc_modes;

/* The axial, torsional and flexural families, in that order; the two flexural planes are equal. */
enum { DMC_DISTINCT_FAMILIES = 3 };

/* Local, with MPI started. The arrays live in the arena. */
dmc_status dmc_modes_solve(const dmc_input *input, const dmc_mesh *mesh,
                           const dmc_mode_request requests[DMC_DISTINCT_FAMILIES],
                           const dmc_poll *poll, dmc_arena *arena,
                           dmc_modes modes[DMC_DISTINCT_FAMILIES], dmc_error *error);

#endif
