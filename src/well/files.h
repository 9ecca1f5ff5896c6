/* The keys that name a file of numbers: the survey and the drive's schedule. */
#ifndef DMC_WELL_FILES_H
#define DMC_WELL_FILES_H

#include "case/loader.h"

/* Of a dmc_table_file. It reads nothing: the calls below do, once the other keys are known. */
extern const dmc_key_type dmc_table_file_type;

dmc_status dmc_load_survey(dmc_loader *loader);
dmc_status dmc_load_schedule(dmc_loader *loader);

/* Whether the case gives the key, as something other than none. */
bool dmc_names_file(dmc_loader *loader, const char *key);

#endif
