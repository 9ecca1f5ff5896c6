/* The histories of a campaign, which no rank can hold whole. */
#ifndef DMC_CAMPAIGN_SLABS_H
#define DMC_CAMPAIGN_SLABS_H

#include "campaign/campaign.h"

/* Turns the values of one channel at one time into `width` numbers. values[i] is item i's, as
 * stored, or NaN if that item did not finish. It may overwrite `values`. */
typedef struct dmc_reduction {
    int width;
    void (*reduce)(void *context, int64_t count, double *values, double *result);
    void *context;
    double *results; /* [width][channels][times], filled on rank 0; NULL elsewhere */
} dmc_reduction;

/* Collective. Applies each reduction to every channel and time, over slabs of time that are shared
 * among the ranks. Each sees all items in order, so the results do not depend on the rank count. */
dmc_status dmc_slabs_reduce(dmc_campaign *campaign, int count, const dmc_reduction *reductions,
                            dmc_error *error);

/* Collective. Writes /histories on the `axes` of the items and of the channels. */
dmc_status dmc_slabs_write(dmc_campaign *campaign, const char *axes, dmc_error *error);

#endif
