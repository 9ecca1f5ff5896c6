#include "models/common/concerns.h"

#include "engine/verdict.h"
#include "models/common/outputs.h"
#include "well/derived.h"
#include "well/path.h"

#include <string.h>

/* The bit's speed then swings by half of its mean each way. At 1 it stops. */
#define STICK_SLIP_INDEX 0.5
/* An assembly that slides on the low side stays under 2 g, and one that rocks there at a critical
 * speed under about 7. One that leaves the low side has 15 g and more. */
#define SEVERE_ACCELERATION (10 * 9.80665)

static dmc_concern buckling(void)
{
    return (dmc_concern){"buckling",
                         "Buckling",
                         "buckling_margin",
                         "least margin to buckling",
                         -1,
                         .advice = "Lower the WOB, or stiffen the string."};
}

static dmc_concern torque(const dmc_input *input, const char *scalar, const char *what)
{
    return (dmc_concern){"torque",
                         "Reaching the torque limit",
                         scalar,
                         what,
                         1,
                         input->drive.torque_limit > 0 ? input->drive.torque_limit : NAN,
                         .key = "drive.torque_limit"};
}

static dmc_concern stress(const dmc_input *input)
{
    return (dmc_concern){"stress",
                         "Passing the stress limit",
                         "max_stress",
                         "largest stress",
                         1,
                         input->string.tensile_strength,
                         .key = "string.tensile_strength"};
}

static void describe_drive(const dmc_input *input, bool trips, dmc_text *text)
{
    if (trips || input->bit.law == DMC_NO_BIT)
        dmc_text_add(text, " Off bottom");
    else if (input->drive.control == DMC_BY_WEIGHT_ON_BIT)
        dmc_text_add(text, " WOB %.9g kN", 1e-3 * input->drive.weight_on_bit);
    else if (input->drive.control == DMC_BY_FORCE)
        dmc_text_add(text, " Pushed with %.9g kN", 1e-3 * input->drive.axial_force);
    else
        dmc_text_add(text, " Fed at %.9g m/h", 3600 * input->drive.axial_speed);
    dmc_text_add(text, "%s %.4g rpm%s.",
                 input->drive.schedule.table ? ", on a schedule that ends at" : " at",
                 input->drive.rotation_speed * 30 / M_PI,
                 input->drive.tuning ? ", with a soft top drive" : "");
}

static const char *subject(const dmc_input *input, bool trips, dmc_arena *arena)
{
    dmc_text text = {.arena = arena};
    const double depth = dmc_bit_depth(input);
    if (input->well.survey.table) {
        const dmc_path_point bit = dmc_path_exactly(input->well.survey.table, depth);
        dmc_text_add(&text, "Bit at %.9g m MD and %.9g m TVD, inclined %.0f deg,", depth, bit.tvd,
                     bit.inclination * 180 / M_PI);
    } else {
        dmc_text_add(&text, "A straight string of %.9g m, inclined %.3g deg,", depth,
                     input->well.inclination * 180 / M_PI);
    }
    dmc_text_add(&text, " in a hole of %.9g mm", 1e3 * dmc_hole_at(input, depth).diameter);
    if (input->mud.density > 0)
        dmc_text_add(&text, " with mud of %.9g kg/m3", input->mud.density);
    dmc_text_add(&text, ".");
    describe_drive(input, trips, &text);
    return dmc_text_string(&text);
}

void dmc_well_brief(const dmc_case *source, const dmc_outputs *outputs, dmc_arena *arena,
                    dmc_briefing *briefing)
{
    static const char *const readings[][4][2] = {{{"rop", "ROP"},
                                                  {"efficiency", "Drilling efficiency"},
                                                  {"mean_drive_torque", "Drive torque"},
                                                  {"max_stress", "Largest stress"}},
                                                 {{"mean_drive_torque", "Surface torque"},
                                                  {"peak_drive_torque", "Peak surface torque"},
                                                  {"mean_hook_load", "Hook load"},
                                                  {"steady_rop", "ROP"}},
                                                 {{"mean_drive_torque", "Surface torque"},
                                                  {"peak_drive_torque", "Peak surface torque"},
                                                  {"mean_hook_load", "Hook load"},
                                                  {"peak_bit_speed", "Peak bit speed"}},
                                                 {{"pull_hook_load", "Pick-up hook load"},
                                                  {"run_hook_load", "Slack-off hook load"},
                                                  {"rotate_hook_load", "Rotating hook load"},
                                                  {"rotate_torque", "Torque off bottom"}}};
    const dmc_input *input = source->input;
    const bool trips =
        dmc_output_find(outputs->scalars, outputs->scalar_count, "run_hook_load") >= 0;
    const bool at_rig =
        dmc_output_find(outputs->scalars, outputs->scalar_count, "mean_hook_load") >= 0;
    *briefing = (dmc_briefing){
        subject(input, trips, arena),
        .concerns = {{"stick_slip", "Stick-slip", "stick_slip_index", "stick-slip index", 1,
                      STICK_SLIP_INDEX,
                      .advice = "`drillmc map` looks for a WOB and a speed that avoid it."},
                     {"lateral", "Severe lateral vibration", "peak_lateral_acceleration",
                      "peak lateral acceleration", 1, SEVERE_ACCELERATION,
                      .advice = at_rig ? "Change the rotation speed, or add a stabilizer."
                                       : "A beam alone has a very hard wall, on which a slight "
                                         "chatter gives as much, and the step may double the "
                                         "figure. The orbits show whether it whirls."},
                     buckling(),
                     torque(input, at_rig ? "peak_drive_torque" : "", "peak surface torque"),
                     stress(input),
                     {"lock_up", "Lock-up while running in", "run_hook_load", "slack-off hook load",
                      -1, input->drive.block_weight, "drive.block_weight",
                      "The string must be pushed or rotated."},
                     torque(input, "rotate_torque", "torque off bottom")}};
    const int kind = trips ? 3 : at_rig * (1 + (input->bit.law == DMC_NO_BIT));
    for (int i = 0; i < DMC_COUNT(readings[kind]); i++)
        briefing->readings[i] = (dmc_reading){readings[kind][i][0], readings[kind][i][1], NULL};
}

void dmc_judge_loads(const dmc_job *job, const char *when, const dmc_loads *loads,
                     const dmc_extremes *worst)
{
    if (!job->report)
        return;
    dmc_arena *arena = &job->report->arena;
    dmc_concern snaking = buckling(), yielding = stress(loads->input);
    snaking.advice = "That is at the case's own values, without its random keys.";
    snaking.what = dmc_text_format(arena, "%s, at %.9g m %s,", snaking.what,
                                   worst->buckling_margin.depth, when);
    yielding.what =
        dmc_text_format(arena, "%s, at %.9g m %s,", yielding.what, worst->stress.depth, when);
    dmc_verdict_on_value(job, &snaking, &dmc_scalars[DMC_BUCKLING_MARGIN],
                         worst->buckling_margin.value);
    dmc_verdict_on_value(job, &yielding, &dmc_scalars[DMC_MAX_STRESS], worst->stress.value);
    if (strcmp(job->command, "drag") == 0)
        return;
    const dmc_concern stalling = torque(loads->input, "", "steady surface torque");
    dmc_verdict_on_value(job, &stalling, &dmc_scalars[DMC_MEAN_DRIVE_TORQUE], loads->torque[0]);
    dmc_answer_add(&job->report->answer,
                   (dmc_finding){"stick_slip", DMC_NOTE, "Steady loads say nothing of stick-slip.",
                                 "`drillmc run` gives its chance.", .asked = true});
}
