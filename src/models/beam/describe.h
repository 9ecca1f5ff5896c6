/* What the beam has to say of itself and of its nominal motion. These are its dmc_model's. */
#ifndef DMC_MODELS_BEAM_DESCRIBE_H
#define DMC_MODELS_BEAM_DESCRIBE_H

#include "models/beam/state.h"

dmc_status dmc_beam_run_nominal(const void *state, dmc_nominal *nominal, const dmc_poll *poll,
                                dmc_error *error);
dmc_status dmc_beam_describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                             const dmc_job *job, dmc_store *store, dmc_error *error);

/* The histories and signals that follow from the trace of the nominal motion. */
dmc_status dmc_beam_add_histories(const dmc_beam *beam, const dmc_trace *trace,
                                  dmc_nominal *nominal, dmc_error *error);

#endif
