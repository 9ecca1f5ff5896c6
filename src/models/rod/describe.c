#include "models/rod/describe.h"

#include "models/common/profile.h"
#include "models/common/totals.h"
#include "models/common/warnings.h"
#include "models/rod/modes.h"
#include "models/rod/trace.h"
#include "well/motor.h"

#include <inttypes.h>

static double first_frequency(const dmc_rod *rod, int family)
{
    return rod->frequencies[family * rod->mode_count / DMC_ROD_FAMILIES];
}

/* Writes /modes; and lists them, unless `report` is NULL. */
static dmc_status describe_modes(const dmc_rod *rod, double up_to, struct dmc_report *report,
                                 dmc_store *store, dmc_arena *arena, dmc_error *error)
{
    dmc_rod_modes modes;
    DMC_TRY(dmc_rod_modes_find(&rod->nominal, up_to, arena, &modes, error));
    double *x = DMC_NEW(arena, double, modes.stations);
    DMC_TRY(dmc_arena_check(arena, "the modes", error));
    for (int i = 0; i < modes.stations; i++)
        x[i] = dmc_bit_depth(&rod->nominal) * i / (modes.stations - 1);
    dmc_store_group(store, "/modes");
    dmc_store_index_axis(store, "mode", "mode", 0, modes.count);
    dmc_store_axis(store, &(dmc_output){"x", "measured depth", DMC_AS_DEPTH}, modes.stations, x);
    dmc_store_array(store, DMC_LABEL("frequency", "natural frequency", "Hz"), "mode",
                    modes.frequencies);
    dmc_store_integers(store, DMC_LABEL("family", "family: 0 axial, 1 torsional", "1"), "mode",
                       modes.families);
    dmc_store_array(store, DMC_LABEL("shape", "mode shape, scaled to a peak of 1", "1"), "mode x",
                    modes.shapes);
    dmc_store_scalar(store, DMC_LABEL("first_axial_frequency", "first axial frequency", "Hz"),
                     first_frequency(rod, DMC_AXIAL_MODES));
    dmc_store_scalar(store,
                     DMC_LABEL("first_torsional_frequency", "first torsional frequency", "Hz"),
                     first_frequency(rod, DMC_TORSIONAL_MODES));

    dmc_table *table =
        dmc_report_table(report, "modes", "Natural modes with the top held and no friction");
    const char *const columns[][2] = {
        {"mode", ""}, {"family", ""}, {"order", ""}, {"frequency", "Hz"}, {"period", "s"}};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c][0], columns[c][1]);
    for (int k = 0, order = 1; k < modes.count; k++) {
        order = k > 0 && modes.families[k] == modes.families[k - 1] ? order + 1 : 1;
        dmc_table_integer(table, k);
        dmc_table_text(table, "%s", dmc_rod_family_names[modes.families[k]]);
        dmc_table_integer(table, order);
        dmc_table_estimate(table, modes.frequencies[k], 1e-4);
        dmc_table_estimate(table, 1 / modes.frequencies[k], 1e-2);
    }
    return DMC_OK;
}

static void report_drilling(struct dmc_report *report, const dmc_rod *rod, const dmc_loads *loads,
                            dmc_drilling drilling)
{
    const dmc_input *input = &rod->nominal;
    const dmc_movement *op = &drilling.movement;
    dmc_table *table = dmc_report_quantities(
        report, "steady", "Steady drilling, if the string does not stick and slip");
    dmc_table_quantity(table, "bit_depth", dmc_bit_depth(input), "m");
    dmc_table_quantity(table, "hook_load",
                       loads->locked ? NAN : 1e-3 * (loads->tension[0] + input->drive.block_weight),
                       "kN");
    dmc_table_quantity(table, "drive_torque", loads->locked ? NAN : 1e-3 * loads->torque[0],
                       "kN.m");
    dmc_table_quantity(table, "rotation_speed", op->spin * 30 / M_PI, "rpm");
    dmc_table_quantity(table, "bit_force", 1e-3 * op->bit_force, "kN");
    dmc_table_quantity(table, "bit_torque", 1e-3 * op->bit_torque, "kN.m");
    dmc_table_quantity(table, "rop", 3600 * op->speed, "m/h");
    dmc_table_quantity(table, "bit_speed", drilling.bit.spin * 30 / M_PI, "rpm");
    dmc_table_quantity(table, "wind_up", loads->locked ? NAN : dmc_loads_wind_up(loads), "rad");
    if (dmc_physics_of_well(input) & DMC_PRESSURED)
        dmc_table_quantity(table, "motor_pressure",
                           1e-5 * dmc_motor_pressure(input, op->bit_torque), "bar");
    dmc_table_quantity(table, "first_period", 1 / first_frequency(rod, DMC_TORSIONAL_MODES), "s");
    if (input->drive.tuning) {
        dmc_table_quantity(table, "proportional_gain", input->drive.torsional_damping, "N.m.s/rad");
        dmc_table_quantity(table, "integral_gain", input->drive.torsional_stiffness, "N.m/rad");
    }
}

static void warn_of_drive(const dmc_job *job, const dmc_loads *loads, dmc_drilling drilling)
{
    const dmc_input *input = loads->input;
    if (drilling.movement.spin < 0.95 * input->drive.rotation_speed)
        dmc_job_warn(job,
                     "the drive has no integral gain, so under this torque it turns at only %.3g "
                     "rpm; give drive.torsional_stiffness",
                     drilling.movement.spin * 30 / M_PI);
}

static void warn_of_hook(const dmc_job *job, const dmc_loads *loads)
{
    const dmc_input *input = loads->input;
    const double steady = loads->tension[0];
    if (input->drive.control == DMC_BY_WEIGHT_ON_BIT && input->well.survey.table && steady < 0 &&
        !dmc_slides(input))
        dmc_job_warn(job,
                     "drive.weight_on_bit is more than the string weighs on the hook, so the rig "
                     "must push with %s",
                     DMC_AMOUNT(-steady, DMC_AS_FORCE));
    if (input->drive.control == DMC_BY_FORCE && input->drive.rotation_speed > 0 &&
        -input->drive.axial_force > steady + 1e-3 * fabs(steady) + 1)
        dmc_job_warn(job,
                     "drive.axial_force pulls with more than the %s that hold the string off "
                     "bottom, so the string rises and does not drill",
                     DMC_AMOUNT(steady, DMC_AS_FORCE));
}

/* Warns of steady drilling. Prints it unless `report` is NULL, and writes /static unless `store`
 * is. */
static dmc_status describe_drilling(const dmc_rod *rod, const dmc_job *job,
                                    struct dmc_report *report, dmc_store *store, dmc_arena *arena,
                                    dmc_error *error)
{
    const dmc_input *input = &rod->nominal;
    dmc_loads loads;
    dmc_profile profile;
    DMC_TRY(dmc_loads_along(input, dmc_bit_depth(input), arena, &loads, error));
    const dmc_drilling drilling =
        dmc_loads_drill(&loads, input->drive.axial_speed, input->drive.rotation_speed);
    DMC_TRY(dmc_profile_of(&loads, arena, &profile, error));
    if (store) {
        dmc_store_group(store, "/static");
        dmc_store_set_number(store, ".", "block_weight", input->drive.block_weight);
        dmc_profile_write_axis(&profile, store);
        dmc_profile_write(&profile, "depth", store);
    }
    report_drilling(report, rod, &loads, drilling);
    dmc_profile_row(dmc_profile_table(report, "Its loads, and the worst along the string"),
                    DMC_DRILL, &profile);
    warn_of_drive(job, &loads, drilling);
    warn_of_hook(job, &loads);
    return DMC_OK;
}

static void report_model(struct dmc_report *report, const dmc_rod *rod)
{
    dmc_table *table = dmc_report_quantities(report, "model", "The rod and its step");
    dmc_table_quantity(table, "cells", rod->mesh.count, "");
    dmc_table_quantity(table, "cell", dmc_rod_length(&rod->nominal) / rod->mesh.count, "m");
    dmc_table_quantity(table, "step", rod->clock.step, "s");
    dmc_table_quantity(table, "stability_limit", dmc_stability_limit(&rod->nominal, rod->mesh),
                       "s");
    dmc_table_quantity(table, "steps", (double)rod->clock.steps, "");
    dmc_table_quantity(table, "outputs", (double)dmc_output_count(&rod->nominal), "");
}

static dmc_status describe(const dmc_rod *rod, dmc_topic topic, const dmc_nominal *nominal,
                           const dmc_job *job, dmc_store *store, dmc_arena *arena, dmc_error *error)
{
    switch (topic) {
    case DMC_ABOUT_FILE:
        return dmc_path_write(&rod->nominal, store, error);
    case DMC_ABOUT_CHECK:
        DMC_TRY(describe_drilling(rod, job, job->report, NULL, arena, error));
        dmc_parts_describe(&rod->nominal, job->report, NULL, arena);
        report_model(job->report, rod);
        dmc_note_defaults(job);
        break;
    case DMC_ABOUT_MODES:
        if (job->loaded)
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "--loaded is for a beam: a rod does not move sideways, and no load changes its "
                "modes. Leave it out, or give model.beam_length");
        if (job->up_to == DMC_ROD_CUTOFF)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "--up-to rod is the beam's cut-off; give a frequency");
        return describe_modes(rod, job->up_to, job->report, store, arena, error);
    case DMC_ABOUT_STATIC:
        DMC_TRY(describe_modes(rod, 0, NULL, store, arena, error));
        return describe_drilling(rod, job, job->report, store, arena, error);
    case DMC_ABOUT_MOTION:
        dmc_rod_trace_write(nominal, store);
        dmc_warn_of_drift(job, &rod->nominal, &nominal->outcome);
        DMC_TRY(describe_modes(rod, 0, NULL, store, arena, error));
        return describe_drilling(rod, job, NULL, store, arena, error);
    case DMC_ABOUT_SOLVE:
        break;
    }
    return DMC_OK;
}

dmc_status dmc_rod_describe(const void *state, dmc_topic topic, const dmc_nominal *nominal,
                            const dmc_job *job, dmc_store *store, dmc_error *error)
{
    dmc_arena arena = {0};
    const dmc_status status = describe(state, topic, nominal, job, store, &arena, error);
    dmc_arena_free(&arena);
    return status;
}

void dmc_rod_warn(const void *state, const dmc_motions *motions, const dmc_job *job)
{
    const dmc_rod *rod = state;
    if (!motions) {
        dmc_arena arena = {0};
        dmc_error ignored; /* whatever comes next lacks memory too, and says so */
        describe_drilling(rod, job, NULL, NULL, &arena, &ignored);
        dmc_arena_free(&arena);
        return;
    }
    dmc_warn_of_long_sticks(job, motions);
}
