#include "models/beam/state.h"

#include "lanes/isa.h"
#include "models/beam/in_well.h"
#include "models/beam/modal/correction.h"
#include "models/beam/modal/equilibrium.h"
#include "models/beam/modal/reduce.h"
#include "models/beam/modal/steady.h"
#include "models/beam/rom/material.h"
#include "parallel/collective.h"

#include <limits.h>
#include <pthread.h>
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

bool dmc_keep_waiting(void *wait, double done)
{
    const dmc_job *job = ((const dmc_wait *)wait)->job;
    const double waited = MPI_Wtime() - ((const dmc_wait *)wait)->started;
    /* A quick set-up is not worth showing; and a stop that waits for its end leaves saved work. */
    const double quiet = 0.5, grace = 3; /* s */
    if (job->progress && waited > quiet)
        job->progress(job->context, "set-up", done, 0, 1);
    return waited > grace &&
           ((job->stop && *job->stop) || (job->time_limit > 0 && waited > job->time_limit));
}

static dmc_status share_model(MPI_Comm comm, double fastest, const dmc_poll *poll, dmc_beam *beam,
                              dmc_error *error)
{
    const bool root = dmc_rank(comm) == 0;
    dmc_rom *model = &beam->model;
    DMC_TRY(dmc_agree(
        comm,
        root ? dmc_modal_reduce(&beam->nominal, fastest, poll, model, &beam->choice, error)
             : DMC_OK,
        error));
    MPI_Bcast(&beam->choice.flexural_modes, 1, MPI_INT, 0, comm);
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

static dmc_status list_modes(dmc_beam *beam, dmc_error *error)
{
    const dmc_rom *model = &beam->model;
    beam->frequencies = DMC_NEW(&beam->arena, double, model->modes);
    beam->families = DMC_NEW(&beam->arena, const char *, model->modes);
    DMC_TRY(dmc_arena_check(&beam->arena, "the modes", error));
    for (int k = 0; k < model->modes; k++) {
        beam->frequencies[k] = dmc_rom_frequency(model, k);
        beam->families[k] = dmc_family_names[dmc_rom_family(model, k)];
    }
    return DMC_OK;
}

static dmc_status share_rest(MPI_Comm comm, const dmc_poll *poll, dmc_beam *beam, dmc_error *error)
{
    dmc_status status;
    if (dmc_rank(comm) == 0) {
        status = dmc_rest_find(&beam->model, &beam->nominal, &beam->choice, poll, &beam->arena,
                               &beam->rest, error);
    } else {
        beam->rest.q = DMC_NEW(&beam->arena, double, beam->model.modes);
        status = dmc_arena_check(&beam->arena, "the static equilibrium", error);
    }
    DMC_TRY(dmc_agree(comm, status, error));
    MPI_Bcast(beam->rest.q, beam->model.modes, MPI_DOUBLE, 0, comm);
    return DMC_OK;
}

static dmc_status prepare(MPI_Comm comm, const dmc_setup *setup, const dmc_poll *poll,
                          dmc_beam *beam, dmc_error *error)
{
    dmc_input *stiffest = (dmc_input[]){*(const dmc_input *)setup->stiffest};
    dmc_status status = dmc_material_spread(setup->nominal, stiffest, &beam->arena, error);
    if (status == DMC_OK)
        status = dmc_material_spread(setup->nominal, &beam->nominal, &beam->arena, error);
    DMC_TRY(dmc_agree(comm, status, error));
    if (stiffest->drive.pipe_length > 0)
        dmc_drive_from_pipe(stiffest);
    dmc_stepping *stepping = &beam->stepping;
    int isa;
    DMC_TRY(dmc_isa_choose(comm, setup->kernel, &isa, error));
    beam->kernel =
        beam->nominal.time.integrator == DMC_IMPLICIT ? &dmc_kernel_implicit : dmc_kernel_at(isa);
    DMC_TRY(share_model(comm,
                        fmax(beam->nominal.drive.rotation_speed, stiffest->drive.rotation_speed),
                        poll, beam, error));
    DMC_TRY(dmc_agree(comm, dmc_stepping_choose(&beam->model, stiffest, stepping, error), error));
    beam->serves_all = dmc_material_of(&beam->model, stiffest).fits;
    DMC_TRY(dmc_agree(comm, list_modes(beam, error), error));
    /* Nodes of different kinds may round differently in the maths library. */
    const char *stiffest_term = stepping->stiffest;
    MPI_Bcast(stepping, sizeof *stepping, MPI_BYTE, 0, comm);
    stepping->stiffest = stiffest_term;
    return setup->at_rest ? DMC_OK : share_rest(comm, poll, beam, error);
}

dmc_status dmc_beam_create(MPI_Comm comm, const dmc_setup *setup, const dmc_poll *poll,
                           dmc_beam **beam, dmc_error *error)
{
    *beam = calloc(1, sizeof **beam);
    dmc_status status = dmc_agree(
        comm, *beam ? DMC_OK : dmc_fail(error, DMC_FAILED, "not enough memory for the model"),
        error);
    if (status == DMC_OK && *beam) {
        (*beam)->nominal = *(const dmc_input *)setup->nominal;
        status = prepare(comm, setup, poll, *beam, error);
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

/* dmc_evaluate runs its rows on several threads, and PETSc and MPI take one at a time. */
static dmc_status reduce_in_turn(const dmc_poll *poll, dmc_beam *beam, dmc_error *error)
{
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    int level, is_main;
    MPI_Query_thread(&level);
    MPI_Is_thread_main(&is_main);
    if (!is_main && level < MPI_THREAD_SERIALIZED)
        return dmc_fail(error, DMC_FAILED,
                        "a row's modulus or density needs mode shapes of its own, and those need "
                        "MPI on this thread; start MPI with MPI_THREAD_SERIALIZED");
    pthread_mutex_lock(&turn);
    const dmc_status status =
        dmc_modal_reduce(&beam->nominal, 0, poll, &beam->model, &beam->choice, error);
    pthread_mutex_unlock(&turn);
    return status;
}

/* It has as many modes of each family as `base`, so that their coordinates can be compared. */
static dmc_status prepare_for_draw(const dmc_beam *base, const dmc_input *draw,
                                   const dmc_poll *poll, dmc_beam *beam, dmc_error *error)
{
    const int *modes = base->model.size.modes;
    dmc_input *input = &beam->nominal;
    *input = *draw;
    input->model = base->nominal.model;
    input->model.axial_modes =
        modes[DMC_AXIAL] - (input->model.static_correction ? DMC_CORRECTION_MODES : 0);
    input->model.torsional_modes = modes[DMC_TORSIONAL];
    input->model.flexural_modes = base->choice.flexural_modes;
    input->time = base->nominal.time;
    beam->kernel = base->kernel;
    beam->of_draw = true;
    DMC_TRY(reduce_in_turn(poll, beam, error));
    beam->rest.q = DMC_NEW(&beam->arena, double, beam->model.modes);
    DMC_TRY(dmc_arena_check(&beam->arena, "the static equilibrium", error));
    dmc_rest_guess(&beam->model, &beam->choice, beam->rest.q);
    return dmc_stepping_choose(&beam->model, input, &beam->stepping, error);
}

dmc_status dmc_beam_in_turns(const dmc_beam *beam, int count, const dmc_input *inputs,
                             const dmc_poll *poll, dmc_beam_task *task, void *context,
                             dmc_error *error)
{
    for (int first = 0, end = 0; first < count; first = end) {
        while (end < count && dmc_material_of(&beam->model, &inputs[end]).fits)
            end++;
        if (end > first) {
            DMC_TRY(task(context, beam, first, end - first, error));
            continue;
        }
        dmc_beam *own = calloc(1, sizeof *own);
        if (!own)
            return dmc_fail(error, DMC_FAILED, "not enough memory for the model");
        dmc_status status = prepare_for_draw(beam, &inputs[end++], poll, own, error);
        if (status == DMC_OK)
            status = task(context, own, first, 1, error);
        dmc_beam_free(own);
        DMC_TRY(status);
    }
    return DMC_OK;
}

/* Sets `*start` as a dmc_request has it, or to NULL if the input has no equilibrium. */
static dmc_status start_of(const dmc_beam *beam, const dmc_input *input, dmc_arena *arena,
                           const double **start, dmc_error *error)
{
    *start = beam->rest.q;
    dmc_statics problem = {&beam->model, input, .guess = beam->rest.q};
    if (dmc_is_joined(input) || beam->of_draw || !dmc_equilibrium_shared(input, &beam->nominal)) {
        double *own = DMC_NEW(arena, double, beam->model.modes);
        bool found;
        DMC_TRY(dmc_arena_check(arena, "a starting state", error));
        DMC_TRY(dmc_equilibrium_at_start(&problem, own, &found, error));
        *start = found ? own : NULL;
    }
    if (!*start || input->time.start != DMC_START_STEADY)
        return DMC_OK;
    return dmc_steady_start(&beam->model, input, *start, problem.weight_on_bit, arena, start,
                            error);
}

typedef struct draws {
    const dmc_input *inputs;
    dmc_outcome *outcomes;
    const dmc_poll *poll;
    dmc_arena arena;
} draws;

static dmc_status run_some(void *context, const dmc_beam *beam, int first, int count,
                           dmc_error *error)
{
    draws *all = context;
    const dmc_input *inputs = all->inputs + first;
    dmc_outcome *outcomes = all->outcomes + first;
    dmc_arena *arena = &all->arena;
    const dmc_input *lane_inputs[DMC_MAX_LANES];
    const double *starts[DMC_MAX_LANES];
    dmc_outcome *lane_outcomes[DMC_MAX_LANES];
    dmc_request request = {.model = &beam->model,
                           .stepping = &beam->stepping,
                           .inputs = lane_inputs,
                           .starts = starts,
                           .outcomes = lane_outcomes,
                           .poll = all->poll};
    for (int i = 0; i < count; i++) {
        DMC_TRY(start_of(beam, &inputs[i], arena, &starts[request.count], error));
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
    dmc_input drawn[DMC_MAX_LANES];
    draws all = {drawn, outcomes, poll, {0}};
    dmc_status status = DMC_OK;
    for (int i = 0; status == DMC_OK && i < count; i++) {
        drawn[i] = inputs[i];
        status = dmc_material_spread(&beam->nominal, &drawn[i], &all.arena, error);
    }
    if (status == DMC_OK)
        status = dmc_beam_in_turns(beam, count, drawn, poll, run_some, &all, error);
    dmc_arena_free(&all.arena);
    return status;
}

dmc_status dmc_beam_join(const dmc_beam *beam, int count, const dmc_input *inputs,
                         dmc_outcome *outcomes, const dmc_poll *poll, dmc_junction *junction,
                         dmc_arena *arena, dmc_error *error)
{
    struct lanes {
        const dmc_input *inputs[DMC_MAX_LANES];
        const double *starts[DMC_MAX_LANES];
        dmc_outcome *outcomes[DMC_MAX_LANES];
    } *lanes = DMC_NEW(arena, struct lanes, 1);
    /* A lane that has no start keeps its place beside the rod's, with a motion that no one reads.
     */
    const double *straight = DMC_NEW(arena, double, 2 * beam->model.modes + 2);
    DMC_TRY(dmc_arena_check(arena, "a batch of realizations", error));
    for (int i = 0; i < count; i++) {
        DMC_TRY(start_of(beam, &inputs[i], arena, &lanes->starts[i], error));
        lanes->starts[i] = lanes->starts[i] ? lanes->starts[i] : straight;
        lanes->inputs[i] = &inputs[i];
        lanes->outcomes[i] = &outcomes[i];
        junction->starts[i] = (dmc_movement){inputs[i].junction.speed, inputs[i].junction.spin,
                                             .holding = inputs[i].junction.holding};
        junction->clamp_forces[i] = inputs[i].junction.clamp_force;
    }
    junction->clamped = beam->model.size.clamped;
    for (dmc_family family = DMC_AXIAL; family <= DMC_TORSIONAL; family++)
        junction->compliance[family] = dmc_lacking_compliance(&beam->model, &beam->nominal, family);
    const dmc_request request = {&beam->model,  &beam->stepping, count,       lanes->inputs,
                                 lanes->starts, lanes->outcomes, .poll = poll};
    DMC_TRY(beam->kernel->join(&request, junction, arena, error));
    for (int i = 0; i < count; i++)
        if (lanes->starts[i] == straight)
            dmc_motion_fail(&outcomes[i], DMC_NO_EQUILIBRIUM, &beam->model, 0,
                            dmc_output_count(&inputs[i]));
    return DMC_OK;
}

dmc_trace dmc_trace_create(const dmc_beam *beam, dmc_arena *arena)
{
    const int64_t times = dmc_output_count(&beam->nominal), coordinates = times * beam->model.modes;
    return (dmc_trace){.position = DMC_NEW(arena, double, coordinates),
                       .velocity = DMC_NEW(arena, double, coordinates),
                       .bit_force = DMC_NEW(arena, double, times),
                       .bit_torque = DMC_NEW(arena, double, times),
                       .shocks = DMC_NEW(arena, double, times),
                       .node_shocks = DMC_NEW(arena, double, beam->model.size.nodes),
                       .bending = DMC_NEW(arena, double, DMC_GROUP * beam->model.size.points)};
}
