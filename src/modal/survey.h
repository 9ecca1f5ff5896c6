/* All natural modes up to a frequency, whether or not the reduced model keeps them. */
#ifndef DMC_MODAL_SURVEY_H
#define DMC_MODAL_SURVEY_H

#include "rom/model.h"

/* Local. Builds a model whose basis is every mode up to `frequency`, Hz, and at least one of each
 * family. The caller frees it. */
dmc_status dmc_modal_survey(const dmc_input *input, double frequency, dmc_model *model,
                            dmc_error *error);

#endif
