/* What a realization yields. A model fills in the tables, and they drive the results file, the
 * saved work, the summaries and the keys that name a scalar. */
#ifndef DMC_CASE_OUTPUTS_H
#define DMC_CASE_OUTPUTS_H

#include "base/output.h"

enum { DMC_MAX_SCALARS = 40, DMC_MAX_CHANNELS = 16 };

/* A scalar is one number, and a channel a history. */
typedef struct dmc_outputs {
    int scalar_count, channel_count;
    dmc_output scalars[DMC_MAX_SCALARS], channels[DMC_MAX_CHANNELS];
    const char *norm_units; /* of conv(n), if a scalar is the DMC_NORM */
} dmc_outputs;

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
