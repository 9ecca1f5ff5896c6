#include "models/joined/state.h"

#include "models/beam/in_well.h"

dmc_status dmc_joined_place(const dmc_rod *rod, const dmc_input *well, dmc_input *beam,
                            dmc_arena *arena, dmc_loads *loads, dmc_error *error)
{
    dmc_beam_in_well(well, beam);
    beam->junction.cell = beam->junction.depth / rod->cells;
    beam->junction.step = rod->clock.step;
    beam->junction.steps = rod->clock.steps;
    DMC_TRY(dmc_loads_along(well, dmc_bit_depth(well), arena, loads, error));
    double feed = well->drive.axial_speed, spin = well->drive.rotation_speed;
    if (well->drive.schedule.table)
        dmc_schedule_at(well->drive.schedule.table, 0, &(int){0}, &feed, &spin);
    dmc_drilling start = {0};
    if (well->time.start == DMC_START_STEADY)
        start = dmc_loads_drill(loads, feed, spin);
    else if (well->time.start == DMC_START_UNTWISTED)
        start.operation = (dmc_operation){feed, .spin = spin};
    beam->junction.speed = start.operation.speed;
    beam->junction.spin = start.operation.spin;
    beam->junction.holding = start.operation.holding;
    beam->junction.bit_force = start.operation.bit_force;
    beam->junction.bit_torque = start.operation.bit_torque;
    beam->junction.depth_of_cut = start.depth_of_cut;
    return DMC_OK;
}

/* The beam's margins by the rod's rules, which hold in a curve, under the mean load on the bit. */
static void find_margins(dmc_loads *loads, const double *of_rod, double *scalars)
{
    const dmc_input *well = loads->input;
    const double junction = dmc_rod_length(well);
    dmc_loads_solve(loads, (dmc_operation){scalars[DMC_STEADY_ROP], well->drive.rotation_speed,
                                           .bit_force = scalars[DMC_MEAN_BIT_FORCE]});
    double *margins = scalars + DMC_BUCKLING_MARGIN;
    margins[0] = of_rod[0];
    margins[1] = of_rod[1];
    for (int i = loads->count - 1; i >= 0 && loads->stretches[i].bottom > junction; i--) {
        double buckling[2];
        dmc_buckling_loads(&loads->stretches[i], buckling);
        for (int k = 0; k < 2; k++)
            margins[k] =
                fmin(margins[k], buckling[k] + fmin(loads->tension[i], loads->tension[i + 1]));
    }
}

/* The beam has recorded all else. */
static void add_rods_share(const dmc_outcome *rod, dmc_loads *loads, dmc_outcome *outcome)
{
    if (outcome->ending != DMC_FINISHED)
        return;
    if (rod->ending != DMC_FINISHED) {
        dmc_outcome_fail(outcome, rod->ending, DMC_CHANNELS, 0, dmc_output_count(loads->input));
        return;
    }
    double *scalars = outcome->scalars;
    scalars[DMC_MAX_STRESS] =
        fmax(scalars[DMC_MAX_STRESS],
             rod->scalars[dmc_count_without(DMC_LATERAL, dmc_scalars, DMC_MAX_STRESS)]);
    scalars[DMC_STRESS_RATIO] = scalars[DMC_MAX_STRESS] / loads->input->string.tensile_strength;
    find_margins(loads,
                 rod->scalars + dmc_count_without(DMC_LATERAL, dmc_scalars, DMC_BUCKLING_MARGIN),
                 scalars);
}

dmc_status dmc_joined_run(const dmc_joined *joined, int count, const dmc_input *inputs,
                          dmc_outcome *outcomes, const dmc_poll *poll, dmc_arena *arena,
                          dmc_error *error)
{
    dmc_input *beams = DMC_NEW(arena, dmc_input, count);
    DMC_TRY(dmc_arena_check(arena, "a batch of realizations", error));
    dmc_junction junction = {0};
    dmc_loads loads[DMC_MAX_LANES];
    for (int i = 0; i < count; i++) {
        DMC_TRY(dmc_joined_place(joined->rod, &inputs[i], &beams[i], arena, &loads[i], error));
        if (inputs[i].drive.control != DMC_BY_SPEED)
            junction.hooks[i] = dmc_loads_held_by(&loads[i]);
    }
    dmc_joined_trace *trace = outcomes->trace;
    dmc_outcome of_rod[DMC_MAX_LANES] = {{.trace = trace ? trace->rod : NULL}};
    outcomes->trace = trace ? &trace->beam : NULL;
    dmc_status status =
        dmc_beam_join(joined->beam, count, beams, outcomes, poll, &junction, arena, error);
    if (status == DMC_OK)
        status = joined->rod->kernel->integrate(joined->rod, count, inputs, &junction, of_rod, NULL,
                                                arena, error);
    outcomes->trace = trace;
    for (int i = 0; status == DMC_OK && i < count; i++)
        add_rods_share(&of_rod[i], &loads[i], &outcomes[i]);
    return status;
}
