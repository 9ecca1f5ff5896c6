/* What the beam has to say of itself and of its nominal motion. These are its dmc_model's. */
#ifndef DMC_MODELS_BEAM_DESCRIBE_H
#define DMC_MODELS_BEAM_DESCRIBE_H

#include "model/model.h"

dmc_status dmc_beam_run_nominal(const void *state, dmc_nominal *nominal, const dmc_poll *poll,
                                dmc_error *error);
dmc_status dmc_beam_describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                             const dmc_job *job, dmc_store *store, dmc_error *error);

#endif
