/* Computing items 0, 1, 2, ..., each one realization, on any number of ranks. Every finished batch
 * goes to the saved work at once, and what is found there is not computed again. */
#ifndef DMC_CAMPAIGN_CAMPAIGN_H
#define DMC_CAMPAIGN_CAMPAIGN_H

#include "base/memory.h"
#include "campaign/archive.h"

typedef struct dmc_campaign dmc_campaign;

typedef struct dmc_plan {
    const char *name;  /* of lower-case letters and underscores, unique in the archive; on disk */
    const char *stage; /* for job->progress */
    const dmc_engine *engine;
    int64_t capacity; /* the most items that will be asked for */
    bool channels;    /* keep each item's histories too, for campaign/slabs.h */
    /* An item must not depend on study.realizations, so that a study can be extended: number them
     * with the realization varying slowest. */
    dmc_drawer *input;
    const dmc_case *source; /* to draw from, if that is not the job's case */
    void *context;
    /* For a campaign that only serves another. Its failures are not the command's. */
    bool auxiliary;
    const int64_t
        *outlook; /* if not NULL, the items that it is likely to grow to; for the progress line */
} dmc_plan;

/* Collective. Loads what is saved, and refuses a campaign that cannot fit in memory or on disk. The
 * archive owns the campaign. The plan is copied; what it points to must last until the last
 * dmc_campaign_compute, and its name until the archive is closed. */
dmc_status dmc_campaign_create(dmc_archive *archive, const dmc_plan *plan, dmc_campaign **campaign,
                               dmc_error *error);

/* Collective. Makes the campaign items 0 to count - 1 and computes those that are missing; under
 * --partial they stay DMC_NOT_RUN instead. Call it again to grow or shrink the campaign.
 * DMC_STOPPED, with the work saved, on job->stop or job->time_limit. */
dmc_status dmc_campaign_compute(dmc_campaign *campaign, int64_t count, dmc_error *error);

/* Other work for rank 0, which does it during the next dmc_campaign_compute in place of its last
 * batch, so that no rank waits for it. It must call `poll` as the engine does. */
typedef dmc_status dmc_root_task(void *context, const dmc_poll *poll, dmc_error *error);
void dmc_campaign_add_root_task(dmc_campaign *campaign, dmc_root_task *task, void *context);

/* The outcomes so far, which the campaign owns. The counts and endings are on every rank. */
typedef struct dmc_samples {
    const dmc_engine *engine;
    const dmc_outputs *outputs;
    int64_t count;
    int64_t by_ending[DMC_ENDINGS];
    const unsigned char *endings; /* [count] dmc_ending */
    /* [count], NaN unless finished; NULL except on rank 0. */
    const double *scalars[DMC_MAX_SCALARS];
} dmc_samples;

const dmc_samples *dmc_campaign_samples(const dmc_campaign *campaign);

/* The endings as dmc_store_integers takes them, in `arena`; NULL if that is exhausted. */
int *dmc_samples_statuses(const dmc_samples *samples, dmc_arena *arena);

/* Has the model warn of the items, which the user knows as `name`. */
void dmc_samples_warn(const dmc_job *job, const dmc_samples *samples, const char *name);

#endif
