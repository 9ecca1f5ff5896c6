#include "well/checks.h"

#include "well/derived.h"
#include "well/keys.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double most_outputs = 1e7, most_steps = 1e11, most_joints = 1e5;

/* "well.diameter (190 mm)", which names a key and its value in a message. */
typedef struct mention {
    char text[200];
} mention;

static mention mention_value(const char *prefix, const dmc_key *key, double value)
{
    mention result;
    snprintf(result.text, sizeof result.text, "%s%s (%s)", prefix, key->name,
             dmc_quantity_rounded(value, key->measure).text);
    return result;
}

static mention of_input(const dmc_input *input, const char *name)
{
    const dmc_key *key = dmc_key_in(dmc_well_keys, name);
    return mention_value("", key, *(const double *)((const char *)input + key->offset));
}

static mention of_part(const dmc_part *part, const char *name)
{
    const dmc_key *key = dmc_key_in(dmc_part_keys, name);
    char prefix[DMC_NAME_SIZE + 8] = "string.";
    if (strcmp(part->name, DMC_WHOLE_STRING) != 0)
        snprintf(prefix, sizeof prefix, "part.%s.", part->name);
    return mention_value(prefix, key, *(const double *)((const char *)part + key->offset));
}

static dmc_status refuse_order(mention smaller, mention larger, dmc_error *error)
{
    return dmc_fail(error, DMC_BAD_INPUT, "%s must be less than %s", smaller.text, larger.text);
}

static dmc_status check_part(const dmc_input *input, const dmc_part *part, dmc_error *error)
{
    const double outer = part->outer_diameter, widest = dmc_part_widest(part);
    if (part->inner_diameter >= outer)
        return refuse_order(of_part(part, "inner_diameter"), of_part(part, "outer_diameter"),
                            error);
    if (part->blade_diameter > 0 && part->blade_diameter < outer)
        return refuse_order(of_part(part, "outer_diameter"), of_part(part, "blade_diameter"),
                            error);
    if (part->joint_diameter > 0 && part->joint_diameter < outer)
        return refuse_order(of_part(part, "outer_diameter"), of_part(part, "joint_diameter"),
                            error);
    if (widest >= input->well.diameter)
        return dmc_fail(error, DMC_BAD_INPUT, "%s must be less than %s, to leave a clearance",
                        of_part(part, widest == outer                  ? "outer_diameter"
                                      : widest == part->blade_diameter ? "blade_diameter"
                                                                       : "joint_diameter")
                            .text,
                        of_input(input, "well.diameter").text);
    if ((part->joint_diameter > 0) != (part->joint_spacing > 0))
        return dmc_fail(error, DMC_BAD_INPUT, "%s and %s go together; give both or neither",
                        of_part(part, "joint_diameter").text, of_part(part, "joint_spacing").text);
    if (part->joint_spacing > 2 * part->length)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s leaves no joint in %s, as the first is half a spacing in",
                        of_part(part, "joint_spacing").text, of_part(part, "length").text);
    if (part->joint_spacing > 0 && part->length > most_joints * part->joint_spacing)
        return dmc_fail(error, DMC_BAD_INPUT, "%s gives more than the limit of %.0f joints",
                        of_part(part, "joint_spacing").text, most_joints);
    return DMC_OK;
}

static dmc_status check_drive(const dmc_input *input, dmc_error *error)
{
    if (input->drive.control == DMC_BY_SPEED) {
        if (input->drive.mass > 0 && input->drive.axial_stiffness == 0)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s needs an axial spring when the speed is imposed",
                            of_input(input, "drive.mass").text);
        return DMC_OK;
    }
    const char *name =
        input->drive.control == DMC_BY_FORCE ? "drive.axial_force" : "drive.weight_on_bit";
    if (input->drive.axial_stiffness > 0 || input->drive.axial_damping > 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "drive.axial_stiffness and drive.axial_damping need an imposed speed; "
                        "remove them to drill by %s",
                        name);
    const double load = dmc_steady_bit_load(input);
    if (load >= input->bit.force_limit)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s puts %.6g kN on the bit, which can never balance more than %s; lower "
                        "the one or raise the other",
                        of_input(input, name).text, load / 1e3,
                        of_input(input, "bit.force_limit").text);
    return DMC_OK;
}

dmc_status dmc_input_complete(void *drawn, dmc_error *error)
{
    dmc_input *input = drawn;
    if (input->drive.pipe_length > 0) {
        if (input->drive.pipe_inner_diameter >= input->drive.pipe_outer_diameter)
            return refuse_order(of_input(input, "drive.pipe_inner_diameter"),
                                of_input(input, "drive.pipe_outer_diameter"), error);
        dmc_drive_from_pipe(input);
    }

    for (int i = 0; i < input->part_count; i++)
        DMC_TRY(check_part(input, &input->parts[i], error));
    return check_drive(input, error);
}

static dmc_status check_times(const dmc_input *input, dmc_error *error)
{
    const double duration = input->time.duration;
    const mention whole = of_input(input, "time.duration");
    if (input->time.output_step > duration)
        return refuse_order(of_input(input, "time.output_step"), whole, error);
    if (input->time.startup >= duration)
        return refuse_order(of_input(input, "time.startup"), whole, error);
    if (duration > most_outputs * input->time.output_step)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s over %s passes the limit of %.0f output times; lengthen the step",
                        whole.text, of_input(input, "time.output_step").text, most_outputs);
    if (input->time.step > 0 && duration > most_steps * input->time.step)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s over %s passes the limit of %.0e steps; lengthen the step", whole.text,
                        of_input(input, "time.step").text, most_steps);
    return DMC_OK;
}

dmc_status dmc_check_settings(const dmc_input *input, dmc_error *error)
{
    DMC_TRY(check_times(input, error));
    if (input->model.elements < input->part_count)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "model.elements (%d) must be at least the number of parts, %d",
                        input->model.elements, input->part_count);
    const double end = input->string.length * (1 + 1e-12);
    for (int i = -1; i < input->output.probes.count; i++) {
        const double x = i < 0 ? input->output.sensor : input->output.probes.values[i];
        if (x > end)
            return dmc_fail(error, DMC_BAD_INPUT, "%s (%.6g m) lies beyond the bit, at %.6g m",
                            i < 0 ? "output.sensor" : "output.probes", x, input->string.length);
    }
    return DMC_OK;
}
