/* From a case to its reduced model. */
#ifndef DMC_MODELS_BEAM_MODAL_REDUCE_H
#define DMC_MODELS_BEAM_MODAL_REDUCE_H

#include "models/beam/modal/basis.h"

/* Local, with MPI started. The caller frees the model, also after a failure. A DMC_BAD_INPUT
 * message starts with the key at fault and a colon. */
dmc_status dmc_modal_reduce(const dmc_input *input, double fastest, const dmc_poll *poll,
                            dmc_rom *model, dmc_choice *choice, dmc_error *error);

/* Likewise, but the basis is every mode up to `frequency`, Hz, and at least one of each family. */
dmc_status dmc_modal_up_to(const dmc_input *input, double frequency, dmc_rom *model,
                           dmc_error *error);

#endif
