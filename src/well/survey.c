/* Settles the units of a survey's table, and checks that its stations make a hole. */
#include "well/survey.h"

#include "base/units.h"
#include "well/survey_table.h"

#include <math.h>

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

/* By how much the TVD column is missed if the inclinations are in `unit`; NAN without one. */
static double tvd_misfit(const dmc_survey_table *table, double unit)
{
    double misfit = 0;
    for (int i = 1; i < table->count; i++) {
        const double *a = table->rows[i - 1].values, *b = table->rows[i].values;
        const double descent = (b[DMC_MD] - a[DMC_MD]) * cos(unit * (a[DMC_INC] + b[DMC_INC]) / 2);
        misfit += fabs(descent - (b[DMC_TVD] - a[DMC_TVD]));
    }
    return misfit;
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
    const double as_degrees = tvd_misfit(table, DEGREE), as_radians = tvd_misfit(table, 1);
    const bool radians = small && 5 * as_radians < as_degrees;
    if (small && !radians && !(5 * as_degrees < as_radians))
        dmc_survey_warn(table, 0,
                        "the angles have no unit and are taken as degrees, but are small enough "
                        "for radians; write Inc (deg) or Inc (rad) in the header");
    table->units[DMC_INC] = table->units[DMC_AZI] = radians ? 1 : DEGREE;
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

static dmc_status settle_depths(dmc_survey_table *table, const char *depth_unit, double guess)
{
    const double named = table->units[DMC_MD], proven = proven_unit(table);
    const double given = depth_unit ? dmc_unit_scale(depth_unit, "m") : 0;
    if (depth_unit && !given)
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "well.survey_unit = %.40s is no unit of length; use m or ft", depth_unit);
    if (named && given && !is_near(named, given, 1e-5))
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "%s gives its depths in %s, but well.survey_unit = %.40s; remove the key, "
                        "or correct the file",
                        table->name, unit_name(named), depth_unit);
    const double unit = named ? named : given ? given : proven ? proven : guess;
    table->survey->guessed = !named && !given && !proven;
    if (table->survey->guessed)
        dmc_survey_warn(table, 0,
                        "the depths have no unit and are taken as %s; set well.survey_unit to m or "
                        "ft, or write MD (m) or MD (ft) in the header",
                        unit_name(unit));
    else if (!named && proven && !is_near(unit, proven, 1e-5))
        dmc_survey_warn(table, 0,
                        "well.survey_unit = %.40s, but the file's length or dogleg severities "
                        "point to %s",
                        depth_unit, unit_name(proven));
    table->units[DMC_MD] = unit;
    return DMC_OK;
}

static dmc_status check_row(const dmc_survey_table *table, int index)
{
    const dmc_survey_row *row = &table->rows[index];
    const dmc_station station = station_at(table, index);
    if (station.depth < 0 || station.depth * table->units[DMC_MD] > 1e5)
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "%s:%d: the depth %g must be from 0 to 100 km, measured along the hole",
                        table->name, row->line, station.depth);
    if (index > 0 && station.depth < row[-1].values[DMC_MD])
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "%s:%d: the depth goes backward, from %.10g to %.10g; list the stations of "
                        "one hole, from the top down",
                        table->name, row->line, row[-1].values[DMC_MD], station.depth);
    if (station.inclination < 0 || station.inclination > M_PI + 1e-4)
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "%s:%d: the inclination must be from 0 to 180 deg, but is %g deg; correct "
                        "it, or the titles of the columns",
                        table->name, row->line, station.inclination / DEGREE);
    if (fabs(station.azimuth) > 361 * DEGREE)
        return dmc_fail(table->error, DMC_BAD_INPUT,
                        "%s:%d: the azimuth must be within 360 deg of north, but is %g deg; "
                        "correct it, or the titles of the columns",
                        table->name, row->line, station.azimuth / DEGREE);
    return DMC_OK;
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

static void warn_of_bends(const dmc_survey_table *table, worst curve, worst repeat)
{
    const dmc_station first = station_at(table, 0);
    if (curve.value > sharpest_curve)
        dmc_survey_warn(table, curve.line,
                        "a dogleg of %.0f deg in 30 m (100 ft) is more than a string can follow; "
                        "check this station and the one before",
                        curve.value * 30 / DEGREE);
    if (repeat.value > 0.01 * DEGREE)
        dmc_survey_warn(table, repeat.line,
                        "the depth is repeated with other angles, and the first of the two "
                        "stations is used; remove one");
    if (first.depth > 0 && first.inclination > 10 * DEGREE)
        dmc_survey_warn(table, table->rows[0].line,
                        "the survey starts at the depth %g and %g deg, and is joined to the "
                        "surface by one arc; add the stations above it",
                        first.depth, first.inclination / DEGREE);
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
            return dmc_fail(table->error, DMC_BAD_INPUT,
                            "%s:%d: the hole reverses, turning by %.0f deg since the station "
                            "before; correct the angles, or add stations between",
                            table->name, line, bend / DEGREE);
        if (bend > DEGREE) /* less may be the noise of two close stations */
            note(&curve, bend / course, line);
        stations[(*count)++] = next;
    }
    if (*count < 2)
        return dmc_fail(table->error, DMC_BAD_INPUT, "%s has no station below the surface",
                        table->name);
    warn_of_bends(table, curve, repeat);
    return DMC_OK;
}

static dmc_status read_survey(dmc_arena *scratch, const char *text, const char *depth_unit,
                              double unit_guess, dmc_survey_table *table)
{
    DMC_TRY(dmc_survey_table_read(scratch, text, table));
    settle_angles(table);
    DMC_TRY(settle_depths(table, depth_unit, unit_guess));
    dmc_station *stations = DMC_NEW(table->arena, dmc_station, table->count + 1);
    DMC_TRY(dmc_arena_check(table->arena, table->name, table->error));
    table->survey->stations = stations;
    return place_stations(table, stations, &table->survey->count);
}

dmc_status dmc_survey_read(dmc_arena *arena, const char *name, const char *text,
                           const char *depth_unit, double unit_guess, dmc_survey *survey,
                           dmc_error *error)
{
    *survey = (dmc_survey){0};
    dmc_survey_table table = {.name = name, .arena = arena, .survey = survey, .error = error};
    dmc_arena scratch = {0};
    const dmc_status status = read_survey(&scratch, text, depth_unit, unit_guess, &table);
    dmc_arena_free(&scratch);
    return status;
}
