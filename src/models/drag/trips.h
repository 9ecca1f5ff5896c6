/* The steady loads of a batch of draws, one in each lane. */
#ifndef DMC_MODELS_DRAG_TRIPS_H
#define DMC_MODELS_DRAG_TRIPS_H

#include "engine/model.h"
#include "well/input.h"

/* The lines that a broomstick has beside its curves: the most hook load when pulling and the most
 * torque when rotating; and the hook loads at which a string that is set down snakes and coils. */
enum {
    DMC_MOST_HOOK_LOAD,
    DMC_MOST_TORQUE,
    DMC_SNAKING_HOOK_LOAD,
    DMC_COILING_HOOK_LOAD,
    DMC_LINES
};

/* The draws have the same path, shoes and lengths, so that their parts lie at the same depths. */
typedef struct dmc_trips {
    int count;
    const dmc_input *inputs;
    dmc_outcome *outcomes;
    double curves_to; /* the depth that the channels are divided from; their last entries are at the
                         draws' own */
    double *lines;    /* [DMC_LINES][drag.points] for the first draw, or NULL */
} dmc_trips;

typedef struct dmc_trip_kernel {
    const char *name;
    /* Sets the scalars that are DMC_STEADY, and any channels; or for inputs that have been put to
     * an operation, its hook load and torque. */
    dmc_status (*run)(const dmc_trips *, dmc_arena *, dmc_error *);
    int lanes;
} dmc_trip_kernel;

#endif
