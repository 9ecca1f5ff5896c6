/* The cells of a case, and the step of each realization. */
#include "models/rod/state.h"

#include "models/common/steps.h"
#include "well/motor.h"

static int cells_of(double length, double cell)
{
    return (int)fmin(fmax(2, ceil(length / cell * (1 - 1e-12))), 1e9);
}

/* Unless it turns much faster than it advances, the wall holds the string back. A helix then drags
 * most just where it ends, which a long cell blurs. */
static bool may_drag(const dmc_input *input)
{
    const dmc_schedule *plan = input->drive.schedule.table;
    const double feed = input->drive.control == DMC_BY_SPEED ? fabs(input->drive.axial_speed) : 0;
    return dmc_slides(input) || (plan && plan->axial_speed) ||
           feed >= 0.02 * input->drive.rotation_speed;
}

/* models/rod/README.md has the reasons for these rules, and their errors. */
dmc_rod_mesh dmc_rod_mesh_of(const dmc_input *input)
{
    const double length = dmc_rod_length(input), depth = dmc_bit_depth(input);
    if (input->model.cell > 0)
        return (dmc_rod_mesh){.count = cells_of(length, input->model.cell)};
    const bool bounces = input->bit.law == DMC_REGENERATIVE_BIT;
    const int plain = (int)fmax(round(64 * (length / depth)), cells_of(length, bounces ? 5 : 30));
    if (dmc_rod_is_plain(input))
        return (dmc_rod_mesh){.count = plain};
    const dmc_stretch whole = dmc_stretch_of(input, depth, 0, length);
    /* The damping spreads a sharp torsional front over this share of the string on its way along
     * it. The front needs a few cells, and more if it is so sharp that they would disperse it. */
    const double front = sqrt(input->string.damping_time / sqrt(whole.inertia * whole.twisting)),
                 fitting = length * fmin(front / (bounces ? 4.5 : 3.5), 1.25 * pow(front, 1.5)),
                 longest = fmin(fmin(fitting, may_drag(input) ? 30 : 120), fmax(length / 16, 10)),
                 shortest = bounces ? fmin(5, longest) : longest;
    const int count = (int)fmax(4, cells_of(length, (longest + shortest) / 2));
    return count < plain ? (dmc_rod_mesh){count, (longest - shortest) / (longest + shortest)}
                         : (dmc_rod_mesh){.count = plain};
}

/* The time in which the fastest wave of any part crosses the shortest cell. No frequency of the
 * cells is over 2 / that. */
static double crossing_time(const dmc_input *input, dmc_rod_mesh mesh)
{
    const double length = dmc_rod_length(input);
    return length / mesh.count * (1 - mesh.grading) /
           dmc_stretch_of(input, dmc_bit_depth(input), 0, length).wave_speed;
}

/* Leapfrog is stable while (frequency step)^2 + 2 frequency^2 damping_time step <= 4. */
static double explicit_limit(const dmc_input *input, double crossing)
{
    const double damping = input->string.damping_time;
    return crossing * crossing / (hypot(crossing, damping) + damping);
}

double dmc_stability_limit(const dmc_input *input, dmc_rod_mesh mesh)
{
    const double crossing = crossing_time(input, mesh);
    return dmc_rod_is_plain(input) ? explicit_limit(input, crossing) : crossing;
}

/* Leapfrog carries waves best just under its limit, and the bit, the drive and the friction are
 * implicit. Bit bounce is tuned so finely that it needs half of that. Implicit damping makes a step
 * dearer, so it must save enough of them. */
static double best_step(const dmc_input *input, double explicit, double limit)
{
    const double output = input->time.output_step,
                 longer = (input->bit.law == DMC_REGENERATIVE_BIT ? 0.5 : 0.95) * limit;
    return ceil(output / (0.95 * explicit)) > 1.9 * ceil(output / longer) ? longer
                                                                          : 0.95 * explicit;
}

dmc_status dmc_rod_clock_choose(const dmc_rod *rod, const dmc_input *input, dmc_rod_clock *clock,
                                dmc_error *error)
{
    const double crossing = crossing_time(input, rod->mesh),
                 explicit = explicit_limit(input, crossing),
                 limit = dmc_rod_is_plain(input) ? explicit : crossing,
                 given = dmc_is_joined(input) ? 0 : input->time.step; /* which is then the beam's */
    DMC_TRY(dmc_divide_time(
        input, given > 0 && given <= limit ? given : best_step(input, explicit, limit),
        "lengthen model.cell", &clock->step, &clock->output_stride, &clock->steps, error));
    *clock = (dmc_rod_clock){clock->step / rod->division, clock->steps * rod->division,
                             clock->output_stride * rod->division,
                             !dmc_rod_is_plain(input) && clock->step > 0.96 * explicit};
    return DMC_OK;
}

dmc_status dmc_rod_clock_of(const dmc_rod *rod, const dmc_input *input, dmc_rod_clock *clock,
                            dmc_error *error)
{
    if (!dmc_is_joined(input))
        return dmc_rod_clock_choose(rod, input, clock, error);
    *clock = rod->clock;
    return dmc_refuse_beyond(dmc_stability_limit(input, rod->mesh), "time.step", clock->step,
                             "this draw", error);
}
