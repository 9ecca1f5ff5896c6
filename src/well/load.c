#include "well/load.h"

#include "case/measured.h"
#include "well/derived.h"
#include "well/files.h"
#include "well/keys.h"
#include "well/motor.h"
#include "well/path.h"
#include "well/ratings.h"
#include "well/rules.h"
#include "well/stretch.h"
#include "well/tally.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static void choose_kind(dmc_loader *loader)
{
    int *kind = &dmc_input_of(loader->result)->model.beam_length.kind;
    if (*kind == DMC_AUTO)
        *kind = dmc_names_file(loader, "well.survey") ? DMC_NO_BEAM : DMC_ALL_BEAM;
}

dmc_status dmc_well_begin(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    const dmc_entry *kind = dmc_entry_find(loader->result, "model.beam_length");
    const dmc_key *key = dmc_key_in(dmc_well_keys, "model.beam_length");
    if (kind)
        DMC_TRY(key->type->read(loader, key, kind, &input->model.beam_length));
    choose_kind(loader);
    DMC_TRY(choose_control(loader, "drive", &input->drive.control));
    input->map.control = input->drive.control;
    return choose_control(loader, "map", &input->map.control);
}

/* A schedule's last speeds stand for the drive's; if it ends at rest, its highest rotation speed
 * does. */
static void settle_speeds(dmc_input *input)
{
    const dmc_schedule *schedule = input->drive.schedule.table;
    if (!schedule)
        return;
    double highest = 0;
    for (int i = 0; i < schedule->count; i++)
        highest = fmax(highest, schedule->rotation_speed[i]);
    const double last = schedule->rotation_speed[schedule->count - 1];
    input->drive.rotation_speed = last > highest / 10 ? last : highest;
    if (schedule->axial_speed)
        input->drive.axial_speed = schedule->axial_speed[schedule->count - 1];
}

/* One that starts within the record finds the string turning as it then did. */
static void begin_passage(dmc_input *input, int index)
{
    const dmc_measured *record = input->calibrate.record.table;
    const dmc_passage *passage = &record->passages[index];
    input->operation = DMC_OWN_OPERATION;
    if (passage->start > 0)
        input->time.start = DMC_START_STEADY;
    input->drive.schedule.table = passage->schedule;
    settle_speeds(input);
}

void dmc_well_begin_operation(void *draw, int kind)
{
    dmc_input *input = draw;
    input->operation = kind;
    if (kind <= DMC_FIRST_PASSAGE)
        begin_passage(input, DMC_FIRST_PASSAGE - kind);
    if (kind != DMC_MAP_POINT)
        return;
    input->drive.control = input->map.control;
    input->drive.axial_speed = input->drive.axial_force = input->drive.weight_on_bit = 0;
}

static int by_depth(const void *a, const void *b)
{
    const double first = ((const dmc_hole *)a)->bottom, second = ((const dmc_hole *)b)->bottom;
    return (first > second) - (first < second);
}

static dmc_status refuse_for_a_beam(dmc_loader *loader, const char *prefix)
{
    const dmc_entry *entry = loader->result->entries;
    while (!dmc_text_starts(entry->name, prefix))
        entry++;
    return dmc_refuse(loader, entry,
                      "a string that is all beam lies in a straight hole of one size; set "
                      "model.beam_length = none, or give it the length that is to move sideways");
}

static dmc_status read_hole(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    if (!dmc_has_rod(input) && dmc_case_has(loader->result, "hole"))
        return refuse_for_a_beam(loader, "hole.");
    if (!dmc_has_rod(input) && dmc_names_file(loader, "well.survey"))
        return refuse_for_a_beam(loader, "well.survey");
    DMC_TRY(dmc_group_read(loader, "hole"));
    qsort(dmc_group_members(&dmc_holes, input), (size_t)input->hole_count, sizeof(dmc_hole),
          by_depth);
    return DMC_OK;
}

/* By the words of its name, or else by its tube. */
static int kind_of(const dmc_part *part)
{
    if (dmc_kind_named(part->name) != DMC_AUTO)
        return dmc_kind_named(part->name);
    const bool thin = part->inner_diameter > 0.7 * part->outer_diameter;
    return part->blade_diameter > 0   ? DMC_STABILIZER
           : thin                     ? DMC_PIPE
           : part->joint_diameter > 0 ? DMC_HEAVY_WEIGHT
                                      : DMC_COLLAR;
}

static bool is_open(const dmc_input *input, const dmc_hole *hole)
{
    if (hole->given_kind != DMC_AUTO)
        return hole->given_kind == DMC_OPEN;
    if (strstr(hole->name, "casing") || strstr(hole->name, "liner") ||
        dmc_text_has_word(hole->name, "cased csg conductor riser"))
        return false;
    return dmc_text_has_word(hole->name, "open openhole oh hole lateral curve") ||
           hole->diameter < 0 || hole->bottom > dmc_bit_depth(input) - 1e-3;
}

/* The rows of a tally come before the sections [part.NAME]. */
dmc_status dmc_well_read(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    choose_kind(loader);
    DMC_TRY(read_hole(loader));
    const dmc_entry *tally = dmc_entry_find(loader->result, "string.tally");
    if (tally)
        DMC_TRY(dmc_read_tally(loader, tally));
    DMC_TRY(dmc_group_read(loader, "part"));
    dmc_part *parts = (dmc_part *)dmc_group_members(&dmc_parts, input);
    if (input->part_count == 0)
        parts[input->part_count++] =
            (dmc_part){DMC_WHOLE_STRING,    .density = -1,      .youngs_modulus = -1,
                       .poisson_ratio = -1, .eccentricity = -1, .fill = -1};
    dmc_string_measure(input, parts);
    for (dmc_part *part = parts; part < parts + input->part_count; part++) {
        part->kind = part->given_kind == DMC_AUTO ? kind_of(part) : part->given_kind;
        dmc_read_ratings(loader, part);
    }
    dmc_hole *holes = (dmc_hole *)dmc_group_members(&dmc_holes, input);
    for (dmc_hole *hole = holes; hole < holes + input->hole_count; hole++)
        hole->open = is_open(input, hole);
    DMC_TRY(dmc_load_survey(loader));
    DMC_TRY(dmc_load_schedule(loader));
    const bool rod = dmc_has_rod(input);
    if (input->bit.law == DMC_AUTO)
        input->bit.law = rod ? DMC_CUTTING_BIT : DMC_PAPER_BIT;
    if (input->time.start == DMC_AUTO)
        input->time.start = !rod                          ? DMC_START_UNTWISTED
                            : input->drive.schedule.table ? DMC_START_AT_REST
                                                          : DMC_START_STEADY;
    return DMC_OK;
}

/* The deepest that one random key is likely to take the bit. */
static double deepest_draw(dmc_loader *loader)
{
    const dmc_case *result = loader->result;
    double deepest = 0;
    for (int i = 0; i < result->parameter_count; i++) {
        double span[2];
        dmc_likely_span(&result->parameters[i], span);
        const dmc_draw trial = dmc_draw_begin(result, NULL, &loader->scratch);
        dmc_draw_set(trial, result->parameters[i].key, span[1]);
        /* An impossible draw has a warning of its own. */
        if (dmc_draw_complete(trial, &(dmc_error){0}) == DMC_OK)
            deepest = fmax(deepest, dmc_bit_depth(trial.input));
    }
    return deepest;
}

static dmc_status check_reach(dmc_loader *loader)
{

    const dmc_case *result = loader->result;
    const dmc_path *path = dmc_input_of(result)->well.survey.table;
    if (!path)
        return DMC_OK;
    const dmc_entry *entry = dmc_entry_find(result, "well.survey");
    const double end = path->stations[path->station_count - 1].depth,
                 bit = dmc_bit_depth(result->input);
    const char *both =
        dmc_text_format(&loader->scratch, "it ends at %s, and the bit is at %s",
                        dmc_amount(end, &dmc_length).text, dmc_amount(bit, &dmc_length).text);
    if (bit > end + DMC_SURVEY_LAG)
        return dmc_refuse(
            loader, entry,
            "the survey is shorter than the string: it ends at %.6g m (%.6g ft), and the bit is at "
            "%.6g m (%.6g ft). Add stations, set well.bit_depth, or check the units",
            end, end / 0.3048, bit, bit / 0.3048);
    if (bit > end + 0.5)
        dmc_loader_warn(
            loader, entry,
            "the survey is shorter than the string: %s. The hole is taken to go straight on", both);
    const double deepest = deepest_draw(loader);
    if (deepest > end + DMC_SURVEY_LAG)
        dmc_loader_warn(loader, entry,
                        "it ends at %s, but a draw may take the bit to %s. The hole is "
                        "taken to go straight on",
                        DMC_AMOUNT(end, DMC_AS_DEPTH), DMC_AMOUNT(deepest, DMC_AS_DEPTH));
    if (bit < end / 2 && dmc_input_of(result)->well.bit_depth == 0)
        dmc_loader_warn(loader, entry,
                        "%s, the length of the string. If that is meant, or to lengthen the top "
                        "part, set well.bit_depth",
                        both);
    return DMC_OK;
}

/* What a user who starts from the example may forget to change. */
static void review_whole_well(dmc_loader *loader)
{
    const dmc_input *input = loader->result->input;
    const double bit = dmc_bit_depth(input);
    const dmc_hole hole = dmc_hole_at(input, bit + 1e-3); /* a shoe may lie at the bit */
    if (dmc_string_drills(input) && (strstr(hole.name, "casing") || strstr(hole.name, "liner")))
        dmc_loader_warn_of(loader, dmc_text_format(&loader->scratch, "hole.%s.bottom", hole.name),
                           "lies below the bit, which then drills in that interval, with its "
                           "diameter and friction. Check the depth of the shoe");
    for (const dmc_part *part = input->parts; part < input->parts + input->part_count; part++)
        if (part->joint_diameter > part->outer_diameter && !(part->weight > 0) &&
            part->kind != DMC_CASING && (part == input->parts || part->length > bit / 4))
            dmc_loader_warn_of(
                loader, dmc_text_format(&loader->scratch, "part.%s.joint_diameter", part->name),
                "the part has no weight, so it is weighed as a bare tube. Tool joints add "
                "10 to 25 % to the weight of drill pipe, and so to hook load and torque; give its "
                "adjusted weight");
}

/* A report of the assembly often leaves out the pipe above it. */
static void review_top_part(dmc_loader *loader)
{
    const dmc_input *input = loader->result->input;
    const dmc_part *top = input->parts;
    const double added = dmc_bit_depth(input) - input->string.length;
    if (top->kind != DMC_PIPE && top->kind != DMC_CASING && added > fmax(top->length, 150) &&
        strcmp(top->name, DMC_WHOLE_STRING) != 0)
        dmc_loader_warn_of(
            loader, "well.bit_depth",
            dmc_text_format(&loader->scratch,
                            "stretches the top part, %s, from %s to %s, although it is no drill "
                            "pipe. If the pipe is missing from the parts, all loads are wrong; add "
                            "it as the first, with any length",
                            top->name, DMC_AMOUNT(top->length, DMC_AS_DEPTH),
                            DMC_AMOUNT(top->length + added, DMC_AS_DEPTH)));
}

dmc_status dmc_well_settle(dmc_loader *loader)
{
    dmc_input *input = loader->result->input;
    settle_speeds(input);
    dmc_motor_settle(loader);
    if (dmc_input_complete(input, loader->arena, loader->error) != DMC_OK)
        return dmc_loader_locate(loader);
    const dmc_stretch whole = dmc_stretch_of(input, dmc_bit_depth(input), 0, dmc_bit_depth(input));
    if (whole.tube.weight < 0 && input->parts[whole.part].fill < 0)
        dmc_loader_warn_of(loader, "mud.density",
                           "the mud is denser than the string, which floats");
    for (int i = 0; i < input->part_count && !dmc_has_beam(input); i++)
        if (input->parts[i].eccentricity > 0)
            dmc_loader_warn_of(
                loader,
                dmc_text_format(&loader->scratch, "part.%s.eccentricity", input->parts[i].name),
                "is not used, since the string is a rod, which does not move sideways");
    if (dmc_has_rod(input))
        review_whole_well(loader);
    review_top_part(loader);
    return check_reach(loader);
}

dmc_status dmc_well_check_times(dmc_loader *loader)
{
    const dmc_input *input = loader->result->input;
    if (dmc_check_settings(input, loader->error) != DMC_OK)
        return dmc_loader_locate(loader);
    const double last = (double)(dmc_output_count(input) - 1) * input->time.output_step;
    if (fabs(last - input->time.duration) > 1e-9 * input->time.duration)
        dmc_loader_warn_of(
            loader, "time.duration",
            dmc_text_format(&loader->scratch,
                            "is no multiple of time.output_step, so the histories end at %.9g s",
                            last));
    return DMC_OK;
}
