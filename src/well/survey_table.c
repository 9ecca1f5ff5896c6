#include "well/survey_table.h"

#include "base/csv.h"
#include "base/encoding.h"
#include "base/text.h"
#include "well/las.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NEEDED = DMC_AZI + 1, MOST_TITLES = 16 };

/* Of the titles, the first that the file has counts. Coordinates follow grid north, so that azimuth
 * comes before the true one. */
static const struct kind {
    const char *name, *example;
    dmc_measure measure;
    const char *titles[MOST_TITLES];
} kinds[DMC_SURVEY_COLUMNS] = {
    {"measured depth",
     "MD",
     {"length", "m", "m", "ft"},
     {"md", "m.d", "measured_depth*", "measured*", "meas_depth*", "md_*", "mdepth", "mdkb", "mdrkb",
      "depth_md*", "survey_depth", "hole_depth", "ahd", "depth", "dept"}},
    {"inclination",
     "Inc",
     {"angle", "rad", "deg", "rad"},
     {"inc", "incl*", "inc_*", "inc°", "devi", "deviation", "dev", "hdev", "drift", "drift_angle",
      "hole_angle", "angle"}},
    {"azimuth",
     "Azi",
     {"angle", "rad", "deg", "rad"},
     {"azim_gn", "azimuth_grid", "grid_azimuth", "azi*", "az", "azm*", "az_*", "hazi",
      "true_azimuth", "hole_azimuth", "hole_direction", "direction", "dir", "bearing"}},
    {"vertical depth",
     "TVD",
     {"length", "m", "m", "ft"},
     {"tvd", "t.v.d", "true_vertical_depth", "vertical_depth"}},
    {"dogleg severity",
     "DLS",
     {"number", "1", "", NULL},
     {"dls*", "dogleg_severity*", "dogleg_rate*", "dogleg*", "dog_leg*", "dleg"}},
};

typedef struct reader {
    dmc_survey_table *table;
    dmc_arena *scratch;
    dmc_csv csv;
    int columns[DMC_SURVEY_COLUMNS]; /* or -1 */
    double null;
    int incomplete; /* stations that were left out */
    const dmc_csv_row *first_incomplete;
    const dmc_csv_row *last_station;
    int short_line; /* of the first station with fewer numbers than the one before, or 0 */
} reader;

void dmc_survey_warn(const dmc_survey_table *table, int line, const char *format, ...)
{
    dmc_survey *survey = table->survey;
    char message[sizeof table->error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (survey->warning_count < DMC_COUNT(survey->warnings))
        survey->warnings[survey->warning_count++] =
            line ? dmc_text_format(table->arena, "%s:%d: %s", table->name, line, message)
                 : dmc_text_format(table->arena, "%s: %s", table->name, message);
}

/* Columns */

static int find_column(const dmc_csv *csv, const struct kind *kind)
{
    int column = -1;
    for (const char *const *title = kind->titles; *title && column < 0; title++)
        column = dmc_csv_find(csv, *title, 0);
    return column;
}

/* Someone who types a table doubles tabs to line it up, which leaves numbers without a title. */
static bool has_loose_tabs(const dmc_csv *csv)
{
    for (int i = 1; csv->separator == '\t' && i < csv->column_count && i < NEEDED; i++)
        if (*csv->columns[0].title && !*csv->columns[i].title && csv->row_count &&
            dmc_is_quantity(dmc_csv_cell(csv->rows, i)))
            return true;
    return false;
}

static dmc_status scan(reader *in, const char *text)
{
    const char *wanted[DMC_SURVEY_COLUMNS * MOST_TITLES] = {NULL}, **next = wanted;
    for (int i = 0; i < DMC_SURVEY_COLUMNS; i++)
        for (const char *const *title = kinds[i].titles; *title; title++)
            *next++ = *title;
    DMC_TRY(dmc_csv_scan(in->scratch, in->table->name, text, wanted, &in->csv, in->table->error));
    if (!has_loose_tabs(&in->csv))
        return DMC_OK;
    char *spaced = dmc_text_copy(in->scratch, text);
    for (char *tab = spaced; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    return dmc_csv_scan(in->scratch, in->table->name, spaced, wanted, &in->csv, in->table->error);
}

static dmc_status refuse_header(const reader *in, const struct kind *kind)
{
    dmc_text titles = {.arena = in->scratch};
    for (int i = 0; i < in->csv.column_count; i++)
        dmc_text_list(&titles, in->csv.columns[i].title);
    return dmc_fail(in->table->error, DMC_BAD_INPUT,
                    "%s:%d: a survey needs a column of %s, named such as %s; this one has %s",
                    in->csv.name, in->csv.header_line, kind->name, kind->example,
                    dmc_text_head(in->scratch, dmc_text_string(&titles), 600));
}

/* Blanks also stand within titles, which then no longer line up with the numbers. The columns are
 * certain only if nothing stands before them. */
static dmc_status check_alignment(reader *in)
{
    int widest = 0;
    for (int i = 0; i < in->csv.row_count; i++) {
        const int numbers = dmc_row_numbers(&in->csv.rows[i]);
        if (numbers >= NEEDED && in->csv.rows[i].count == in->csv.column_count)
            return DMC_OK;
        widest = numbers > widest ? numbers : widest;
    }
    in->columns[DMC_TVD] = in->columns[DMC_TVD] == NEEDED ? NEEDED : -1;
    in->columns[DMC_DLS] = -1;
    for (int i = 0; i < NEEDED; i++)
        if (in->columns[i] >= NEEDED)
            return dmc_fail(in->table->error, DMC_BAD_INPUT,
                            "%s:%d: %d titles stand over %d numbers; write each title as one word",
                            in->csv.name, in->csv.header_line, in->csv.column_count, widest);
    return DMC_OK;
}

static dmc_status find_columns(reader *in)
{
    for (int i = 0; i < DMC_SURVEY_COLUMNS; i++) {
        in->columns[i] = find_column(&in->csv, &kinds[i]);
        if (in->columns[i] < 0 && i < NEEDED)
            return refuse_header(in, &kinds[i]);
    }
    return in->csv.separator == ' ' ? check_alignment(in) : DMC_OK;
}

static bool is_numeric(const dmc_csv_row *row)
{
    return !row->comment && dmc_is_quantity(row->cells) && dmc_row_numbers(row) >= NEEDED;
}

/* Without a header: depth, inclination, azimuth and perhaps TVD, after any count of the rows. */
static dmc_status assume_columns(reader *in)
{
    dmc_csv *csv = &in->csv;
    const dmc_csv_row *top = csv->rows, *first = top, *end = top + csv->row_count;
    while (first < end && !is_numeric(first))
        first++;
    if (first == end)
        return dmc_fail(in->table->error, DMC_BAD_INPUT,
                        "%s holds no survey, which has columns such as MD, Inc and Azi", csv->name);
    bool counted = first->count > NEEDED;
    long count = strtol(first->cells, NULL, 10);
    for (const dmc_csv_row *row = first; row < end; row++) {
        if (!is_numeric(row))
            continue;
        counted = counted && count >= 0 && count < DMC_MAX_CSV_ROWS &&
                  strtol(row->cells, NULL, 10) == count++;
        if (csv->separator == ',' && !csv->mark && (row->count != first->count || row->count > 4))
            return dmc_fail(in->table->error, DMC_BAD_INPUT,
                            "%s:%d: add a first row that names the columns; without one, a decimal "
                            "comma cannot be told from a separator",
                            csv->name, row->line);
    }
    for (int i = 0; i < DMC_SURVEY_COLUMNS; i++)
        in->columns[i] = i <= DMC_TVD ? i + counted : -1;
    if (first > top && first[-1].count == first->count)
        dmc_survey_warn(in->table, first[-1].line,
                        "these titles are not known, so the columns are taken as depth, "
                        "inclination and azimuth; name them MD, Inc and Azi");
    csv->row_count = (int)(end - first);
    csv->rows += first - top;
    return DMC_OK;
}

/* Units */

/* Reports add the datum or the north to a unit, as in "m RKB", "ftMD" or "deg true". */
static double scale_of(dmc_arena *scratch, const char *unit, const char *si)
{
    static const char *const additions[] = {"md", "tvd", "rkb", "kb", "brt", "rt", "bdf"};
    char *word = dmc_text_name(scratch, unit);
    word[strcspn(word, "_")] = '\0';
    for (int i = 0; i < DMC_COUNT(additions); i++) {
        char *addition = strstr(word, additions[i]);
        if (addition)
            *addition = '\0';
    }
    const double scale = dmc_unit_scale(unit, si);
    return scale > 0 ? scale : dmc_unit_scale(strcmp(word, "f") == 0 ? "ft" : word, si);
}

/* The 30 m of "deg/30m", or 0. */
static double course_length(dmc_arena *scratch, const dmc_csv_column *column)
{
    const char *slash = strchr(*column->unit ? column->unit : column->title, '/');
    dmc_quantity length = {0};
    dmc_error ignored;
    if (slash && !strstr(column->unit, "rad"))
        dmc_quantity_read(dmc_text_head(scratch, slash + 1, strcspn(slash + 1, ")]")),
                          &kinds[DMC_MD].measure, (dmc_notation){0}, &length, &ignored);
    return length.bare ? 0 : length.value;
}

static dmc_status read_column_units(reader *in)
{
    double *units = in->table->units;
    for (int i = 0; i <= DMC_TVD; i++) {
        const dmc_measure *measure = &kinds[i].measure;
        const int column = in->columns[i];
        const char *unit = column < 0 ? "" : dmc_csv_notation(&in->csv, column, measure).unit;
        units[i] = scale_of(in->scratch, unit, measure->si);
        if (!units[i] && i < NEEDED && *unit &&
            !dmc_text_has_word(dmc_text_name(in->scratch, unit), "md rkb kb rt grid true gn tn"))
            return dmc_fail(in->table->error, DMC_BAD_INPUT,
                            "%s:%d: \"%s\" is no unit of %s; use %s or %s", in->csv.name,
                            in->csv.header_line, dmc_text_excerpt(in->scratch, unit), kinds[i].name,
                            measure->shown, measure->others);
    }
    if (in->columns[DMC_DLS] >= 0)
        units[DMC_DLS] = course_length(in->scratch, &in->csv.columns[in->columns[DMC_DLS]]);
    return DMC_OK;
}

/* The unit among `words` that remarks such as "Depth unit: ft" or "Angles are in degrees" agree on,
 * or 0. One that follows a number belongs to that number. */
static double remarked_unit(const char *text, const char *words, const char *si)
{
    double agreed = 0;
    for (size_t size; *text && agreed >= 0; text += size + (text[size] != '\0')) {
        size = strcspn(text, "\n");
        if (isdigit((unsigned char)text[strspn(text, " \t,;")]))
            continue;
        dmc_arena scratch = {0};
        char *line = dmc_plain_name(&scratch, dmc_text_head(&scratch, text, size));
        const bool on_units = (dmc_text_has_word(line, "unit units uom") ||
                               (dmc_text_has_word(line, "in") &&
                                dmc_text_has_word(line, "depth depths md data angles"))) &&
                              !dmc_text_has_word(line, "dx x xy map coordinate coordinates water "
                                                       "elevation dls dogleg");
        for (const char *word, *before = ""; on_units && (word = strsep(&line, "_."));
             before = word)
            if (dmc_text_has_word(word, words) && !isdigit((unsigned char)*before)) {
                const double scale = dmc_unit_scale(word, si);
                agreed = agreed == 0 || agreed == scale ? scale : -1;
            }
        dmc_arena_free(&scratch);
    }
    return fmax(agreed, 0);
}

/* A column without a unit takes that of a remark, or of its fellow. */
static void share_units(const char *text, double *units)
{
    if (!units[DMC_MD])
        units[DMC_MD] = remarked_unit(text, "m meter meters metre metres ft usft foot feet", "m");
    if (!units[DMC_MD])
        units[DMC_MD] = units[DMC_TVD];
    if (!units[DMC_INC] && !units[DMC_AZI])
        units[DMC_INC] = remarked_unit(text, "deg degree degrees rad radian radians", "rad");
    if (!units[DMC_INC])
        units[DMC_INC] = units[DMC_AZI];
    if (!units[DMC_AZI])
        units[DMC_AZI] = units[DMC_INC];
}

/* Rows */

static const char *cell_of(const reader *in, const dmc_csv_row *row, int kind)
{
    return in->columns[kind] < 0 ? "" : dmc_csv_cell(row, in->columns[kind]);
}

static bool is_null(const reader *in, double value)
{
    return value == in->null || value == -999.25 || value == -999 || value == -9999 ||
           value == -99999;
}

/* NAN for a blank or a null. A column without a unit takes the first that a cell has. */
static dmc_status read_cell(reader *in, const dmc_csv_row *row, int kind, double *value,
                            dmc_error *error)
{
    const char *cell = cell_of(in, row, kind);
    const dmc_measure *measure = &kinds[kind].measure;
    dmc_quantity given;
    *value = NAN;
    if (dmc_cell_is_blank(cell))
        return DMC_OK;
    DMC_TRY(dmc_quantity_read(cell, measure, (dmc_notation){.mark = in->csv.mark}, &given, error));
    double *unit = &in->table->units[kind];
    if (!given.bare && !*unit && kind < NEEDED)
        *unit = dmc_unit_scale(cell + strspn(cell, "+-0123456789., "), measure->si);
    if (!given.bare && !*unit)
        return dmc_fail(error, DMC_BAD_INPUT, "write the unit in the column's title");
    if (!is_null(in, given.value))
        *value = given.bare ? given.value : given.value / *unit;
    return DMC_OK;
}

/* A title, a remark or a footer has no depth, and not both of the angles. */
static bool is_text(const reader *in, const dmc_csv_row *row)
{
    return row->comment || (!dmc_is_quantity(cell_of(in, row, DMC_MD)) &&
                            !(dmc_is_quantity(cell_of(in, row, DMC_INC)) &&
                              dmc_is_quantity(cell_of(in, row, DMC_AZI))));
}

/* A cell that cannot be read is refused among the stations, and taken as missing after text. */
static dmc_status read_row(reader *in, const dmc_csv_row *row, bool after_text, double *values)
{
    for (int i = 0; i < DMC_SURVEY_COLUMNS; i++) {
        const char *cell = cell_of(in, row, i);
        const bool label = i == DMC_MD && isalpha((unsigned char)*cell);
        dmc_error problem;
        if (read_cell(in, row, i, &values[i], &problem) != DMC_OK && i < NEEDED && !label &&
            (!after_text || dmc_is_quantity(cell)))
            return dmc_fail(in->table->error, DMC_BAD_INPUT, "%s:%d: %s = %s: %s", in->csv.name,
                            row->line, kinds[i].name, dmc_text_excerpt(in->scratch, cell),
                            problem.message);
    }
    if (values[DMC_INC] == 0 && isnan(values[DMC_AZI]))
        values[DMC_AZI] = 0; /* a vertical station has none */
    return DMC_OK;
}

static void warn_of_incomplete(const reader *in)
{
    const dmc_csv_row *row = in->first_incomplete;
    if (row)
        dmc_survey_warn(in->table, row->line,
                        "\"%.20s, %.20s, %.20s\" lacks a depth, inclination or azimuth; such "
                        "stations are left out, %d in all",
                        cell_of(in, row, DMC_MD), cell_of(in, row, DMC_INC),
                        cell_of(in, row, DMC_AZI), in->incomplete);
    if (in->short_line)
        dmc_survey_warn(in->table, in->short_line,
                        "a number is missing, and spaces do not show which; check that the depth "
                        "and both angles are there");
}

static dmc_status add_station(reader *in, const dmc_csv_row *row)
{
    const char *depth = cell_of(in, row, DMC_MD);
    if (in->csv.column_count && in->csv.separator == ',')
        DMC_TRY(dmc_csv_check_width(&in->csv, row, in->table->error));
    if (dmc_csv_may_be_thousands(&in->csv, depth))
        return dmc_fail(
            in->table->error, DMC_BAD_INPUT,
            "%s:%d: the point of the depth %.20s may be a decimal point or mark "
            "thousands; write the depths without marks of thousands, or with two decimals",
            in->csv.name, row->line, depth);
    if (in->csv.separator == ' ' && in->last_station && !in->short_line &&
        dmc_row_numbers(row) < dmc_row_numbers(in->last_station))
        in->short_line = row->line;
    in->last_station = row;
    in->table->rows[in->table->count++].line = row->line;
    return DMC_OK;
}

/* Text may interrupt the stations, as at the end of a page. If the depths then start again, what
 * follows is another table, such as that of the casings. */
static dmc_status read_rows(reader *in)
{
    dmc_survey_table *table = in->table;
    bool after_text = false;
    for (const dmc_csv_row *row = in->csv.rows; row < in->csv.rows + in->csv.row_count; row++) {
        if (is_text(in, row)) {
            after_text = after_text || !row->comment;
            continue;
        }
        double *values = table->rows[table->count].values;
        DMC_TRY(read_row(in, row, after_text, values));
        const bool complete = !isnan(values[DMC_MD] + values[DMC_INC] + values[DMC_AZI]);
        const bool aside = after_text && table->count &&
                           !(values[DMC_MD] >= table->rows[table->count - 1].values[DMC_MD]);
        if (complete && aside) {
            dmc_survey_warn(table, row->line,
                            "the depths go back to %g after a line of text; this and what follows "
                            "is left out as another table",
                            values[DMC_MD]);
            break;
        }
        if (complete) {
            DMC_TRY(add_station(in, row));
            after_text = false;
        } else if (!aside && !in->incomplete++) {
            in->first_incomplete = row;
        }
    }
    warn_of_incomplete(in);
    return DMC_OK;
}

dmc_status dmc_survey_table_read(dmc_arena *scratch, const char *text, dmc_survey_table *table)
{
    reader in = {.table = table, .scratch = scratch, .null = NAN};
    const bool las = dmc_is_las(text);
    text = las ? dmc_las_table(scratch, text, &in.null) : text;
    DMC_TRY(scan(&in, text));
    if (las && !in.csv.column_count)
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "%s holds no survey, which has curves such as MD, DEVI and AZIM",
                        table->name);
    DMC_TRY(in.csv.column_count ? find_columns(&in) : assume_columns(&in));
    if (in.csv.column_count)
        DMC_TRY(read_column_units(&in));
    table->rows = DMC_NEW(scratch, dmc_survey_row, in.csv.row_count + 1);
    DMC_TRY(dmc_arena_check(scratch, table->name, table->error));
    DMC_TRY(read_rows(&in));
    if (table->count == 0)
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "%s has no row with a depth, an inclination and an azimuth", table->name);
    share_units(text, table->units);
    return DMC_OK;
}
