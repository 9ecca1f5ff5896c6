/* All that passes between the time steppers of a rod and of the beam at its end. Each pair is
 * axial, then torsional. models/joined/README.md derives the exchange. */
#ifndef DMC_MODELS_COMMON_JUNCTION_H
#define DMC_MODELS_COMMON_JUNCTION_H

#include "engine/model.h"
#include "models/common/loads.h"

struct handover; /* in lanes, so in models/common/ends.h */

typedef struct dmc_junction {
    /* The start of each lane, as the rod sees it: its "bit" is the top of the beam. */
    dmc_movement starts[DMC_MAX_LANES];
    double hooks[DMC_MAX_LANES];        /* the imposed tension at the surface */
    double clamp_forces[DMC_MAX_LANES]; /* side forces that the rod rubs with in the beam's place */
    double clamped;                     /* the length of beam whose stress the rod watches */
    double compliance[2];               /* that the beam's modes lack at its top */

    /* Takes the beam through one step of the rod. Both must be builds for one instruction set. */
    dmc_status (*follow)(void *beam, struct handover *, dmc_error *);
    void *beam;
} dmc_junction;

/* The seconds that an unbalanced assembly may take to climb the wall and start whirling. */
#define DMC_WHIRL_TIME 60

#endif
