/* The keys that name a file of numbers: the survey and the drive's schedule. */
#ifndef DMC_WELL_FILES_H
#define DMC_WELL_FILES_H

#include "case/loader.h"

dmc_status dmc_load_survey(dmc_loader *loader);
dmc_status dmc_load_schedule(dmc_loader *loader);

#endif
