/* Settles the units of a survey's table, and checks that its stations make a hole. */
#include "well/survey.h"

#include "base/amount.h"
#include "well/survey_table.h"

#include <math.h>
#include <string.h>

#define DEGREE (M_PI / 180)
#define FOOT 0.3048

static const double longest_well = 16000;              /* m; the record is a little over 15 km */
static const double sharpest_curve = 25 * DEGREE / 30; /* rad/m; only short-radius wells pass it */
static const double reversal = 150 * DEGREE;

/* The angle between the hole's directions at two stations. */
static double dogleg(dmc_station a, dmc_station b)
{
    const double build = sin((b.inclination - a.inclination) / 2);
    const double turn = sin((b.azimuth - a.azimuth) / 2);
    const double square = build * build + sin(a.inclination) * sin(b.inclination) * turn * turn;
    return 2 * asin(sqrt(fmin(1, fmax(0, square))));
}

/* Its depth is still in the file's unit. */
static dmc_station station_at(const dmc_survey_table *table, int row)
{
    const double *values = table->rows[row].values;
    return (dmc_station){values[DMC_MD], values[DMC_INC] * table->units[DMC_INC],
                         values[DMC_AZI] * table->units[DMC_AZI]};
}

static bool is_near(double value, double expected, double share)
{
    return fabs(value - expected) <= share * expected;
}

/* The worst station of some kind, for one warning about them all. */
typedef struct worst {
    double value;
    int line;
} worst;

static void note(worst *so_far, double value, int line)
{
    if (value > so_far->value)
        *so_far = (worst){value, line};
}

/* By minimum curvature. */
static double descent(dmc_station a, dmc_station b)
{
    const double half = dogleg(a, b) / 2;
    return (b.depth - a.depth) * (cos(a.inclination) + cos(b.inclination)) / 2 *
           (half > 0 ? tan(half) / half : 1);
}

/* In the unit of the measured depths. */
static double listed_tvd(const dmc_survey_table *table, int row)
{
    const double *units = table->units;
    return table->rows[row].values[DMC_TVD] * (units[DMC_TVD] ? units[DMC_TVD] / units[DMC_MD] : 1);
}

/* How far the TVD column strays, from its own datum and whichever way it counts, if the angles are
 * in `unit` and the inclinations `from` that far off the vertical. NAN without such a column. */
static worst tvd_misfit(dmc_survey_table table, double unit, double from)
{
    table.units[DMC_INC] = unit;
    table.units[DMC_AZI] = table.units[DMC_AZI] ? table.units[DMC_AZI] : unit;
    worst down = {0}, up = {0};
    double datum = NAN, depth = 0;
    dmc_station last = {0};
    for (int i = 0; i < table.count; i++) {
        dmc_station next = station_at(&table, i);
        next.inclination = fabs(from - next.inclination);
        depth += isnan(datum) ? 0 : descent(last, next);
        datum = isnan(datum) ? listed_tvd(&table, i) : datum;
        note(&down, fabs(listed_tvd(&table, i) - datum - depth), table.rows[i].line);
        note(&up, fabs(listed_tvd(&table, i) - datum + depth), table.rows[i].line);
        last = next;
    }
    return isnan(datum) ? (worst){NAN, 0} : up.value < down.value ? up : down;
}

static void settle_angles(dmc_survey_table *table)
{
    if (table->units[DMC_INC])
        return;
    double steepest = 0, widest = 0;
    for (int i = 0; i < table->count; i++) {
        steepest = fmax(steepest, table->rows[i].values[DMC_INC]);
        widest = fmax(widest, fabs(table->rows[i].values[DMC_AZI]));
    }
    const bool small = steepest > 0 && steepest <= M_PI && widest < 6.3;
    const double as_degrees = tvd_misfit(*table, DEGREE, 0).value,
                 as_radians = tvd_misfit(*table, 1, 0).value;
    const bool radians = small && 5 * as_radians < as_degrees;
    if (small && !radians && !(5 * as_degrees < as_radians))
        dmc_bound_warn(table->file, 0,
                       "the angles have no unit and are taken as degrees, but are small enough "
                       "for radians; write Inc (deg) or Inc (rad) in the header");
    table->units[DMC_INC] = table->units[DMC_AZI] = radians ? 1 : DEGREE;
}

/* Mines give the dip from the horizontal, mostly negative downward. */
static void settle_dips(dmc_survey_table *table)
{
    const double unit = table->units[DMC_INC],
                 level = unit == 1 ? M_PI / 2 : round(M_PI / 2 / unit);
    const double as_given = tvd_misfit(*table, unit, 0).value;
    const bool proven = table->file->bonds[DMC_TVD].used &&
                        as_given > 0.05 * table->rows[table->count - 1].values[DMC_MD] &&
                        20 * tvd_misfit(*table, unit, M_PI / 2).value < as_given;
    const double top = station_at(table, 0).inclination;
    if (!table->dips && !proven && table->rows[0].values[DMC_MD] == 0 &&
        fabs(top - M_PI / 2) < 5 * DEGREE &&
        station_at(table, table->count - 1).inclination < top - 20 * DEGREE && !(as_given >= 0))
        dmc_bound_warn(table->file, 0,
                       "the hole starts level and then drops; if its angles are from the "
                       "horizontal, name their column Dip");
    if (!table->dips && !proven)
        return;
    const double sign = table->rows[0].values[DMC_INC] < 0 ? 1 : -1;
    for (int i = 0; i < table->count; i++)
        table->rows[i].values[DMC_INC] = fabs(level + sign * table->rows[i].values[DMC_INC]);
    if (!strcasestr(dmc_bound_title(table->file, DMC_INC), "horiz") &&
        (!table->dips || (sign < 0 && !proven)))
        dmc_bound_warn(table->file, 0,
                       "the column %.60s is taken as the angle below the horizontal%s; name it Dip "
                       "and count it negative downward, or give Inc from the vertical",
                       dmc_bound_title(table->file, DMC_INC), proven ? ", as the TVD shows" : "");
}

/* The length, in the file's unit, that its dogleg severities are taken over; or 0. */
static double severity_course(const dmc_survey_table *table)
{
    double listed = 0, bent = 0;
    for (int i = 1; i < table->count; i++) {
        const dmc_station a = station_at(table, i - 1), b = station_at(table, i);
        const double severity = table->rows[i].values[DMC_DLS];
        if (severity >= 0) {
            listed += severity * (b.depth - a.depth);
            bent += dogleg(a, b) / DEGREE;
        }
    }
    return bent > 1 ? listed / bent : 0;
}

/* Severity is given over 100 ft or 30 m, which are nearly the same, unless its title says more. */
static double proven_unit(const dmc_survey_table *table)
{
    const double course = table->units[DMC_DLS] ? table->units[DMC_DLS] : 30;
    const double in_file = severity_course(table);
    if (is_near(in_file, course, 0.05))
        return 1;
    if (is_near(in_file * FOOT, course, 0.05) ||
        table->rows[table->count - 1].values[DMC_MD] > longest_well)
        return FOOT;
    return 0;
}

static const char *unit_name(double unit)
{
    return unit == 1 ? "metres" : is_near(unit, FOOT, 1e-5) ? "feet" : "another unit";
}

static dmc_status settle_depths(dmc_survey_table *table, const char *depth_unit, double guess,
                                bool *guessed)
{
    const double named = table->units[DMC_MD], proven = proven_unit(table);
    const double given = depth_unit ? dmc_unit_scale(depth_unit, "m") : 0;
    if (depth_unit && !given)
        return dmc_fail(table->file->error, DMC_BAD_INPUT,
                        "well.survey_unit = %.40s is no unit of length; use m or ft", depth_unit);
    if (named && given && !is_near(named, given, 1e-5))
        return dmc_fail(table->file->error, DMC_BAD_INPUT,
                        "%s gives its depths in %s, but well.survey_unit = %.40s; remove the key, "
                        "or correct the file",
                        table->file->csv.name, unit_name(named), depth_unit);
    const double unit = named ? named : given ? given : proven ? proven : guess;
    *guessed = !named && !given && !proven;
    if (*guessed)
        dmc_bound_warn(table->file, 0,
                       "the depths have no unit and are taken as %s; set well.survey_unit to m or "
                       "ft, or write MD (m) or MD (ft) in the header",
                       unit_name(unit));
    else if (!named && proven && !is_near(unit, proven, 1e-5))
        dmc_bound_warn(table->file, 0,
                       "well.survey_unit = %.40s, but the file's length or dogleg severities "
                       "point to %s",
                       depth_unit, unit_name(proven));
    table->units[DMC_MD] = unit;
    dmc_bond *bonds = table->file->bonds;
    for (int i = DMC_MD; i <= DMC_TVD; i++)
        if (!*bonds[i].unit)
            bonds[i].unit = i == DMC_INC || i == DMC_AZI ? (table->units[i] == 1 ? "rad" : "deg")
                            : unit == 1                  ? "m"
                            : is_near(unit, FOOT, 1e-5)  ? "ft"
                                                         : "";
    return DMC_OK;
}

static dmc_status check_row(const dmc_survey_table *table, int index)
{
    const dmc_survey_row *row = &table->rows[index];
    const dmc_station station = station_at(table, index);
    if (station.depth < 0 || station.depth * table->units[DMC_MD] > 1e5)
        return dmc_fail(table->file->error, DMC_BAD_INPUT,
                        "%s:%d: the depth %g must be from 0 to 100 km, measured along the hole",
                        table->file->csv.name, row->line, station.depth);
    if (index > 0 && station.depth < row[-1].values[DMC_MD])
        return dmc_fail(table->file->error, DMC_BAD_INPUT,
                        "%s:%d: the depth goes backward, from %.10g to %.10g; list the stations of "
                        "one hole, from the top down",
                        table->file->csv.name, row->line, row[-1].values[DMC_MD], station.depth);
    if (station.inclination < 0 || station.inclination > M_PI + 1e-4)
        return dmc_fail(table->file->error, DMC_BAD_INPUT,
                        "%s:%d: the inclination must be from 0 to 180 deg, but is %g deg; correct "
                        "it, or the titles of the columns",
                        table->file->csv.name, row->line, station.inclination / DEGREE);
    if (fabs(station.azimuth) > 361 * DEGREE)
        return dmc_fail(table->file->error, DMC_BAD_INPUT,
                        "%s:%d: the azimuth must be within 360 deg of north, but is %g deg; "
                        "correct it, or the titles of the columns",
                        table->file->csv.name, row->line, station.azimuth / DEGREE);
    return DMC_OK;
}

static void warn_of_bends(const dmc_survey_table *table, worst curve, worst repeat)
{
    if (curve.value > sharpest_curve)
        dmc_bound_warn(table->file, curve.line,
                       "a dogleg of %.0f deg in 30 m (100 ft) is more than a string can follow; "
                       "check this station and the one before",
                       curve.value * 30 / DEGREE);
    if (repeat.value > 0.01 * DEGREE)
        dmc_bound_warn(table->file, repeat.line,
                       "the depth is repeated with other angles, and the first of the two "
                       "stations is used; remove one");
}

/* The file's own TVD tells of wrong angles or units, and of a hole above its first station. */
static void warn_of_depths(const dmc_survey_table *table)
{
    const double unit = table->units[DMC_MD], end = table->rows[table->count - 1].values[DMC_MD];
    const double slack = 2 / unit + 0.003 * end;
    const bool listed = table->file->bonds[DMC_TVD].used;
    const dmc_station first = station_at(table, 0);
    const double arc = descent((dmc_station){0}, first),
                 own = listed ? fabs(listed_tvd(table, 0)) : NAN;
    const double aside = first.depth * unit * first.inclination;
    const worst misfit = tvd_misfit(*table, table->units[DMC_INC], 0);
    if (listed && misfit.value > slack)
        dmc_bound_warn(
            table->file, misfit.line,
            "its own TVD is off by %.4g from the one that its depths and angles give, "
            "which is used; check their titles and units, and that no station is missing",
            misfit.value);
    if (first.depth > 0 && fabs(own - arc) > slack)
        dmc_bound_warn(
            table->file, table->rows[0].line,
            "the survey is tied in at the depth %g with a TVD of %g, but the one arc that "
            "joins it to the surface has %.6g, and all depths and loads follow that; add "
            "the stations above it, unless the TVD has another datum",
            first.depth, own, arc);
    else if (first.depth > 0 && (first.inclination > 10 * DEGREE || (aside > 50 && isnan(own))))
        dmc_bound_warn(table->file, table->rows[0].line,
                       "the survey starts at the depth %g and %g deg, and is joined to the "
                       "surface by one arc; add the stations above it",
                       first.depth, first.inclination / DEGREE);
}

static double turning(const dmc_station *stations, int count)
{
    double sum = 0;
    for (int i = 1; i < count; i++)
        sum += dogleg(stations[i - 1], stations[i]);
    return sum;
}

/* The mean depth and direction. */
static dmc_station mean_of(const dmc_station *stations, int count)
{
    double depth = 0, north = 0, east = 0, down = 0;
    for (const dmc_station *at = stations; at < stations + count; at++) {
        depth += at->depth / count;
        north += sin(at->inclination) * cos(at->azimuth);
        east += sin(at->inclination) * sin(at->azimuth);
        down += cos(at->inclination);
    }
    return count == 1 ? *stations
                      : (dmc_station){depth, atan2(hypot(north, east), down),
                                      fmod(atan2(east, north) + 2 * M_PI, 2 * M_PI)};
}

/* Between close stations, the scatter of the angles passes for doglegs that no string feels. Where
 * that adds much to the hole's turning, each stretch of such stations gives way to its mean. */
static void smooth(const dmc_survey_table *table, dmc_survey *survey)
{
    const double close = 5.1, stretch = 15; /* m */
    const dmc_station *stations = survey->stations;
    dmc_station *means = DMC_NEW(table->file->arena, dmc_station, survey->count);
    int count = 0;
    for (int i = 0, end; means && i < survey->count; i = end) {
        for (end = i + 1; i > 0 && end < survey->count - 1 &&
                          stations[end].depth - stations[end - 1].depth < close &&
                          stations[end].depth - stations[i].depth < stretch;)
            end++;
        means[count++] = mean_of(stations + i, end - i);
        if (count > 1 && dogleg(means[count - 2], means[count - 1]) > reversal)
            return;
    }
    const double before = turning(stations, survey->count), after = turning(means, count);
    if (!means || before < 1.03 * after + 2 * DEGREE)
        return;
    dmc_bound_warn(table->file, 0,
                   "its stations lie so close that the scatter of their angles would pass for "
                   "doglegs. They are averaged over %s, and the hole then turns by %.0f deg in "
                   "all, not %.0f deg",
                   DMC_AMOUNT(stretch, DMC_AS_DEPTH), after / DEGREE, before / DEGREE);
    survey->stations = means;
    survey->count = count;
}

static dmc_status place_stations(const dmc_survey_table *table, dmc_station *stations, int *count)
{
    worst curve = {0}, repeat = {0};
    *count = table->rows[0].values[DMC_MD] > 0; /* the vertical station, which is all zeros */
    for (int i = 0; i < table->count; i++) {
        DMC_TRY(check_row(table, i));
        const int line = table->rows[i].line;
        dmc_station next = station_at(table, i);
        next.depth *= table->units[DMC_MD];
        next.inclination = fmin(next.inclination, M_PI);
        const dmc_station last = *count ? stations[*count - 1] : next;
        const double bend = dogleg(last, next), course = next.depth - last.depth;
        if (*count && course < 1e-6) {
            note(&repeat, bend, line);
            continue;
        }
        if (bend > reversal)
            return dmc_fail(table->file->error, DMC_BAD_INPUT,
                            "%s:%d: the hole reverses, turning by %.0f deg since the station "
                            "before; correct the angles, or add stations between",
                            table->file->csv.name, line, bend / DEGREE);
        if (bend > DEGREE) /* less may be the noise of two close stations */
            note(&curve, bend / course, line);
        stations[(*count)++] = next;
    }
    if (*count < 2)
        return dmc_fail(table->file->error, DMC_BAD_INPUT, "%s has no station below the surface",
                        table->file->csv.name);
    warn_of_bends(table, curve, repeat);
    warn_of_depths(table);
    return DMC_OK;
}

dmc_status dmc_survey_read(dmc_arena *arena, const char *name, const char *text,
                           const char *depth_unit, double unit_guess, dmc_survey *survey,
                           dmc_error *error)
{
    *survey = (dmc_survey){.table = {arena, .error = error}};
    dmc_survey_table table = {.file = &survey->table};
    DMC_TRY(dmc_survey_table_read(name, text, &table));
    settle_angles(&table);
    settle_dips(&table);
    DMC_TRY(settle_depths(&table, depth_unit, unit_guess, &survey->guessed));
    dmc_station *stations = DMC_NEW(arena, dmc_station, table.count + 1);
    DMC_TRY(dmc_arena_check(arena, name, error));
    survey->stations = stations;
    DMC_TRY(place_stations(&table, stations, &survey->count));
    smooth(&table, survey);
    return dmc_arena_check(arena, name, error);
}
