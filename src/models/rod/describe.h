/* What the rod has to say of itself and of its motions. These are its dmc_model's. */
#ifndef DMC_MODELS_ROD_DESCRIBE_H
#define DMC_MODELS_ROD_DESCRIBE_H

#include "engine/model.h"

dmc_status dmc_rod_describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                            const dmc_job *job, dmc_store *store, dmc_error *error);
void dmc_rod_warn(const void *state, const dmc_motions *motions, const dmc_job *job);

#endif
