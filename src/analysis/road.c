#include "analysis/road.h"

#include <string.h>

typedef struct road {
    const dmc_job *job;
    const dmc_map_settings *map;
    const dmc_window *windows;
    int count;
    dmc_arena *arena;
} road;

static const dmc_output depth_label = {"depth", "measured depth of the bit", DMC_AS_DEPTH};

static double depth_of(const road *self, int i)
{
    return dmc_map_depth(self->map, i);
}

static const char *formation_of(const road *self, int i)
{
    const dmc_case *source = self->job->source;
    return source->schema->formation ? source->schema->formation(source->input, depth_of(self, i))
                                     : "";
}

static double best_setting(const dmc_window *window, int axis)
{
    return window->best < 0 ? NAN : dmc_window_coordinate(window, window->best, axis);
}

static double best_objective(const dmc_window *window)
{
    return window->best < 0 ? NAN : window->mean[window->map->objective][window->best];
}

static void write_sides(const road *self, int axis, double *values, dmc_store *store)
{
    const dmc_output *label = dmc_window_axis(self->windows, axis);
    int *limits = DMC_NEW(self->arena, int, self->count);
    for (int side = 0; limits && side < 2; side++) {
        for (int i = 0; i < self->count; i++) {
            const dmc_side found = dmc_window_side(&self->windows[i], axis, side);
            values[i] = found.last;
            limits[i] = found.limit;
        }
        const char *name =
            dmc_text_format(self->arena, "%s_%s", label->name, side ? "upper" : "lower");
        dmc_store_statistic(store, label, name, side ? "top of the window" : "bottom of the window",
                            "depth", values);
        dmc_store_integers(store,
                           DMC_LABEL(dmc_text_format(self->arena, "%s_limit", name),
                                     "limit that closes that side; -1 for none", "1"),
                           "depth", limits);
    }
}

static void write_grids(const road *self, dmc_store *store)
{
    const dmc_window *first = self->windows;
    const size_t points = (size_t)first->points;
    double *means = DMC_NEW(self->arena, double, (self->count * points));
    int *limits = DMC_NEW(self->arena, int, (self->count * points));
    for (int i = 0; means && limits && i < self->count; i++) {
        memcpy(means + i * points, first[i].mean[self->map->objective], points * sizeof *means);
        memcpy(limits + i * points, first[i].barred_by, points * sizeof *limits);
    }
    dmc_store_group(store, "/road/grid");
    const char *axes =
        dmc_text_format(self->arena, "/road/depth /map/%s /map/%s", dmc_window_axis(first, 0)->name,
                        dmc_window_axis(first, 1)->name);
    dmc_store_array(store, &first->outputs->scalars[self->map->objective], axes, means);
    dmc_store_integers(
        store,
        DMC_LABEL("barred_by", "limit that bars the point most; -1 if it is admissible", "1"), axes,
        limits);
}

static void write_datasets(const road *self, dmc_store *store)
{
    double *values = DMC_NEW(self->arena, double, self->count);
    dmc_text formations = {.arena = self->arena};
    for (int i = 0; values && i < self->count; i++) {
        values[i] = depth_of(self, i);
        dmc_text_add(&formations, "%s%s", i ? "\n" : "", formation_of(self, i));
    }
    if (!values)
        return;
    dmc_store_group(store, "/road");
    dmc_store_axis(store, &depth_label, self->count, values);
    dmc_store_set_text(store, ".", "formations", dmc_text_string(&formations));
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < self->count; i++)
            values[i] = best_setting(&self->windows[i], axis);
        dmc_store_array(store, dmc_window_axis(self->windows, axis), "depth", values);
        write_sides(self, axis, values, store);
    }
    for (int i = 0; i < self->count; i++)
        values[i] = best_objective(&self->windows[i]);
    dmc_store_array(store, &self->windows->outputs->scalars[self->map->objective], "depth", values);
    write_grids(self, store);
}

static void add_setting(dmc_table *table, const dmc_output *label, double value)
{
    dmc_table_estimate(table, value * label->shown_scale, 0.02 * fabs(value) * label->shown_scale);
}

static void tabulate_depths(const road *self)
{
    const dmc_window *first = self->windows;
    const dmc_output *objective = &first->outputs->scalars[self->map->objective];
    dmc_table *table = dmc_report_table(self->job->report, "road",
                                        "The best point at each depth, and the window around it");
    dmc_table_column(table, "depth", "m");
    for (int axis = 0; axis < 2; axis++) {
        const dmc_output *label = dmc_window_axis(first, axis);
        dmc_table_column(table, label->name, label->shown_units);
        dmc_table_column(table, axis ? "slowest" : "least", label->shown_units);
        dmc_table_column(table, axis ? "fastest" : "most", label->shown_units);
    }
    dmc_table_column(table, objective->name, objective->shown_units);
    dmc_table_column(table, "closed_by", "");
    for (const dmc_window *window = first; window < first + self->count; window++) {
        dmc_text names = {.arena = self->arena};
        dmc_table_estimate(table, depth_of(self, (int)(window - first)), 10);
        for (int axis = 0; axis < 2; axis++) {
            add_setting(table, dmc_window_axis(first, axis), best_setting(window, axis));
            for (int side = 0; side < 2; side++) {
                const dmc_side found = dmc_window_side(window, axis, side);
                add_setting(table, dmc_window_axis(first, axis), found.last);
                if (found.limit >= 0 &&
                    !strstr(dmc_text_string(&names), window->limits[found.limit].name))
                    dmc_text_list(&names, window->limits[found.limit].name);
            }
        }
        add_setting(table, objective, best_objective(window));
        dmc_table_text(table, "%s", dmc_text_string(&names));
    }
}

/* The point that is admissible at all of those depths and best over them, or -1. */
static int best_over(const road *self, int first, int end, double *mean)
{
    const double sign = self->map->minimize ? -1 : 1;
    int best = -1;
    for (int point = 0; point < self->windows->points; point++) {
        double sum = 0;
        for (const dmc_window *window = self->windows + first; window < self->windows + end;
             window++)
            sum += window->admissible[point]
                       ? window->mean[self->map->objective][point] / (end - first)
                       : NAN;
        if (!isnan(sum) && (best < 0 || sign * sum > sign * *mean)) {
            best = point;
            *mean = sum;
        }
    }
    return best;
}

/* A stretch keeps one setting, and ends where that costs a twentieth or the formation changes. */
static int end_of_stretch(const road *self, int first)
{
    int end = first + 1;
    for (double ideal = best_objective(&self->windows[first]);
         end < self->count && strcmp(formation_of(self, end), formation_of(self, first)) == 0;
         end++) {
        double mean = NAN;
        ideal += best_objective(&self->windows[end]);
        const bool closed = self->windows[first].best < 0 && self->windows[end].best < 0;
        best_over(self, first, end + 1, &mean);
        if (!closed && !(fabs(mean * (end + 1 - first) - ideal) <= 0.05 * fabs(ideal)))
            break;
    }
    return end;
}

static void add_stretch(const road *self, int first, int end, dmc_table *table, dmc_text *text)
{
    const dmc_window *window = &self->windows[first];
    const dmc_output *objective = &window->outputs->scalars[self->map->objective];
    double mean = NAN;
    const int best = best_over(self, first, end, &mean);
    const char *name = formation_of(self, first);
    dmc_table_estimate(table, depth_of(self, first), 10);
    dmc_table_estimate(table, depth_of(self, end - 1), 10);
    dmc_table_text(table, "%s", name);
    dmc_text_add(text, "%sAt %s%s%s, ", text->size ? " " : "",
                 DMC_RANGE_OF(&depth_label, depth_of(self, first), depth_of(self, end - 1)),
                 *name ? " in " : "", name);
    for (int axis = 0; axis < 2; axis++) {
        const double setting = best < 0 ? NAN : dmc_window_coordinate(window, best, axis);
        add_setting(table, dmc_window_axis(window, axis), setting);
        if (best >= 0)
            dmc_text_add(text, "%s%s", axis ? " and " : "run ",
                         DMC_AMOUNT_OF(dmc_window_axis(window, axis), setting));
    }
    add_setting(table, objective, mean);
    dmc_text_add(text, "%s%s.", best < 0 ? "no setting is admissible" : ", for ",
                 best < 0 ? "" : DMC_AMOUNT_OF(objective, mean));
}

static void advise(const road *self)
{
    const dmc_window *windows = self->windows;
    const dmc_output *objective = &windows->outputs->scalars[self->map->objective];
    dmc_report *report = self->job->report;
    dmc_table *table =
        dmc_report_table(report, "stretches", "One setting for each stretch of a formation");
    dmc_table_for_scripts(table);
    dmc_table_column(table, "from", "m");
    dmc_table_column(table, "to", "m");
    dmc_table_column(table, "formation", "");
    for (int axis = 0; axis < 2; axis++)
        dmc_table_column(table, dmc_window_axis(windows, axis)->name,
                         dmc_window_axis(windows, axis)->shown_units);
    dmc_table_column(table, objective->name, objective->shown_units);
    dmc_text text = {.arena = self->arena};
    for (int first = 0, end; first < self->count; first = end)
        add_stretch(self, first, end = end_of_stretch(self, first), table, &text);
    int closed = 0, barred = 0;
    const dmc_window *fastest = windows;
    const int own = dmc_window_own_point(windows);
    for (const dmc_window *window = windows; window < windows + self->count; window++) {
        closed += window->best < 0;
        barred += own >= 0 && !window->admissible[own];
        fastest = fastest->best < 0 || best_objective(window) > best_objective(fastest) ? window
                                                                                        : fastest;
    }
    if (own >= 0)
        dmc_text_add(
            &text,
            " The point nearest to the case's own settings is admissible at %d of the %d depths.",
            self->count - barred, self->count);
    dmc_answer_add(
        &report->answer,
        (dmc_finding){"road",
                      closed    ? DMC_BAD
                      : barred  ? DMC_WATCH
                      : own < 0 ? DMC_NOTE
                                : DMC_FINE,
                      closed   ? dmc_text_format(self->arena,
                                                 "No setting can be recommended at %d of %d depths.",
                                                 closed, self->count)
                      : barred ? "There is a way down, but not at the present settings."
                               : "There is a setting for every depth.",
                      dmc_text_string(&text), .asked = true});
    dmc_window_caution(self->job, fastest);
}

dmc_status dmc_road_write(const dmc_job *job, const dmc_window *windows, dmc_store *store,
                          dmc_error *error)
{
    const road self = {job, windows->map, windows, windows->map->depth_count, &job->report->arena};
    write_datasets(&self, store);
    tabulate_depths(&self);
    advise(&self);
    dmc_report_lead_with(job->report, "road");
    return dmc_arena_check(self.arena, "the road map", error);
}
