#include "well/load.h"

#include "well/checks.h"
#include "well/derived.h"
#include "well/keys.h"
#include "well/tally.h"

#include <math.h>

static const char *const axial_keys[] = {"axial_speed", "axial_force", "weight_on_bit"};

/* Which of the three axial keys of `section` counts. Leaves `*control` alone if none is given. */
static dmc_status choose_control(dmc_loader *loader, const char *section, int *control)
{
    const dmc_entry *chosen[2] = {NULL, NULL}; /* in the case, and by --set */
    for (int i = 0; i < DMC_COUNT(axial_keys); i++) {
        const dmc_entry *entry = dmc_entry_find(
            loader->result, dmc_text_format(&loader->scratch, "%s.%s", section, axial_keys[i]));
        if (!entry)
            continue;
        const dmc_entry *rival = chosen[entry->from_command];
        if (rival)
            return dmc_refuse(loader, entry, "%s is given too, at %s; keep one of the two",
                              rival->name, rival->where);
        chosen[entry->from_command] = entry;
        if (entry->from_command || !chosen[1])
            *control = i;
    }
    return DMC_OK;
}

dmc_status dmc_well_begin(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    DMC_TRY(choose_control(loader, "drive", &input->drive.control));
    input->map.control = input->drive.control;
    return choose_control(loader, "map", &input->map.control);
}

void dmc_well_begin_map(void *copy)
{
    dmc_input *input = copy;
    input->drive.control = input->map.control;
    input->drive.axial_speed = input->drive.axial_force = input->drive.weight_on_bit = 0;
}

/* The rows of a tally come before the sections [part.NAME]. */
dmc_status dmc_well_read(dmc_loader *loader)
{
    const dmc_entry *tally = dmc_entry_find(loader->result, "string.tally");
    if (tally)
        DMC_TRY(dmc_read_tally(loader, tally));
    return dmc_group_read(loader, "part");
}

/* Makes the one part of a string that has none, or the string's length from its parts. */
static void settle_parts(dmc_input *input)
{
    if (input->part_count == 0) {
        input->parts[input->part_count++] = (dmc_part){
            .name = DMC_WHOLE_STRING,
            .length = input->string.length,
            .outer_diameter = input->string.outer_diameter,
            .inner_diameter = input->string.inner_diameter,
            .density = input->string.density,
            .youngs_modulus = input->string.youngs_modulus,
            .poisson_ratio = input->string.poisson_ratio,
        };
    }
    input->string.length = 0;
    for (int i = 0; i < input->part_count; i++)
        input->string.length += input->parts[i].length;
    input->string.outer_diameter = input->parts[0].outer_diameter;
    input->string.inner_diameter = input->parts[0].inner_diameter;
}

static void review_input(dmc_loader *loader)
{
    dmc_arena *scratch = &loader->scratch;
    const dmc_input *input = loader->result->input;
    const double last = (double)(dmc_output_count(input) - 1) * input->time.output_step;
    if (fabs(last - input->time.duration) > 1e-9 * input->time.duration)
        dmc_loader_warn_of(
            loader, "time.duration",
            dmc_text_format(scratch,
                            "is no multiple of time.output_step, so the histories end at %.9g s",
                            last));
    if (input->drive.control != DMC_BY_SPEED && dmc_steady_bit_load(input) < 0)
        dmc_loader_warn_of(
            loader, dmc_text_format(scratch, "drive.%s", axial_keys[input->drive.control]),
            "does not overcome the drag and weight of the string, so the bit may never drill");
    if (dmc_string_weight(input) < 0)
        dmc_loader_warn_of(loader, "mud.density",
                           "the mud is denser than the string, which floats");
}

dmc_status dmc_well_settle(dmc_loader *loader)
{
    dmc_case *result = loader->result;
    dmc_input *input = result->input;
    if (input->drive.pipe_length > 0 && (!dmc_case_given(result, "drive.pipe_outer_diameter") ||
                                         !dmc_case_given(result, "drive.pipe_inner_diameter")))
        return dmc_refuse(loader, dmc_entry_find(result, "drive.pipe_length"),
                          "give drive.pipe_outer_diameter and drive.pipe_inner_diameter too");
    settle_parts(input);
    if (dmc_input_complete(input, loader->error) != DMC_OK ||
        dmc_check_settings(input, loader->error) != DMC_OK)
        return dmc_loader_locate(loader);
    review_input(loader);
    return DMC_OK;
}
