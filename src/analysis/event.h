/* The event of risk.event, and what is said of its chance. All is local, for rank 0. */
#ifndef DMC_ANALYSIS_EVENT_H
#define DMC_ANALYSIS_EVENT_H

#include "campaign/campaign.h"
#include "sample/rare.h"

/* Above 0 if those values of its scalars are the event, and the lower the further they are from
 * that. Of several it is the nearest's, as a share of its limit. */
double dmc_event_excess(const dmc_case *source, const double *values);

/* Each writes /risk and its tables: from the share of a study's realizations, or from a search. */
void dmc_event_write_plain(const dmc_job *job, const dmc_samples *samples, dmc_store *store);
void dmc_event_write_rare(const dmc_job *job, const dmc_rare *found, dmc_store *store);

#endif
