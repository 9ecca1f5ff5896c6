#include "models/common/concerns.h"

#include "engine/verdict.h"
#include "models/common/spot.h"
#include "models/common/totals.h"
#include "well/derived.h"
#include "well/keys.h"
#include "well/motor.h"
#include "well/path.h"
#include "well/ratings.h"

static bool turns(const dmc_case *source)
{
    return (dmc_string_turns(source->input) && !dmc_slides(source->input)) ||
           dmc_is_random(source, "drive.rotation_speed") ||
           dmc_case_given(source, "map.rotation_speed");
}

static bool slides(const dmc_case *source)
{
    return dmc_slides(source->input) && !turns(source);
}

static bool slides_by_weight(const dmc_case *source)
{
    return slides(source) && dmc_input_of(source)->well.survey.table &&
           dmc_input_of(source)->drive.control == DMC_BY_WEIGHT_ON_BIT;
}

static bool drills_by_weight(const dmc_case *source)
{
    return dmc_string_drills(source->input) &&
           dmc_input_of(source)->drive.control == DMC_BY_WEIGHT_ON_BIT &&
           dmc_input_of(source)->drive.weight_on_bit > 0;
}

static bool is_fed_down_a_well(const dmc_case *source)
{
    return dmc_input_of(source)->well.survey.table &&
           dmc_input_of(source)->drive.control == DMC_BY_SPEED;
}

static bool has_pipe_that_turns(const dmc_case *source)
{
    const dmc_input *input = source->input;
    bool found = false;
    for (int i = 0; i < input->part_count; i++)
        found |= input->parts[i].kind == DMC_PIPE || input->parts[i].kind == DMC_HEAVY_WEIGHT;
    return found && (turns(source) || dmc_string_turns(input));
}

typedef bool part_test(const dmc_case *, const dmc_part *);

static bool lacks_strength(const dmc_case *source, const dmc_part *part)
{
    return dmc_part_yield(part) == 0 && !dmc_case_given(source, "string.tensile_strength");
}

static bool lacks_makeup(const dmc_case *source, const dmc_part *part)
{
    (void)source;
    return part->makeup_torque == 0;
}

static bool is_emptier_than_hole(const dmc_case *source, const dmc_part *part)
{
    return part->fill >= 0 && part->fill != dmc_input_of(source)->mud.density;
}

static bool tires(const dmc_case *source, const dmc_part *part)
{
    double limit[2];
    dmc_part_endurance(source->input, part, limit);
    return isfinite(limit[0]);
}

static bool tires_ungraded(const dmc_case *source, const dmc_part *part)
{
    return tires(source, part) && lacks_strength(source, part);
}

static bool is_pipe_of_no_steel(const dmc_case *source, const dmc_part *part)
{
    return !tires(source, part) && (part->kind == DMC_PIPE || part->kind == DMC_HEAVY_WEIGHT);
}

static bool lacks_joints(const dmc_case *source, const dmc_part *part)
{
    return tires(source, part) && part->joint_diameter == 0 && part->joint_spacing == 0;
}

/* Counts the parts that pass a test. If there are any, it adds a sentence: the first few of their
 * names between `before` and `after`. */
static int name_parts(const dmc_case *source, part_test *test, const char *before,
                      const char *after, dmc_text *text)
{
    enum { NAMED = 4 };
    const dmc_input *input = source->input;
    dmc_text names = {.arena = text->arena};
    int count = 0;
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++)
        if (test(source, part) && count++ < NAMED)
            dmc_text_list(&names, part->name);
    if (count > NAMED)
        dmc_text_add(&names, " and %d more", count - NAMED);
    if (count > 0 && before)
        dmc_text_add(text, " %s %s%s", before,
                     count == input->part_count && count > 1 ? "any part" : names.data, after);
    return count;
}

static dmc_standing torque_caveat(const dmc_case *source, dmc_text *text)
{
    const dmc_input *input = source->input;
    if (input->drive.torque_limit == 0)
        dmc_text_add(text, " The case gives no drive.torque_limit.");
    const int lacking = name_parts(source, lacks_makeup, "There is no makeup_torque for",
                                   ", so those connections are not judged.", text);
    return input->drive.torque_limit == 0 && lacking == input->part_count ? DMC_UNJUDGED
                                                                          : DMC_JUDGED;
}

static dmc_standing overpull_caveat(const dmc_case *source, dmc_text *text)
{
    const dmc_input *input = source->input;
    if (input->drive.hook_limit == 0)
        dmc_text_add(text, " The case gives no drive.hook_limit, so the rig is not judged.");
    const int lacking = name_parts(source, lacks_strength, "There is no grade for", ".", text);
    return input->drive.hook_limit == 0 && lacking == input->part_count ? DMC_UNJUDGED : DMC_JUDGED;
}

static dmc_standing stress_caveat(const dmc_case *source, dmc_text *text)
{
    if (name_parts(source, lacks_strength, NULL, NULL, text))
        dmc_text_add(text, " A part without a grade has the default strength of %s.",
                     DMC_AMOUNT(dmc_input_of(source)->string.tensile_strength, DMC_AS_STRESS));
    name_parts(
        source, is_emptier_than_hole,
        "Collapse and burst are not judged, nor the stress of the pressure across the wall of", ".",
        text);
    return DMC_JUDGED;
}

static dmc_standing fatigue_caveat(const dmc_case *source, dmc_text *text)
{
    const int guessed = name_parts(source, tires_ungraded, "There is no grade for",
                                   ", so the endurance limit is a guess.", text);
    name_parts(source, is_pipe_of_no_steel, "Only steel has a known limit, so there is none for",
               ".", text);
    name_parts(source, lacks_joints, "There is no joint_diameter for",
               ", whose bending between the joints is therefore left out.", text);
    return name_parts(source, tires, NULL, NULL, text) > guessed ? DMC_JUDGED : DMC_UNJUDGED;
}

static dmc_standing sliding_caveat(const dmc_case *source, dmc_text *text)
{
    if (dmc_can_slide(source->input))
        return DMC_JUDGED;
    dmc_text_add(text, " There is no motor, so sliding counts in no other finding.");
    return DMC_ASIDE;
}

static dmc_standing start_caveat(const dmc_case *source, dmc_text *text)
{
    const dmc_input *input = source->input;
    if (dmc_scalar_find(&source->outputs, "latent_index") < 0 &&
        input->time.start == DMC_START_STEADY && !input->drive.schedule.table)
        dmc_text_add(text,
                     " Whether that hangs on the start is not judged for %s: try another "
                     "time.disturbance.",
                     dmc_has_rod(input) ? "this bit" : "a beam alone");
    return DMC_JUDGED;
}

static const char *tell_growth(const dmc_case *source, double share, double growth, bool drawn,
                               dmc_arena *arena)
{
    (void)source, (void)share;
    const double doubling = M_LN2 / growth;
    return dmc_text_format(
        arena, "However gently %s, a small swing of the bit's speed %sdoubles in %.*f s.",
        drawn ? "those start" : "it starts", drawn ? "typically " : "", doubling < 10, doubling);
}

static const char *tell_latent(const dmc_case *source, double share, double index, bool drawn,
                               dmc_arena *arena)
{
    (void)share;
    return dmc_text_format(
        arena,
        "After a gentle start %s smooth for the %g s of the run, but once the bit "
        "has been stopped stick-slip lasts, with an index of %s%.2g.",
        drawn ? "those stay" : "it stays", dmc_input_of(source)->time.duration,
        drawn ? "typically " : "", index);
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
    const char *string =
        dmc_input_of(source)->parts[dmc_input_of(source)->part_count - 1].kind == DMC_CASING
            ? "casing"
            : "string";
    if (!drawn)
        return dmc_text_format(arena, "The %s runs in under its own weight %s%s.", string,
                               share > 0 ? "only to " : "all the way",
                               share > 0 ? DMC_AMOUNT(reach, DMC_AS_DEPTH) : "");
    if (share == 0)
        return dmc_text_format(arena, "The %s runs in under its own weight all the way.", string);
    return dmc_text_format(
        arena, "The %s reaches the bottom in %.*f %% of them; half of the rest stop by %s.", string,
        share < 0.01, fmin(100 * (1 - share), 99.9), DMC_AMOUNT(reach, DMC_AS_DEPTH));
}

/* clang-format off */
#define LATERAL(advice, model)                                                                     \
    {"lateral", "Severe lateral vibration", "peak_lateral_acceleration",                           \
     "peak lateral acceleration", 1, "limits.lateral_acceleration", advice,                        \
     .where = "at the sensor", .applies = (model)}

/* A motion and the steady loads have each of these, in scalars of their own. */
#define BUCKLING(prefix, of, advice)                                                               \
    {"buckling", "Buckling", prefix "buckling_margin", "least margin to buckling", -1,             \
     "limits.buckling_margin", advice, DMC_VOIDS | (of),                                           \
     .where = "along the beam under its mean load",                                                \
     .graver = {prefix "helical_margin", 0, "it coils into a helix"}}
#define STRESS(prefix, of)                                                                         \
    {"stress", "Passing the stress limit", prefix "stress_ratio",                                  \
     "largest stress over the strength", 1, "limits.stress_ratio", .flags = (of),                  \
     .caveat = stress_caveat}
#define TORQUE(prefix, of)                                                                         \
    {"torque", "Reaching the torque limit", prefix "torque_margin", "least margin of torque", -1,  \
     "limits.torque_margin", .flags = DMC_ON_LIMIT | (of), .caveat = torque_caveat}
#define OVERPULL(prefix, of)                                                                       \
    {"overpull", "Running out of overpull", prefix "overpull", "least margin of overpull", -1,     \
     "limits.overpull", "Put stronger pipe there, or back-ream.", (of), .caveat = overpull_caveat}
#define FATIGUE(prefix, of)                                                                        \
    {"fatigue", "Fatigue", prefix "fatigue_ratio",                                                 \
     "largest bending stress over the endurance limit", 1, "limits.fatigue_ratio",                 \
     "Pipe that turns there has a limited life: ease the dogleg, or count its revolutions.", (of), \
     .applies = has_pipe_that_turns, .caveat = fatigue_caveat}

static const dmc_concern concerns[] = {
    {"stick_slip", "Stick-slip", "stick_slip_index", "stick-slip index", 1,
     "limits.stick_slip_index", "`drillmc map` looks for a WOB and a speed that avoid it.",
     .where = "at the bit", .applies = turns, .caveat = start_caveat,
     .graver = {"stick_slip_index", DMC_STALLED_INDEX,
                "the bit stalls: the drive lacks the torque, or takes longer than time.duration "
                "allows to wind the string up"}},
    {"self_starting", "Stick-slip that begins by itself", "stick_slip_growth",
     "growth of a small swing", 1, .flags = DMC_QUIET | DMC_CAUTION, .applies = turns,
     .told_by = "stick_slip_growth", .tell = tell_growth},
    {"hangs_on_start", "Stick-slip that hangs on the start", "latent_index",
     "stick-slip index after a stop", 1, "limits.stick_slip_index",
     "So time.start and time.disturbance decide the answer, as a hard stringer would on the rig. To "
     "be safe from any start, hold hard_start_index under the limit.",
     DMC_QUIET | DMC_CAUTION, .applies = turns, .told_by = "latent_index", .tell = tell_latent},
    {"string_stick_slip", "Stick-slip of the string", "string_stick_slip_index",
     "stick-slip index above the motor", 1, "limits.stick_slip_index",
     "The motor keeps the bit turning meanwhile, but the string's torque swings as ever.",
     .where = "at the motor's housing", .applies = turns},
    {"stall", "Stalling of the motor", "stalled_fraction", "share of the time for which it stalls", 1,
     "limits.stalled_fraction", "Lower the WOB, or take a stronger motor.", .plainly = "The motor stalls."},
    {"toolface", "Loss of the toolface", "toolface_swing", "swing of the toolface", 1,
     "limits.toolface_swing", "Rocking must die out above the motor, and the weight arrive evenly.",
     .applies = slides},
    {"lock_up", "Running out of weight", "least_hook_weight", "least weight on the hook", -1,
     "limits.slack_off", "The string's weight does not get drive.weight_on_bit to the bit. Rock the "
     "string, or ask for less.", DMC_QUIET, "The hook runs out of weight.", .applies = slides_by_weight},
    {"no_progress", "A bit that drills nothing", "steady_rop", "ROP", -1, "limits.rop",
     "Check the WOB and the rotation speed. For a string that is meant to be off bottom, set "
     "bit.law = none.", DMC_QUIET, "The bit drills nothing.", .applies = has_bit},
    {"lock_up", "Running out of weight", "least_hook_weight", "least weight on the hook", -1,
     "limits.slack_off", "The feed pushes the string, as no block can.", DMC_QUIET,
     "The hook runs out of weight.", .applies = is_fed_down_a_well},
    LATERAL("Change the rotation speed, or add a stabilizer.", dmc_case_has_rod),
    LATERAL("A beam alone has a very hard wall, on which a slight chatter gives as much, and the "
            "step may double the figure. The orbits show whether it whirls.", dmc_case_is_beam),
    BUCKLING("", 0, "Lower the WOB, or stiffen the string."),
    TORQUE("motion_", 0),
    STRESS("", 0),
    OVERPULL("motion_", 0),
    FATIGUE("motion_", 0),

    {"lock_up", "Lock-up while running in", "shortfall", "shortfall", 1, "limits.shortfall",
     "Rotate it from there, put weight above the curve, or float a casing.", DMC_OF_DRAG,
     .told_by = "reach", .tell = tell_reach},
    {"sliding", "Lock-up while sliding", "slide_weight",
     "most weight that gets to the bit without rotation", -1, "drive.weight_on_bit",
     .flags = DMC_OF_DRAG, .applies = drills_by_weight, .caveat = sliding_caveat},
    BUCKLING("drag_", DMC_OF_DRAG, "Rotate the string past that depth, or put stiffer pipe there."),
    TORQUE("", DMC_OF_DRAG),
    STRESS("drag_", DMC_OF_DRAG),
    OVERPULL("", DMC_OF_DRAG),
    FATIGUE("", DMC_OF_DRAG),

    {"bit_size", "A bit too wide for the casing", "bit_clearance",
     "least bore above the bit, less the bit's diameter,", -1, "limits.bit_clearance",
     "The bit has the diameter of the hole that it is in. Check that, and the casing's bore; for "
     "an underreamer, lower limits.bit_clearance.", DMC_QUIET,
     "The bit is wider than the casing above it.", .applies = has_bit_below_casing},
    {.name = NULL},
};
/* clang-format on */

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
    if (dmc_slides(input))
        dmc_text_add(text, ", sliding%s.",
                     dmc_string_turns(input) ? " while the string is rocked" : "");
    else
        dmc_text_add(text, "%s %.4g rpm%s.",
                     input->drive.schedule.table ? ", on a schedule that ends at" : " at",
                     input->drive.rotation_speed * 30 / M_PI,
                     input->drive.tuning ? ", with a soft top drive" : "");
    if (dmc_has_motor(input))
        dmc_text_add(text, " The motor's free speed is %.4g rpm.",
                     dmc_motor_free_speed(input) * 30 / M_PI);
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
                                                  {"rotate_torque", "Torque off bottom"}},
                                                 {{"mean_bit_force", "Weight that arrives"},
                                                  {"wind_up", "Wind-up"},
                                                  {"mean_hook_load", "Hook load"},
                                                  {"steady_rop", "ROP"}}};
    const dmc_input *input = source->input;
    const bool trips = outputs->scalars->flags & DMC_STEADY, at_rig = dmc_has_rod(input);
    *briefing =
        (dmc_briefing){subject(input, trips, arena),
                       dmc_text_format(arena, "from %s",
                                       DMC_RANGE_OF((&(dmc_output){DMC_AS_TIME}),
                                                    dmc_startup(input), input->time.duration)),
                       concerns, .locate = dmc_spot_words};
    const int kind = trips               ? 3
                     : dmc_slides(input) ? 4
                                         : at_rig * (1 + (input->bit.law == DMC_NO_BIT));
    for (int i = 0; i < DMC_COUNT(readings[kind]); i++)
        briefing->readings[i] = (dmc_reading){readings[kind][i][0], readings[kind][i][1], NULL};
}
