/* The `drag` command: steady loads against the depth of the bit, with bands from the random keys.
 */
#include "commands/commands.h"

#include "analysis/summary.h"
#include "campaign/slabs.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"

#include <string.h>

typedef struct trips {
    const dmc_job *job;
    const dmc_engine *engine;
    const dmc_samples *samples; /* NULL if there are no draws */
    dmc_nominal nominal;
    dmc_reduction bands; /* without results if there are no draws */
} trips;

static void reduce_to_spread(void *context, int64_t count, double *values, double *result)
{
    const trips *self = context;
    dmc_spread_of(self->job->source->study.envelope, count, values, result);
}

static const double *band_of(const trips *self, int channel, int side)
{
    return self->bands.results +
           (side * self->engine->outputs.channel_count + channel) * self->engine->info.times;
}

/* The channel pull_hook_load becomes /drag/pull/hook_load. */
static void write_channel(trips *self, int channel, dmc_store *store)
{
    dmc_output label = self->engine->outputs.channels[channel];
    const int operation = (int)strcspn(label.name, "_");
    dmc_store_group(store, "/drag/%.*s", operation, label.name);
    label.name += operation + 1;
    dmc_store_array(store, &label, "/drag/depth",
                    self->nominal.outcome.channels + channel * self->engine->info.times);
    for (int side = DMC_LOWER; self->bands.results && side <= DMC_UPPER; side++)
        dmc_store_statistic(store, &label,
                            dmc_text_format(&self->nominal.arena, "%s_%s", label.name,
                                            side == DMC_LOWER ? "lower" : "upper"),
                            side == DMC_LOWER ? "lower envelope" : "upper envelope", "/drag/depth",
                            band_of(self, channel, side));
}

static void tabulate_bands(const trips *self)
{
    const dmc_case *source = self->job->source;
    dmc_table *table = dmc_report_table(self->job->report, "bands",
                                        "At that depth: the %g %% range over the random keys",
                                        100 * source->study.envelope);
    const char *const columns[] = {"scalar", "units", "nominal", "lower", "upper"};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    const int64_t last = self->engine->info.times - 1;
    for (int c = 0; c < self->engine->outputs.channel_count; c++) {
        const dmc_output *label = &self->engine->outputs.channels[c];
        const double values[] = {self->nominal.outcome.scalars[c],
                                 band_of(self, c, DMC_LOWER)[last],
                                 band_of(self, c, DMC_UPPER)[last]};
        if (values[0] == 0 && values[2] == 0)
            continue;
        dmc_table_text(table, "%s", label->name);
        dmc_table_text(table, "%s", label->shown_units);
        for (int i = 0; i < DMC_COUNT(values); i++)
            dmc_table_estimate(table, values[i] * label->shown_scale,
                               (values[2] - values[1]) * label->shown_scale / 4);
    }
}

static dmc_status write_on_root(trips *self, dmc_store *store, dmc_error *error)
{
    const dmc_engine *engine = self->engine;
    DMC_TRY(dmc_engine_run_nominal(engine, &self->nominal, NULL, error));
    if (self->samples)
        dmc_samples_judge(self->job, self->samples);
    else
        dmc_verdict_on_outcome(self->job, &engine->outputs, &self->nominal.outcome);
    DMC_TRY(dmc_engine_describe(engine, DMC_ABOUT_STATIC, NULL, self->job, store, error));
    for (int c = 0; c < engine->outputs.channel_count; c++)
        write_channel(self, c, store);
    if (self->bands.results && self->job->source->parameter_count > 0)
        tabulate_bands(self);
    if (self->bands.results)
        dmc_spread_review(self->job, self->job->source->study.realizations);
    if (self->bands.results)
        dmc_store_index_axis(
            store, "/sample", "index of the realization", 0,
            self->job->source->parameter_count ? self->job->source->study.realizations : 1);
    return DMC_OK;
}

static dmc_status conduct(trips *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = self->job;
    const dmc_case *source = job->source;
    const bool root = dmc_rank(job->comm) == 0;
    DMC_TRY(dmc_archive_engine(archive, dmc_model_of_drag(), (dmc_setup){.nominal = source->input},
                               &self->engine, error));
    const int64_t asked = source->study.realizations,
                  columns = self->engine->outputs.channel_count * self->engine->info.times;
    self->nominal.outcome.channels = DMC_NEW(&self->nominal.arena, double, columns);
    if (root && asked > 0)
        self->bands.results = DMC_NEW(&self->nominal.arena, double, DMC_SPREAD *columns);
    DMC_TRY(dmc_agree(job->comm, dmc_arena_check(&self->nominal.arena, "the loads", error), error));

    dmc_campaign *campaign = NULL;
    if (asked > 0) {
        const dmc_plan plan = {"drag",
                               "realizations",
                               self->engine,
                               source->parameter_count ? asked : 1,
                               true,
                               dmc_study_draw,
                               .context = (void *)source};
        DMC_TRY(dmc_campaign_create(archive, &plan, &campaign, error));
        DMC_TRY(dmc_campaign_compute(campaign, plan.capacity, error));
        self->samples = dmc_campaign_samples(campaign);
        DMC_TRY(dmc_slabs_reduce(campaign, 1, &self->bands, error));
    }
    DMC_TRY(dmc_agree(
        job->comm, root ? write_on_root(self, dmc_archive_store(archive), error) : DMC_OK, error));
    return campaign && source->histories ? dmc_slabs_write(campaign, "/sample /drag/depth", error)
                                         : DMC_OK;
}

dmc_status dmc_study_drag(const dmc_job *job, dmc_error *error)
{
    if (!dmc_model_of_drag())
        return dmc_fail(error, DMC_BAD_INPUT, "this program's models have no steady loads");
    trips self = {job, .bands = {DMC_SPREAD, reduce_to_spread, &self, NULL}};
    dmc_archive *archive = NULL;
    dmc_status status = dmc_archive_open(job, "drag", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = conduct(&self, archive, error);
    dmc_arena_free(&self.nominal.arena);
    return dmc_archive_close(archive, status, error);
}
