#include "well/clock.h"

#include "base/number.h"
#include "base/text.h"
#include "well/stamp.h"

#include <math.h>
#include <string.h>

static const double day = 86400;

typedef struct reader {
    dmc_bound *table;
    const dmc_csv_row *rows;
    int count, time, date;
    double *times;
    const char *form; /* the title and the unit, which may spell it out as hh_mm_ss */
    bool numeric;     /* the cells are numbers, not stamps */
    bool by_clock;    /* the times have no meaningful zero */
    double period;    /* after which they start again, if no date says more; or 0 */
    double tick;      /* the least step that the stamps can show */
} reader;

/* What the times so far look like. */
typedef struct outline {
    int count, falls, rises;
    double first, last, low, high, shortest, longest; /* the last two of the steps */
} outline;

static void extend(outline *all, double time)
{
    if (isnan(time))
        return;
    if (all->count++ == 0)
        *all = (outline){1, 0, 0, time, time, time, time, INFINITY, 0};
    const double step = time - all->last;
    all->falls += step < 0;
    all->rises += step > 0;
    all->shortest = step > 0 ? fmin(all->shortest, step) : all->shortest;
    all->longest = fmax(all->longest, step);
    all->low = fmin(all->low, time);
    all->high = fmax(all->high, time);
    all->last = time;
}

static outline outline_of(const reader *in)
{
    outline all = {0};
    for (int i = 0; i < in->count; i++)
        extend(&all, in->times[i]);
    return all;
}

static dmc_status refuse_cell(const reader *in, int row, const char *problem)
{
    return dmc_bound_refuse(in->table, in->rows[row].line, "time = %.60s: %s",
                            dmc_bound_cell(in->table, &in->rows[row], in->time), problem);
}

/* Numbers */

/* 100130 is a time if it leaves no other choice, or if the steps are even only then. */
static bool is_packed(const reader *in, outline all)
{
    outline packed = {0};
    for (int i = 0; i < in->count; i++)
        extend(&packed, dmc_packed_time(in->times[i]));
    const bool same = packed.last - packed.first == all.last - all.first;
    return packed.count == all.count &&
           (strstr(in->form, "hhmmss") ||
            (!same && (all.first >= 1e4 || dmc_bound_has(in->table, in->date) ||
                       (all.count >= 16 && all.longest > 2 * all.shortest &&
                        packed.longest < 1.5 * packed.shortest))));
}

/* As seconds they would span no record, or be finer than any logger's clock. */
static bool are_days(const reader *in, outline all)
{
    bool round_numbers = true;
    for (int i = 0; i < in->count; i++)
        round_numbers &= !(fabs(remainder(in->times[i], 1e-4)) > 1e-9);
    const double span = all.high - all.low;
    if (all.low > 25569 && all.high < 73051 && (span < 1 || all.shortest < 9e-4))
        return true; /* a spreadsheet's dates from 1970 to 2100 */
    return all.high < 1000 && !round_numbers && (all.high <= 1 || all.longest < 9e-4);
}

static void interpret_numbers(reader *in)
{
    const outline all = outline_of(in);
    const char *reading = NULL;
    if (all.first >= 1e11) {
        const int power = (int)fmin(3, floor(log10(all.first / 1e8) / 3));
        reading = (const char *[]){"", "milliseconds since 1970", "microseconds since 1970",
                                   "nanoseconds since 1970"}[power];
        for (int i = 0; i < in->count; i++)
            in->times[i] = (in->times[i] - all.first) / pow(1000, power);
    } else if (are_days(in, all)) {
        reading = all.high <= 1 ? "fractions of a day" : "a spreadsheet's dates, in days";
        in->period = all.high <= 1 ? day : 0;
        for (int i = 0; i < in->count; i++)
            in->times[i] = round((in->times[i] - all.first) * 86400e3) / 1e3;
    } else if (is_packed(in, all)) {
        reading = "HHMMSS";
        in->period = day;
        for (int i = 0; i < in->count; i++)
            in->times[i] = dmc_packed_time(in->times[i]);
    }
    in->by_clock = reading != NULL;
    in->table->bonds[in->time].unit = reading ? reading : "s";
    if (reading && !strstr(in->form, "hhmmss"))
        dmc_bound_warn(in->table, 0,
                       "its times have no unit, and are taken for %s; if they are seconds, write "
                       "time (s) in the header",
                       reading);
}

static dmc_status read_numbers(reader *in)
{
    static const dmc_measure duration = {"time", "s", "s", "ms min h d"};
    dmc_notation notation = dmc_bound_notation(in->table, in->time);
    if (strstr(in->form, "hhmmss"))
        notation.unit = "";
    const long double factor = dmc_unit_factor(notation.unit, "s");
    bool bare = !*notation.unit;
    for (int i = 0; i < in->count; i++) {
        const char *cell = dmc_bound_cell(in->table, &in->rows[i], in->time);
        dmc_quantity given = {NAN, true};
        long double number;
        dmc_error problem;
        if ((factor > 0 || !*notation.unit) && dmc_number_is_plain(cell, notation.mark, &number))
            given.value = (double)(number * (factor > 0 ? factor : 1));
        else if (*cell && dmc_quantity_read(cell, &duration, notation, &given, &problem) != DMC_OK)
            return refuse_cell(in, i, problem.message);
        if (fabs(given.value) > 1e20)
            return refuse_cell(in, i, "this is no time; correct it, or remove the row");
        in->times[i] = given.value;
        bare &= given.bare;
    }
    if (bare)
        interpret_numbers(in);
    if (!in->period && outline_of(in).falls && outline_of(in).high < day &&
        dmc_bound_has(in->table, in->date))
        in->period = day; /* seconds from midnight */
    return DMC_OK;
}

/* Stamps */

static dmc_status read_stamps(reader *in)
{
    bool two_fields = true, decimals = false, dated = dmc_bound_has(in->table, in->date);
    for (int i = 0; i < in->count; i++) {
        const char *cell = dmc_bound_cell(in->table, &in->rows[i], in->time);
        dmc_stamp stamp;
        in->times[i] = NAN;
        if (!*cell)
            continue;
        if (!dmc_stamp_read(cell, &stamp))
            return refuse_cell(in, i, "write a number, or a time such as 2024-03-05 14:30:00");
        in->times[i] = stamp.seconds - stamp.zone;
        two_fields &= stamp.fields < 3;
        decimals |= stamp.fraction >= 0;
        dated |= stamp.date_fields > 0;
    }
    const double high = outline_of(in).high;
    const bool spelt = strstr(in->form, "hhmm") || strstr(in->form, "mmss");
    const bool minutes = two_fields && !dated && !strstr(in->form, "hhmm") &&
                         (decimals || spelt || high >= day + 60);
    for (int i = 0; minutes && i < in->count; i++)
        in->times[i] = floor(in->times[i] / 60) + fmod(in->times[i], 60);
    if (two_fields && !dated && !decimals && !spelt)
        dmc_bound_warn(in->table, 0, "its times are taken for %s; if not, write time (%s)",
                       minutes ? "minutes and seconds" : "hours and minutes",
                       minutes ? "hh:mm" : "mm:ss");
    in->by_clock = true;
    in->period = minutes ? 3600 : day;
    in->tick = decimals ? 0 : two_fields && !minutes ? 60 : 1;
    in->table->bonds[in->time].unit = dated && !dmc_bound_has(in->table, in->date) ? "date and time"
                                      : minutes                                    ? "mm:ss"
                                      : two_fields                                 ? "hh:mm"
                                                                                   : "hh:mm:ss";
    return DMC_OK;
}

/* Dates */

/* That of a row in each order, from its time or else from the column of dates. False if none.
 * A spreadsheet puts a bare time in 1899. */
static bool read_days(const reader *in, int row, double days[3])
{
    const char *own = dmc_bound_cell(in->table, &in->rows[row], in->time),
               *other = dmc_bound_cell(in->table, &in->rows[row], in->date);
    dmc_stamp stamp;
    long double serial = 0;
    if (!dmc_stamp_read(own, &stamp) || !stamp.date_fields || in->numeric ||
        stamp.date[0] == 1899 || stamp.date[2] == 1899) {
        if (!*other)
            return false;
        if (!dmc_stamp_read(other, &stamp))
            dmc_number_is_plain(other, in->table->csv.mark, &serial);
    }
    for (int order = 0; order < 3; order++)
        days[order] = serial > 25569 ? floor((double)serial) : dmc_stamp_day(&stamp, order);
    return true;
}

/* Of the orders in which all are dates, the one counts in which they run one way and span least. */
static void add_dates(reader *in)
{
    static const char *const names[] = {"day, month, year", "month, day, year", "year, month, day"};
    outline orders[3] = {{0}};
    double days[3];
    int dated = 0, best = -1;
    for (int i = 0; i < in->count; i++)
        if (!isnan(in->times[i]) && read_days(in, i, days)) {
            dated++;
            for (int order = 0; order < 3; order++)
                extend(&orders[order], days[order]);
        }
    double spans[3];
    for (int order = 0; order < 3; order++) {
        const outline all = orders[order];
        spans[order] =
            all.count < dated ? NAN : all.high - all.low + 1e7 * (all.falls && all.rises);
        best = spans[order] < (best < 0 ? INFINITY : spans[best]) ? order : best;
    }
    if (dated && best < 0)
        dmc_bound_warn(in->table, 0,
                       "its dates are not understood, so no gap is taken to last over 12 hours; "
                       "write them as 2024-03-05");
    if (!dated || best < 0)
        return;
    for (int order = 0; order < 3; order++)
        if (spans[order] > spans[best] && spans[order] < 62)
            dmc_bound_warn(in->table, 0,
                           "its dates are taken as %s, and so lie within %g days; if not, write "
                           "them as 2024-03-05",
                           names[best], spans[best] + 1);
    double today = orders[best].first; /* a date may stand only where it changes */
    for (int i = 0; i < in->count; i++) {
        today = !isnan(in->times[i]) && read_days(in, i, days) ? days[best] : today;
        in->times[i] += (today - orders[best].first) * day;
    }
    in->period = dated > 1 ? 0 : in->period;
    in->by_clock = true;
    in->table->bonds[in->date].used |= dmc_bound_has(in->table, in->date);
}

/* The series */

static void unwrap(reader *in)
{
    double last = NAN, turns = 0;
    const outline all = outline_of(in);
    const double way = all.falls > 1 && all.falls > all.rises ? -1 : 1;
    for (int i = 0; i < in->count; i++) {
        turns += way * (last - (in->times[i] + turns)) > in->period / 2 ? way * in->period : 0;
        in->times[i] += turns;
        last = isnan(in->times[i]) ? last : in->times[i];
    }
}

static void turn_over(reader *in)
{
    dmc_csv_row *rows = in->table->csv.rows;
    for (int i = 0, k = in->count - 1; i < k; i++, k--) {
        const dmc_csv_row row = rows[i];
        const double time = in->times[i];
        rows[i] = rows[k];
        rows[k] = row;
        in->times[i] = in->times[k];
        in->times[k] = time;
    }
}

static int run_at(const reader *in, int row)
{
    int size = 1;
    while (row + size < in->count && !isnan(in->times[row]) &&
           !(in->times[row + size] > in->times[row]))
        size++;
    return size;
}

/* A spreadsheet saves a date and time without its seconds, and a fast logger without decimals. */
static void spread_ticks(reader *in)
{
    int longest = 0;
    for (int i = 0; i < in->count; i += run_at(in, i))
        longest = run_at(in, i) > longest ? run_at(in, i) : longest;
    for (int i = 0, size; i < in->count; i += size) {
        size = run_at(in, i);
        const bool cut = i == 0 || i + size == in->count;
        for (int k = 0; k < size; k++)
            in->times[i + k] +=
                in->tick * (k + (i == 0) * (longest - size)) / (cut ? longest : size);
    }
    dmc_bound_warn(in->table, 0,
                   "up to %d rows have the same time, and are taken to lie evenly within its %s; "
                   "export the times with more digits",
                   longest, in->tick == 1 ? "second" : "minute");
}

static dmc_status count_from_start(reader *in)
{
    double last = NAN;
    for (int i = 0; i < in->count; i++) {
        if (in->times[i] < last)
            return dmc_bound_refuse(in->table, in->rows[i].line,
                                    "the time goes backward, by %g s; %s", last - in->times[i],
                                    in->by_clock && fabs(last - in->times[i] - 3570) <= 30
                                        ? "if summer time ended there, export the times in UTC"
                                        : "sort the rows");
        last = isnan(in->times[i]) ? last : in->times[i];
    }
    outline all = outline_of(in);
    if (in->tick && all.count >= 16 && all.shortest == in->tick && 3 * all.rises < 2 * all.count) {
        spread_ticks(in);
        all = outline_of(in);
    }
    const bool late = all.first > fmax(all.last - all.first, 60);
    if (late && !in->by_clock && all.first < 1e8) /* beyond that, plainly seconds since 1970 */
        dmc_bound_warn(in->table, 0,
                       "its first row is at %g s, which is taken for a clock's time and counts as "
                       "0 s; to wait that long instead, add a row at 0 s",
                       all.first);
    const double origin = in->by_clock || late || all.first < 0 ? all.first : 0;
    for (int i = 0; origin != 0 && i < in->count; i++)
        in->times[i] = round((in->times[i] - origin) * 1e6) / 1e6;
    return DMC_OK;
}

dmc_status dmc_clock_read(dmc_bound *table, int time, int date, double *times)
{
    reader in = {table, table->csv.rows, table->csv.row_count, time, date, times, .period = 0};
    char *form = dmc_text_name(table->arena,
                               dmc_text_format(table->arena, "%s %s", dmc_bound_title(table, time),
                                               table->bonds[time].unit)),
         *end = form;
    for (const char *from = in.form = form; *from; from++)
        *end = *from, end += *from != '_';
    *end = '\0';
    const char *first = "";
    for (int i = 0; i < in.count && !*first; i++)
        first = dmc_bound_cell(table, &in.rows[i], time);
    dmc_stamp stamp;
    const bool packed = strspn(first, "0123456789") == 14 && dmc_stamp_read(first, &stamp) &&
                        !isnan(dmc_stamp_day(&stamp, DMC_YEAR_FIRST));
    in.numeric = dmc_is_quantity(first) && !packed;
    DMC_TRY(in.numeric ? read_numbers(&in) : read_stamps(&in));
    if (in.period == day)
        add_dates(&in);
    if (in.period)
        unwrap(&in);
    const outline all = outline_of(&in);
    if (all.falls > 1 && !all.rises)
        turn_over(&in);
    return count_from_start(&in);
}
