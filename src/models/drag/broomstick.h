/* What `drag` writes and prints of the case's own values. */
#ifndef DMC_MODELS_DRAG_BROOMSTICK_H
#define DMC_MODELS_DRAG_BROOMSTICK_H

#include "engine/model.h"
#include "well/input.h"

/* The trace of the nominal outcome. */
typedef struct dmc_broomstick {
    double *lines; /* as in dmc_trips */
    double *fan;   /* [drag.frictions][channels][drag.points] */
} dmc_broomstick;

dmc_status dmc_broomstick_write(const dmc_input *input, const dmc_outcome *outcome,
                                const dmc_job *job, dmc_store *store, dmc_arena *arena,
                                dmc_error *error);

#endif
