#include "models/beam/state.h"

#include "lanes/isa.h"
#include "models/beam/modal/equilibrium.h"
#include "models/beam/modal/reduce.h"
#include "models/beam/modal/steady.h"
#include "models/beam/rom/forces.h"
#include "parallel/collective.h"

#include <limits.h>
#include <stdlib.h>

#define DECLARE(isa) extern const dmc_kernel dmc_kernel_##isa;
#define ADDRESS(isa) &dmc_kernel_##isa,
DMC_EACH_ISA(DECLARE)

const dmc_kernel *dmc_kernel_at(int isa)
{
    static const dmc_kernel *const kernels[] = {DMC_EACH_ISA(ADDRESS)};
    return kernels[isa];
}

const char *const dmc_family_names[DMC_FAMILIES] = {"axial", "torsional", "flexural_v",
                                                    "flexural_w"};

static dmc_status share_model(MPI_Comm comm, dmc_beam *beam, dmc_error *error)
{
    const bool root = dmc_rank(comm) == 0;
    dmc_rom *model = &beam->model;
    DMC_TRY(dmc_agree(comm, root ? dmc_modal_reduce(&beam->nominal, model, error) : DMC_OK, error));
    dmc_rom_size size = model->size;
    MPI_Bcast(&size, sizeof size, MPI_BYTE, 0, comm);
    DMC_TRY(dmc_agree(comm, root ? DMC_OK : dmc_rom_allocate(model, &size, error), error));
    for (size_t sent = 0; sent < model->block_bytes; sent += INT_MAX) {
        const size_t left = model->block_bytes - sent;
        MPI_Bcast((char *)model->block + sent, left < INT_MAX ? (int)left : INT_MAX, MPI_BYTE, 0,
                  comm);
    }
    return DMC_OK;
}

static dmc_status find_start(dmc_beam *beam, dmc_error *error)
{
    const dmc_rom *model = &beam->model;
    dmc_arena *arena = &beam->arena;
    double *rest = DMC_NEW(arena, double, model->modes),
           *force = DMC_NEW(arena, double, model->modes);
    beam->start = DMC_NEW(arena, double, model->modes);
    beam->wall_force = DMC_NEW(arena, double, model->size.nodes);
    beam->frequencies = DMC_NEW(arena, double, model->modes);
    beam->families = DMC_NEW(arena, const char *, model->modes);
    dmc_forces *forces;
    DMC_TRY(dmc_forces_create(model, &beam->nominal, arena, &forces, error));
    for (int k = 0; k < model->modes; k++) {
        beam->frequencies[k] = dmc_rom_frequency(model, k);
        beam->families[k] = dmc_family_names[dmc_rom_family(model, k)];
    }

    bool found;
    DMC_TRY(dmc_equilibrium_solve(model, &beam->nominal, NULL, beam->start, &found, error));
    if (!found)
        return dmc_fail(error, DMC_FAILED,
                        "found no static equilibrium: the string may buckle under its own weight, "
                        "or the wall be too soft to carry it");
    dmc_forces_wall(forces, beam->start, rest, force, beam->wall_force);
    beam->start_stress = dmc_forces_stress(forces, beam->start);
    return DMC_OK;
}

static dmc_status prepare(MPI_Comm comm, const dmc_input *stiffest, const char *kernel,
                          dmc_beam *beam, dmc_error *error)
{
    dmc_stepping *stepping = &beam->stepping;
    int isa;
    DMC_TRY(dmc_isa_choose(comm, kernel, &isa, error));
    beam->kernel =
        beam->nominal.time.integrator == DMC_IMPLICIT ? &dmc_kernel_implicit : dmc_kernel_at(isa);
    DMC_TRY(share_model(comm, beam, error));
    DMC_TRY(dmc_agree(comm, dmc_stepping_choose(&beam->model, stiffest, stepping, error), error));
    DMC_TRY(dmc_agree(comm, find_start(beam, error), error));
    /* Nodes of different kinds may round differently in the maths library. */
    MPI_Bcast(&stepping->step, 1, MPI_DOUBLE, 0, comm);
    MPI_Bcast(&stepping->steps, 1, MPI_INT64_T, 0, comm);
    MPI_Bcast(&stepping->output_stride, 1, MPI_INT64_T, 0, comm);
    MPI_Bcast(&stepping->smooth_stride, 1, MPI_INT, 0, comm);
    MPI_Bcast(beam->start, beam->model.modes, MPI_DOUBLE, 0, comm);
    return DMC_OK;
}

dmc_status dmc_beam_create(MPI_Comm comm, const dmc_input *nominal, const dmc_input *stiffest,
                           const char *kernel, dmc_beam **beam, dmc_error *error)
{
    *beam = calloc(1, sizeof **beam);
    dmc_status status = dmc_agree(
        comm, *beam ? DMC_OK : dmc_fail(error, DMC_FAILED, "not enough memory for the model"),
        error);
    if (status == DMC_OK && *beam) {
        (*beam)->nominal = *nominal;
        status = prepare(comm, stiffest, kernel, *beam, error);
    }
    if (status != DMC_OK) {
        dmc_beam_free(*beam);
        *beam = NULL;
    }
    return status;
}

void dmc_beam_free(void *state)
{
    dmc_beam *beam = state;
    if (!beam)
        return;
    dmc_rom_free(&beam->model);
    dmc_arena_free(&beam->arena);
    free(beam);
}

/* Sets `*start` to the input's equilibrium, or to NULL if it has none. */
static dmc_status start_of(const dmc_beam *beam, const dmc_input *input, dmc_arena *arena,
                           const double **start, dmc_error *error)
{
    *start = beam->start;
    if (dmc_equilibrium_shared(input, &beam->nominal))
        return DMC_OK;
    double *own = DMC_NEW(arena, double, beam->model.modes);
    bool found;
    DMC_TRY(dmc_arena_check(arena, "a starting state", error));
    DMC_TRY(dmc_equilibrium_solve(&beam->model, input, beam->start, own, &found, error));
    *start = found ? own : NULL;
    return DMC_OK;
}

static dmc_status run_in(dmc_arena *arena, const dmc_beam *beam, int count, const dmc_input *inputs,
                         dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error)
{
    const dmc_input *lane_inputs[DMC_MAX_LANES];
    const double *starts[DMC_MAX_LANES];
    dmc_outcome *lane_outcomes[DMC_MAX_LANES];
    dmc_request request = {.model = &beam->model,
                           .stepping = &beam->stepping,
                           .inputs = lane_inputs,
                           .starts = starts,
                           .outcomes = lane_outcomes,
                           .poll = poll};
    for (int i = 0; i < count; i++) {
        DMC_TRY(start_of(beam, &inputs[i], arena, &starts[request.count], error));
        if (starts[request.count] && inputs[i].time.start == DMC_START_STEADY)
            DMC_TRY(dmc_steady_start(&beam->model, &inputs[i], starts[request.count], arena,
                                     &starts[request.count], error));
        if (starts[request.count]) {
            lane_inputs[request.count] = &inputs[i];
            lane_outcomes[request.count++] = &outcomes[i];
        } else {
            dmc_motion_fail(&outcomes[i], DMC_NO_EQUILIBRIUM, &beam->model, 0,
                            dmc_output_count(&inputs[i]));
        }
    }
    return request.count > 0 ? beam->kernel->integrate(&request, arena, error) : DMC_OK;
}

dmc_status dmc_beam_run(const dmc_beam *beam, int count, const dmc_input *inputs,
                        dmc_outcome *outcomes, const dmc_poll *poll, dmc_error *error)
{
    dmc_arena arena = {0};
    const dmc_status status = run_in(&arena, beam, count, inputs, outcomes, poll, error);
    dmc_arena_free(&arena);
    return status;
}

dmc_trace dmc_trace_create(const dmc_beam *beam, dmc_arena *arena)
{
    const int64_t times = dmc_output_count(&beam->nominal), coordinates = times * beam->model.modes;
    return (dmc_trace){.position = DMC_NEW(arena, double, coordinates),
                       .velocity = DMC_NEW(arena, double, coordinates),
                       .bit_force = DMC_NEW(arena, double, times),
                       .bit_torque = DMC_NEW(arena, double, times),
                       .shocks = DMC_NEW(arena, double, times),
                       .node_shocks = DMC_NEW(arena, double, beam->model.size.nodes)};
}
