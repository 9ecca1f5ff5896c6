/* The rod's own keys, and what follows from a rod's case. */
#include "models/rod/rod.h"

#include "case/measured.h"
#include "models/common/junction.h"
#include "models/rod/state.h"
#include "well/key_macros.h"

static bool has_beam(const dmc_case *loaded)
{
    return dmc_has_beam(loaded->input);
}

static const dmc_condition joined = {has_beam, "model.beam_length", DMC_HARMLESS,
                                     "a rod above a beam is always plain"};

/* clang-format off */
const dmc_key dmc_rod_keys[] = {
    {"model.cell", "auto", "length of the rod's cells",
     REAL(model.cell, dmc_length, 1e-3, 2e4), .word = "auto", .scope = &dmc_of_rod},
    {"model.scheme", "auto", "how the rod is cut and stepped; auto is fitted unless model.cell is given",
     CHOICE(model.scheme, "auto fitted plain"), .was = "plain", .scope = &dmc_of_rod, .idle = {&joined}},
    {.name = NULL},
};
/* clang-format on */

/* The drive's inertia and its integral cancel at the first mode, which then meets a damper of four
 * times the top pipe's impedance: that sends back 60 % of the wave. A drive of little inertia keeps
 * enough of an integral to hold its speed. Like a real drive it is tuned once, on the nominal
 * string. */
static void tune(dmc_input *input, const dmc_cells *cells)
{
    const double frequency = dmc_first_frequency(cells, 0);
    const dmc_stretch *top = &cells->springs[0];
    input->drive.torsional_damping = 4 * sqrt(top->inertia / top->twisting);
    input->drive.torsional_stiffness =
        frequency * fmax(frequency * input->drive.inertia, input->drive.torsional_damping / 4);
}

/* The largest of 1, 2, 5, 10, ... times a power of ten that is not above `value`. */
static double round_down(double value)
{
    const double scale = pow(10, 6 - floor(log10(value))), digits = round(value * scale);
    return (digits >= 5e6 ? 5e6 : digits >= 2e6 ? 2e6 : 1e6) / scale;
}

/* From rest, the string must first be wound up to its steady torque. */
static double automatic_duration(dmc_cells *cells, double period)
{
    const dmc_input *input = cells->nodes.input;
    const dmc_schedule *schedule = input->drive.schedule.table;
    const double spin = input->drive.rotation_speed;
    double twist = 0;
    if (input->time.start != DMC_START_STEADY && spin > 0) {
        dmc_loads_drill(&cells->nodes, input->drive.axial_speed, spin);
        twist = dmc_loads_wind_up(&cells->nodes);
    }
    const double needed = fmax(16 * period, dmc_is_joined(input) ? DMC_WHIRL_TIME : 0) +
                          (spin > 0 ? fmin(2 * twist / spin, 3600) : 0);
    const double cycle = schedule && input->drive.repeat ? schedule->time[schedule->count - 1] : 0;
    const double with_startup = fmax(fmax(needed, 8 * cycle), input->time.startup + 8 * period);
    return 10 * ceil(fmax(with_startup, schedule ? schedule->time[schedule->count - 1] : 0) / 10);
}

static void settle_times(dmc_input *input, dmc_cells *cells)
{
    const double period = 2 * M_PI / dmc_first_frequency(cells, input->drive.torsional_stiffness);
    const dmc_measured *record = input->calibrate.record.table;
    if (input->time.duration == 0 && record && record->duration > 0)
        input->time.duration = ceil(record->duration);
    if (input->time.duration == 0)
        input->time.duration = fmin(automatic_duration(cells, period), 1e6);
    const double longest =
        input->bit.law == DMC_REGENERATIVE_BIT || dmc_is_joined(input) ? 0.01 : INFINITY;
    if (input->time.output_step == 0)
        input->time.output_step =
            round_down(fmax(fmin(fmin(input->time.duration / 100, period / 100), longest),
                            fmax(input->time.step, fmax(input->time.duration / 1e5, 1e-8))));
    if (input->output.shape_step == 0)
        input->output.shape_step =
            round_down(fmax(input->time.duration / 500, input->time.output_step));
}

dmc_status dmc_rod_settle(dmc_loader *loader)
{
    enum { MOST_CELLS = 50000 };
    dmc_input *input = loader->result->input;
    if (input->model.scheme == DMC_AUTO || dmc_is_joined(input))
        input->model.scheme =
            input->model.cell > 0 || dmc_is_joined(input) ? DMC_PLAIN : DMC_FITTED;
    if (dmc_rod_mesh_of(input).count > MOST_CELLS)
        return dmc_fail(
            loader->error, DMC_BAD_INPUT,
            "%s: model.cell: the string takes more than the limit of %d cells; lengthen them",
            dmc_case_where(loader->result, "model.cell"), MOST_CELLS);
    dmc_cells cells;
    DMC_TRY(dmc_cells_create(input, dmc_bit_depth(input), (dmc_rod_mesh){.count = 256},
                             &loader->scratch, &cells, loader->error));
    if (input->drive.tuning)
        tune(input, &cells);
    settle_times(input, &cells);
    if (input->bit.law == DMC_NO_BIT && input->drive.weight_on_bit > 0)
        dmc_loader_warn_of(loader, "drive.weight_on_bit",
                           "with bit.law = none no rock carries it, so the string falls; to stay "
                           "off bottom, set drive.axial_speed = 0");
    return DMC_OK;
}
