/* track.record: a rig's log, as the stands that `track` learns from. */
#ifndef DMC_WELL_TRACK_RECORD_H
#define DMC_WELL_TRACK_RECORD_H

#include "case/loader.h"

/* A stage of loading, once the well is read. */
dmc_status dmc_load_log(dmc_loader *loader);

#endif
