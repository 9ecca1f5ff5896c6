#include "well/rules.h"

#include "well/derived.h"
#include "well/keys.h"
#include "well/motor.h"
#include "well/path.h"
#include "well/rock.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double most_outputs = 1e7, most_joints = 1e5;

static dmc_mention mention_value(const char *prefix, const dmc_key *key, double value)
{
    dmc_mention result;
    snprintf(result.text, sizeof result.text, "%s%s (%s)", prefix, key->name,
             dmc_amount(value, key->measure).text);
    return result;
}

dmc_mention dmc_mention_of(const dmc_input *input, const char *name)
{
    const dmc_key *key = dmc_key_in(dmc_well_keys, name);
    return mention_value("", key, *(const double *)((const char *)input + key->offset));
}

static dmc_mention of_part(const dmc_part *part, const char *name)
{
    const dmc_key *key = dmc_key_in(dmc_part_keys, name);
    char prefix[DMC_NAME_SIZE + 8] = "string.";
    if (strcmp(part->name, DMC_WHOLE_STRING) != 0)
        snprintf(prefix, sizeof prefix, "part.%s.", part->name);
    return mention_value(prefix, key, *(const double *)((const char *)part + key->offset));
}

static dmc_mention of_hole(const dmc_hole *hole, const char *name)
{
    const dmc_key *key = dmc_key_in(dmc_hole_keys, name);
    char prefix[DMC_NAME_SIZE + 8];
    snprintf(prefix, sizeof prefix, "hole.%s.", hole->name);
    return mention_value(prefix, key, *(const double *)((const char *)hole + key->offset));
}

dmc_status dmc_refuse_order(dmc_mention smaller, dmc_mention larger, dmc_error *error)
{
    return dmc_fail(error, DMC_BAD_INPUT, "%s must be less than %s", smaller.text, larger.text);
}

static bool moves_sideways(const dmc_input *input, double bottom)
{
    return !dmc_has_rod(input) || bottom > dmc_rod_length(input) + 1e-6;
}

/* It must pass every interval down to its own bottom. A rod needs no room to move in. */
static dmc_status check_passage(const dmc_input *input, const dmc_part *part, double bottom,
                                dmc_error *error)
{
    const double widest = dmc_part_widest(part), slack = 1e-3;
    for (int i = 0;
         i <= input->hole_count && (i == 0 || input->holes[i - 1].bottom < bottom - slack); i++) {
        const bool own = i < input->hole_count && input->holes[i].diameter > 0;
        const double bore = own ? input->holes[i].diameter : input->well.diameter;
        if (moves_sideways(input, bottom) ? widest < bore : widest <= bore * (1 + 1e-9))
            continue;
        const char *key = widest == part->outer_diameter   ? "outer_diameter"
                          : widest == part->blade_diameter ? "blade_diameter"
                                                           : "joint_diameter";
        return dmc_fail(
            error, DMC_BAD_INPUT, "%s must be less than %s, to leave a clearance",
            of_part(part, key).text,
            (own ? of_hole(&input->holes[i], "diameter") : dmc_mention_of(input, "well.diameter"))
                .text);
    }
    return DMC_OK;
}

static dmc_status check_part(const dmc_input *input, const dmc_part *part, double bottom,
                             dmc_error *error)
{
    const double outer = part->outer_diameter;
    if (part->inner_diameter >= outer)
        return dmc_refuse_order(of_part(part, "inner_diameter"), of_part(part, "outer_diameter"),
                                error);
    if (part->blade_diameter > 0 && part->blade_diameter < outer)
        return dmc_refuse_order(of_part(part, "outer_diameter"), of_part(part, "blade_diameter"),
                                error);
    if (part->joint_diameter > 0 && part->joint_diameter < outer)
        return dmc_refuse_order(of_part(part, "outer_diameter"), of_part(part, "joint_diameter"),
                                error);
    DMC_TRY(check_passage(input, part, bottom, error));
    const dmc_part steel = dmc_part_with_material(input, *part);
    if (dmc_part_section(input, &steel).density < steel.density / 2)
        return dmc_fail(
            error, DMC_BAD_INPUT,
            "%s is under half the weight of the tube itself; check its unit, and the diameters",
            of_part(part, "weight").text);
    if (!moves_sideways(input, bottom)) /* a rod needs only the joints' diameter */
        return DMC_OK;
    if (!dmc_has_rod(input) && (part->joint_diameter > 0) != (part->joint_spacing > 0))
        return dmc_fail(error, DMC_BAD_INPUT, "%s and %s go together; give both or neither",
                        of_part(part, "joint_diameter").text, of_part(part, "joint_spacing").text);
    if (!dmc_has_rod(input) && part->joint_spacing > 2 * part->length)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s leaves no joint in %s, as the first is half a spacing in",
                        of_part(part, "joint_spacing").text, of_part(part, "length").text);
    if (part->joint_spacing > 0 && part->length > most_joints * part->joint_spacing)
        return dmc_fail(error, DMC_BAD_INPUT, "%s gives more than the limit of %.0f joints",
                        of_part(part, "joint_spacing").text, most_joints);
    return DMC_OK;
}

void dmc_string_measure(dmc_input *input, dmc_part *parts)
{
    const dmc_part *top = input->parts;
    if (parts && strcmp(top->name, DMC_WHOLE_STRING) == 0) {
        parts->length = input->string.length;
        parts->outer_diameter = input->string.outer_diameter;
        parts->inner_diameter = input->string.inner_diameter;
    }
    input->string.length = 0;
    for (int i = 0; i < input->part_count; i++)
        input->string.length += input->parts[i].length;
    input->string.outer_diameter = top->outer_diameter;
    input->string.inner_diameter = top->inner_diameter;
}

static dmc_status check_motor(const dmc_input *input, dmc_error *error)
{
    if (!dmc_has_motor(input))
        return DMC_OK;
    if (input->mud.flow_rate == 0 || input->motor.rated_torque == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s needs mud.flow_rate and motor.rated_torque; give both",
                        dmc_mention_of(input, "motor.speed_ratio").text);
    if (input->motor.rated_torque >= dmc_stall_torque(input))
        return dmc_refuse_order(dmc_mention_of(input, "motor.rated_torque"),
                                dmc_mention_of(input, "motor.stall_torque"), error);
    if (input->motor.droop > input->motor.rated_torque / dmc_stall_torque(input) + 1e-12)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s is more than a straight line to the stall would lose; lower it to "
                        "motor.rated_torque over motor.stall_torque",
                        dmc_mention_of(input, "motor.droop").text);
    return DMC_OK;
}

/* Be it the case's own, a point of a map, or one of a record. */
static dmc_status check_operation(const dmc_input *input, dmc_error *error)
{
    const dmc_path *path = input->well.survey.table;
    const bool steady = input->operation > DMC_OWN_OPERATION;
    const double surveyed = path ? path->stations[path->station_count - 1].depth : INFINITY;
    if (steady && input->well.bit_depth > surveyed + DMC_SURVEY_LAG)
        return dmc_fail(
            error, DMC_BAD_INPUT,
            "%s lies past the survey, which ends at %s; add stations, or check the units",
            dmc_mention_of(input, "well.bit_depth").text, dmc_amount(surveyed, &dmc_length).text);
    if (input->operation == DMC_MAP_POINT && input->drive.schedule.table)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "a map sets the speeds itself, and so does drive.schedule; add --set "
                        "drive.schedule=none");
    if (steady && !dmc_operations[input->operation].drills)
        return DMC_OK;
    const bool cuts = input->bit.law == DMC_CUTTING_BIT || input->bit.law == DMC_REGENERATIVE_BIT;
    if (cuts && !input->drive.schedule.table && input->drive.axial_speed > 0 &&
        input->drive.rotation_speed == 0 && !dmc_has_motor(input))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s feeds a bit that cannot cut at %s; drill by drive.weight_on_bit, or "
                        "set bit.law = none",
                        dmc_mention_of(input, "drive.axial_speed").text,
                        dmc_mention_of(input, "drive.rotation_speed").text);
    if (dmc_has_rod(input) && input->bit.law == DMC_PAPER_BIT &&
        input->drive.weight_on_bit >= dmc_bit_at(input, dmc_bit_depth(input)).force_limit &&
        input->drive.control == DMC_BY_WEIGHT_ON_BIT)
        return dmc_fail(
            error, DMC_BAD_INPUT,
            "the bit can never balance %s, which is over %s; lower the one or raise the other",
            dmc_mention_of(input, "drive.weight_on_bit").text,
            dmc_mention_of(input, "bit.force_limit").text);
    return DMC_OK;
}

dmc_status dmc_input_complete(dmc_input *input, dmc_arena *arena, dmc_error *error)
{
    const bool uniform = strcmp(input->parts->name, DMC_WHOLE_STRING) == 0;
    dmc_string_measure(input, uniform ? dmc_group_detach(&dmc_parts, input, arena) : NULL);
    DMC_TRY(dmc_arena_check(arena, "the string", error));
    double bottom = dmc_bit_depth(input);
    for (int i = input->part_count - 1; i >= 0; bottom -= input->parts[i--].length)
        DMC_TRY(check_part(input, &input->parts[i], bottom, error));
    for (const dmc_hole *hole = input->holes + 1; hole < input->holes + input->hole_count; hole++)
        if (hole[-1].bottom >= hole->bottom)
            return dmc_refuse_order(of_hole(hole - 1, "bottom"), of_hole(hole, "bottom"), error);
    DMC_TRY(check_motor(input, error));
    return check_operation(input, error);
}

static dmc_status check_times(const dmc_input *input, dmc_error *error)
{
    const double duration = input->time.duration;
    const dmc_mention whole = dmc_mention_of(input, "time.duration");
    if (input->time.output_step > duration)
        return dmc_refuse_order(dmc_mention_of(input, "time.output_step"), whole, error);
    if (input->time.startup >= duration)
        return dmc_refuse_order(dmc_mention_of(input, "time.startup"), whole, error);
    if (duration > most_outputs * input->time.output_step)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s over %s passes the limit of %.0f output times; lengthen the step",
                        whole.text, dmc_mention_of(input, "time.output_step").text, most_outputs);
    if (input->time.step > 0 && duration > DMC_MAX_STEPS * input->time.step)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s over %s passes the limit of %.0e steps; lengthen the step", whole.text,
                        dmc_mention_of(input, "time.step").text, DMC_MAX_STEPS);
    return DMC_OK;
}

dmc_status dmc_check_settings(const dmc_input *input, dmc_error *error)
{
    DMC_TRY(check_times(input, error));
    const double end = dmc_bit_depth(input) * (1 + 1e-12);
    for (int i = -1; i < input->output.probes.count; i++) {
        const double x = i < 0 ? input->output.sensor : input->output.probes.values[i];
        if (x > end)
            return dmc_fail(error, DMC_BAD_INPUT, "%s (%s) lies beyond the bit, at %s",
                            i < 0 ? "output.sensor" : "output.probes",
                            dmc_amount(x, &dmc_length).text,
                            dmc_amount(dmc_bit_depth(input), &dmc_length).text);
    }
    return DMC_OK;
}
