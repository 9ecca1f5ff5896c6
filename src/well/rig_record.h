/* calibrate.record: what the rig measured, as a dmc_measured. */
#ifndef DMC_WELL_RIG_RECORD_H
#define DMC_WELL_RIG_RECORD_H

#include "case/loader.h"

/* Sets the input's record and the case's `measured`. It comes after the schedule and the outputs.
 */
dmc_status dmc_load_record(dmc_loader *loader);

#endif
