/* The `drag` command: `run` on the steady loads, and their curves against the depth of the bit. */
#include "commands/commands.h"

#include "analysis/summary.h"
#include "commands/run.h"
#include "engine/list.h"

#include <string.h>

static const double *band_of(const dmc_run_results *results, int channel, int side)
{
    const dmc_engine *engine = results->engine;
    return results->spread->results +
           (side * engine->outputs.channel_count + channel) * engine->info.times;
}

/* The bands of pull_hook_load go beside its curve, which is /drag/pull/hook_load. */
static void write_bands(const dmc_run_results *results, int channel, dmc_store *store,
                        dmc_arena *arena)
{
    dmc_output label = results->engine->outputs.channels[channel];
    const int operation = (int)strcspn(label.name, "_");
    dmc_store_group(store, "/drag/%.*s", operation, label.name);
    label.name += operation + 1;
    for (int side = DMC_LOWER; side <= DMC_UPPER; side++)
        dmc_store_statistic(
            store, &label,
            dmc_text_format(arena, "%s_%s", label.name, side == DMC_LOWER ? "lower" : "upper"),
            side == DMC_LOWER ? "lower envelope" : "upper envelope", label.axis,
            band_of(results, channel, side));
}

static dmc_status write_all_bands(void *context, const dmc_run_results *results, dmc_store *store,
                                  dmc_error *error)
{
    const dmc_job *job = context;
    const dmc_outputs *outputs = &results->engine->outputs;
    if (!results->samples)
        return DMC_OK;
    dmc_table *table = dmc_report_table(
        job->source->parameter_count > 0 ? job->report : NULL, "bands",
        "At that depth: the %g %% range over the random keys", 100 * job->source->study.envelope);
    const char *const columns[] = {"scalar", "units", "nominal", "lower", "upper"};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    const int64_t last = results->engine->info.times - 1;
    for (int c = 0; c < outputs->channel_count; c++) {
        write_bands(results, c, store, &job->report->arena);
        const dmc_output *label = &outputs->channels[c];
        const double values[] = {results->nominal->scalars[dmc_scalar_find(outputs, label->name)],
                                 band_of(results, c, DMC_LOWER)[last],
                                 band_of(results, c, DMC_UPPER)[last]};
        if (values[0] == 0 && values[2] == 0)
            continue;
        dmc_table_text(table, "%s", label->name);
        dmc_table_text(table, "%s", label->shown_units);
        for (int i = 0; i < DMC_COUNT(values); i++)
            dmc_table_estimate(table, values[i] * label->shown_scale,
                               (values[2] - values[1]) * label->shown_scale / 4);
    }
    return dmc_arena_check(&job->report->arena, "the bands", error);
}

/* A scalar of the case, among those of the steady loads; or -1. */
static int among_steady(const dmc_case *source, const dmc_outputs *steady, int scalar)
{
    return scalar < 0 ? -1 : dmc_scalar_find(steady, source->outputs.scalars[scalar].name);
}

dmc_status dmc_study_drag(const dmc_job *job, dmc_error *error)
{
    if (!dmc_model_of_drag())
        return dmc_fail(error, DMC_BAD_INPUT, "this program's models have no steady loads");
    /* A target or an event of the motion is no business of this study. */
    const dmc_case *source = job->source;
    dmc_case steady = *source;
    dmc_model_of_drag()->outputs(source->input, &steady.outputs);
    steady.study.target = among_steady(source, &steady.outputs, source->study.target);
    for (dmc_constraint *limit = steady.risk.limits; limit < steady.risk.limits + steady.risk.count;
         limit++)
        if ((limit->scalar = among_steady(source, &steady.outputs, limit->scalar)) < 0)
            steady.risk.text = NULL;
    steady.envelopes = true;
    dmc_job own = *job;
    own.source = &steady;
    return dmc_study_run_extended(
        &own, &(dmc_run_extension){NULL, write_all_bands, &own, .of_drag = true}, error);
}
