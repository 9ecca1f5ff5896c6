#include "commands/run.h"

#include "analysis/event.h"
#include "analysis/learnt.h"
#include "analysis/nominal.h"
#include "analysis/summary.h"
#include "analysis/target.h"
#include "commands/commands.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

#include <inttypes.h>

typedef struct study {
    const dmc_job *job;
    const dmc_case *source;
    const dmc_run_extension *extension;
    bool root;
    dmc_store *store;
    const dmc_engine *engine;
    int64_t most; /* realizations */
    dmc_campaign *campaign;
    const dmc_samples *samples;
    dmc_nominal_run nominal;
    dmc_reduction reductions[2]; /* the envelopes, then the extension's */
    dmc_summary *summaries;
    dmc_arena arena;
} study;

static dmc_status run_nominal(void *context, const dmc_poll *poll, dmc_error *error)
{
    study *self = context;
    return dmc_nominal_compute(self->engine, poll, &self->nominal, error);
}

static dmc_status set_up(study *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_case *source = self->source;
    const bool of_drag = self->extension->of_drag;
    if (!self->engine)
        DMC_TRY(dmc_study_engine(self->job, archive,
                                 of_drag ? dmc_model_of_drag() : dmc_model_of(source->input),
                                 &self->engine, error));
    dmc_engine_warn(self->engine, NULL, self->job);
    self->store = dmc_archive_store(archive);
    self->most = of_drag && source->parameter_count == 0 ? source->study.realizations > 0
                                                         : source->study.realizations;
    if (self->most == 0)
        return DMC_OK;
    if (!dmc_case_varies(source) && !of_drag)
        dmc_job_warn(self->job, "no key is random, so every realization is the nominal one; "
                                "`solve` computes that alone");
    const dmc_plan plan = {
        of_drag ? "drag" : "study", "realizations",    self->engine,    self->most,
        source->envelopes,          dmc_sampler_apply, .source = source};
    DMC_TRY(dmc_campaign_create(archive, &plan, &self->campaign, error));
    dmc_campaign_add_root_task(self->campaign, run_nominal, self);
    self->samples = dmc_campaign_samples(self->campaign);
    return DMC_OK;
}

/* Collective. A partial study cannot tell where the whole one would stop once it has a gap. */
static bool target_met(const study *self, int64_t count)
{
    bool met = self->root && self->source->study.target >= 0;
    for (int64_t i = 0; met && i < count; i++)
        met = self->samples->endings[i] != DMC_NOT_RUN;
    return dmc_any(self->job->comm,
                   met &&
                       dmc_target_met(self->source,
                                      self->samples->scalars[self->source->study.target], count));
}

/* Grows the study from look to look of the stopping rule. A stage fills every lane of every rank,
 * even if that runs past the next look: the extra realizations cost no time and change nothing. */
static dmc_status compute(study *self, dmc_error *error)
{
    const int64_t cap = self->most;
    const int64_t round = (int64_t)dmc_ranks(self->job->comm) * self->engine->info.lanes;
    int64_t count = 0, computed = 0;
    bool met = false;
    while (count < cap && !met) {
        count = (int64_t)fmin((double)dmc_target_next(self->source, count), (double)cap);
        if (count > computed) {
            computed = (count + round - 1) / round * round;
            computed = computed < cap ? computed : cap;
            DMC_TRY(dmc_campaign_compute(self->campaign, computed, error));
        }
        met = target_met(self, count);
    }
    if (met)
        dmc_report_note(
            self->job->report,
            "The mean of %s met study.tolerance at %" PRId64
            " realizations. So many say nothing of outcomes rarer than about 1 in %" PRId64 ".",
            self->engine->outputs.scalars[self->source->study.target].name, count, count / 3);
    else if (self->source->study.target >= 0 && !self->samples->by_ending[DMC_NOT_RUN])
        dmc_job_warn(self->job,
                     "the mean of %s has not met study.tolerance at the cap of %" PRId64
                     " realizations%s; --resume with a larger -n goes on",
                     self->engine->outputs.scalars[self->source->study.target].name, cap,
                     self->root ? dmc_target_obstacle(
                                      self->source,
                                      self->samples->scalars[self->source->study.target], count)
                                : "");
    return count < computed ? dmc_campaign_compute(self->campaign, count, error) : DMC_OK;
}

static void reduce_to_spread(void *context, int64_t count, double *values, double *result)
{
    const study *self = context;
    dmc_spread_of(self->source->study.envelope, count, values, result);
}

static dmc_status prepare_reductions(study *self, dmc_error *error)
{
    const dmc_run_extension *extension = self->extension;
    self->reductions[0] = (dmc_reduction){DMC_SPREAD, reduce_to_spread, self, NULL};
    if (extension->prepare)
        DMC_TRY(extension->prepare(extension->context, self->samples, &self->reductions[1], error));
    const int64_t columns = self->engine->outputs.channel_count * self->engine->info.times;
    for (int i = 0; self->root && i < DMC_COUNT(self->reductions); i++)
        self->reductions[i].results =
            DMC_NEW(&self->arena, double, (self->reductions[i].width * columns));
    return dmc_arena_check(&self->arena, "the statistics", error);
}

static void write_statistics(const study *self)
{
    const int64_t times = self->engine->info.times;
    for (int c = 0; c < self->engine->outputs.channel_count; c++) {
        dmc_store_group(self->store, "/statistics/%s", self->engine->outputs.channels[c].name);
        dmc_spread_write(
            self->store, &self->engine->outputs.channels[c], self->engine->outputs.channels[c].axis,
            self->reductions[0].results + c * times, self->engine->outputs.channel_count * times);
    }
}

static dmc_status write_on_root(study *self, dmc_error *error)
{
    const dmc_outcome *nominal = &self->nominal.motion.outcome;
    if (nominal->ending != DMC_FINISHED)
        dmc_job_warn(self->job, "the nominal run did not finish (%s)",
                     dmc_ending_names[nominal->ending]);
    DMC_TRY(dmc_nominal_write(self->job, self->engine, &self->nominal, self->store, error));
    if (self->samples) {
        dmc_store_index_axis(self->store, "/sample", "index of the realization", 0,
                             self->samples->count);
        if (self->source->envelopes)
            write_statistics(self);
        dmc_along_write(self->source, self->samples->count, self->store);
        DMC_TRY(dmc_summary_write(self->job, self->samples, self->summaries, nominal->scalars,
                                  self->store, error));
    } else {
        dmc_verdict_on_outcome(self->job, &self->engine->outputs, nominal);
    }
    if (self->samples && self->source->risk.text)
        dmc_event_write_plain(self->job, self->samples, self->store);
    const dmc_run_results results = {self->engine, nominal, self->samples, self->reductions,
                                     self->reductions + 1};
    const dmc_run_extension *extension = self->extension;
    return extension->write ? extension->write(extension->context, &results, self->store, error)
                            : DMC_OK;
}

/* Collective. Each draw inverts a distribution, so a large study's are worth sharing out. */
static dmc_status write_parameters(study *self, dmc_error *error)
{
    MPI_Comm comm = self->job->comm;
    const int64_t count = self->samples->count, ranks = dmc_ranks(comm);
    const int64_t each = (count + ranks - 1) / ranks, first = each * dmc_rank(comm);
    double *values = DMC_NEW(&self->arena, double, (self->root ? each * ranks : each));
    DMC_TRY(dmc_agree(comm, dmc_arena_check(&self->arena, "the draws", error), error));
    dmc_store_group(self->store, "/parameters");
    for (int p = 0; p < self->source->parameter_count; p++) {
        for (int64_t i = 0; i < each && first + i < count; i++)
            values[i] = dmc_sampler_value(self->source, p, first + i, 0);
        MPI_Gather(self->root ? MPI_IN_PLACE : values, (int)each, MPI_DOUBLE, values, (int)each,
                   MPI_DOUBLE, 0, comm);
        dmc_store_draws(self->store, &self->source->parameters[p].label, values);
    }
    return DMC_OK;
}

static dmc_status conduct(study *self, dmc_archive *archive, dmc_error *error)
{
    MPI_Comm comm = self->job->comm;
    DMC_TRY(set_up(self, archive, error));
    if (self->most == 0) {
        DMC_TRY(dmc_agree(comm, self->root ? run_nominal(self, NULL, error) : DMC_OK, error));
        return dmc_agree(comm, self->root ? write_on_root(self, error) : DMC_OK, error);
    }
    DMC_TRY(compute(self, error));
    DMC_TRY(dmc_agree(comm, prepare_reductions(self, error), error));
    if (self->source->envelopes)
        DMC_TRY(dmc_slabs_reduce(self->campaign, self->reductions[1].reduce ? 2 : 1,
                                 self->reductions, error));
    DMC_TRY(dmc_summarise(self->job, self->samples, &self->arena, &self->summaries, error));
    DMC_TRY(dmc_agree(comm, self->root ? write_on_root(self, error) : DMC_OK, error));
    DMC_TRY(write_parameters(self, error));
    return self->source->envelopes && self->source->histories
               ? dmc_slabs_write(self->campaign,
                                 dmc_text_format(&self->arena, "/sample %s",
                                                 self->engine->outputs.channels->axis),
                                 error)
               : DMC_OK;
}

static dmc_status run_in(const dmc_job *job, dmc_archive *archive, const dmc_engine *engine,
                         const dmc_run_extension *extension, dmc_error *error)
{
    study self = {.job = job,
                  .source = job->source,
                  .extension = extension,
                  .root = dmc_rank(job->comm) == 0,
                  .engine = engine};
    const dmc_status status = conduct(&self, archive, error);
    dmc_arena_free(&self.nominal.motion.arena);
    dmc_arena_free(&self.arena);
    return status;
}

dmc_status dmc_study_run_within(const dmc_job *job, dmc_archive *archive, const dmc_engine *engine,
                                dmc_error *error)
{
    return run_in(job, archive, engine, &(dmc_run_extension){0}, error);
}

dmc_status dmc_study_run_extended(const dmc_job *job, const dmc_run_extension *extension,
                                  dmc_error *error)
{
    if (job->source->study.realizations < 1 && !extension->of_drag)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: study.realizations: a study needs at least 1; `solve` runs the "
                        "nominal case alone",
                        dmc_case_where(job->source, "study.realizations"));
    dmc_archive *archive = NULL;
    dmc_status status =
        dmc_archive_open(job, extension->of_drag ? "drag" : "study", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = run_in(job, archive, NULL, extension, error);
    return dmc_archive_close(archive, status, error);
}

dmc_status dmc_study_run(const dmc_job *job, dmc_error *error)
{
    return dmc_study_run_extended(job, &(dmc_run_extension){0}, error);
}
