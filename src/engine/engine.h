/* An engine: a model that has been built for one case, the same on every rank. */
#ifndef DMC_ENGINE_ENGINE_H
#define DMC_ENGINE_ENGINE_H

#include "engine/model.h"

struct dmc_engine {
    const dmc_model *model;
    void *state; /* the model's alone */
    dmc_model_info info;
    dmc_outputs outputs;
    dmc_engine
        *steady;   /* which computes the outputs that are DMC_STEADY beside a motion; or NULL */
    void *nominal; /* a copy of the setup's */
    size_t input_size;
    dmc_arena arena;
};

/* Collective; every rank gets the same status and message, and a refused key its place in the case.
 * Without setup.stiffest the nominal input stands for it. Free the engine with dmc_engine_free. */
dmc_status dmc_engine_create(const dmc_job *job, const dmc_model *model, dmc_setup setup,
                             dmc_engine **engine, dmc_error *error);

/* Local. Computes `count` <= lanes items of a case. An impossible one ends as such. */
dmc_status dmc_engine_run_items(const dmc_engine *engine, const dmc_case *source,
                                dmc_drawer *drawer, void *context, int count, const int64_t *items,
                                dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error);

/* These are local, and do what the model's function does, if it has one. They give the scalars in
 * the order of engine->outputs. A run fails if the model has left one of its outputs unset. */
dmc_status dmc_engine_run(const dmc_engine *engine, int count, void *inputs, dmc_outcome *outcomes,
                          const dmc_poll *poll, dmc_error *error);
dmc_status dmc_engine_foretell(const dmc_engine *engine, dmc_outcome *outcome, dmc_error *error);
dmc_status dmc_engine_run_nominal(const dmc_engine *engine, dmc_nominal *nominal,
                                  const dmc_poll *poll, dmc_error *error);
dmc_status dmc_engine_describe(const dmc_engine *engine, dmc_topic topic,
                               const dmc_nominal *nominal, const dmc_job *job, dmc_store *store,
                               dmc_error *error);
void dmc_engine_warn(const dmc_engine *engine, const dmc_motions *motions, const dmc_job *job);

/* Local. Core-seconds that each realization of a full batch takes here, by a trial of its start and
 * 0.2 to 2 s of its motion. */
dmc_status dmc_engine_cost(const dmc_engine *engine, const dmc_case *source, dmc_drawer *drawer,
                           double *seconds, dmc_error *error);

#endif
