/* /saved/filter: the filters and the forecasts after the last stand that is settled. A log that has
 * grown goes on from there. */
#ifndef DMC_ANALYSIS_CHECKPOINT_H
#define DMC_ANALYSIS_CHECKPOINT_H

#include "analysis/tracker.h"

/* Collective. Takes up that of the results file which the job extends, and sets self->resumed.
 * Refuses a log that does not begin with its stands. One that is damaged, or was made otherwise, is
 * passed over. */
dmc_status dmc_checkpoint_read(dmc_tracker *self, dmc_archive *archive, dmc_error *error);

/* Collective. The tracker must have just taken its settled stands. */
dmc_status dmc_checkpoint_write(const dmc_tracker *self, dmc_store *store, dmc_error *error);

#endif
