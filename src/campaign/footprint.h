/* What a campaign needs of disk and memory. */
#ifndef DMC_CAMPAIGN_FOOTPRINT_H
#define DMC_CAMPAIGN_FOOTPRINT_H

#include "model/engine.h"

/* The histories that a rank holds at a time, twice over, while they are reduced or written. */
enum { DMC_SLAB_BYTES = 16 << 20 };

/* Bytes. The results file and the saved work are both on disk while the file is written. */
typedef struct dmc_footprint {
    double file, saved;
    double root_memory, rank_memory; /* peak of rank 0, and of each other rank */
} dmc_footprint;

/* For `items` realizations. `channels` is true for `run` and `converge`. */
dmc_footprint dmc_footprint_estimate(const dmc_job *job, const dmc_engine *engine, int64_t items,
                                     bool channels);

/* Collective. DMC_BAD_INPUT if that is more than some node's memory, or than the free disk and what
 * the `folder` of saved work takes already. A study that may stop at its target is only warned of
 * the disk. */
dmc_status dmc_footprint_check(const dmc_job *job, const dmc_engine *engine, int64_t items,
                               bool channels, const char *folder, dmc_error *error);

#endif
