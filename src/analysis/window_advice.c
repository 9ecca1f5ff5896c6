/* A map's answer: from the case's own settings to the best ones. */
#include "analysis/window.h"

#include "engine/verdict.h"

/* The point that stands for the case's own settings; -1 if they lie outside the window. */
static int own_point(const dmc_window *window)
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

void dmc_window_advise(const dmc_job *job, const dmc_window *window)
{
    dmc_arena *arena = &job->report->arena;
    const dmc_map_settings *map = window->map;
    if (!job->report->answer.subject)
        return;
    if (window->best < 0) {
        dmc_answer_add(
            &job->report->answer,
            (dmc_finding){"change", DMC_BAD, "No setting of this window can be recommended.",
                          dmc_text_format(arena,
                                          "The constraint is %s. Move the window, change the "
                                          "string or the top drive, or ease it.",
                                          map->constraint_said),
                          .asked = true});
        return;
    }
    const dmc_output *objective = &window->outputs->scalars[map->objective];
    const int own = own_point(window);
    dmc_text text = {.arena = arena};
    dmc_text_add(&text, "Of the settings that keep the constraint (%s), that has the %s %s: %s.",
                 map->constraint_said, map->minimize ? "lowest" : "highest", objective->long_name,
                 DMC_AMOUNT_OF(objective, window->mean[map->objective][window->best]));
    if (own >= 0 && own != window->best)
        compare_own(window, own, &text);
    /* Green would say that the well is fine as it is drilled now. */
    const dmc_level level = own < 0 ? DMC_NOTE : window->admissible[own] ? DMC_FINE : DMC_WATCH;
    dmc_answer_add(&job->report->answer, (dmc_finding){"change", level, changes(window, arena),
                                                       dmc_text_string(&text), .asked = true});
    const dmc_samples *samples = window->samples;
    dmc_verdict_on_motions(job, window->outputs,
                           &(dmc_motions){window->robust ? "realizations" : NULL, window->best,
                                          window->points, samples->count, samples->endings,
                                          samples->scalars},
                           " there");
}
