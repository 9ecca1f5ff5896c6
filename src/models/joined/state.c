#include "models/joined/state.h"

#include "models/beam/in_well.h"
#include "models/common/worst.h"
#include "models/rod/starts.h"
#include "well/motor.h"

dmc_status dmc_joined_place(const dmc_rod *rod, const dmc_input *well, dmc_input *beam,
                            dmc_arena *arena, dmc_loads *loads, dmc_error *error)
{
    DMC_TRY(dmc_beam_in_well(well, beam, arena, error));
    beam->junction.cell = beam->junction.depth / rod->mesh.count;
    beam->junction.step = rod->clock.step;
    beam->junction.steps = rod->clock.steps;
    DMC_TRY(dmc_loads_along(well, dmc_bit_depth(well), arena, loads, error));
    double feed = well->drive.axial_speed, spin = well->drive.rotation_speed;
    if (well->drive.schedule.table)
        dmc_schedule_at(well, 0, &(int){0}, &feed, &spin);
    spin *= !dmc_slides(well); /* rocking starts from a slide */
    dmc_drilling start = {.bit = dmc_free_bit(well, 0)};
    if (well->time.start == DMC_START_STEADY)
        start = dmc_loads_drill(loads, feed, spin);
    else if (well->time.start == DMC_START_UNTWISTED)
        start.movement = (dmc_movement){feed, .spin = spin};
    beam->junction.speed = start.movement.speed;
    beam->junction.spin = start.movement.spin;
    beam->junction.holding = start.movement.holding;
    beam->junction.bit_force = start.movement.bit_force;
    beam->junction.bit_torque = start.movement.bit_torque;
    beam->junction.depth_of_cut = start.bit.depth;
    beam->junction.motor_speed = start.bit.motor_speed;
    beam->junction.wind_up = dmc_loads_wind_up(loads);
    return DMC_OK;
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
    /* The beam's margins are found by the rod's rules, which hold in a curve, under the highest
     * load on the bit. Its stress is its own. */
    const dmc_input *well = loads->input;
    double *scalars = outcome->scalars;
    dmc_loads_solve(loads, (dmc_movement){scalars[DMC_STEADY_ROP], well->drive.rotation_speed,
                                          .bit_force = scalars[DMC_PEAK_BIT_FORCE]});
    worst w = worst_create();
    judge_loads(&w, loads, dmc_rod_length(well));
    w.of[WORST_MAX_STRESS] = (extreme){scalars[DMC_MAX_STRESS], 0};
    w.of[WORST_STRESS_RATIO] = (extreme){scalars[DMC_STRESS_RATIO], 0};
    for (int k = 0; k < EXTREMES; k++)
        worsen(&w, k, EVERY_LANE, rod->scalars[extremes[k].scalars[0]],
               rod->scalars[extremes[k].scalars[0] + 1]);
    worst_write(&w, 0, false, scalars);
    scalars[DMC_LEAST_HOOK_WEIGHT] = rod->scalars[DMC_LEAST_HOOK_WEIGHT];
    scalars[DMC_LEAST_HOOK_WEIGHT_AT] = rod->scalars[DMC_LEAST_HOOK_WEIGHT_AT];
}

typedef struct draws {
    const dmc_rod *rod;
    const dmc_input *wells, *beams;
    dmc_loads *loads;
    dmc_outcome *outcomes;
    const dmc_poll *poll;
    dmc_arena *arena;
} draws;

static dmc_status run_some(void *context, const dmc_beam *beam, int first, int count,
                           dmc_error *error)
{
    const draws *all = context;
    const dmc_input *inputs = all->wells + first;
    dmc_loads *loads = all->loads + first;
    dmc_outcome *outcomes = all->outcomes + first;
    dmc_junction junction = {0};
    for (int i = 0; i < count; i++)
        if (inputs[i].drive.control != DMC_BY_SPEED)
            junction.hooks[i] = dmc_loads_held_by(&loads[i]);
    dmc_joined_trace *trace = outcomes->trace;
    dmc_outcome of_rod[DMC_MAX_LANES] = {{.trace = trace ? trace->rod : NULL}};
    outcomes->trace = trace ? &trace->beam : NULL;
    dmc_status status = dmc_beam_join(beam, count, all->beams + first, outcomes, all->poll,
                                      &junction, all->arena, error);
    if (status == DMC_OK)
        status = all->rod->kernel->integrate(all->rod, count, inputs, &junction, of_rod, NULL,
                                             all->arena, error);
    outcomes->trace = trace;
    for (int i = 0; status == DMC_OK && i < count; i++)
        add_rods_share(&of_rod[i], &loads[i], &outcomes[i]);
    return status;
}

dmc_status dmc_joined_run(const dmc_joined *joined, int count, const dmc_input *inputs,
                          dmc_outcome *outcomes, const dmc_poll *poll, dmc_arena *arena,
                          dmc_error *error)
{
    dmc_input *beams = DMC_NEW(arena, dmc_input, count);
    DMC_TRY(dmc_arena_check(arena, "a batch of realizations", error));
    dmc_loads loads[DMC_MAX_LANES];
    for (int i = 0; i < count; i++)
        DMC_TRY(dmc_joined_place(joined->rod, &inputs[i], &beams[i], arena, &loads[i], error));
    draws all = {joined->rod, inputs, beams, loads, outcomes, poll, arena};
    DMC_TRY(dmc_beam_in_turns(joined->beam, count, beams, poll, run_some, &all, error));
    return dmc_rod_try_starts(joined->rod, count, inputs, outcomes, arena, error);
}
