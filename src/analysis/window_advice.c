/* A map's answer: from the case's own settings to the best ones. */
#include "analysis/window.h"

#include <string.h>

int dmc_window_own_point(const dmc_window *window)
{
    const dmc_map_settings *map = window->map;
    int point = 0;
    for (int axis = 0; axis < 2; axis++) {
        const double *ends = map->axes[axis].ends, own = window->own[axis];
        if (!(own >= ends[0] - 1e-9 * fabs(own) && own <= ends[1] + 1e-9 * fabs(own)))
            return -1;
        const double share = ends[1] > ends[0] ? (own - ends[0]) / (ends[1] - ends[0]) : 0;
        point = point * map->points[axis] + (int)round(share * (map->points[axis] - 1));
    }
    return point;
}

static const char *changes(const dmc_window *window, dmc_arena *arena)
{
    dmc_text text = {.arena = arena};
    for (int axis = 0; axis < 2; axis++) {
        const dmc_output *label = dmc_window_axis(window, axis);
        const double own = window->own[axis],
                     best = dmc_window_coordinate(window, window->best, axis);
        const bool same = fabs(best - own) <= 1e-6 * fabs(own);
        const char *verb = isnan(own) ? "set" : same ? "keep" : best > own ? "raise" : "lower";
        dmc_text_add(&text, "%s%c%s the %s %s %s", axis ? ", and " : "",
                     axis ? *verb : *verb - 'a' + 'A', verb + 1, label->long_name,
                     same ? "at" : "to", DMC_AMOUNT_OF(label, best));
    }
    dmc_text_add(&text, ".");
    return dmc_text_string(&text);
}

static void compare_own(const dmc_window *window, int own, dmc_text *text)
{
    const dmc_output *objective = &window->outputs->scalars[window->map->objective];
    dmc_text_add(text, " The point nearest to the case's own settings is %sadmissible",
                 window->admissible[own] ? "" : "not ");
    if (window->robust && window->failure[own] > 0)
        dmc_text_add(text, ", as %.3g %% of its realizations break a constraint",
                     100 * window->failure[own]);
    const double value = window->mean[window->map->objective][own];
    if (!isnan(value))
        dmc_text_add(text, "; it gives %s", DMC_AMOUNT_OF(objective, value));
    dmc_text_add(text, ".");
}

/* What is kept: the user's constraint, and the findings. */
static const char *rule_of(const dmc_window *window, dmc_arena *arena)
{
    return dmc_text_format(
        arena, "%s%s", window->map->constraint_said,
        window->limit_count > window->map->constraint_count ? ", and the findings' limits" : "");
}

static void name_sides(const dmc_window *window, dmc_text *text)
{
    for (int axis = 0; axis < 2; axis++)
        for (int side = 0; side < 2; side++) {
            const dmc_side found = dmc_window_side(window, axis, side);
            if (found.limit >= 0)
                dmc_text_add(text, " %s %s, the limit is %s.", side ? "Above" : "Below",
                             DMC_AMOUNT_OF(dmc_window_axis(window, axis), found.last),
                             window->limits[found.limit].name);
        }
}

void dmc_window_caution(const dmc_job *job, const dmc_window *window)
{
    const dmc_case *source = job->source;
    const dmc_output *objective = &window->outputs->scalars[window->map->objective];
    bool capped = strcmp(objective->units, "m s-1") != 0 || window->map->minimize;
    for (const dmc_limit *limit = window->limits; limit < window->limits + window->limit_count;
         limit++)
        capped |= !limit->bound.at_least && strstr(limit->name, "rop");
    if (window->best < 0 || !source->schema->is_well || !source->schema->is_well(source))
        return;
    dmc_arena *arena = &job->report->arena;
    dmc_answer_add(
        &job->report->answer,
        (dmc_finding){
            "hole_cleaning", DMC_NOTE, "Hole cleaning is not judged.",
            .text = capped ? "Nor are the pumps, the bit's wear and the steering."
                           : dmc_text_format(
                                 arena,
                                 "The best point drills at up to %s, whether or not the mud can "
                                 "carry that. To cap it, add "
                                 "a limit such as %s <= %s to map.constraint.",
                                 DMC_AMOUNT_OF(objective,
                                               window->mean[window->map->objective][window->best]),
                                 objective->name, DMC_AMOUNT_OF(objective, 45.72 / 3600))});
}

void dmc_window_judge_best(const dmc_job *job, const dmc_window *window, const char *where)
{
    const dmc_samples *samples = window->samples;
    if (window->best >= 0)
        dmc_verdict_on_motions(job, window->outputs,
                               &(dmc_motions){window->robust ? "realizations" : NULL, window->best,
                                              window->points, samples->count, samples->endings,
                                              samples->scalars},
                               where);
}

void dmc_window_advise(const dmc_job *job, const dmc_window *window)
{
    dmc_arena *arena = &job->report->arena;
    const dmc_map_settings *map = window->map;
    if (!job->report->answer.subject)
        return;
    if (window->best < 0) {
        const int commonest = dmc_window_side(window, 0, 0).limit;
        dmc_answer_add(
            &job->report->answer,
            (dmc_finding){
                "change", DMC_BAD, "No setting of this window can be recommended.",
                dmc_text_format(
                    arena,
                    "The constraint is %s. Move the window, change the "
                    "string or the top drive, or ease it. Most points are barred by %s%s.",
                    rule_of(window, arena), window->limits[commonest].name,
                    commonest >= map->constraint_count && commonest < window->limit_count
                        ? ", which map.lift can lift"
                        : ""),
                .asked = true});
        return;
    }
    const dmc_output *objective = &window->outputs->scalars[map->objective];
    const int own = dmc_window_own_point(window);
    dmc_text text = {.arena = arena};
    dmc_text_add(&text, "Of the settings that keep the constraint (%s), that has the %s %s: %s.",
                 rule_of(window, arena), map->minimize ? "lowest" : "highest", objective->long_name,
                 DMC_AMOUNT_OF(objective, window->mean[map->objective][window->best]));
    name_sides(window, &text);
    if (own >= 0 && own != window->best)
        compare_own(window, own, &text);
    /* Green would say that the well is fine as it is drilled now. */
    const dmc_level level = own < 0 ? DMC_NOTE : window->admissible[own] ? DMC_FINE : DMC_WATCH;
    dmc_answer_add(&job->report->answer, (dmc_finding){"change", level, changes(window, arena),
                                                       dmc_text_string(&text), .asked = true});
    dmc_window_judge_best(job, window, " there");
    dmc_window_caution(job, window);
}
