#include "well/files.h"

#include "base/checksum.h"
#include "well/dropouts.h"
#include "well/path.h"
#include "well/rig_table.h"

#include <math.h>
#include <string.h>

/* Whether the case gives the bit's depth, or failing that a length, in feet. */
static bool speaks_of_feet(const dmc_case *loaded)
{
    for (const dmc_entry *entry = loaded->entries; entry < loaded->entries + loaded->entry_count;
         entry++) {
        const char *own = strrchr(entry->name, '.'),
                   *unit = entry->notation.unit ? entry->notation.unit : "";
        if (own && (strcmp(own, ".bit_depth") == 0 || strcmp(own, ".length") == 0))
            return strpbrk(entry->value, "fF'") || strpbrk(unit, "fF'");
    }
    return false;
}

dmc_status dmc_load_survey(dmc_loader *loader)
{
    if (!dmc_names_file(loader, "well.survey"))
        return DMC_OK;
    dmc_input *input = loader->result->input;
    const dmc_entry *entry = dmc_entry_find(loader->result, "well.survey");
    const char *path = dmc_loader_path(loader, entry, dmc_file_name(loader, entry)), *text;
    DMC_TRY(dmc_loader_open(loader, entry, path, &text));
    const char *const units[] = {NULL, "m", "ft"};
    const bool feet = speaks_of_feet(loader->result);
    dmc_survey survey;
    DMC_TRY(dmc_survey_read(&loader->scratch, path, text, units[input->well.survey_unit],
                            dmc_unit_scale(units[1 + feet], "m"), &survey, loader->error));
    dmc_loader_close_table(loader, entry, &survey.table);
    if (survey.guessed)
        input->well.survey_unit = 1 + feet;
    const uint32_t checksum =
        dmc_checksum(0, survey.stations, (size_t)survey.count * sizeof *survey.stations);
    input->well.survey = dmc_cite_file(loader, entry, path, dmc_path_create(&survey, loader->arena),
                                       checksum, survey.count);
    return dmc_arena_check(loader->arena, "the survey", loader->error);
}

static void warn_of_schedule(const dmc_rig_table *table, const dmc_schedule *schedule)
{
    const dmc_input *input = table->loader->result->input;
    int known = 0;
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        known += dmc_rig_has(table, c) && c != DMC_RIG_TRIP_SPEED && c != DMC_RIG_BLOCK;
    if (!schedule->axial_speed && input->drive.control == DMC_BY_SPEED &&
        table->file.csv.column_count > known &&
        !dmc_case_given(table->loader->result, "calibrate.record"))
        dmc_loader_warn(table->loader, table->entry,
                        "none of its columns is named axial_speed, so only the time and the "
                        "rotation speed are read, and the feed is drive.axial_speed");
    const double last = schedule->rotation_speed[schedule->count - 1];
    if (last < -0.1) /* slower than that is a sensor's noise at rest */
        dmc_loader_warn(table->loader, table->entry,
                        "it ends turning backward. The motion follows it, but the steady loads, "
                        "the peaks and the measures of stick-slip are those of forward rotation");
}

static bool is_record_too(dmc_loader *loader)
{
    const dmc_entry *schedule = dmc_entry_find(loader->result, "drive.schedule"),
                    *record = dmc_entry_find(loader->result, "calibrate.record");
    return schedule && record &&
           strcmp(dmc_loader_path(loader, schedule, dmc_file_name(loader, schedule)),
                  dmc_loader_path(loader, record, dmc_file_name(loader, record))) == 0;
}

/* Only of a measured one, as a written one may mean its stops. Either may start with a step. */
static void clear_dropouts(dmc_bound *file, double *spin)
{
    const double start = spin[0];
    int first;
    const int lost =
        dmc_clear_dropouts(spin, file->csv.row_count, &first) - (isnan(spin[0]) && !isnan(start));
    spin[0] = start;
    if (lost > 0)
        dmc_bound_warn(file, 0,
                       "its rotation speed drops to zero or leaps for a moment; such samples are "
                       "taken as gaps, %d in all",
                       lost);
}

/* A row that lacks a value is left out. */
dmc_status dmc_load_schedule(dmc_loader *loader)
{
    if (!dmc_names_file(loader, "drive.schedule"))
        return DMC_OK;
    dmc_input *input = loader->result->input;
    dmc_rig_table table;
    DMC_TRY(dmc_rig_open(loader, "drive.schedule", &table));
    const int columns = DMC_RIG_FEED + dmc_rig_has(&table, DMC_RIG_FEED);
    double *values[DMC_RIG_FEED + 1] = {NULL};
    for (int c = 0; c < columns; c++)
        DMC_TRY(dmc_rig_read(&table, c, loader->arena, &values[c]));
    if (values[DMC_RIG_FEED] && input->drive.control != DMC_BY_SPEED)
        return dmc_refuse(loader, table.entry,
                          "it has an axial speed, but the case drills by a force or a weight; "
                          "remove the one or the other, or add --set drive.axial_speed=0");
    if (is_record_too(loader))
        clear_dropouts(&table.file, values[DMC_RIG_SPIN]);
    int count = 0;
    for (int i = 0; i < table.file.csv.row_count; i++) {
        bool whole = true;
        for (int c = 0; c < columns; c++)
            whole &= values[c] && !isnan(values[c][count] = values[c][i]);
        count += whole;
    }
    if (count == 0)
        return dmc_refuse(loader, table.entry, "%s has no row with both a time and a speed",
                          table.file.csv.name);
    dmc_schedule *schedule = DMC_NEW(loader->arena, dmc_schedule, 1);
    if (!schedule)
        return dmc_fail(loader->error, DMC_FAILED, "not enough memory for the schedule");
    *schedule =
        (dmc_schedule){count, values[DMC_RIG_TIME], values[DMC_RIG_SPIN], values[DMC_RIG_FEED]};
    dmc_loader_close_table(loader, table.entry, &table.file);
    warn_of_schedule(&table, schedule);
    uint32_t checksum = 0;
    for (int c = 0; c < columns; c++)
        checksum = dmc_checksum(checksum, values[c], (size_t)count * sizeof(double));
    input->drive.schedule =
        dmc_cite_file(loader, table.entry, table.file.csv.name, schedule, checksum, count);
    return DMC_OK;
}
