/* From a case to its reduced model. */
#ifndef DMC_MODAL_REDUCE_H
#define DMC_MODAL_REDUCE_H

#include "modal/eigen.h"

/* Local, with MPI started. The caller frees the model, also after a failure. A DMC_BAD_INPUT
 * message starts with the key at fault and a colon. */
dmc_status dmc_modal_reduce(const dmc_input *input, dmc_model *model, dmc_error *error);

#endif
