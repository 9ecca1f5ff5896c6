#include "models/rod/rod.h"

#include "base/checksum.h"
#include "lanes/isa.h"
#include "models/common/steps.h"
#include "models/common/totals.h"
#include "models/common/warnings.h"
#include "models/common/worst.h"
#include "models/rod/describe.h"
#include "models/rod/modes.h"
#include "models/rod/starts.h"
#include "models/rod/trace.h"
#include "parallel/collective.h"
#include "well/motor.h"
#include "well/rules.h"

#include <stdlib.h>

enum { STEP, CELL };

#define DECLARE(isa) extern const dmc_rod_kernel dmc_rod_kernel_##isa;
#define ADDRESS(isa) &dmc_rod_kernel_##isa,
DMC_EACH_ISA(DECLARE)

const dmc_rod_kernel *dmc_rod_kernel_at(int isa)
{
    static const dmc_rod_kernel *const kernels[] = {DMC_EACH_ISA(ADDRESS)};
    return kernels[isa];
}

static dmc_status discretize(dmc_rod *rod, const dmc_setup *setup, dmc_error *error)
{
    const dmc_input *input = &rod->nominal;
    const dmc_rod *base = setup->base;
    rod->mesh = base ? base->mesh : dmc_rod_mesh_of(input);
    rod->mesh.count *= base && setup->refinement == CELL ? 2 : 1;
    rod->division = base && setup->refinement == STEP ? 2 : 1;
    if (dmc_is_joined(input))
        return dmc_rod_clock_choose(rod, setup->stiffest, &rod->clock, error);
    if (!base)
        DMC_TRY(dmc_refuse_beyond(
            dmc_stability_limit(input, rod->mesh), "time.step", input->time.step,
            dmc_rod_is_plain(input) ? "the cells and string.damping_time" : "the cells", error));
    return dmc_rod_clock_choose(rod, input, &rod->clock, error);
}

/* Rank 0 finds them. */
static dmc_status share_modes(MPI_Comm comm, dmc_rod *rod, dmc_error *error)
{
    const bool root = dmc_rank(comm) == 0;
    dmc_rod_modes modes = {0};
    DMC_TRY(dmc_agree(
        comm, root ? dmc_rod_modes_find(&rod->nominal, 0, &rod->arena, &modes, error) : DMC_OK,
        error));
    MPI_Bcast(&modes.count, 1, MPI_INT, 0, comm);
    rod->mode_count = modes.count;
    rod->frequencies = root ? modes.frequencies : DMC_NEW(&rod->arena, double, modes.count);
    rod->families = DMC_NEW(&rod->arena, const char *, modes.count);
    DMC_TRY(dmc_agree(comm, dmc_arena_check(&rod->arena, "the modes", error), error));
    MPI_Bcast(rod->frequencies, modes.count, MPI_DOUBLE, 0, comm);
    for (int k = 0; k < modes.count; k++)
        rod->families[k] = dmc_rod_family_names[k * DMC_ROD_FAMILIES / modes.count];
    return DMC_OK;
}

static dmc_status review_settings(const dmc_job *job, const dmc_rod *rod, dmc_arena *arena,
                                  dmc_error *error)
{
    const dmc_input *input = &rod->nominal;
    dmc_cells cells;
    DMC_TRY(dmc_cells_create(input, dmc_bit_depth(input), rod->mesh, arena, &cells, error));
    const double period = 2 * M_PI / dmc_first_frequency(&cells, input->drive.torsional_stiffness);
    dmc_warn_of_short_time(job, input, period);
    dmc_input automatic = *input;
    automatic.model.cell = 0;
    const dmc_rod_mesh fit = dmc_rod_mesh_of(&automatic);
    const double cell = dmc_rod_length(input) / rod->mesh.count,
                 shortest = dmc_rod_length(input) / fit.count * (1 - fit.grading);
    if (input->model.cell > 0 && cell > 1.5 * shortest)
        dmc_job_warn(
            job,
            "%s: model.cell: cells of %s may be too long for this well, which in that "
            "model.scheme would get %s; leave it out, or see their effect with `converge --model`",
            dmc_case_where(job->source, "model.cell"), DMC_AMOUNT(cell, DMC_AS_DEPTH),
            DMC_AMOUNT(shortest, DMC_AS_DEPTH));
    dmc_note_step(job, input->time.step, rod->clock.step);
    return DMC_OK;
}

static dmc_status create(const dmc_job *job, const dmc_setup *setup, void **state, dmc_error *error)
{
    dmc_rod *rod = *state = calloc(1, sizeof *rod);
    if (dmc_any(job->comm, !rod) || !rod)
        return dmc_fail(error, DMC_FAILED, "not enough memory for the model");
    rod->nominal = *(const dmc_input *)setup->nominal;
    int isa;
    DMC_TRY(dmc_isa_choose(job->comm, setup->kernel, &isa, error));
    rod->kernel = dmc_rod_kernel_at(isa);
    DMC_TRY(dmc_agree(job->comm, discretize(rod, setup, error), error));
    static double unknown = NAN;
    if (job->evaluates) /* the modes are only for describing it, and their solver needs MPI */
        rod->frequencies = &unknown;
    else
        DMC_TRY(share_modes(job->comm, rod, error));
    return setup->at_rest || setup->base
               ? DMC_OK
               : dmc_agree(job->comm, review_settings(job, rod, &rod->arena, error), error);
}

static void destroy(void *state)
{
    dmc_rod *rod = state;
    dmc_arena_free(&rod->arena);
    free(rod);
}

static void info(const void *state, dmc_model_info *info)
{
    const dmc_rod *rod = state;
    const dmc_input *input = &rod->nominal;
    const double mesh[] = {rod->mesh.count, rod->clock.step};
    *info = (dmc_model_info){
        .kernel = rod->kernel->name,
        .lanes = rod->kernel->lanes,
        .fingerprint = dmc_checksum(0, mesh, sizeof mesh),
        .times = dmc_output_count(input),
        .own_steps = true,
        .duration = input->time.duration,
        .output_step = input->time.output_step,
        .step = rod->clock.step,
        .batch_bytes = 3.0 * sizeof(dmc_stretch) * rod->mesh.count * rod->kernel->lanes,
        .nominal_file_bytes = dmc_rod_trace_bytes(rod),
        .nominal_memory_bytes = dmc_rod_trace_bytes(rod),
        .resolution = {{"step", "s", rod->clock.step},
                       {"cell", "m", dmc_rod_length(input) / rod->mesh.count},
                       {"cells", "", rod->mesh.count}},
        .mode_count = rod->mode_count,
        .frequencies = rod->frequencies,
        .families = rod->families,
    };
}

static dmc_status run(const void *state, int count, void *inputs, dmc_outcome *outcomes,
                      const dmc_poll *poll, dmc_error *error)
{
    const dmc_rod *rod = state;
    dmc_arena arena = {0};
    dmc_status status =
        rod->kernel->integrate(rod, count, inputs, NULL, outcomes, poll, &arena, error);
    if (status == DMC_OK)
        status = dmc_rod_try_starts(rod, count, inputs, outcomes, &arena, error);
    dmc_arena_free(&arena);
    return status;
}

/* Steady drilling. */
static dmc_status foretell(const void *state, dmc_outcome *outcome, dmc_error *error)
{
    const dmc_input *input = &((const dmc_rod *)state)->nominal;
    dmc_arena arena = {0};
    dmc_loads loads;
    const dmc_status status = dmc_loads_along(input, dmc_bit_depth(input), &arena, &loads, error);
    if (status == DMC_OK) {
        double *scalars = outcome->scalars;
        const dmc_bit_state bit =
            dmc_loads_drill(&loads, input->drive.axial_speed, input->drive.rotation_speed).bit;
        const double when = dmc_spot_during(DMC_DRILL, dmc_bit_depth(input));
        const bool locked = loads.locked;
        scalars[DMC_STEADY_ROP] = locked ? 0 : fmax(bit.speed, 0);
        scalars[DMC_MEAN_BIT_FORCE] = bit.force;
        scalars[DMC_WIND_UP] = locked ? NAN : dmc_loads_wind_up(&loads);
        scalars[DMC_STALLED_FRACTION] =
            bit.motor_speed < DMC_STUCK_SHARE * dmc_motor_free_speed(input);
        scalars[DMC_MEAN_DRIVE_TORQUE] = locked ? NAN : loads.torque[0];
        scalars[DMC_MEAN_HOOK_LOAD] = locked ? NAN : loads.tension[0] + input->drive.block_weight;
        scalars[DMC_LEAST_HOOK_WEIGHT] = locked ? DMC_LOCKED : loads.tension[0];
        scalars[DMC_LEAST_HOOK_WEIGHT_AT] = when;
        worst w = worst_create();
        rig limits;
        rig_set_lane(&limits, 0, input);
        judge_loads(&w, &loads, 0);
        judge_rig(&w, &limits, locked ? 0 : EVERY_LANE, loads.tension[0], loads.torque[0], when);
        worst_write(&w, 0, false, scalars);
    }
    dmc_arena_free(&arena);
    return status;
}

static void list_outputs(const void *input, dmc_outputs *outputs)
{
    dmc_outputs_with(dmc_physics_of_well(input), outputs);
}

const dmc_model dmc_rod_model = {
    .name = "rod",
    .revision = 2,
    .refinements = {[STEP] = {"step", "half the step"}, [CELL] = {"cell", "half the cell"}},
    .outputs = list_outputs,
    .create = create,
    .destroy = destroy,
    .info = info,
    .run = run,
    .run_nominal = dmc_rod_run_nominal,
    .foretell = foretell,
    .describe = dmc_rod_describe,
    .warn = dmc_rod_warn,
};
