#include "well/rig_table.h"

#include "well/clock.h"
#include "well/input.h"
#include "well/measures.h"

#include <limits.h>
#include <stdio.h>
#include <strings.h>

/* clang-format off */
const dmc_key dmc_rig_columns[DMC_RIG_COLUMNS] = {
    {"time", .measure = &dmc_duration, .range = {-1e6, 1e13},
     .choices = "t elapsed elapsed_time etim datetime date_time timestamp time_stamp clock tim"},
    {"rotation_speed", .measure = &dmc_spin, .range = {-1e3, 1e3}, .usual = {0, 19},
     .choices = "drive_angular_velocity rpm surface_rpm rotary_rpm rotary_speed srpm rpma td_rpm "
                "top_drive_rpm top_drive_speed surface_speed rotary"},
    {"axial_speed", .measure = &dmc_speed, .range = {-10, 10}, .usual = {0, 2},
     .choices = "feed feed_rate axial_velocity block_speed block_velocity"},
    {"drive_torque", .measure = &dmc_torque, .range = {-1e7, 1e7}, .usual = {0, 1e6},
     .choices = "torque surface_torque motor_torque rotary_torque top_drive_torque td_torque tq "
                "tqa trq tor stor stq"},
    {"hook_load", .measure = &dmc_force, .range = {-1e8, 1e8}, .usual = {0, 1e8},
     .choices = "hookload hkld hkla hkl hook"},
    {"bit_angular_velocity", .measure = &dmc_spin, .range = {-1e3, 1e3}, .usual = {0, 40},
     .choices = "downhole_rpm bit_rpm bit_speed downhole_speed"},
    {"rop", .measure = &dmc_speed, .range = {-1, 1}, .usual = {0, 0.2},
     .choices = "rate_of_penetration steady_rop ropa"},
    {"weight_on_bit", .measure = &dmc_force, .range = {-1e8, 1e8}, .usual = {0, 1e8},
     .choices = "wob woba swob"},
    {"bit_depth", .measure = &dmc_length, .range = {0, 2e4},
     .choices = "dbtm bitdepth depth md measured_depth"},
    {"speed", .measure = &dmc_velocity, .range = {-10, 10}, .usual = {0, 3},
     .choices = "trip_speed tripping_speed block_speed running_speed"},
    {"operation", .choices = "activity mode"},
    {"feature", .choices = ""},
    {"channel", .choices = ""},
    {"from", .measure = &dmc_duration, .range = {0, 1e6}, .choices = ""},
    {"to", .measure = &dmc_duration, .range = {0, 1e6}, .choices = ""},
    {"value", .choices = ""},
};
/* clang-format on */

int dmc_rig_column_named(const char *name)
{
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        if (strcmp(name, dmc_rig_columns[c].name) == 0 ||
            dmc_text_is_among(name, dmc_rig_columns[c].choices))
            return c;
    return -1;
}

/* Each column's names in the order of preference. */
enum { MOST_NAMES = 128 };
typedef struct titles {
    int count, named; /* the first `named` are the user's */
    const char *names[MOST_NAMES + 1];
    int owners[MOST_NAMES];
} titles;

static dmc_status list_titles(dmc_loader *loader, titles *all)
{
    dmc_arena *scratch = &loader->scratch;
    const char *given = ((const dmc_input *)loader->result->input)->calibrate.columns;
    char *rest = given ? dmc_text_copy(scratch, given) : NULL;
    for (char *title; (title = strsep(&rest, ",")); all->count++) {
        const int owner = dmc_rig_column_named(dmc_text_name(scratch, strsep(&title, ":=")));
        if (owner < 0 || !title || all->count == DMC_RIG_COLUMNS)
            return dmc_refuse(
                loader, dmc_entry_find(loader->result, "calibrate.columns"),
                "write NAME: TITLE with commas between; a name is time, rotation_speed, "
                "axial_speed, drive_torque, hook_load, bit_angular_velocity, rop, weight_on_bit, "
                "bit_depth, speed or operation");
        all->names[all->count] = dmc_text_name(scratch, strsep(&title, "(["));
        all->owners[all->count] = owner;
    }
    all->named = all->count;
    for (int c = 0; c < DMC_RIG_COLUMNS; c++) {
        rest =
            dmc_text_format(scratch, "%s %s", dmc_rig_columns[c].name, dmc_rig_columns[c].choices);
        for (char *name; (name = strsep(&rest, " ")) && *name; all->count++) {
            all->names[all->count] = name;
            all->owners[all->count] = c;
        }
    }
    return DMC_OK;
}

dmc_status dmc_rig_open(dmc_loader *loader, const char *key, dmc_rig_table *table)
{
    *table = (dmc_rig_table){loader, .entry = dmc_entry_find(loader->result, key)};
    titles all = {0};
    DMC_TRY(list_titles(loader, &all));
    DMC_TRY(dmc_loader_table(loader, table->entry, dmc_file_name(loader, table->entry), all.names,
                             &table->csv));
    for (int c = 0; c < DMC_RIG_COLUMNS; c++)
        table->column[c] = -1;
    for (int i = 0; i < all.count; i++) {
        int *column = &table->column[all.owners[i]];
        *column = *column < 0 ? dmc_csv_find(&table->csv, all.names[i], 0) : *column;
        if (*column < 0 && i < all.named && strcmp(key, "calibrate.record") == 0)
            return dmc_refuse(loader, dmc_entry_find(loader->result, "calibrate.columns"),
                              "%s:%d has no column %s", table->csv.name, table->csv.header_line,
                              all.names[i]);
    }
    return DMC_OK;
}

dmc_status dmc_rig_require(const dmc_rig_table *table, int column)
{
    if (table->column[column] >= 0)
        return DMC_OK;
    dmc_text present = {.arena = &table->loader->scratch};
    for (int i = 0; i < table->csv.column_count && present.size < 400; i++)
        dmc_text_list(&present, table->csv.columns[i].title);
    const char *name = dmc_rig_columns[column].name;
    return dmc_refuse(
        table->loader, table->entry,
        "%s:%d has no column %s; if it is one of %s, set calibrate.columns = %s: TITLE",
        table->csv.name, table->csv.header_line, name, dmc_text_string(&present), name);
}

static bool is_null(const char *cell)
{
    static const char *const nulls[] = {"", "-", "nan", "null", "na", "n/a", "#n/a", "none"};
    bool null = false;
    for (int i = 0; i < DMC_COUNT(nulls); i++)
        null |= strcasecmp(cell, nulls[i]) == 0;
    return null || (dmc_text_starts(cell, "-999") && !cell[strspn(cell, "-9.,250")]);
}

static dmc_status count_from_start(const dmc_rig_table *table, double *times, bool by_clock)
{
    const double day = 86400;
    double first = NAN, last = NAN, days = 0;
    for (int i = 0; i < table->csv.row_count; i++) {
        if (isnan(times[i]))
            continue;
        days += by_clock && last - (times[i] + days) > day / 2 ? day : 0; /* past midnight */
        times[i] += days;
        if (times[i] < last)
            return dmc_refuse(table->loader, table->entry,
                              "%s:%d: the time goes backward, by %g s; sort the rows",
                              table->csv.name, table->csv.rows[i].line, last - times[i]);
        first = isnan(first) ? times[i] : first;
        last = times[i];
    }
    const bool late = first > fmax(last - first, 60);
    if (late && !by_clock && first < 1e8) /* beyond that they are plainly seconds since 1970 */
        dmc_loader_warn(table->loader, table->entry,
                        "its first row is at %g s, which is taken for a clock's time and counts as "
                        "0 s; to wait that long instead, add a row at 0 s",
                        first);
    const double origin = by_clock || late || first < 0 ? first : 0;
    for (int i = 0; i < table->csv.row_count; i++)
        times[i] = origin != 0 ? round((times[i] - origin) * 1e6) / 1e6 : times[i];
    return DMC_OK;
}

/* A spreadsheet's date is a number of days since 1900. As seconds, it would span no record. */
static bool convert_days(const dmc_rig_table *table, double *times)
{
    double first = INFINITY, last = -INFINITY;
    for (int i = 0; i < table->csv.row_count; i++) {
        first = fmin(first, times[i]);
        last = fmax(last, times[i]);
    }
    if (!(first > 25569 && last < 73051 && last - first < 1)) /* 1970 to 2100 */
        return false;
    for (int i = 0; i < table->csv.row_count; i++)
        times[i] = round((times[i] - first) * 86400e3) / 1e3;
    dmc_loader_warn(table->loader, table->entry,
                    "its times are taken for a spreadsheet's dates, in days, and span %.4g s",
                    (last - first) * 86400);
    return true;
}

static dmc_notation notation_of(const dmc_rig_table *table, int column)
{
    const dmc_csv_column *title = &table->csv.columns[table->column[column]];
    const dmc_measure *measure = dmc_rig_columns[column].measure;
    dmc_notation notation = dmc_csv_notation(&table->csv, table->column[column], measure);
    if (!*notation.unit && measure == &dmc_spin && strstr(title->name, "rpm"))
        notation.unit = "rpm";
    return notation;
}

dmc_status dmc_rig_read(const dmc_rig_table *table, int column, double **read)
{
    DMC_TRY(dmc_rig_require(table, column));
    dmc_loader *loader = table->loader;
    const dmc_csv *csv = &table->csv;
    const dmc_key *key = &dmc_rig_columns[column];
    double *values = *read = DMC_NEW(loader->arena, double, csv->row_count);
    DMC_TRY(dmc_arena_check(loader->arena, csv->name, loader->error));
    char where[PATH_MAX + 16];
    dmc_entry cell = {key->name, .where = where, .notation = notation_of(table, column)};
    const int warnings = loader->result->warning_count;
    bool by_clock = false;
    for (int i = 0; i < csv->row_count; i++) {
        snprintf(where, sizeof where, "%s:%d", csv->name, csv->rows[i].line);
        cell.value = dmc_csv_cell(&csv->rows[i], table->column[column]);
        values[i] = NAN;
        if (is_null(cell.value))
            continue;
        if (column == DMC_RIG_TIME && dmc_clock_read(cell.value, &values[i])) {
            by_clock = true;
            continue;
        }
        if (!*cell.notation.unit && (key->measure == &dmc_torque || key->measure == &dmc_force) &&
            !cell.value[strspn(cell.value, "+-0123456789.,eE ")])
            return dmc_refuse(
                loader, &cell,
                "the column has no unit; put one in its title, as in %s (%s), or in a row under it",
                csv->columns[table->column[column]].name, key->measure->shown);
        DMC_TRY(dmc_read_real(loader, key, &cell, cell.value, &values[i]));
        if (loader->result->warning_count > warnings)
            cell.notation.unit = key->measure->si; /* one warning serves for the column */
    }
    if (column != DMC_RIG_TIME)
        return DMC_OK;
    return count_from_start(table, values, by_clock || convert_days(table, values));
}
