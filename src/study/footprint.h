/* What a campaign needs of disk and memory. */
#ifndef DMC_STUDY_FOOTPRINT_H
#define DMC_STUDY_FOOTPRINT_H

#include "case/input.h"

/* Bytes. The results file and the saved work are both on disk while the file is written. */
typedef struct dmc_footprint {
    double file, saved;
    double root_memory, rank_memory; /* peak of rank 0, and of each other rank */
} dmc_footprint;

/* For `items` realizations of `input`. `channels` is true for `run` and `converge`. */
dmc_footprint dmc_footprint_estimate(const dmc_input *input, int64_t items, bool channels);

#endif
