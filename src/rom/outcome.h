/* What the time steppers hand back. The caller owns every array. */
#ifndef DMC_ROM_OUTCOME_H
#define DMC_ROM_OUTCOME_H

#include "case/outputs.h"

#include <stdbool.h>

/* More of one motion than its channels hold. `times` is dmc_output_count. */
typedef struct dmc_trace {
    double *position, *velocity;    /* [times][modes] modal coordinates */
    double *bit_force, *bit_torque; /* [times] of the rock on the bit */
    double *shocks;                 /* [times] nodes that met the wall since the previous entry */
    double *node_shocks;            /* [nodes] times that each met the wall */
} dmc_trace;

/* Unless the fate is DMC_FINISHED the scalars are NaN, and so are the channels from the failure on.
 */
typedef struct dmc_outcome {
    dmc_fate fate;
    double scalars[DMC_SCALARS];
    double *channels; /* [DMC_CHANNELS][times], or NULL for none */
    dmc_trace *trace; /* zeroed by the caller, or NULL for none; only for the first of a batch */
} dmc_outcome;

/* Called every few milliseconds with the share of the batch that is done; true abandons it. */
typedef struct dmc_poll {
    bool (*call)(void *context, double done);
    void *context;
} dmc_poll;

#endif
