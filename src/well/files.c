#include "well/files.h"

#include "base/checksum.h"
#include "well/measures.h"
#include "well/path.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static dmc_status read_file_key(dmc_loader *loader, const dmc_key *key, const dmc_entry *entry,
                                void *value)
{
    (void)loader, (void)key, (void)entry;
    *(dmc_table_file *)value = (dmc_table_file){0};
    return DMC_OK;
}

static void write_file_key(const dmc_case *loaded, const dmc_key *key, const void *value,
                           dmc_text *out)
{
    (void)loaded;
    const dmc_table_file *file = value;
    dmc_text_add(out, "%s", file->table ? file->record : key->word);
}

const dmc_key_type dmc_table_file_type = {read_file_key, write_file_key};

static const char *file_name(dmc_loader *loader, const dmc_entry *entry)
{
    return dmc_text_unquote(dmc_text_copy(&loader->scratch, entry->value));
}

bool dmc_names_file(dmc_loader *loader, const char *key)
{
    const dmc_entry *entry = dmc_entry_find(loader->result, key);
    return entry && strcasecmp(file_name(loader, entry), "none") != 0;
}

static dmc_table_file record_file(dmc_loader *loader, const dmc_entry *entry, const char *path,
                                  const void *table, uint32_t checksum, int rows)
{
    return (dmc_table_file){
        table, dmc_text_format(loader->arena, "%s %s", dmc_loader_quote_path(loader, path),
                               dmc_loader_checksum_note(loader, entry, checksum, rows))};
}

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
    const char *path = dmc_loader_path(loader, entry, file_name(loader, entry)), *text;
    DMC_TRY(dmc_loader_open(loader, entry, path, &text));
    const char *const units[] = {NULL, "m", "ft"};
    const bool feet = speaks_of_feet(loader->result);
    dmc_survey survey;
    DMC_TRY(dmc_survey_read(&loader->scratch, path, text, units[input->well.survey_unit],
                            dmc_unit_scale(units[1 + feet], "m"), &survey, loader->error));
    for (int i = 0; i < survey.warning_count; i++)
        dmc_loader_warn(loader, entry, "%s", survey.warnings[i]);
    if (survey.guessed)
        input->well.survey_unit = 1 + feet;
    const uint32_t checksum =
        dmc_checksum(0, survey.stations, (size_t)survey.count * sizeof *survey.stations);
    input->well.survey = record_file(loader, entry, path, dmc_path_create(&survey, loader->arena),
                                     checksum, survey.count);
    return dmc_arena_check(loader->arena, "the survey", loader->error);
}

enum { TIME, ROTATION, FEED, COLUMNS };

static const dmc_key schedule_keys[COLUMNS] = {
    {"time", .measure = &dmc_duration, .range = {0, 1e6}},
    {"rotation_speed", .measure = &dmc_spin, .range = {-1e3, 1e3}, .usual = {0, 19}},
    {"axial_speed", .measure = &dmc_speed, .range = {-10, 10}, .usual = {0, 2}},
};

static dmc_status read_rows(dmc_loader *loader, const dmc_entry *entry, const dmc_csv *table,
                            double **values)
{
    static const char *const other_names[COLUMNS][6] = {
        {"t", "elapsed", "elapsed_time"},
        {"rpm", "surface_rpm", "rotary_speed", "rotary_rpm", "top_drive_speed", "top_drive_rpm"},
        {"feed", "feed_rate", "block_speed", "block_velocity", "axial_velocity", "trip_speed"}};
    for (int c = 0; c < COLUMNS; c++) {
        int column = dmc_csv_find(table, schedule_keys[c].name, 0);
        for (int i = 0; column < 0 && i < DMC_COUNT(other_names[c]) && other_names[c][i]; i++)
            column = dmc_csv_find(table, other_names[c][i], 0);
        if (column < 0 && c != FEED)
            return dmc_refuse(
                loader, entry,
                "%s:%d has no column %s; a schedule has time, rotation_speed and maybe axial_speed",
                table->name, table->header_line, schedule_keys[c].name);
        if (column >= 0)
            DMC_TRY(dmc_read_column(loader, &schedule_keys[c], entry, table, column, &values[c]));
    }
    for (int i = 1; i < table->row_count; i++)
        if (values[TIME][i] < values[TIME][i - 1])
            return dmc_refuse(
                loader, entry, "%s:%d: the time goes backward, from %g s to %g s; sort the rows",
                table->name, table->rows[i].line, values[TIME][i - 1], values[TIME][i]);
    return DMC_OK;
}

static void warn_of_schedule(dmc_loader *loader, const dmc_entry *entry, const dmc_csv *table,
                             const dmc_schedule *schedule)
{
    const dmc_input *input = loader->result->input;
    const int last = schedule->count - 1;
    if (!schedule->axial_speed && input->drive.control == DMC_BY_SPEED && table->column_count > 2)
        dmc_loader_warn(loader, entry,
                        "none of its columns is named axial_speed, so only the time and the "
                        "rotation speed are read, and the feed is drive.axial_speed");
    if (last > 0 && schedule->time[0] > fmax(schedule->time[last] - schedule->time[0], 60))
        dmc_loader_warn(loader, entry,
                        "its first row is at %g s, and holds from 0 s until then; if that is a "
                        "clock's time, count from the first row",
                        schedule->time[0]);
    if (schedule->rotation_speed[last] < 0)
        dmc_loader_warn(loader, entry,
                        "it ends turning backward. The motion follows it, but the steady loads, "
                        "the peaks and the measures of stick-slip are those of forward rotation");
}

dmc_status dmc_load_schedule(dmc_loader *loader)
{
    if (!dmc_names_file(loader, "drive.schedule"))
        return DMC_OK;
    dmc_input *input = loader->result->input;
    const dmc_entry *entry = dmc_entry_find(loader->result, "drive.schedule");
    dmc_csv table;
    DMC_TRY(dmc_loader_table(loader, entry, file_name(loader, entry),
                             (const char *[]){"time", "rotation_speed", "axial_speed", NULL},
                             &table));
    double *values[COLUMNS] = {NULL};
    DMC_TRY(read_rows(loader, entry, &table, values));
    if (values[FEED] && input->drive.control != DMC_BY_SPEED)
        return dmc_refuse(loader, entry,
                          "it has an axial speed, but the case drills by a force or a weight; "
                          "remove the one or the other, or add --set drive.axial_speed=0");
    dmc_schedule *schedule = DMC_NEW(loader->arena, dmc_schedule, 1);
    if (!schedule)
        return dmc_fail(loader->error, DMC_FAILED, "not enough memory for the schedule");
    *schedule = (dmc_schedule){table.row_count, values[TIME], values[ROTATION], values[FEED]};
    warn_of_schedule(loader, entry, &table, schedule);
    uint32_t checksum = 0;
    for (int c = 0; c < COLUMNS && values[c]; c++)
        checksum = dmc_checksum(checksum, values[c], (size_t)table.row_count * sizeof(double));
    input->drive.schedule =
        record_file(loader, entry, table.name, schedule, checksum, table.row_count);
    return DMC_OK;
}
