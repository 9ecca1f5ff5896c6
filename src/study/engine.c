#include "study/engine.h"

#include "base/collective.h"
#include "modal/equilibrium.h"
#include "modal/reduce.h"
#include "rom/forces.h"
#include "rom/kernel.h"
#include "rom/scalars.h"

#include <limits.h>
#include <stdlib.h>

static dmc_status choose_kernel(MPI_Comm comm, const char *name, dmc_engine *engine,
                                dmc_error *error)
{
    int supported = dmc_kernels_supported(), index = 0;
    MPI_Allreduce(MPI_IN_PLACE, &supported, 1, MPI_INT, MPI_MIN, comm);
    /* Rank 0 decides, since a launcher need not pass the environment on to other nodes. */
    DMC_TRY(dmc_agree(
        comm, dmc_rank(comm) == 0 ? dmc_kernel_choose(name, supported, &index, error) : DMC_OK,
        error));
    MPI_Bcast(&index, 1, MPI_INT, 0, comm);
    const bool implicit = engine->nominal.time.integrator == DMC_IMPLICIT;
    engine->kernel = implicit ? &dmc_kernel_implicit : dmc_kernel_at(index);
    engine->kernel_name = engine->kernel->name;
    engine->lanes = engine->kernel->lanes;
    return DMC_OK;
}

static dmc_status share_model(MPI_Comm comm, dmc_engine *engine, dmc_error *error)
{
    const bool root = dmc_rank(comm) == 0;
    dmc_model *model = &engine->model;
    DMC_TRY(
        dmc_agree(comm, root ? dmc_modal_reduce(&engine->nominal, model, error) : DMC_OK, error));
    dmc_model_size size = model->size;
    MPI_Bcast(&size, sizeof size, MPI_BYTE, 0, comm);
    DMC_TRY(dmc_agree(comm, root ? DMC_OK : dmc_model_allocate(model, &size, error), error));
    for (size_t sent = 0; sent < model->block_bytes; sent += INT_MAX) {
        const size_t left = model->block_bytes - sent;
        MPI_Bcast((char *)model->block + sent, left < INT_MAX ? (int)left : INT_MAX, MPI_BYTE, 0,
                  comm);
    }
    return DMC_OK;
}

static dmc_status find_start(dmc_engine *engine, dmc_error *error)
{
    const dmc_model *model = &engine->model;
    dmc_arena *arena = &engine->arena;
    double *rest = DMC_NEW(arena, double, model->modes),
           *force = DMC_NEW(arena, double, model->modes);
    engine->start = DMC_NEW(arena, double, model->modes);
    engine->wall_force = DMC_NEW(arena, double, model->size.nodes);
    dmc_forces *forces;
    DMC_TRY(dmc_forces_create(model, &engine->nominal, arena, &forces, error));

    bool found;
    DMC_TRY(dmc_equilibrium_solve(model, &engine->nominal, NULL, engine->start, &found, error));
    if (!found)
        return dmc_fail(error, DMC_FAILED,
                        "found no static equilibrium: the string may buckle under its own weight, "
                        "or the wall be too soft to carry it");
    dmc_forces_wall(forces, engine->start, rest, force, engine->wall_force);
    engine->start_stress = dmc_forces_stress(forces, engine->start);
    return DMC_OK;
}

static dmc_status prepare(MPI_Comm comm, const dmc_input *stiffest, const char *kernel,
                          dmc_engine *engine, dmc_error *error)
{
    dmc_stepping *stepping = &engine->stepping;
    DMC_TRY(choose_kernel(comm, kernel, engine, error));
    DMC_TRY(share_model(comm, engine, error));
    DMC_TRY(dmc_agree(comm, dmc_stepping_choose(&engine->model, stiffest, stepping, error), error));
    DMC_TRY(dmc_agree(comm, find_start(engine, error), error));
    /* Nodes of different kinds may round differently in the maths library. */
    MPI_Bcast(&stepping->step, 1, MPI_DOUBLE, 0, comm);
    MPI_Bcast(&stepping->steps, 1, MPI_INT64_T, 0, comm);
    MPI_Bcast(&stepping->output_stride, 1, MPI_INT64_T, 0, comm);
    MPI_Bcast(&stepping->smooth_stride, 1, MPI_INT, 0, comm);
    MPI_Bcast(engine->start, engine->model.modes, MPI_DOUBLE, 0, comm);
    return DMC_OK;
}

dmc_status dmc_engine_create(MPI_Comm comm, const dmc_input *nominal, const dmc_input *stiffest,
                             const char *kernel, dmc_engine **engine, dmc_error *error)
{
    *engine = calloc(1, sizeof **engine);
    dmc_status status = dmc_agree(
        comm, *engine ? DMC_OK : dmc_fail(error, DMC_FAILED, "not enough memory for the model"),
        error);
    if (status == DMC_OK && *engine) {
        (*engine)->nominal = *nominal;
        status = prepare(comm, stiffest ? stiffest : nominal, kernel, *engine, error);
    }
    if (status != DMC_OK) {
        dmc_engine_free(*engine);
        *engine = NULL;
    }
    return status;
}

void dmc_engine_free(dmc_engine *engine)
{
    if (!engine)
        return;
    dmc_model_free(&engine->model);
    dmc_arena_free(&engine->arena);
    free(engine);
}

/* Sets `*start` to the input's equilibrium, or to NULL if it has none. */
static dmc_status start_of(const dmc_engine *engine, const dmc_input *input, dmc_arena *arena,
                           const double **start, dmc_error *error)
{
    *start = engine->start;
    if (dmc_equilibrium_shared(input, &engine->nominal))
        return DMC_OK;
    double *own = DMC_NEW(arena, double, engine->model.modes);
    bool found;
    DMC_TRY(dmc_arena_check(arena, "a starting state", error));
    DMC_TRY(dmc_equilibrium_solve(&engine->model, input, engine->start, own, &found, error));
    *start = found ? own : NULL;
    return DMC_OK;
}

static dmc_status run_in(dmc_arena *arena, const dmc_engine *engine, int count,
                         const dmc_input *inputs, dmc_outcome *outcomes, const dmc_poll *poll,
                         dmc_error *error)
{
    const dmc_input *lane_inputs[DMC_MAX_LANES];
    const double *starts[DMC_MAX_LANES];
    dmc_outcome *lane_outcomes[DMC_MAX_LANES];
    dmc_request request = {.model = &engine->model,
                           .stepping = &engine->stepping,
                           .inputs = lane_inputs,
                           .starts = starts,
                           .outcomes = lane_outcomes,
                           .poll = poll};
    for (int i = 0; i < count; i++) {
        DMC_TRY(start_of(engine, &inputs[i], arena, &starts[request.count], error));
        if (starts[request.count]) {
            lane_inputs[request.count] = &inputs[i];
            lane_outcomes[request.count++] = &outcomes[i];
        } else {
            dmc_outcome_fail(&outcomes[i], DMC_NO_EQUILIBRIUM, &engine->model, 0,
                             dmc_output_count(&inputs[i]));
        }
    }
    return request.count > 0 ? engine->kernel->integrate(&request, arena, error) : DMC_OK;
}

dmc_status dmc_engine_run(const dmc_engine *engine, int count, const dmc_input *inputs,
                          dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error)
{
    dmc_arena arena = {0};
    const dmc_status status = run_in(&arena, engine, count, inputs, outcomes, poll, error);
    dmc_arena_free(&arena);
    return status;
}

typedef struct trial {
    double started, done;
} trial;

static bool trial_is_over(void *context, double done)
{
    trial *t = context;
    t->done = done;
    return done > 0 && MPI_Wtime() - t->started > 0.1;
}

dmc_status dmc_engine_cost(const dmc_engine *engine, double *seconds, dmc_error *error)
{
    trial t = {.started = MPI_Wtime()};
    dmc_outcome outcome = {0};
    const dmc_status status = dmc_engine_run(engine, 1, &engine->nominal, &outcome,
                                             &(dmc_poll){trial_is_over, &t}, error);
    *seconds = (MPI_Wtime() - t.started) / (t.done > 0 ? t.done : 1) / engine->lanes;
    return status == DMC_STOPPED ? DMC_OK : status;
}
