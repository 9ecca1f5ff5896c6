#include "analysis/window.h"

#include "stats/interval.h"

#include <math.h>
#include <string.h>
#include <strings.h>

const dmc_output *dmc_window_axis(const dmc_window *window, int axis)
{
    return &window->map->axes[axis].label;
}

double dmc_window_coordinate(const dmc_window *window, int point, int axis)
{
    const int columns = window->map->points[1];
    return dmc_map_value(window->map, axis, axis == 0 ? point / columns : point % columns);
}

static double value_at(const dmc_window *window, int scalar, int point, int64_t realization)
{
    return window->samples->scalars[scalar][realization * window->points + point];
}

static dmc_mean mean_of(const dmc_window *window, const double *values)
{
    dmc_mean mean = dmc_mean_of((dmc_series){values, window->realizations, window->replicates});
    if (!window->robust && !isnan(mean.value))
        mean.standard_error = mean.half_width = 0;
    return mean;
}

static bool is_lifted(const dmc_job *job, const char *name)
{
    const dmc_case *source = job->source;
    if (!source->map.lift)
        return source->map.constraint_count == 0 || !source->schema->is_well ||
               !source->schema->is_well(source);
    char *rest = dmc_text_copy(&job->report->arena, source->map.lift);
    for (const char *word; (word = strsep(&rest, " ,"));)
        if (strcasecmp(word, name) == 0 || strcasecmp(word, "all") == 0)
            return true;
    return false;
}

/* A constraint on a finding's scalar, from the same side, takes that finding's place. */
dmc_status dmc_window_choose_limits(const dmc_job *job, dmc_window *window, dmc_error *error)
{
    const dmc_map_settings *map = window->map;
    dmc_arena *arena = &job->report->arena;
    char *rest = map->lift ? dmc_text_copy(arena, map->lift) : NULL;
    for (const char *word; (word = strsep(&rest, " ,"));) {
        dmc_text all = {.arena = arena};
        word = dmc_text_name(arena, word);
        if (*word && !dmc_text_is_among(word, "all none") && !dmc_verdict_knows(job, word, &all))
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s: map.lift: %s is no finding; write all, none, or some of %s",
                            dmc_case_where(job->source, "map.lift"), dmc_text_excerpt(arena, word),
                            dmc_text_string(&all));
    }
    for (window->limit_count = 0; window->limit_count < map->constraint_count;
         window->limit_count++) {
        const dmc_constraint *bound = &map->constraints[window->limit_count];
        const dmc_output *label = &window->outputs->scalars[bound->scalar];
        window->limits[window->limit_count] =
            (dmc_limit){label->name, label->long_name, .bound = *bound};
    }
    dmc_limit findings[DMC_MAX_FINDINGS];
    const int count = dmc_verdict_limits(job, window->outputs, findings);
    for (const dmc_limit *finding = findings; finding < findings + count; finding++) {
        bool replaced = false;
        for (dmc_limit *own = window->limits; own < window->limits + map->constraint_count; own++)
            if (own->bound.scalar == finding->bound.scalar &&
                own->bound.at_least == finding->bound.at_least) {
                replaced = true;
                own->noun = finding->noun;
            }
        if (!replaced && !is_lifted(job, finding->name))
            window->limits[window->limit_count++] = *finding;
    }
    window->limits[window->limit_count] =
        (dmc_limit){"failure", .noun = "A stall or a failed motion"};
    return DMC_OK;
}

/* Counts each limit that it breaks. A scalar that is undefined cannot be shown to keep a
 * constraint, so it breaks it. */
static bool breaks_limit(const dmc_window *window, int point, int64_t realization, int64_t *counts)
{
    bool any = false;
    for (int i = 0; i < window->limit_count; i++) {
        const dmc_limit *limit = &window->limits[i];
        const double value = value_at(window, limit->bound.scalar, point, realization);
        const bool breaks = isnan(value) ? i < window->map->constraint_count
                            : value == limit->bound.limit
                                ? limit->strict
                                : (value < limit->bound.limit) == limit->bound.at_least;
        counts[i] += breaks;
        any |= breaks;
    }
    return any;
}

static int commonest(int count, const int64_t *counts)
{
    int most = 0;
    for (int i = 1; i < count; i++)
        most = counts[i] > counts[most] ? i : most;
    return most;
}

static bool is_fatal(dmc_window *window, int point, int64_t realization)
{
    for (int scalar = 0; scalar < window->outputs->scalar_count; scalar++) {
        const struct dmc_fatal *fatal = &window->outputs->scalars[scalar].fatal;
        if (fatal->reason && value_at(window, scalar, point, realization) >= fatal->value) {
            window->fatal_reason = fatal->reason;
            return true;
        }
    }
    return false;
}

static void judge_risk(dmc_window *window, int point, double *values)
{
    int64_t finished = 0, broken = 0, counts[DMC_MAX_LIMITS] = {0};
    for (int64_t r = 0; r < window->realizations; r++) {
        const int ending = window->samples->endings[r * window->points + point];
        values[r] = NAN;
        if (ending == DMC_FINISHED) {
            const bool breaks = breaks_limit(window, point, r, counts);
            values[r] = breaks;
            broken += breaks;
            finished++;
            window->fatal[point] += is_fatal(window, point, r);
        } else if (ending == DMC_NOT_RUN) {
            window->waiting[point]++;
        } else if (ending == DMC_IMPOSSIBLE) {
            window->impossible[point]++;
        } else {
            window->unfinished[point]++;
        }
    }
    const double failure = finished ? (double)broken / (double)finished : NAN;
    const bool uncertain = window->robust && finished && window->limit_count > 0;
    window->failure[point] = failure;
    window->failure_error[point] = mean_of(window, values).standard_error;
    window->failure_upper[point] =
        uncertain ? dmc_binomial_interval(broken, finished).upper : failure;
    /* 10 % is no binary fraction, and 1 of 10 must pass. */
    window->admissible[point] = failure <= window->map->risk * (1 + 1e-12) &&
                                !window->impossible[point] && !window->unfinished[point] &&
                                !window->fatal[point];
    window->barred_by[point] = window->admissible[point] ? -1
                               : failure > window->map->risk
                                   ? commonest(window->limit_count, counts)
                                   : window->limit_count;
}

dmc_side dmc_window_side(const dmc_window *window, int axis, int side)
{
    if (window->best < 0) {
        int64_t counts[DMC_MAX_LIMITS] = {0};
        for (int point = 0; point < window->points; point++)
            counts[window->barred_by[point] < 0 ? window->limit_count : window->barred_by[point]]++;
        return (dmc_side){NAN, commonest(window->limit_count + 1, counts)};
    }
    const int columns = window->map->points[1], step = (side ? 1 : -1) * (axis ? 1 : columns);
    int point = window->best, index = axis ? point % columns : point / columns;
    int left = side ? window->map->points[axis] - 1 - index : index;
    for (; left > 0 && window->admissible[point + step]; left--)
        point += step;
    return (dmc_side){dmc_window_coordinate(window, point, axis),
                      left > 0 ? window->barred_by[point + step] : -1};
}

static void average_scalars(dmc_window *window, int point, double *values)
{
    for (int scalar = 0; scalar < window->outputs->scalar_count; scalar++) {
        for (int64_t r = 0; r < window->realizations; r++)
            values[r] = value_at(window, scalar, point, r);
        const dmc_mean mean = mean_of(window, values);
        window->mean[scalar][point] = mean.value;
        window->standard_error[scalar][point] = mean.standard_error;
    }
}

static int find_best(const dmc_window *window)
{
    const double *objective = window->mean[window->map->objective];
    const double sign = window->map->minimize ? -1 : 1;
    int best = -1;
    for (int point = 0; point < window->points; point++)
        if (window->admissible[point] && !isnan(objective[point]) &&
            (best < 0 || sign * objective[point] > sign * objective[best]))
            best = point;
    return best;
}

/* Both points had the same draws, so most of their scatter is common and cancels in the difference,
 * realization by realization. Comparing their own intervals would find far too many ties. */
static bool ties_with_best(const dmc_window *window, int point, double *values)
{
    const int objective = window->map->objective;
    const double sign = window->map->minimize ? -1 : 1;
    for (int64_t r = 0; r < window->realizations; r++)
        values[r] = sign * (value_at(window, objective, window->best, r) -
                            value_at(window, objective, point, r));
    const dmc_mean lead = mean_of(window, values);
    return !isnan(window->mean[objective][point]) && !(lead.value > lead.half_width);
}

static void allocate(dmc_window *window, dmc_arena *arena)
{
    for (int scalar = 0; scalar < window->outputs->scalar_count; scalar++) {
        window->mean[scalar] = DMC_NEW(arena, double, window->points);
        window->standard_error[scalar] = DMC_NEW(arena, double, window->points);
    }
    window->failure = DMC_NEW(arena, double, window->points);
    window->failure_error = DMC_NEW(arena, double, window->points);
    window->failure_upper = DMC_NEW(arena, double, window->points);
    window->impossible = DMC_NEW(arena, int, window->points);
    window->unfinished = DMC_NEW(arena, int, window->points);
    window->waiting = DMC_NEW(arena, int, window->points);
    window->fatal = DMC_NEW(arena, int, window->points);
    window->admissible = DMC_NEW(arena, int, window->points);
    window->barred_by = DMC_NEW(arena, int, window->points);
    window->tied = DMC_NEW(arena, int, window->points);
}

dmc_status dmc_window_judge(dmc_window *window, dmc_arena *arena, dmc_error *error)
{
    allocate(window, arena);
    double *values = DMC_NEW(arena, double, window->realizations);
    DMC_TRY(dmc_arena_check(arena, "the map", error));
    for (int point = 0; point < window->points; point++) {
        average_scalars(window, point, values);
        judge_risk(window, point, values);
    }
    window->best = find_best(window);
    for (int point = 0; point < window->points && window->best >= 0; point++)
        window->tied[point] = point != window->best && window->admissible[point] &&
                              ties_with_best(window, point, values);
    return DMC_OK;
}

static void write_attributes(dmc_store *store, const dmc_window *window)
{
    const dmc_map_settings *map = window->map;
    const int best = window->best, columns = map->points[1];
    const int64_t best_index[2] = {best < 0 ? -1 : best / columns, best < 0 ? -1 : best % columns};
    dmc_store_set_text(store, ".", "objective", window->outputs->scalars[map->objective].name);
    dmc_store_set_text(store, ".", "goal", map->minimize ? "min" : "max");
    dmc_store_set_text(store, ".", "constraint", map->constraint_text);
    dmc_store_set_number(store, ".", "risk", map->risk);
    dmc_store_set_integer(store, ".", "realizations", window->robust ? window->realizations : 0);
    dmc_store_set_integers(store, ".", "best_index", 2, best_index);
}

static void write_risks(dmc_store *store, const dmc_window *window, const char *axes)
{
    const dmc_output risk = {"failure_probability", "chance of breaking a constraint",
                             DMC_AS_SHARE};
    dmc_store_array(store, &risk, axes, window->failure);
    dmc_store_statistic(store, &risk, "failure_probability_error", "standard error", axes,
                        window->failure_error);
    dmc_store_statistic(store, &risk, "failure_probability_upper", "top of the 95 % interval", axes,
                        window->failure_upper);
    dmc_store_integers(store, DMC_LABEL("admissible", "1 if the point is admissible", "1"), axes,
                       window->admissible);
    dmc_store_integers(
        store,
        DMC_LABEL("barred_by", "limit that bars the point most; -1 if it is admissible", "1"), axes,
        window->barred_by);
    dmc_store_integers(store, DMC_LABEL("tied", "1 if statistically as good as the best", "1"),
                       axes, window->tied);
    dmc_store_integers(store, DMC_LABEL("impossible", "realizations that are no valid case", "1"),
                       axes, window->impossible);
    dmc_store_integers(store, DMC_LABEL("unfinished", "realizations that failed", "1"), axes,
                       window->unfinished);
}

dmc_status dmc_window_write(dmc_store *store, const dmc_window *window, dmc_arena *arena,
                            dmc_error *error)
{
    double *values = DMC_NEW(arena, double, window->points);
    DMC_TRY(dmc_arena_check(arena, "the map", error));
    dmc_store_group(store, "/map");
    write_attributes(store, window);
    dmc_text limits = {.arena = arena};
    for (int i = 0; i <= window->limit_count; i++)
        dmc_text_add(&limits, "%s%s %s", i ? "\n" : "", window->limits[i].name,
                     window->limits[i].noun);
    dmc_store_set_text(store, ".", "limits", dmc_text_string(&limits));
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i < window->map->points[axis]; i++)
            values[i] = dmc_map_value(window->map, axis, i);
        dmc_store_axis(store, dmc_window_axis(window, axis), window->map->points[axis], values);
        dmc_store_set_number(store, dmc_window_axis(window, axis)->name, "own", window->own[axis]);
    }
    const char *axes = dmc_text_format(arena, "%s %s", dmc_window_axis(window, 0)->name,
                                       dmc_window_axis(window, 1)->name);
    for (int scalar = 0; scalar < window->outputs->scalar_count; scalar++) {
        const dmc_output *label = &window->outputs->scalars[scalar];
        dmc_store_array(store, label, axes, window->mean[scalar]);
        dmc_store_statistic(store, label, dmc_text_format(arena, "%s_error", label->name),
                            "standard error", axes, window->standard_error[scalar]);
    }
    write_risks(store, window, axes);
    return dmc_arena_check(arena, "the map", error);
}
