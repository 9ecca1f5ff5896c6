/* The time steps of a case. */
#ifndef DMC_MODELS_BEAM_ROM_STEPPING_H
#define DMC_MODELS_BEAM_ROM_STEPPING_H

#include "models/beam/rom/rom.h"

typedef struct dmc_stepping {
    double step;            /* s; divides the output step, so it may be below the one asked for */
    double stability_limit; /* s, of the explicit scheme */
    const char *stiffest;   /* the term that sets the limit, in words */
    int64_t steps;          /* in the duration */
    int64_t output_stride;  /* steps between outputs */
    int smooth_stride;      /* steps between evaluations of the smooth forces */
    int impact_steps;       /* parts of a step in which something touches the wall */
    int junction_stride,
        watch_stride; /* below a rod: steps in one of its, and between looks at the stress */
} dmc_stepping;

/* `stiffest` is the input with every random key at the top of its range. A step that the case sets
 * beyond the stability limit is DMC_BAD_INPUT; the message then starts with the key and a colon. */
dmc_status dmc_stepping_choose(const dmc_rom *model, const dmc_input *stiffest,
                               dmc_stepping *stepping, dmc_error *error);

#endif
