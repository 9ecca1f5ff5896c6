/* What a realization yields. A model fills in the tables, and they drive the results file, the
 * saved work, the summaries and the keys that name a scalar. */
#ifndef DMC_CASE_OUTPUTS_H
#define DMC_CASE_OUTPUTS_H

#include "base/output.h"

enum { DMC_MAX_SCALARS = 96, DMC_MAX_CHANNELS = 16 };

/* A scalar is one number, and a channel has one for each entry of its axis, which is time or depth.
 * The spots follow the scalars. They are saved with them, but only a verdict reads them. */
typedef struct dmc_outputs {
    int scalar_count, spot_count, channel_count;
    dmc_output scalars[DMC_MAX_SCALARS], channels[DMC_MAX_CHANNELS];
    const char *norm_units; /* of conv(n), if a scalar is the DMC_NORM */
    /* If the model writes its scalars in the order of a longer table: where each is, from 1 on. */
    int slots[DMC_MAX_SCALARS];
} dmc_outputs;

/* Takes out the scalars and spots that have a flag. */
void dmc_outputs_drop(dmc_outputs *outputs, unsigned flag);

/* The index of the scalar or spot with that name, or -1. */
int dmc_scalar_find(const dmc_outputs *outputs, const char *name);

/* The row that has that name, or the first that has that flag; or -1. */
int dmc_output_find(const dmc_output *table, int count, const char *name);
int dmc_output_flagged(const dmc_output *table, int count, unsigned flag);

/* /samples/status */
typedef enum dmc_ending {
    DMC_FINISHED,
    DMC_DIVERGED,       /* the motion grew beyond any physical size */
    DMC_NOT_CONVERGED,  /* the implicit iteration failed at its smallest step */
    DMC_NO_EQUILIBRIUM, /* no starting state was found */
    DMC_IMPOSSIBLE,     /* the draw is no valid case: a hole narrower than the tube, say */
    DMC_NOT_RUN,        /* a partial study has not reached it */
    DMC_ENDINGS
} dmc_ending;

extern const char *const dmc_ending_names[DMC_ENDINGS];

#endif
