/* Reading a campaign's packets back, whole, checked and once each, a round of items at a time.
 *
 * A rank reads what it wrote itself where it can: those packets follow one another in its journal,
 * and its host still has them in its cache. They reach the ranks that need them through MPI. */
#ifndef DMC_CAMPAIGN_ROUNDS_H
#define DMC_CAMPAIGN_ROUNDS_H

#include "campaign/footprint.h"
#include "campaign/state.h"

typedef struct dmc_rounds {
    dmc_campaign *campaign;
    const dmc_archive *archive;
    const dmc_layout *layout;
    dmc_slab_sizes sizes;
    int64_t most_items; /* of a round */
    size_t packet_size;
    dmc_arena arena; /* the caller may use it too */

    /* The present round. */
    int64_t first, count;  /* its items */
    int *readers;          /* [count] the rank that has read each */
    int *counts, *offsets; /* [ranks] of the items that each rank has read */
    char *packets;         /* those of this rank, in the order of their items */

    dmc_place *places; /* [count] */
    dmc_journal_reader journals;
    double started;
} dmc_rounds;

/* Collective. Close it whatever the status. */
dmc_status dmc_rounds_open(dmc_campaign *campaign, dmc_rounds *rounds, dmc_error *error);
void dmc_rounds_close(dmc_rounds *rounds);

/* Collective. Reads the round that begins at item `first`, a multiple of `most_items`. An item that
 * was not run has NaN for its histories. */
dmc_status dmc_rounds_read(dmc_rounds *rounds, int64_t first, dmc_error *error);

/* Collective. Agrees on `status` and on any request to stop. Then comes work that all share. */
dmc_status dmc_rounds_agree(dmc_rounds *rounds, dmc_status status, dmc_error *error);

/* The histories of one of several packets that lie end to end. */
float *dmc_rounds_values(const dmc_rounds *rounds, char *packets, int64_t index);

#endif
