#include "models/common/warnings.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

dmc_excess dmc_excess_of(const dmc_job *job, const dmc_motions *motions, const char *scalar,
                         int sign, double limit)
{
    const dmc_outputs *outputs = &job->source->outputs;
    const double *values =
        motions->scalars[dmc_output_find(outputs->scalars, outputs->scalar_count, scalar)];
    dmc_excess excess = {.worst = limit, .where = "in the nominal motion"};
    int64_t finished = 0;
    for (int64_t i = motions->first; i < motions->count; i += motions->stride) {
        finished += motions->endings[i] == DMC_FINISHED;
        excess.count += sign * values[i] > sign * limit;
        if (sign * values[i] > sign * excess.worst)
            excess.worst = values[i];
    }
    if (motions->name)
        snprintf(excess.where, sizeof excess.where, "in %" PRId64 " of %" PRId64 " %s",
                 excess.count, finished, motions->name);
    return excess;
}

void dmc_warn_of_buckling(const dmc_job *job, const char *where, double margin)
{
    if (margin < 0)
        dmc_job_warn(
            job,
            "sinusoidal buckling %s: the compression exceeds the Dawson-Paslay load by up to "
            "%.3g kN, so the string snakes along the wall, in waves that the model may lack. Lower "
            "the weight on bit, or stiffen the string.",
            where, -1e-3 * margin);
}

void dmc_warn_of_helix(const dmc_job *job, const char *where, double margin)
{
    if (margin < 0)
        dmc_job_warn(
            job,
            "helical buckling %s: the compression exceeds the helical load by up to %.3g kN. "
            "A string that coils against the wall is outside this model's range: its drag and "
            "stress are not to be trusted. Lower the weight on bit, or stiffen the string.",
            where, -1e-3 * margin);
}

void dmc_warn_of_margins(const dmc_job *job, const dmc_motions *motions)
{
    const dmc_excess snaking = dmc_excess_of(job, motions, "buckling_margin", -1, 0);
    const dmc_excess coiled = dmc_excess_of(job, motions, "helical_margin", -1, 0);
    dmc_warn_of_buckling(job, snaking.where, snaking.worst);
    dmc_warn_of_helix(job, coiled.where, coiled.worst);
}

void dmc_note_defaults(const dmc_job *job)
{
    const dmc_case *source = job->source;
    dmc_arena arena = {0};
    dmc_text list = {.arena = &arena};
    DMC_EACH_KEY (key, source->schema)
        if (key->flags & DMC_KEY_RANDOM && !(key->flags & DMC_KEY_GRID) &&
            strstr(source->defaults, dmc_text_format(&arena, " %s ", key->name)))
            dmc_text_list(&list, dmc_text_format(&arena, "%s (%s)", key->name, key->fallback));
    if (list.size)
        dmc_report_note(
            job->report,
            "These physical keys are at their defaults, which need not suit your well: %s.",
            list.data);
    dmc_arena_free(&arena);
}
