/* The rod's natural modes with the top held and no friction, by SLEPc. */
#ifndef DMC_MODELS_ROD_MODES_H
#define DMC_MODELS_ROD_MODES_H

#include "models/rod/state.h"

extern const char *const dmc_rod_family_names[DMC_ROD_FAMILIES];

/* By family, and then rising. */
typedef struct dmc_rod_modes {
    int count, stations;
    int *families;
    double *frequencies;
    double *shapes; /* [count][stations], evenly spaced from the top to the bit, with a peak of 1 */
} dmc_rod_modes;

/* Local, with MPI started. Those up to `up_to` Hz, or with 0 the lowest few. */
dmc_status dmc_rod_modes_find(const dmc_input *input, double up_to, dmc_arena *arena,
                              dmc_rod_modes *modes, dmc_error *error);

#endif
