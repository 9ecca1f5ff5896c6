/* What must hold between the keys of one input, be it nominal or drawn. Messages name keys. */
#ifndef DMC_WELL_CHECKS_H
#define DMC_WELL_CHECKS_H

#include "well/input.h"

/* Fills in what follows from keys that have just been overwritten: the drive's values from its
 * pipe. Then refuses an input that cannot exist: a hole narrower than the string, say, or a push
 * that the bit can never balance. */
dmc_status dmc_input_complete(void *input, dmc_error *error);

/* What must hold between the keys that no draw changes. */
dmc_status dmc_check_settings(const dmc_input *input, dmc_error *error);

#endif
