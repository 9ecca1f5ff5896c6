/* The passages of a record over time: where each starts, and what the rig did in it. */
#include "well/rig_reading.h"

#include "base/amount.h"
#include "well/derived.h"
#include "well/dropouts.h"
#include "well/keys.h"
#include "well/measures.h"
#include "well/path.h"
#include "well/rules.h"

#include <math.h>
#include <stdlib.h>

/* The keys that a record's own columns set. Within the `share`, or the `least` that a rig's gauge
 * shows, the case's value stands. */
enum { DEPTH, SPIN, WEIGHT, FEED, MUD, SETTINGS };
static const struct setting {
    const char *key;
    int column, otherwise;
    double share, least;
} settings[SETTINGS] = {{"well.bit_depth", DMC_RIG_DEPTH, DMC_RIG_HOLE_DEPTH, 0.003, 1},
                        {"drive.rotation_speed", DMC_RIG_SPIN, DMC_RIG_SPIN, 0.03, 0.1},
                        {"drive.weight_on_bit", DMC_RIG_WEIGHT, DMC_RIG_WEIGHT, 0.02, 2000},
                        {"drive.axial_speed", DMC_RIG_FEED, DMC_RIG_ROP, 0.03, 1e-4},
                        {"mud.density", DMC_RIG_MUD, DMC_RIG_MUD, 0.005, 5}};

typedef struct planner {
    dmc_rig_reading *in;
    const double *times;
    int rows;
    double *values[SETTINGS], *hole; /* or NULL */
    int columns[SETTINGS];
} planner;

typedef struct window {
    double from, to, means[SETTINGS]; /* NAN where the record has none */
} window;

typedef struct summary {
    int count;
    double mean, deviation, straight; /* the last is the share of samples that lie on a line */
} summary;

static int first_row_from(const double *times, int rows, double time)
{
    int low = 0;
    for (int high = rows; low < high;) {
        int middle = low + (high - low) / 2, known = middle;
        while (known < high && isnan(times[known]))
            known++;
        if (known < high && times[known] < time)
            low = known + 1;
        else
            high = middle;
    }
    return low;
}

static summary summarize(const double *times, const double *values, int rows, double from,
                         double to)
{
    summary all = {0};
    double squares = 0;
    for (int i = first_row_from(times, rows, from); values && i < rows && !(times[i] > to); i++) {
        if (isnan(times[i] + values[i]))
            continue;
        const double step = values[i] - all.mean;
        all.mean += step / ++all.count;
        squares += step * (values[i] - all.mean);
        all.straight +=
            i > 1 && fabs(values[i] - 2 * values[i - 1] + values[i - 2]) <= 1e-6 * fabs(values[i]);
    }
    return all.count
               ? (summary){all.count, all.mean, sqrt(squares / all.count), all.straight / all.count}
               : (summary){0, NAN, NAN, NAN};
}

static double mean_of(const planner *plan, const double *values, double from, double to)
{
    return summarize(plan->times, values, plan->rows, from, to).mean;
}

/* A column that only tells what the rig did is no reason to refuse the record. */
static double *read_optional(planner *plan, int column)
{
    dmc_rig_table *table = &plan->in->table;
    double *values;
    if (dmc_bound_is_empty(&table->file, column) || !dmc_rig_has_unit(table, column))
        return NULL;
    if (dmc_rig_read(table, column, &table->loader->scratch, &values) == DMC_OK) {
        dmc_clear_dropouts(values, plan->rows, &(int){0});
        return values;
    }
    table->file.bonds[column].used = false;
    dmc_loader_warn(table->loader, table->entry, "its column \"%.80s\" is not used: %s",
                    dmc_bound_title(&table->file, column), table->loader->error->message);
    return NULL;
}

static void read_settings(planner *plan)
{
    dmc_rig_table *table = &plan->in->table;
    const dmc_input *input = plan->in->input;
    const dmc_schedule *schedule = input->drive.schedule.table;
    for (int i = 0; i < SETTINGS; i++) {
        const int column = plan->columns[i] = dmc_bound_is_empty(&table->file, settings[i].column)
                                                  ? settings[i].otherwise
                                                  : settings[i].column;
        if (i == FEED && (input->drive.control != DMC_BY_SPEED ||
                          (column == DMC_RIG_ROP && input->bit.law == DMC_NO_BIT) ||
                          (schedule && schedule->axial_speed)))
            continue;
        plan->values[i] = read_optional(plan, column);
        if (i <= WEIGHT && !dmc_rig_has(table, column) && !(i == SPIN && schedule))
            dmc_rig_warn_of_suspect(table, settings[i].column);
    }
    if (plan->columns[DEPTH] == DMC_RIG_HOLE_DEPTH && plan->values[DEPTH])
        dmc_bound_warn(&table->file, 0,
                       "it has no bit depth, so the bit is taken to be at the bottom of the hole");
    else if (plan->values[DEPTH] && !plan->values[WEIGHT] && input->drive.weight_on_bit > 0)
        plan->hole = read_optional(plan, DMC_RIG_HOLE_DEPTH);
}

/* Of hours of a log, the minutes in which the string turned, drilled if it did, and was left alone.
 * A gap that was filled with a straight line is not that. */
static void choose_windows(const planner *plan)
{
    dmc_measured *measured = plan->in->measured;
    const dmc_signal *signal = measured->signals;
    const double span = 60 * ceil(fmax(240, 40 * measured->end / signal->count) / 60);
    if (3 * span > measured->end)
        return; /* it has too few samples to spare any */
    double best = INFINITY, start = measured->end - span;
    for (double from = span; from + span <= measured->end; from += span / 2) {
        const summary own =
            summarize(signal->time, signal->values, signal->count, from, from + span);
        const summary earlier = summarize(signal->time, signal->values, signal->count,
                                          from - span / 2, from + span / 2);
        double unrest = own.straight + fabs(own.mean - earlier.mean) / (fabs(own.mean) + 1);
        for (int i = SPIN; i <= WEIGHT; i++) {
            const summary set =
                summarize(plan->times, plan->values[i], plan->rows, from - span / 2, from + span);
            if (plan->values[i])
                unrest += set.mean > 5 * settings[i].least ? set.deviation / set.mean : 3;
        }
        if (own.count >= 24 && unrest < best) {
            best = unrest;
            start = from;
        }
    }
    dmc_bound_warn(&plan->in->table.file, 0,
                   "it lasts %.3g h, of which only the steadiest stretch is matched, from %.0f to "
                   "%.0f s; choose your own with calibrate.windows",
                   measured->end / 3600, start, start + span);
    for (; measured->window_count < 2; start += span / 2) {
        measured->windows[measured->window_count][0] = start;
        measured->end = measured->windows[measured->window_count++][1] = start + span / 2;
    }
}

/* Within that many times the setting's tolerance, or not known. */
static bool is_alike(int setting, double a, double b, double times)
{
    return !(fabs(a - b) / times >
             fmax(settings[setting].share * fmax(fabs(a), fabs(b)), settings[setting].least));
}

/* A schedule gives the speed, so the record's own can only agree with it. */
static void compare_speeds(const planner *plan, double from, double to)
{
    const dmc_schedule *schedule = plan->in->input->drive.schedule.table;
    const double own = mean_of(plan, plan->values[SPIN], from, to);
    double low = INFINITY, high = -INFINITY;
    const int after = first_row_from(schedule->time, schedule->count, from);
    const int last = first_row_from(schedule->time, schedule->count - 1, to);
    for (int i = after - (after > 0); i <= last; i++) {
        low = fmin(low, schedule->rotation_speed[i]);
        high = fmax(high, schedule->rotation_speed[i]);
    }
    if (own < low - 0.05 * fabs(low) - 0.1 || own > high + 0.05 * fabs(high) + 0.1)
        dmc_bound_warn(&plan->in->table.file, 0,
                       "its mean speed of %s from %.6g to %.6g s is not that of drive.schedule, "
                       "which is used; name this file as the schedule too",
                       dmc_amount(own, &dmc_spin).text, from, to);
}

static window measure(const planner *plan, double from, double to)
{
    window made = {from, to, {0}};
    for (int i = 0; i < SETTINGS; i++) {
        if (i == SPIN && plan->in->input->drive.schedule.table) {
            compare_speeds(plan, from, to);
            made.means[i] = NAN;
            continue;
        }
        const double mean = mean_of(plan, plan->values[i], from, to), middle = (from + to) / 2;
        made.means[i] = i == FEED || isnan(mean) ? mean : i == SPIN ? fabs(mean) : fmax(mean, 0);
        if ((i == MUD || i == DEPTH) && mean < settings[i].least)
            made.means[i] = NAN;
        const double early = mean_of(plan, plan->values[i], from, middle),
                     late = mean_of(plan, plan->values[i], middle, to);
        if (i <= WEIGHT && !is_alike(i, early, late, 8)) {
            const dmc_measure *unit = dmc_rig_columns[settings[i].column].measure;
            dmc_bound_warn(
                &plan->in->table.file, 0,
                "from %.6g to %.6g s its %s changes, from about %s to %s, while the model "
                "holds the mean; choose steadier calibrate.windows%s",
                from, to, dmc_rig_columns[settings[i].column].name, dmc_amount(early, unit).text,
                dmc_amount(late, unit).text,
                i == SPIN ? ", or name this file as drive.schedule too" : "");
        }
    }
    if (mean_of(plan, plan->hole, from, to) - made.means[DEPTH] > 1)
        made.means[WEIGHT] = 0; /* off bottom */
    return made;
}

static int by_start(const void *a, const void *b)
{
    const double first = ((const window *)a)->from, second = ((const window *)b)->from;
    return (first > second) - (first < second);
}

/* Some twelve periods of the string's first torsional mode, in which it forgets its start. */
static double lead_of(const dmc_input *input, const window *at)
{
    return fmax(60, ceil(fmax(at->means[DEPTH], dmc_bit_depth(input)) / 50));
}

/* Joins the windows that one motion can serve, and gives the number of those that are left. */
static int join(const planner *plan, window *windows, int count, bool may_skip)
{
    qsort(windows, (size_t)count, sizeof *windows, by_start);
    int kept = 1;
    for (const window *next = windows + 1; next < windows + count; next++) {
        window *last = &windows[kept - 1];
        bool alike = !may_skip || next->from - last->to < 2 * lead_of(plan->in->input, next);
        for (int i = 0; i < SETTINGS; i++)
            alike &= is_alike(i, last->means[i], next->means[i], 2);
        if (!alike && kept < DMC_MAX_WINDOWS) {
            windows[kept++] = *next;
            continue;
        }
        const double share =
            (next->to - next->from) / (next->to - next->from + last->to - last->from);
        for (int i = 0; i < SETTINGS; i++)
            last->means[i] += isnan(next->means[i]) ? 0 : share * (next->means[i] - last->means[i]);
        last->to = fmax(last->to, next->to);
    }
    return kept;
}

/* Why the record cannot set that key, or NULL. */
static const char *obstacle(const planner *plan, const dmc_key *key, int setting)
{
    const dmc_case *loaded = plan->in->loader->result;
    const dmc_entry *law =
        dmc_entry_find(loaded, dmc_text_format(&plan->in->loader->scratch, "random.%s", key->name));
    if (setting == WEIGHT && plan->in->input->bit.law == DMC_NO_BIT)
        return "the case has no bit";
    if (dmc_key_is_replaced(loaded, key))
        return "the case does not drill by weight";
    if (law && strcmp(law->value, "none") != 0)
        return "the key is random";
    return setting == DEPTH && dmc_has_beam(plan->in->input) ? "a beam is built for one depth"
                                                             : NULL;
}

/* Every passage sets a key, if any differs from the case. */
static void set_key(const planner *plan, int setting, const window *windows, dmc_text *names)
{
    dmc_rig_reading *in = plan->in;
    const dmc_key *key = dmc_key_in(dmc_well_keys, settings[setting].key);
    const double own = setting == DEPTH ? dmc_bit_depth(in->input) : dmc_key_number(key, in->input);
    const window *other = NULL, *end = windows + in->measured->passage_count;
    for (const window *at = windows; at < end && !other; at++)
        other = is_alike(setting, own, at->means[setting], 1) ? NULL : at;
    const char *reason = other ? obstacle(plan, key, setting) : NULL;
    if (reason && !(setting == WEIGHT && plan->values[FEED] && in->input->bit.law != DMC_NO_BIT))
        dmc_loader_warn(in->loader, in->table.entry,
                        "its %s of %s is not used, since %s; set %s to suit it",
                        dmc_rig_columns[settings[setting].column].name,
                        dmc_amount(other->means[setting], key->measure).text, reason, key->name);
    if (reason)
        in->table.file.bonds[plan->columns[setting]].used = false;
    for (int p = 0; other && !reason && p < in->measured->passage_count; p++) {
        const double value = isnan(windows[p].means[setting]) ? own : windows[p].means[setting];
        dmc_operation_set(&in->measured->passages[p].operation, key, value);
        dmc_text_add(
            &names[p], "%s%s", names[p].size ? ", " : " at ",
            DMC_AMOUNT(value, DMC_AS(key->measure->si, key->measure->shown,
                                     1 / dmc_unit_scale(key->measure->shown, key->measure->si))));
        in->checksum = dmc_checksum(in->checksum, &value, sizeof value);
    }
}

/* A late motion starts with the case's disturbance, which sets off stick-slip where it can last. If
 * the record's torque is smooth, that would only ring on, and a nudge serves. */
static void set_disturbances(const planner *plan)
{
    dmc_measured *measured = plan->in->measured;
    const dmc_signal *torque = measured->signals;
    const double own = plan->in->input->time.disturbance;
    for (int p = 0; plan->in->matched[DMC_RIG_TORQUE] && p < measured->passage_count; p++) {
        dmc_passage *at = &measured->passages[p];
        const summary all =
            summarize(torque->time, torque->values, torque->count, at->from, at->to);
        if (at->start > 0)
            dmc_operation_set(&at->operation, dmc_key_in(dmc_well_keys, "time.disturbance"),
                              all.deviation < 0.05 * fabs(all.mean) ? fmin(own, 0.02) : own);
    }
}

/* The rows from just before `start` to just after `end`, with their times counted from `start`. */
static const dmc_schedule *cut_schedule(const dmc_schedule *whole, double start, double end,
                                        dmc_arena *arena)
{
    const int after = first_row_from(whole->time, whole->count, start), first = after - (after > 0);
    const int last = first_row_from(whole->time, whole->count - 1, end), count = last - first + 1;
    dmc_schedule *part = DMC_NEW(arena, dmc_schedule, 1);
    double *times = DMC_NEW(arena, double, count);
    if (!part || !times)
        return NULL;
    for (int i = 0; i < count; i++)
        times[i] = whole->time[first + i] - start;
    *part = (dmc_schedule){count, times, whole->rotation_speed + first,
                           whole->axial_speed ? whole->axial_speed + first : NULL};
    return part;
}

/* Under the checks that the case itself has to pass. */
static dmc_status check_passage(const planner *plan, const dmc_passage *passage)
{
    dmc_loader *loader = plan->in->loader;
    const dmc_path *path = plan->in->input->well.survey.table;
    const dmc_draw draw = dmc_draw_begin(loader->result, NULL, &loader->scratch);
    dmc_operation settings_alone = passage->operation;
    dmc_error reason;
    settings_alone.kind = DMC_OWN_OPERATION;
    if (settings_alone.count == 0)
        return DMC_OK;
    if (dmc_draw_operate(draw, &settings_alone, &reason) != DMC_OK)
        return dmc_refuse(loader, plan->in->table.entry, "%s: %s", passage->name + 1,
                          reason.message);
    const dmc_input *input = draw.input;
    const double depth = dmc_bit_depth(input),
                 end = path ? path->stations[path->station_count - 1].depth : INFINITY;
    if (depth > end + DMC_SURVEY_LAG && depth != dmc_bit_depth(plan->in->input))
        return dmc_refuse(
            loader, plan->in->table.entry,
            "its bit, at %s, lies past the survey, which ends at %s; add stations, or "
            "check the units",
            DMC_AMOUNT(depth, DMC_AS_DEPTH), DMC_AMOUNT(end, DMC_AS_DEPTH));
    for (int i = 0; i < input->output.probes.count; i++)
        if (input->output.probes.values[i] > depth)
            return dmc_refuse(loader, dmc_entry_find(loader->result, "output.probes"),
                              "one lies beyond the bit, which in the record is at %s",
                              DMC_AMOUNT(depth, DMC_AS_DEPTH));
    return DMC_OK;
}

static int list_windows(const planner *plan, window *windows)
{
    const dmc_measured *measured = plan->in->measured;
    int count = 0;
    for (; count < measured->window_count; count++)
        windows[count] = measure(plan, measured->windows[count][0], measured->windows[count][1]);
    for (const dmc_feature *f = measured->features;
         f < measured->features + measured->feature_count; f++)
        windows[count++] = measure(plan, f->from, f->to);
    if (count > 0)
        return count;
    *windows = measure(plan, measured->end / 4, measured->end);
    windows->from = 0; /* the features choose their own */
    return 1;
}

dmc_status dmc_plan_passages(dmc_rig_reading *in, const double *times)
{
    const double long_record = 1200; /* s */
    dmc_measured *measured = in->measured;
    dmc_arena *arena = in->loader->arena;
    planner plan = {in, times, .rows = times ? in->table.file.csv.row_count : 0};
    if (times)
        read_settings(&plan);
    /* A case that asks for a motion as long as the record gets it. */
    const bool may_skip = dmc_has_rod(in->input) && in->input->time.duration < measured->end;
    if (may_skip && times && !measured->window_count && measured->end > long_record)
        choose_windows(&plan);
    window *windows =
        DMC_NEW(&in->loader->scratch, window, DMC_MAX_WINDOWS + measured->feature_count);
    DMC_TRY(dmc_arena_check(&in->loader->scratch, "the record", in->loader->error));
    measured->passage_count = join(&plan, windows, list_windows(&plan, windows), may_skip);
    dmc_text names[DMC_MAX_WINDOWS];
    for (int p = 0; p < measured->passage_count; p++) {
        const double lead = lead_of(in->input, &windows[p]);
        const double start =
            may_skip && windows[p].from > 2 * lead ? floor(windows[p].from - lead) : 0;
        measured->passages[p] = (dmc_passage){
            {.kind = DMC_FIRST_PASSAGE - p}, start, windows[p].from, .to = windows[p].to};
        measured->duration = fmax(measured->duration, windows[p].to - start);
        in->checksum = dmc_checksum(in->checksum, &start, start > 0 ? sizeof start : 0);
        names[p] = (dmc_text){.arena = arena};
    }
    for (int i = 0; i < SETTINGS; i++)
        set_key(&plan, i, windows, names);
    const dmc_schedule *schedule = in->input->drive.schedule.table;
    for (int p = 0; p < measured->passage_count; p++) {
        dmc_passage *passage = &measured->passages[p];
        passage->name = dmc_text_string(&names[p]);
        passage->schedule = schedule && passage->start > 0
                                ? cut_schedule(schedule, passage->start, passage->to, arena)
                                : schedule;
        DMC_TRY(check_passage(&plan, passage));
    }
    set_disturbances(&plan);
    return dmc_arena_check(arena, "the record", in->loader->error);
}
