/* What a campaign needs of disk and memory. */
#ifndef DMC_CAMPAIGN_FOOTPRINT_H
#define DMC_CAMPAIGN_FOOTPRINT_H

#include "engine/engine.h"
#include "store/packet.h"

/* How the histories of `items` are cut up among ranks, in campaign/slabs.c. */
typedef struct dmc_slab_sizes {
    int64_t rows, reads; /* items that a rank gets in a round, and the most that it reads */
    int64_t columns;     /* that a rank reduces */
    int64_t slab;        /* of those, that it holds at a time; if fewer, it needs a scratch file */
} dmc_slab_sizes;

dmc_slab_sizes dmc_slab_sizes_of(const dmc_layout *layout, int64_t items, int ranks);

/* Bytes. The results file and the saved work are both on disk while the file is written. */
typedef struct dmc_footprint {
    double file, saved;
    double scratch; /* of the statistics, which is gone before the histories are written */
    double root_memory, rank_memory; /* peak of rank 0, and of each other rank */
} dmc_footprint;

/* For `items` realizations. `channels` is true if their histories are kept, and `is_run` for `run`,
 * which has a nominal motion even without them. */
dmc_footprint dmc_footprint_estimate(const dmc_job *job, const dmc_engine *engine, int64_t items,
                                     bool channels, bool is_run);

/* Collective. DMC_BAD_INPUT if that is more than some node's memory, or than the free disk and what
 * the `folder` of saved work takes already. A study that may stop at its target is only warned of
 * the disk. */
dmc_status dmc_footprint_check(const dmc_job *job, const dmc_engine *engine, int64_t items,
                               bool channels, const char *folder, dmc_error *error);

#endif
