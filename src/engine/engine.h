/* An engine: a model that has been built for one case, the same on every rank. */
#ifndef DMC_ENGINE_ENGINE_H
#define DMC_ENGINE_ENGINE_H

#include "engine/model.h"

struct dmc_engine {
    const dmc_model *model;
    void *state; /* the model's alone */
    dmc_model_info info;
    dmc_outputs outputs;
    void *nominal; /* a copy of the setup's */
    size_t input_size;
    dmc_arena arena;
};

/* Collective; every rank gets the same status and message, and a refused key its place in the case.
 * Without setup.stiffest the nominal input stands for it. Free the engine with dmc_engine_free. */
dmc_status dmc_engine_create(const dmc_job *job, const dmc_model *model, dmc_setup setup,
                             dmc_engine **engine, dmc_error *error);

/* These are local, and do what the model's function does, if it has one. */
dmc_status dmc_engine_run_nominal(const dmc_engine *engine, dmc_nominal *nominal,
                                  const dmc_poll *poll, dmc_error *error);
dmc_status dmc_engine_describe(const dmc_engine *engine, dmc_topic topic,
                               const dmc_nominal *nominal, const dmc_job *job, dmc_store *store,
                               dmc_error *error);
void dmc_engine_warn(const dmc_engine *engine, const dmc_motions *motions, const dmc_job *job);

/* Local. Core-seconds that each of a batch of `count` inputs takes here, by a trial of its start
 * and 0.2 to 2 s of its motion. It may change the inputs. */
dmc_status dmc_engine_cost(const dmc_engine *engine, int count, void *inputs, double *seconds,
                           dmc_error *error);

#endif
