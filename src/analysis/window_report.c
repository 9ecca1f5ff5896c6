/* What a map has to say: the window at a glance, the best point, and how far to trust it. */
#include "analysis/window.h"

#include "engine/verdict.h"

#include <math.h>

enum { WIDEST_GRID = 16, TALLEST_GRID = 50, POINTS_NAMED = 6 };

static double shown_coordinate(const dmc_window *window, int point, int axis)
{
    return dmc_window_coordinate(window, point, axis) * dmc_window_axis(window, axis)->shown_scale;
}

static dmc_label coordinate(const dmc_window *window, int point, int axis)
{
    const double value = dmc_window_coordinate(window, point, axis);
    return dmc_amount_styled(DMC_PRECISE, dmc_window_axis(window, axis), value, value);
}

static const char *point_name(dmc_arena *arena, const dmc_window *window, int point)
{
    return dmc_text_format(arena, "%s and %s", coordinate(window, point, 0).text,
                           coordinate(window, point, 1).text);
}

/* "2 points (10 m/h and 45 rpm; ...)" for those whose flag is set, or NULL if there is none. */
static const char *flagged_points(dmc_arena *arena, const dmc_window *window, const int *flags)
{
    dmc_text names = {.arena = arena};
    int count = 0;
    for (int point = 0; point < window->points; point++)
        if (flags[point] && count++ < POINTS_NAMED)
            dmc_text_add(&names, "%s%s", count > 1 ? "; " : "", point_name(arena, window, point));
    if (count == 0)
        return NULL;
    return dmc_text_format(arena, "%d point%s (%s%s)", count, count > 1 ? "s" : "",
                           dmc_text_string(&names), count > POINTS_NAMED ? "; ..." : "");
}

static void report_points(struct dmc_report *report, const dmc_window *window)
{
    dmc_table *table = dmc_report_table(report, "map", "Every point of the map");
    dmc_table_for_scripts(table);
    for (int axis = 0; axis < 2; axis++)
        dmc_table_column(table, dmc_window_axis(window, axis)->name,
                         dmc_window_axis(window, axis)->shown_units);
    dmc_table_column(table, "admissible", "");
    dmc_table_column(table, "tied", "");
    dmc_table_column(table, "failure_probability", "%");
    dmc_table_column(table, "failure_probability_error", "%");
    for (const dmc_output *scalar = window->outputs->scalars;
         scalar < window->outputs->scalars + window->outputs->scalar_count; scalar++) {
        dmc_table_column(table, scalar->name, scalar->shown_units);
        dmc_table_column(table, dmc_text_format(&report->arena, "%s_error", scalar->name),
                         scalar->shown_units);
    }
    for (int point = 0; point < window->points; point++) {
        dmc_table_number(table, shown_coordinate(window, point, 0));
        dmc_table_number(table, shown_coordinate(window, point, 1));
        dmc_table_integer(table, window->admissible[point]);
        dmc_table_integer(table, window->tied[point]);
        dmc_table_number(table, 100 * window->failure[point]);
        dmc_table_number(table, 100 * window->failure_error[point]);
        for (int i = 0; i < window->outputs->scalar_count; i++) {
            dmc_table_number(table,
                             window->mean[i][point] * window->outputs->scalars[i].shown_scale);
            dmc_table_number(table, window->standard_error[i][point] *
                                        window->outputs->scalars[i].shown_scale);
        }
    }
}

static void add_grid_cell(dmc_table *table, const dmc_window *window, int point)
{
    const int objective = window->map->objective;
    const double value = window->mean[objective][point];
    const dmc_label number =
        dmc_amount_styled(DMC_NUMBER_ALONE, &window->outputs->scalars[objective], value, value);
    if (isnan(value))
        dmc_table_text(table, " -");
    else if (!window->admissible[point])
        dmc_table_text(table, "(%s)", number.text);
    else
        dmc_table_text(table, " %s%s", number.text,
                       point == window->best ? "*" : (window->tied[point] ? "=" : ""));
}

static void report_grid(struct dmc_report *report, const dmc_window *window)
{
    const int columns = window->map->points[1];
    if (columns > WIDEST_GRID || window->map->points[0] > TALLEST_GRID)
        return;
    const dmc_output *objective = &window->outputs->scalars[window->map->objective];
    dmc_table *table = dmc_report_table(
        report, "grid", "%s %s%s%s by %s: * best, = as good, ( ) not admissible",
        window->robust ? "Mean" : "Nominal", objective->name, *objective->shown_units ? " in " : "",
        dmc_amount_styled(DMC_UNIT_ALONE, objective, 0, 0).text,
        dmc_window_axis(window, 1)->long_name);
    dmc_table_for_people(table);

    dmc_table_column(table, dmc_window_axis(window, 0)->name,
                     dmc_window_axis(window, 0)->shown_units);
    for (int j = 0; j < columns; j++)
        dmc_table_column(
            table, dmc_text_format(&report->arena, " %.4g", shown_coordinate(window, j, 1)),
            dmc_text_format(&report->arena, " %s", dmc_window_axis(window, 1)->shown_units));
    for (int point = 0; point < window->points; point++) {
        if (point % columns == 0)
            dmc_table_number(table, shown_coordinate(window, point, 0));
        add_grid_cell(table, window, point);
    }
}

static void add_best_row(dmc_table *table, const dmc_output *quantity, double value, double error)
{
    error *= quantity->shown_scale;
    dmc_table_text(table, "%s", quantity->name);
    dmc_table_text(table, "%s", quantity->shown_units);
    dmc_table_estimate(table, value * quantity->shown_scale, error);
    dmc_table_estimate(table, error, error);
}

static bool asked_for(const dmc_map_settings *map, int scalar)
{
    bool constrained = false;
    for (int i = 0; i < map->constraint_count; i++)
        constrained |= map->constraints[i].scalar == scalar;
    return constrained || scalar == map->objective;
}

static void report_best(struct dmc_report *report, const dmc_window *window)
{
    const dmc_map_settings *map = window->map;
    const int best = window->best;
    dmc_table *table = dmc_report_table(report, "best", "The admissible point with the %s %s",
                                        map->minimize ? "lowest" : "highest",
                                        window->outputs->scalars[map->objective].name);
    dmc_table_column(table, "quantity", "");
    dmc_table_column(table, "units", "");
    dmc_table_column(table, "value", "");
    dmc_table_column(table, "standard_error", "");
    for (int axis = 0; axis < 2; axis++)
        add_best_row(table, dmc_window_axis(window, axis),
                     dmc_window_coordinate(window, best, axis), NAN);
    for (int scalar = 0; scalar < window->outputs->scalar_count; scalar++) {
        const dmc_output *label = &window->outputs->scalars[scalar];
        const bool asked = asked_for(map, scalar);
        if (!asked && !(label->flags & DMC_AT_BEST))
            continue;
        add_best_row(table, label, window->mean[scalar][best],
                     window->standard_error[scalar][best]);
        if (!asked && label->flags & DMC_MINOR)
            dmc_table_row_for_scripts(table);
    }
    add_best_row(table, &(dmc_output){"failure_probability", "", DMC_AS_SHARE},
                 window->failure[best], window->failure_error[best]);
}

static void note_edges(struct dmc_report *report, const dmc_window *window)
{
    const int *points = window->map->points;
    const int index[2] = {window->best / points[1], window->best % points[1]};
    for (int axis = 0; axis < 2; axis++)
        if (points[axis] > 1 && (index[axis] == 0 || index[axis] == points[axis] - 1))
            dmc_report_note(report,
                            "The best point lies on the edge of the window: widen map.%s beyond "
                            "%s to see whether a better one lies outside.",
                            dmc_window_axis(window, axis)->name,
                            coordinate(window, window->best, axis).text);
}

static void note_doubts(struct dmc_report *report, const dmc_window *window)
{
    const char *tied = flagged_points(&report->arena, window, window->tied);
    if (tied && window->robust)
        dmc_report_note(report, "Statistically as good as the best, at 95 %%: %s.", tied);
    else if (tied)
        dmc_report_note(report, "Exactly as good as the best: %s.", tied);
    if (window->robust && window->failure_upper[window->best] > window->map->risk)
        dmc_report_note(report,
                        "These realizations do not prove the best point admissible: its chance of "
                        "breaking a constraint may be up to %.3g %%. Extend the map with --resume "
                        "and a larger -n.",
                        100 * window->failure_upper[window->best]);
}

static void note_no_best(struct dmc_report *report, const dmc_window *window)
{
    int admissible = 0, safest = -1;
    for (int point = 0; point < window->points; point++) {
        admissible += window->admissible[point];
        if (!window->fatal[point] &&
            window->failure[point] < (safest < 0 ? 1 : window->failure[safest]))
            safest = point;
    }
    if (admissible)
        dmc_report_note(report, "There is no best point: %s is undefined at every admissible one.",
                        window->outputs->scalars[window->map->objective].name);
    else
        dmc_report_note(report, "No point is admissible: move the window or ease the constraint.");
    if (!admissible && safest >= 0)
        dmc_report_note(report, "The least chance of breaking a constraint is %.3g %%, at %s.",
                        100 * window->failure[safest], point_name(&report->arena, window, safest));
}

static void note_rule(struct dmc_report *report, const dmc_window *window)
{
    int admissible = 0;
    for (int point = 0; point < window->points; point++)
        admissible += window->admissible[point];
    dmc_text note = {.arena = &report->arena};
    dmc_text_add(&note, "Admissible: %d of %d points. Constraint: %s", admissible, window->points,
                 window->map->constraint_said);
    for (int i = window->map->constraint_count; i < window->limit_count; i++)
        dmc_text_add(&note, "%s%s",
                     i == window->map->constraint_count
                         ? "; and, unless map.lift names them, the findings "
                         : ", ",
                     window->limits[i].name);
    if (window->robust && window->limit_count > 0)
        dmc_text_add(&note, ", broken by at most %.4g %% of a point's realizations",
                     100 * window->map->risk);
    dmc_report_note(report, "%s.", dmc_text_string(&note));
}

void dmc_window_warn(const dmc_job *job, const dmc_window *window, const char *where)
{
    dmc_arena *arena = &job->report->arena;
    const char *impossible = flagged_points(arena, window, window->impossible);
    const char *unfinished = flagged_points(arena, window, window->unfinished);
    const char *waiting = flagged_points(arena, window, window->waiting);
    const char *fatal = flagged_points(arena, window, window->fatal);
    if (fatal)
        dmc_job_warn(job, "not admissible%s, since %s: %s", where, window->fatal_reason, fatal);
    if (impossible)
        dmc_job_warn(job, "not admissible%s, since %s is no valid case: %s. At the first, %s",
                     where, window->robust ? "a draw" : "it", impossible, window->first_refusal);
    if (unfinished)
        dmc_job_warn(job, "not admissible%s, since a motion did not finish: %s", where, unfinished);
    if (waiting)
        dmc_report_note(job->report, "Not yet computed in full, so the best may change%s: %s.",
                        where, waiting);
}

void dmc_window_report(const dmc_job *job, const dmc_window *window)
{
    struct dmc_report *report = job->report;
    if (!report)
        return;
    dmc_window_advise(job, window);
    report_points(report, window);
    report_grid(report, window);
    note_rule(report, window);
    dmc_window_warn(job, window, "");
    dmc_samples_warn(job, window->samples, "motions of the map");
    if (window->best < 0) {
        const dmc_samples *all = window->samples;
        dmc_verdict_warn(
            job, window->outputs,
            &(dmc_motions){"motions of the map", 0, 1, all->count, all->endings, all->scalars});
        note_no_best(report, window);
        return;
    }
    report_best(report, window);
    note_edges(report, window);
    note_doubts(report, window);
}
