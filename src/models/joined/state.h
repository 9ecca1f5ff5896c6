/* A rod and the beam at its end, ready to be stepped together. */
#ifndef DMC_MODELS_JOINED_STATE_H
#define DMC_MODELS_JOINED_STATE_H

#include "models/beam/state.h"
#include "models/rod/state.h"

typedef struct dmc_joined {
    dmc_rod *rod; /* its nominal input is the whole well's */
    dmc_beam *beam;
    /* The whole well's axial and torsional modes, then the beam's flexural ones. */
    int mode_count;
    double *frequencies;
    const char **families;
    dmc_arena arena;
} dmc_joined;

/* What an outcome's `trace` points at. */
typedef struct dmc_joined_trace {
    void *rod; /* a dmc_rod_watcher */
    dmc_trace beam;
} dmc_joined_trace;

/* Makes the beam's input from a well's, with the rod's step, and the bit as the well starts.
 * `loads` become those of that start, from the arena. */
dmc_status dmc_joined_place(const dmc_rod *rod, const dmc_input *well, dmc_input *beam,
                            dmc_arena *arena, dmc_loads *loads, dmc_error *error);

/* As dmc_model's `run`, with its working memory from the arena. */
dmc_status dmc_joined_run(const dmc_joined *joined, int count, const dmc_input *inputs,
                          dmc_outcome *outcomes, const dmc_poll *poll, dmc_arena *arena,
                          dmc_error *error);

#endif
