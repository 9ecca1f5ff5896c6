/* The stages of loading the case of a well, for a dmc_schema. */
#ifndef DMC_WELL_LOAD_H
#define DMC_WELL_LOAD_H

#include "case/loader.h"

dmc_status dmc_well_begin(dmc_loader *loader);
dmc_status dmc_well_read(dmc_loader *loader);
dmc_status dmc_well_settle(dmc_loader *loader);
/* Last, once the model has put values for the times that are auto. */
dmc_status dmc_well_check_times(dmc_loader *loader);

void dmc_well_begin_operation(void *input, int kind);

#endif
