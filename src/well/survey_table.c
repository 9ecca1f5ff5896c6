#include "well/survey_table.h"

#include "base/encoding.h"
#include "base/text.h"
#include "well/measures.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { NEEDED = DMC_AZI + 1, DIP = DMC_SURVEY_COLUMNS, WELLBORE, STATUS, EXCLUDED, ROLES };

/* Coordinates follow grid north, so that azimuth comes before the true one. */
static const dmc_role roles[ROLES] = {
    {"measured depth", &dmc_length,
     .titles = "md | measured_depth* | measured* meas_depth* md_* mdepth mdkb mdrkb depth_md* | "
               "survey_depth "
               "hole_depth ahd | depth | dept profundidad profundidade profondeur"},
    {"inclination", &dmc_angle,
     .titles = "inc incl | incl* inkl* inc_* inc° | devi deviation dev hdev | drift drift_angle "
               "hole_angle "
               "deviation_angle | angle"},
    {"azimuth", &dmc_angle,
     .titles =
         "azim_gn azimuth_grid grid_azimuth azi_grid azim_grid grid_azi | azimuth azi azim | "
         "azim_tn "
         "azimuth_true | azi* | az azm* az_* | hazi true_azimuth hole_azimuth | hole_direction "
         "direction dir bearing drift_direction rumbo acimut"},
    {"vertical depth", &dmc_length, .titles = "tvd true_vertical_depth depth_tvd"},
    {"dogleg severity", NULL, .titles = "dls* dogleg_severity* dogleg_rate* dogleg* dog_leg* dleg"},
    {"dip", &dmc_angle,
     .titles =
         "plunge dip_angle inclination_from_horizontal inc_from_horizontal angle_from_horizontal"},
    {"wellbore", NULL,
     .titles = "wellbore_name wellbore_id name_wellbore borehole wellpath sidetrack "
               "hole_id bhid uwi "
               "api_number well_name well_id well name"},
    {"status", NULL,
     .titles = "survey_status station_status qc qc_status qc_flag quality accepted valid use used "
               "include good"},
    {"rejected", NULL, .titles = "reject excluded exclude ignored ignore invalid bad"},
};

typedef struct reader {
    dmc_survey_table *table;
    dmc_bound *file;
    dmc_csv *csv;
    dmc_arena *scratch;
    int incomplete, rejected; /* stations that were left out */
    const dmc_csv_row *first_incomplete, *first_rejected;
    const dmc_csv_row *last_station;
    const char *wellbore; /* the last that was named */
    int short_line;       /* of the first station with fewer numbers than the one before, or 0 */
} reader;

/* Columns */

/* Someone who types a table doubles tabs to line it up, which leaves numbers without a title. */
static bool has_loose_tabs(const dmc_csv *csv)
{
    for (int i = 1; csv->separator == '\t' && i < csv->column_count && i < NEEDED; i++)
        if (*csv->columns[0].title && !*csv->columns[i].title && csv->row_count &&
            dmc_is_quantity(dmc_csv_cell(csv->rows, i)))
            return true;
    return false;
}

static dmc_status scan(reader *in, const char *name, const char *text)
{
    DMC_TRY(dmc_bind(in->file, name, text));
    if (!has_loose_tabs(in->csv))
        return DMC_OK;
    char *spaced = dmc_text_copy(in->scratch, text);
    for (char *tab = spaced; (tab = strchr(tab, '\t'));)
        *tab = ' ';
    return dmc_bind(in->file, name, spaced);
}

/* Blanks also stand within titles, which then no longer line up with the numbers. The columns are
 * certain only if nothing stands before them. */
static dmc_status check_alignment(reader *in)
{
    int widest = 0;
    for (int i = 0; i < in->csv->row_count; i++) {
        const int numbers = dmc_row_numbers(&in->csv->rows[i]);
        if (numbers >= 2 && in->csv->rows[i].count == in->csv->column_count)
            return DMC_OK;
        widest = numbers > widest ? numbers : widest;
    }
    for (int i = 0; i < ROLES; i++) {
        const int column = in->file->bonds[i].column;
        if (i < NEEDED && column >= NEEDED)
            return dmc_bound_refuse(in->file, in->csv->header_line,
                                    "%d titles stand over %d numbers; write each title as one word",
                                    in->csv->column_count, widest);
        if (i >= NEEDED && !(i == DMC_TVD && column == NEEDED))
            dmc_bind_column(in->file, i, -1);
    }
    return DMC_OK;
}

/* A header of two lines ends with "Depth" twice, and the measured one is the greater. */
static void part_depths(reader *in)
{
    dmc_bond *depth = &in->file->bonds[DMC_MD];
    if (depth->rival < 0 || dmc_bound_has(in->file, DMC_TVD) ||
        strncasecmp(dmc_bound_title(in->file, DMC_MD), "depth", 5) != 0)
        return;
    int both[] = {depth->column, depth->rival};
    double excess = 0;
    for (const dmc_csv_row *row = in->csv->rows; row < in->csv->rows + in->csv->row_count; row++)
        excess +=
            strtod(dmc_csv_cell(row, both[0]), NULL) - strtod(dmc_csv_cell(row, both[1]), NULL);
    dmc_bind_column(in->file, DMC_MD, both[excess < 0]);
    dmc_bind_column(in->file, DMC_TVD, both[excess >= 0]);
}

/* Whether a column without a role may be the azimuth, by its title, its unit or its place. */
static bool may_have_azimuth(reader *in)
{
    dmc_bound *file = in->file;
    bool may = dmc_bound_suspect(file, DMC_AZI) >= 0;
    for (int i = 0; i < in->csv->column_count && !may && in->csv->row_count; i++) {
        if (dmc_bound_role(file, i) >= 0)
            continue;
        dmc_bind_column(file, DMC_AZI, i);
        const char *unit = file->bonds[DMC_AZI].unit;
        may = *unit ? dmc_unit_scale(unit, "rad") > 0
                    : i == file->bonds[DMC_INC].column + 1 &&
                          dmc_is_quantity(dmc_csv_cell(in->csv->rows + in->csv->row_count / 2, i));
        dmc_bind_column(file, DMC_AZI, -1);
    }
    return may;
}

/* A title that is not known may stand where the other two leave room for it. */
static void bind_by_place(reader *in)
{
    dmc_bound *file = in->file;
    for (int i = 0; i < NEEDED; i++) {
        const int one = (i + 1) % NEEDED, other = (i + 2) % NEEDED;
        const int place = file->bonds[one].column - one + i;
        if (dmc_bound_has(file, i) || !dmc_bound_has(file, one) || !dmc_bound_has(file, other) ||
            file->bonds[other].column - other + i != place || place < 0 ||
            place >= in->csv->column_count || dmc_bound_role(file, place) >= 0)
            continue;
        dmc_bind_column(file, i, place);
        if (dmc_unit_scale(file->bonds[i].unit, roles[i].measure->si) > 0 && *file->bonds[i].unit &&
            !strcasestr(dmc_bound_title(file, i), "tvd"))
            dmc_bound_warn(file, in->csv->header_line,
                           "the title %.60s is not known, and is taken for the %s",
                           dmc_bound_title(file, i), roles[i].name);
        else
            dmc_bind_column(file, i, -1);
    }
}

static dmc_status find_columns(reader *in)
{
    dmc_bound *file = in->file;
    part_depths(in);
    const int north = file->bonds[DMC_AZI].rival; /* the loads are the same by any */
    if (north >= 0 &&
        dmc_text_has_word(dmc_text_name(in->scratch, dmc_text_format(in->scratch, "%s %s",
                                                                     in->csv->columns[north].title,
                                                                     in->csv->columns[north].unit)),
                          "true grid mag magnetic tn gn"))
        file->bonds[DMC_AZI].rival = -1;
    /* Beside an inclination, a dip is that of the magnetic field. */
    in->table->dips = dmc_bound_has(file, DIP) && !dmc_bound_has(file, DMC_INC) &&
                      dmc_bound_suspect(file, DMC_INC) < 0;
    if (in->table->dips)
        file->bonds[DMC_INC] = file->bonds[DIP];
    dmc_bind_column(file, DIP, -1);
    bind_by_place(in);
    if (strcasestr(dmc_bound_title(file, DMC_INC), "horiz")) {
        in->table->dips = true;
        if (strcasestr(file->bonds[DMC_INC].unit, "horiz"))
            file->bonds[DMC_INC].unit = strstr(file->bonds[DMC_INC].unit, "rad") ? "rad" : "deg";
    }
    if (strcasecmp(dmc_bound_title(file, WELLBORE), "name") == 0 && in->csv->row_count > 1 &&
        strcmp(dmc_bound_cell(file, in->csv->rows, WELLBORE),
               dmc_bound_cell(file, in->csv->rows + 1, WELLBORE)) != 0)
        dmc_bind_column(file, WELLBORE, -1); /* they are the names of the stations */
    for (int i = 0; i < NEEDED; i++)
        if (i == DMC_AZI && !dmc_bound_has(file, i) && !may_have_azimuth(in))
            dmc_bound_warn(file, 0,
                           "it has no azimuth, so the hole is taken to lie in one plane. The turns "
                           "that it really has add to torque and drag");
        else
            DMC_TRY(dmc_bound_use(
                file, i,
                dmc_text_format(in->scratch,
                                "A survey needs a column of %s, named such as %s, and only one",
                                roles[i].name, (const char *[]){"MD", "Inc", "Azi"}[i])));
    return in->csv->separator == ' ' ? check_alignment(in) : DMC_OK;
}

static bool is_numeric(const dmc_csv_row *row)
{
    return !row->comment && dmc_is_quantity(row->cells) && dmc_row_numbers(row) >= NEEDED;
}

/* Without titles that are known: depth, inclination, azimuth and perhaps TVD, after any count of
 * the rows. */
static dmc_status assume_columns(reader *in)
{
    dmc_csv *csv = in->csv;
    const dmc_csv_row *top = csv->rows, *first = top, *end = top + csv->row_count;
    while (first < end && !is_numeric(first))
        first++;
    if (first == end)
        return dmc_fail(in->file->error, DMC_BAD_INPUT,
                        "%s holds no survey, which has columns such as MD, Inc and Azi", csv->name);
    bool counted = first->count > NEEDED;
    long count = strtol(first->cells, NULL, 10);
    for (const dmc_csv_row *row = first; row < end; row++) {
        if (!is_numeric(row))
            continue;
        counted = counted && count >= 0 && count < DMC_MAX_CSV_ROWS &&
                  strtol(row->cells, NULL, 10) == count++;
        if (csv->separator == ',' && !csv->mark && (row->count != first->count || row->count > 4))
            return dmc_fail(in->file->error, DMC_BAD_INPUT,
                            "%s:%d: add a first row that names the columns; without one, a decimal "
                            "comma cannot be told from a separator",
                            csv->name, row->line);
    }
    csv->column_count = csv->column_count == first->count ? first->count : 0;
    const bool has_tvd = !csv->column_count || in->file->bonds[DMC_TVD].column == DMC_TVD + counted;
    for (int i = 0; i < ROLES; i++) {
        dmc_bind_column(in->file, i,
                        i < NEEDED + has_tvd && i + counted < first->count ? i + counted : -1);
        in->file->bonds[i].used = i < NEEDED;
    }
    if (csv->column_count)
        dmc_bound_warn(in->file, csv->header_line,
                       "these titles are not known, so the columns are taken as depth, "
                       "inclination and azimuth; name them MD, Inc and Azi");
    csv->row_count = (int)(end - first);
    csv->rows += first - top;
    return DMC_OK;
}

/* Units */

/* The 30 m of "deg/30m", or 0. */
static double course_length(dmc_arena *scratch, const dmc_csv_column *column)
{
    const char *text = *column->unit ? column->unit : column->title, *slash = strchr(text, '/');
    dmc_quantity length = {0};
    dmc_error ignored;
    if (slash && !strstr(text, "rad"))
        dmc_quantity_read(dmc_text_head(scratch, slash + 1, strcspn(slash + 1, ")]")), &dmc_length,
                          (dmc_notation){0}, &length, &ignored);
    return length.bare ? 0 : length.value;
}

static dmc_status read_column_units(reader *in)
{
    const dmc_bond *bonds = in->file->bonds;
    double *units = in->table->units;
    for (int i = 0; i <= DMC_TVD; i++) {
        const dmc_measure *measure = roles[i].measure;
        units[i] = dmc_unit_scale(bonds[i].unit, measure->si);
        if (!units[i] && i < NEEDED && *bonds[i].unit)
            return dmc_bound_refuse(in->file, in->csv->header_line,
                                    "\"%.100s\" is no unit of %s; use %s or %s", bonds[i].unit,
                                    roles[i].name, measure->shown, i ? "rad" : "ft");
    }
    if (bonds[DMC_DLS].column >= 0)
        units[DMC_DLS] = course_length(in->scratch, &in->csv->columns[bonds[DMC_DLS].column]);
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
    const int column = in->file->bonds[kind].column;
    return column < 0 ? "" : dmc_csv_cell(row, column);
}

/* In degrees, from such as 12°30'15", N40W, S 45°30' E or SSW; else NAN. */
static double read_bearing(const char *cell, int kind)
{
    static const char *const points[] = {"N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE",
                                         "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW"};
    for (int i = 0; kind == DMC_AZI && i < DMC_COUNT(points); i++)
        if (strcasecmp(cell, points[i]) == 0)
            return 22.5 * i;
    const int pole = kind == DMC_AZI && strchr("NSns", *cell) ? toupper((unsigned char)*cell++) : 0;
    double angle = 0;
    int fields = 0;
    for (char *rest; fields < 3 && isdigit((unsigned char)*(cell += strspn(cell, " -")));
         fields++) {
        double field = (double)strtol(cell, &rest, 10);
        if (*rest == '.' || *rest == ',')
            for (double digit = 0.1; isdigit((unsigned char)*++rest); digit /= 10)
                field += digit * (*rest - '0');
        angle += fields && field >= 60 ? NAN : field / pow(60, fields);
        cell = rest + strspn(rest, "°º'\"′″:");
    }
    const int side = toupper((unsigned char)*(cell += strspn(cell, " ")));
    if (!pole)
        return fields > 1 && !side ? angle : NAN;
    if (!fields || !(angle <= 90) || (side != 'E' && side != 'W') || cell[1])
        return NAN;
    return fmod((pole == 'N' ? 360 : 180) + ((pole == 'N') == (side == 'E') ? angle : -angle), 360);
}

/* NAN if it has no value. A column without a unit takes the first that a cell has. */
static dmc_status read_cell(reader *in, const dmc_csv_row *row, int kind, double *value,
                            dmc_error *error)
{
    static const dmc_measure number = {"number", "1", "", NULL};
    const char *cell = dmc_bound_cell(in->file, row, kind);
    const dmc_measure *measure = roles[kind].measure ? roles[kind].measure : &number;
    dmc_quantity given;
    *value =
        *cell && measure == &dmc_angle && !dmc_is_quantity(cell) ? read_bearing(cell, kind) : NAN;
    if (!isnan(*value) && !in->table->units[kind])
        in->table->units[kind] = dmc_unit_scale("deg", "rad");
    if (!*cell || !isnan(*value))
        return DMC_OK;
    DMC_TRY(dmc_quantity_read(cell, measure, (dmc_notation){.mark = in->csv->mark}, &given, error));
    double *unit = &in->table->units[kind];
    if (!given.bare && !*unit && kind < NEEDED)
        *unit = dmc_unit_scale(cell + strspn(cell, "+-0123456789., "), measure->si);
    if (!given.bare && !*unit)
        return dmc_fail(error, DMC_BAD_INPUT, "write the unit in the column's title");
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
            return dmc_bound_refuse(in->file, row->line, "%s = %s: %s", roles[i].name,
                                    dmc_text_excerpt(in->scratch, cell), problem.message);
    }
    if (isnan(values[DMC_AZI]) &&
        (fabs(values[DMC_INC]) == 90 * in->table->dips || !dmc_bound_has(in->file, DMC_AZI)))
        values[DMC_AZI] = 0; /* a vertical station has none */
    return DMC_OK;
}

/* By a column that says so, or by a remark. */
static bool is_rejected(const reader *in, const dmc_csv_row *row)
{
    const char *status = dmc_text_name(in->scratch, cell_of(in, row, STATUS));
    const char *mark = dmc_text_name(in->scratch, cell_of(in, row, EXCLUDED)), *cell = row->cells;
    const bool coded = strcasecmp(dmc_bound_title(in->file, STATUS), "status") == 0 ||
                       tolower((unsigned char)*dmc_bound_title(in->file, STATUS)) == 'q';
    bool rejected =
        dmc_text_is_among(mark, "y yes true x 1") || (!coded && strcmp(status, "0") == 0) ||
        dmc_text_is_among(status, "n no false not_used not_ok not_accepted not_valid") ||
        dmc_text_has_word(status, "bad fail failed reject void ignore exclude");
    for (int i = 0; i < row->count; i++, cell += strlen(cell) + 1)
        if (!dmc_is_quantity(cell)) {
            const char *words = dmc_text_name(in->scratch, cell);
            rejected |= strstr(words, "do_not_use") || strstr(words, "bad_survey") ||
                        dmc_text_has_word(words, "rejected invalid misrun superseded discarded "
                                                 "deleted excluded ignored");
        }
    return rejected;
}

/* A sidetrack's survey may start with the stations of its parent, but never returns to them. */
static dmc_status check_wellbore(reader *in, const dmc_csv_row *row, bool deeper)
{
    const char *name = dmc_bound_cell(in->file, row, WELLBORE), *before = in->wellbore;
    in->wellbore = *name ? name : before;
    if (!*name || !before || strcasecmp(name, before) == 0)
        return DMC_OK;
    for (const dmc_csv_row *above = in->csv->rows; above < row && deeper; above++)
        deeper = strcasecmp(name, dmc_bound_cell(in->file, above, WELLBORE)) != 0;
    if (!deeper)
        return dmc_bound_refuse(in->file, row->line,
                                "it lists more than one wellbore, %.60s and %.60s; keep only the "
                                "rows of the hole that the string is in",
                                before, name);
    dmc_bound_warn(in->file, row->line,
                   "the wellbore %.60s is taken to go on from %.60s, as its sidetrack; if it does "
                   "not, keep the rows of one",
                   name, before);
    return DMC_OK;
}

static void warn_of_incomplete(const reader *in)
{
    if (in->first_rejected)
        dmc_bound_warn(in->file, in->first_rejected->line,
                       "this station is marked as rejected; such are left out, %d in all",
                       in->rejected);
    const dmc_csv_row *row = in->first_incomplete;
    if (row)
        dmc_bound_warn(in->file, row->line,
                       "\"%.20s, %.20s, %.20s\" lacks a depth, inclination or azimuth; such "
                       "stations are left out, %d in all",
                       cell_of(in, row, DMC_MD), cell_of(in, row, DMC_INC),
                       cell_of(in, row, DMC_AZI), in->incomplete);
    if (in->short_line)
        dmc_bound_warn(in->file, in->short_line,
                       "a number is missing, and spaces do not show which; check that the depth "
                       "and both angles are there");
}

static dmc_status add_station(reader *in, const dmc_csv_row *row)
{
    const char *depth = cell_of(in, row, DMC_MD);
    if (in->csv->column_count && in->csv->separator == ',')
        DMC_TRY(dmc_csv_check_width(in->csv, row, in->file->error));
    if (dmc_csv_may_be_thousands(in->csv, depth))
        return dmc_fail(
            in->file->error, DMC_BAD_INPUT,
            "%s:%d: the point of the depth %.20s may be a decimal point or mark "
            "thousands; write the depths without marks of thousands, or with two decimals",
            in->csv->name, row->line, depth);
    if (in->csv->separator == ' ' && in->last_station && !in->short_line &&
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
    for (const dmc_csv_row *row = in->csv->rows; row < in->csv->rows + in->csv->row_count; row++) {
        if (is_text(in, row)) {
            after_text = after_text || !row->comment;
            continue;
        }
        if (is_rejected(in, row)) {
            in->first_rejected = in->rejected++ ? in->first_rejected : row;
            continue;
        }
        double *values = table->rows[table->count].values;
        DMC_TRY(read_row(in, row, after_text, values));
        const bool complete = !isnan(values[DMC_MD] + values[DMC_INC] + values[DMC_AZI]);
        const bool deeper =
            !table->count || values[DMC_MD] >= table->rows[table->count - 1].values[DMC_MD];
        const bool aside = after_text && !deeper;
        if (complete)
            DMC_TRY(check_wellbore(in, row, deeper));
        if (complete && aside) {
            dmc_bound_warn(in->file, row->line,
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

dmc_status dmc_survey_table_read(const char *name, const char *text, dmc_survey_table *table)
{
    dmc_bound *file = table->file;
    *file = (dmc_bound){file->arena, file->error, roles, ROLES, .is_report = true};
    reader in = {table, file, &file->csv, .scratch = file->arena};
    DMC_TRY(scan(&in, name, text));
    int known = 0;
    for (int i = 0; i <= DIP; i++)
        known += dmc_bound_has(file, i);
    if (file->is_las && known < 2)
        return dmc_fail(file->error, DMC_BAD_INPUT,
                        "%s holds no survey, which has curves such as MD, DEVI and AZIM", name);
    DMC_TRY(known >= 2 ? find_columns(&in) : assume_columns(&in));
    DMC_TRY(read_column_units(&in));
    for (int i = NEEDED; i < ROLES; i++)
        file->bonds[i].used = *dmc_bound_title(file, i) != '\0';
    table->rows = DMC_NEW(file->arena, dmc_survey_row, file->csv.row_count + 1);
    DMC_TRY(dmc_arena_check(file->arena, name, file->error));
    DMC_TRY(read_rows(&in));
    if (table->count == 0)
        return dmc_fail(file->error, DMC_BAD_INPUT,
                        "%s has no row with a depth, an inclination and an azimuth%s", name,
                        in.rejected ? " that is not marked as rejected" : "");
    share_units(file->is_las ? "" : text, table->units);
    return DMC_OK;
}
