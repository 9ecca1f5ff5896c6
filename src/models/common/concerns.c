#include "models/common/concerns.h"

#include "models/common/spot.h"
#include "models/common/totals.h"
#include "well/derived.h"
#include "well/keys.h"
#include "well/path.h"

static bool has_rod(const dmc_case *source)
{
    return dmc_has_rod(source->input);
}

static bool is_beam(const dmc_case *source)
{
    return !has_rod(source);
}

static bool turns(const dmc_case *source)
{
    const dmc_schedule *schedule = dmc_input_of(source)->drive.schedule.table;
    bool found = dmc_input_of(source)->drive.rotation_speed > 0 ||
                 dmc_is_random(source, "drive.rotation_speed") ||
                 dmc_case_given(source, "map.rotation_speed");
    for (int i = 0; schedule && i < schedule->count; i++)
        found |= schedule->rotation_speed[i] != 0;
    return found;
}

static bool has_bit(const dmc_case *source)
{
    return dmc_input_of(source)->bit.law != DMC_NO_BIT;
}

static bool has_bit_below_casing(const dmc_case *source)
{
    return dmc_string_drills(source->input) && dmc_input_of(source)->hole_count > 0;
}

static const char *tell_reach(const dmc_case *source, double share, double reach, bool drawn,
                              dmc_arena *arena)
{
    (void)source;
    if (!drawn)
        return dmc_text_format(arena, "The string runs in under its own weight %s%s.",
                               share > 0 ? "only to " : "all the way",
                               share > 0 ? DMC_AMOUNT(reach, DMC_AS_DEPTH) : "");
    return share == 0 ? "The string runs in under its own weight all the way."
                      : dmc_text_format(arena,
                                        "The string reaches the bottom in %.0f %% of them; half of "
                                        "the rest stop by %s.",
                                        100 * (1 - share), DMC_AMOUNT(reach, DMC_AS_DEPTH));
}

#define LATERAL(advice, ...)                                                                       \
    {                                                                                              \
        "lateral", "Severe lateral vibration", "peak_lateral_acceleration",                        \
            "peak lateral acceleration", 1, "limits.lateral_acceleration", advice,                 \
            .where = "at the sensor", __VA_ARGS__                                                  \
    }

/* A motion and the steady loads have each of these, in scalars of their own. */
#define BUCKLING(prefix, advice, flags)                                                            \
    {                                                                                              \
        "buckling", "Buckling", prefix "buckling_margin", "least margin to buckling", -1,          \
            "limits.buckling_margin", advice, DMC_VOIDS | (flags),                                 \
            .where = "along the beam under its mean load", .graver = {                             \
                prefix "helical_margin",                                                           \
                0,                                                                                 \
                "it coils into a helix"                                                            \
            }                                                                                      \
    }
#define TORQUE(scalar, ...)                                                                        \
    {                                                                                              \
        "torque", "Reaching the torque limit", scalar, "largest surface torque", 1,                \
            "drive.torque_limit", __VA_ARGS__                                                      \
    }
#define STRESS(prefix, ...)                                                                        \
    {                                                                                              \
        "stress", "Passing the stress limit", prefix "stress_ratio",                               \
            "largest stress over the strength", 1, "limits.stress_ratio", __VA_ARGS__              \
    }

static const dmc_concern concerns[] = {
    {"stick_slip", "Stick-slip", "stick_slip_index", "stick-slip index", 1,
     "limits.stick_slip_index", "`drillmc map` looks for a WOB and a speed that avoid it.",
     .where = "at the bit", .applies = turns,
     .graver = {"stick_slip_index", DMC_STALLED_INDEX,
                "the bit stalls: the drive lacks the torque, or takes longer than time.duration "
                "allows to wind the string up"}},
    {"no_progress", "A bit that drills nothing", "steady_rop", "ROP", -1, "limits.rop",
     "Check the WOB and the rotation speed. For a string that is meant to be off bottom, set "
     "bit.law = none.",
     DMC_QUIET, .plainly = "The bit drills nothing.", .applies = has_bit},
    LATERAL("Change the rotation speed, or add a stabilizer.", .applies = has_rod),
    LATERAL("A beam alone has a very hard wall, on which a slight chatter gives as much, and the "
            "step may double the figure. The orbits show whether it whirls.",
            .applies = is_beam),
    BUCKLING("", "Lower the WOB, or stiffen the string.", 0),
    TORQUE("max_drive_torque", .flags = 0),
    STRESS("", .where = NULL),
    {"lock_up", "Lock-up while running in", "shortfall", "shortfall", 1, "limits.shortfall",
     "It must be pushed or rotated from there.", DMC_OF_DRAG, .told_by = "reach",
     .tell = tell_reach},
    TORQUE("drag_torque", .flags = DMC_OF_DRAG),
    BUCKLING("drag_", "Rotate the string past that depth, or put stiffer pipe there.", DMC_OF_DRAG),
    STRESS("drag_", .flags = DMC_OF_DRAG),
    {"bit_size", "A bit too wide for the casing", "bit_clearance",
     "least bore above the bit, less the bit's diameter,", -1, "limits.bit_clearance",
     "The bit has the diameter of the hole that it is in. Check that, and the casing's bore; for "
     "an underreamer, lower limits.bit_clearance.",
     DMC_QUIET, .plainly = "The bit is wider than the casing above it.",
     .applies = has_bit_below_casing},
    {.name = NULL},
};

static void describe_drive(const dmc_input *input, bool trips, dmc_text *text)
{
    if (input->bit.law == DMC_NO_BIT || (trips && !dmc_string_drills(input)))
        dmc_text_add(text, " Off bottom");
    else if (input->drive.control == DMC_BY_WEIGHT_ON_BIT)
        dmc_text_add(text, " WOB %s", DMC_AMOUNT(input->drive.weight_on_bit, DMC_AS_FORCE));
    else if (input->drive.control == DMC_BY_FORCE)
        dmc_text_add(text, " Pushed with %s", DMC_AMOUNT(input->drive.axial_force, DMC_AS_FORCE));
    else
        dmc_text_add(text, " Fed at %s", DMC_AMOUNT(input->drive.axial_speed, DMC_AS_SPEED));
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
        dmc_text_add(&text, "Bit at %s MD and %s TVD, inclined %.0f deg,",
                     DMC_AMOUNT(depth, DMC_AS_DEPTH), DMC_AMOUNT(bit.tvd, DMC_AS_DEPTH),
                     bit.inclination * 180 / M_PI);
    } else {
        dmc_text_add(&text, "A straight string of %s, inclined %.3g deg,",
                     DMC_AMOUNT(depth, DMC_AS_DEPTH), input->well.inclination * 180 / M_PI);
    }
    dmc_text_add(&text, " in a hole of %s",
                 DMC_AMOUNT(dmc_hole_at(input, depth).diameter, DMC_AS_LENGTH));
    if (input->mud.density > 0)
        dmc_text_add(&text, " with mud of %s",
                     DMC_AMOUNT(input->mud.density, DMC_AS("kg m-3", "kg/m3", 1)));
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
    const bool trips = outputs->scalars->flags & DMC_STEADY, at_rig = dmc_has_rod(input);
    *briefing =
        (dmc_briefing){subject(input, trips, arena),
                       dmc_text_format(arena, "from %s",
                                       DMC_RANGE_OF((&(dmc_output){DMC_AS_TIME}),
                                                    dmc_startup(input), input->time.duration)),
                       concerns, .locate = dmc_spot_words};
    const int kind = trips ? 3 : at_rig * (1 + (input->bit.law == DMC_NO_BIT));
    for (int i = 0; i < DMC_COUNT(readings[kind]); i++)
        briefing->readings[i] = (dmc_reading){readings[kind][i][0], readings[kind][i][1], NULL};
}
