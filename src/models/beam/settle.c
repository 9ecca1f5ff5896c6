/* What follows from a beam's keys, and must hold between them. */
#include "models/beam/keys.h"

#include "case/loader.h"
#include "models/beam/rom/material.h"
#include "models/beam/sliding.h"
#include "well/measures.h"
#include "well/rules.h"

static dmc_status check_drive(const dmc_input *input, dmc_error *error)
{
    if (input->drive.control == DMC_BY_SPEED) {
        if (input->drive.axial_speed < 0)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s must not be negative for a beam; set model.beam_length = none to "
                            "pull the string",
                            dmc_mention_of(input, "drive.axial_speed").text);
        if (input->drive.mass > 0 && input->drive.axial_stiffness == 0)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s needs an axial spring when the speed is imposed",
                            dmc_mention_of(input, "drive.mass").text);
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
    if (load >= dmc_bit_most_force(input))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s puts %s on the bit, which can never balance more than %s; lower "
                        "the one or raise the other",
                        dmc_mention_of(input, name).text, dmc_amount(load, &dmc_force).text,
                        dmc_mention_of(input, "bit.force_limit").text);
    return DMC_OK;
}

dmc_status dmc_beam_complete(dmc_input *input, dmc_error *error)
{
    if (input->drive.pipe_length > 0) {
        if (input->drive.pipe_inner_diameter >= input->drive.pipe_outer_diameter)
            return dmc_refuse_order(dmc_mention_of(input, "drive.pipe_inner_diameter"),
                                    dmc_mention_of(input, "drive.pipe_outer_diameter"), error);
        dmc_drive_from_pipe(input);
    }
    dmc_input whole = *input;
    dmc_arena arena = {0};
    dmc_status status = dmc_material_spread(input, &whole, &arena, error);
    if (status == DMC_OK)
        status = check_drive(&whole, error);
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_beam_fix_parts(dmc_input *input, dmc_arena *arena, dmc_error *error)
{
    dmc_part *parts = dmc_group_detach(&dmc_parts, input, arena);
    DMC_TRY(dmc_arena_check(arena, "the string", error));
    double below = 0;
    for (int i = 0; i < input->part_count; i++) {
        parts[i] = dmc_part_with_material(input, input->parts[i]);
        below += i > 0 ? input->parts[i].length : 0;
    }
    if (input->model.elements > 0 && input->model.elements < input->part_count)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "model.elements (%d) must be at least the number of parts, %d",
                        input->model.elements, input->part_count);
    if (input->well.bit_depth == 0)
        return DMC_OK;
    if (input->well.bit_depth < below + 0.01)
        return dmc_fail(error, DMC_BAD_INPUT, "%s leaves nothing of the top part; remove that part",
                        dmc_mention_of(input, "well.bit_depth").text);
    input->string.length = parts[0].length = input->well.bit_depth - below;
    return dmc_input_complete(input, arena, error);
}

static dmc_status check_choices(dmc_loader *loader)
{
    const dmc_case *result = loader->result;
    const dmc_input *input = result->input;
    if (input->drive.pipe_length > 0 && (!dmc_case_given(result, "drive.pipe_outer_diameter") ||
                                         !dmc_case_given(result, "drive.pipe_inner_diameter")))
        return dmc_refuse(loader, dmc_entry_find(result, "drive.pipe_length"),
                          "give drive.pipe_outer_diameter and drive.pipe_inner_diameter too");
    if (input->time.integrator == DMC_IMPLICIT && input->bit.law != DMC_PAPER_BIT)
        return dmc_refuse(loader, dmc_entry_find(result, "time.integrator"),
                          "this is the paper's scheme, and needs bit.law = paper; use explicit");
    if (input->time.start == DMC_START_AT_REST)
        return dmc_refuse(loader, dmc_entry_find(result, "time.start"),
                          "a beam's drive has no schedule to bring it up to speed; use steady or "
                          "untwisted, or set model.beam_length = none");
    return DMC_OK;
}

/* Said while the case is read, so before any wait. */
static void point_to_the_rod(dmc_loader *loader)
{
    const dmc_input *input = loader->result->input;
    const bool few_modes = input->model.flexural_modes > 0 && input->model.flexural_modes <= 100;
    if (input->string.length > 1000 && !few_modes)
        dmc_loader_warn_of(
            loader, "model.beam_length",
            dmc_text_format(&loader->scratch,
                            "a beam of %s needs hundreds of modes, and is slow to set up and "
                            "to run. Set model.beam_length = none, which makes the whole well a "
                            "rod, or a length such as 300 ft, above which it is one",
                            DMC_AMOUNT(input->string.length, DMC_AS_DEPTH)));
    if (input->drive.pipe_length > 0)
        dmc_loader_warn_of(
            loader, "drive.pipe_length",
            "the pipe above is only a spring and a mass. Its tension and stress, its drag on the "
            "wall, its damping and its waves are left out, so max_stress is that of the parts "
            "alone, and stick-slip may be misjudged. For the whole well, list the pipe as a "
            "[part.NAME], and give well.survey and model.beam_length, which may be none or a "
            "length");
}

/* Parts that were `given` as auto stay so where the string's value is random. */
static dmc_status leave_to_the_laws(dmc_loader *loader, const dmc_part *given)
{
    dmc_input *input = loader->result->input;
    dmc_part *parts = dmc_group_detach(&dmc_parts, input, loader->arena);
    DMC_TRY(dmc_arena_check(loader->arena, "the string", loader->error));
    for (int i = 0; i < input->part_count; i++) {
        if (dmc_is_random(loader->result, "string.density"))
            parts[i].density = given[i].density;
        if (dmc_is_random(loader->result, "string.youngs_modulus"))
            parts[i].youngs_modulus = given[i].youngs_modulus;
    }
    return DMC_OK;
}

dmc_status dmc_beam_settle(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    DMC_TRY(check_choices(loader));
    const dmc_part *given = input->parts;
    if (dmc_beam_fix_parts(input, loader->arena, loader->error) != DMC_OK ||
        dmc_beam_complete(input, loader->error) != DMC_OK)
        return dmc_loader_locate(loader);
    input->time.duration = input->time.duration > 0 ? input->time.duration : 10;
    input->time.output_step = input->time.output_step > 0 ? input->time.output_step : 2e-3;
    input->output.shape_step = input->output.shape_step > 0 ? input->output.shape_step : 20e-3;
    if (input->drive.control != DMC_BY_SPEED && dmc_steady_bit_load(input) < 0)
        dmc_loader_warn_of(
            loader,
            input->drive.control == DMC_BY_FORCE ? "drive.axial_force" : "drive.weight_on_bit",
            "does not overcome the drag and weight of the string, so the bit may never drill");
    if (input->time.integrator == DMC_IMPLICIT &&
        input->time.iteration_test == DMC_TEST_DISPLACEMENT)
        dmc_loader_warn_of(loader, "time.iteration_test",
                           "the displacement is nearly all rigid rotation, so this test leaves the "
                           "friction unconverged, and the results depend on "
                           "time.iteration_tolerance. Use it only to explore the paper's results");
    point_to_the_rod(loader);
    return leave_to_the_laws(loader, given);
}
