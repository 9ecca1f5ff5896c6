/* The `calibrate` command: from the priors and a record to the posterior, and then `run` on that.
 */
#include "commands/commands.h"

#include "analysis/exports.h"
#include "analysis/likelihood.h"
#include "analysis/observer.h"
#include "case/scores.h"
#include "commands/run.h"
#include "commands/sweeps.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"
#include "sample/tempering.h"
#include "store/disk.h"

typedef struct calibration {
    const dmc_job *job;
    const dmc_case *source;
    bool root;
    const char *design, *chains; /* the paths of NAME.posterior.csv and .nc */
    dmc_record_depths depths;
    int particles;
    dmc_tempering found;
    dmc_features features;
    dmc_observer observer;

    int64_t count;           /* as in dmc_posterior */
    double *points, *values; /* likewise */
    dmc_case *posterior;     /* the case with those points as its draws */
    dmc_arena arena;
} calibration;

static dmc_status temper(void *context, const dmc_probe *probe, dmc_error *error)
{
    calibration *self = context;
    DMC_TRY(dmc_tempering_run(probe, self->count, self->points, &self->found, error));
    self->found.evidence += dmc_log_likelihood_constant(&self->features);
    const dmc_tempering found = self->found;
    dmc_report_note(self->job->report,
                    "The posterior took %d stages and %d sweeps of %d particles.", found.stages,
                    found.sweeps, probe->particles);
    if (found.mixing < 0.3)
        dmc_job_warn(
            self->job,
            "the particles moved little in the last stage, so the posterior may be too narrow. "
            "Compare another --seed, raise calibrate.particles, or make fewer keys random");
    return DMC_OK;
}

static dmc_status find_posterior(calibration *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_case *source = self->source;
    const int64_t count = self->count;
    const int particles = self->particles;
    const dmc_sweeps sweeps = {"tempering",
                               "calibration",
                               &self->observer.engine,
                               .particles = particles,
                               .most = dmc_tempering_capacity(particles, count),
                               .search = temper,
                               .context = self};
    DMC_TRY(dmc_sweeps_run(self->job, archive, &sweeps, &self->arena, error));

    *self->posterior = *source;
    self->posterior->study.target = -1;
    self->posterior->study.sampling = DMC_SAMPLING_RANDOM;
    self->posterior->points = self->points;
    MPI_Bcast(self->points, (int)(count * source->score_count), MPI_DOUBLE, 0, self->job->comm);
    for (int64_t at = 0; self->root && at < count * source->parameter_count; at++)
        self->values[at] = dmc_sampler_value(self->posterior, (int)(at / count), at % count, 0);
    return DMC_OK;
}

static void keep_all(void *context, int64_t count, double *values, double *result)
{
    (void)context;
    memcpy(result, values, (size_t)count * sizeof *values);
}

/* Collective. The features of every particle, on rank 0. */
static dmc_status predict(calibration *self, dmc_archive *archive, dmc_reduction *features,
                          dmc_error *error)
{
    const int64_t count = self->count;
    const dmc_plan plan = {"features",        "features",      &self->observer.engine, count, true,
                           dmc_sampler_apply, self->posterior, .auxiliary = true};
    *features = (dmc_reduction){
        (int)count, keep_all,
        .results = DMC_NEW(&self->arena, double, self->root ? count * self->features.count : 0)};
    DMC_TRY(
        dmc_agree(self->job->comm, dmc_arena_check(&self->arena, "the features", error), error));
    dmc_campaign *campaign;
    DMC_TRY(dmc_campaign_create(archive, &plan, &campaign, error));
    DMC_TRY(dmc_campaign_compute(campaign, count, error));
    return dmc_slabs_reduce(campaign, 1, features, error);
}

static void warn_of_depth(const calibration *self)
{
    const dmc_case *source = self->source;
    bool fades = false;
    for (const dmc_parameter *law = source->parameters;
         law < source->parameters + source->parameter_count; law++)
        fades |= law->length == 0 && law->key->flags & DMC_KEY_FADES;
    const double distance =
        fades ? dmc_distance_from(self->depths.reach.hole, source->schema->depth(source->input))
              : 0;
    if (distance > source->study.memory / 30)
        dmc_job_warn(self->job,
                     "the case's bit is %s from the record, and this run takes the hole and the "
                     "rock to be the same there. "
                     "For a band that allows for their change, give `run` or `drag` --set "
                     "study.posterior=%s",
                     DMC_AMOUNT(distance, DMC_AS_DEPTH), self->job->output);
}

static dmc_status conclude(calibration *self, const double *predicted, dmc_store *store,
                           dmc_error *error)
{
    const dmc_posterior posterior = {
        &self->features, self->count,       self->source->study.realizations,
        self->points,    self->values,      predicted,
        self->found,     self->depths.reach};
    DMC_TRY(dmc_posterior_write(self->job, &posterior, store, error));
    dmc_report_note(self->job->report,
                    "To forecast with the posterior, give any study --set study.posterior=%s. Its "
                    "draws are in %s, and for ArviZ in %s.",
                    self->job->output, self->design, self->chains);
    warn_of_depth(self);
    DMC_TRY(dmc_posterior_write_chains(self->source, &posterior, self->chains, error));
    return dmc_posterior_write_design(self->source, &posterior, self->design, error);
}

static dmc_status conduct(calibration *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = self->job;
    const dmc_engine *motion, *observed;
    DMC_TRY(dmc_study_engine(job, archive, dmc_model_of(self->source->input), &motion, error));
    observed = motion;
    if (self->features.all->kind == DMC_STEADY_POINT) {
        const dmc_draw point = dmc_draw_begin(self->source, NULL, &self->arena);
        DMC_TRY(dmc_agree(job->comm, dmc_draw_operate(point, self->features.all->operation, error),
                          error));
        DMC_TRY(dmc_archive_engine(archive, dmc_model_of_drag(),
                                   (dmc_setup){.nominal = point.input}, &observed, error));
    }
    if (self->source->measured->duration > motion->info.duration * (1 + 1e-9))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: time.duration: the record needs a motion of %g s, and the motion ends "
                        "at %g s; lengthen it, or give shorter calibrate.windows",
                        dmc_case_where(self->source, "time.duration"),
                        self->source->measured->duration, motion->info.duration);
    for (const dmc_feature *f = self->features.all; f < self->features.all + self->features.count;
         f++)
        if (f->kind != DMC_STEADY_POINT && f->to - f->from < 4 * motion->info.output_step)
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "%s: time.output_step: it is too long for the window from %g to %g s; shorten it",
                dmc_case_where(self->source, "time.output_step"), f->from, f->to);
    dmc_observer_create(&self->observer, self->source, observed, &self->features);
    DMC_TRY(find_posterior(self, archive, error));

    dmc_reduction features;
    dmc_job forecast = *job;
    forecast.source = self->posterior;
    DMC_TRY(predict(self, archive, &features, error));
    DMC_TRY(dmc_study_run_within(&forecast, archive, motion, error));
    return dmc_agree(
        job->comm,
        self->root ? conclude(self, features.results, dmc_archive_store(archive), error) : DMC_OK,
        error);
}

/* Collective. */
static dmc_status keep_design(const calibration *self, dmc_error *error)
{
    const bool lost = self->root && !dmc_disk_exists(self->design);
    return dmc_agree(self->job->comm,
                     lost ? dmc_posterior_restore_design(self->job, self->design, error) : DMC_OK,
                     error);
}

static dmc_status check_case(const dmc_job *job, dmc_error *error)
{
    const dmc_case *source = job->source;
    if (!source->measured)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: there is nothing to match; name the rig's file as calibrate.record",
                        source->name);
    if (source->parameter_count == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: no key is random, so there is nothing to learn; give priors such as "
                        "`wall.friction = uniform 0.1 .. 0.5` under [random]",
                        source->name);
    for (const dmc_parameter *p = source->parameters;
         p < source->parameters + source->parameter_count; p++)
        if (p->distribution == DMC_CSV)
            return dmc_fail(error, DMC_BAD_INPUT,
                            "%s: %s comes from a file, but a prior must be a law; give it one "
                            "under [random], and remove any study.design. The results of an "
                            "earlier calibration go in as study.posterior",
                            source->name, p->name);
    if (job->partial)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "a calibration has no results before its end; go on with --resume");
    return dmc_study_check_size(job, false, error);
}

/* A number is the same all along one record. A record that lies no further from the posterior's
 * than their own points lie apart is one with it; beyond that, what was learnt fades. */
static dmc_status choose_search(calibration *self, dmc_job *job, dmc_error *error)
{
    const dmc_reach *own = &self->depths.reach;
    dmc_case *searched;
    DMC_TRY(dmc_features_locate(job->source, &self->features, &self->arena, &self->depths, error));
    DMC_TRY(dmc_case_with_blocks(job->source, own->hole[1], self->depths.count,
                                 self->depths.drilled, &self->arena, &searched, error));
    const dmc_joint *earlier = dmc_joint_of(searched);
    if (earlier) {
        const dmc_reach *old = &earlier->reach;
        const double gap = fmax(own->hole[0] - old->hole[1], old->hole[0] - own->hole[1]);
        searched->faded_by = fmax(gap - 1.5 * fmax(own->spacing, old->spacing), 0);
    }
    for (int p = 0; p < searched->parameter_count && searched->faded_by == 0; p++)
        searched->parameters[p].fades = false;
    DMC_TRY(dmc_lay_out_scores(searched, &self->arena, error));
    self->source = job->source = searched;
    return dmc_features_sort(searched, &self->arena, &self->features, error);
}

/* Fields have many unknowns, which need more particles. Steady points cost so little that their law
 * gets enough draws for its tails. */
static dmc_status prepare(calibration *self, dmc_job *job, dmc_error *error)
{
    enum { PER_UNKNOWN = 24, FOR_TAILS = 2048 };
    dmc_arena *arena = &self->arena;
    DMC_TRY(dmc_study_name_beside(job, DMC_POSTERIOR_ROWS, arena, &self->design, error));
    DMC_TRY(dmc_study_name_beside(job, ".posterior.nc", arena, &self->chains, error));
    DMC_TRY(dmc_features_choose(job->source, arena, &self->features, error));
    DMC_TRY(choose_search(self, job, error));
    const dmc_case *source = self->source;
    self->particles = source->measured->particles;
    const bool chosen = dmc_case_given(source, "calibrate.particles");
    if (!chosen && source->score_count > source->parameter_count &&
        self->particles < PER_UNKNOWN * source->score_count)
        self->particles = PER_UNKNOWN * source->score_count;
    self->count = (int64_t)fmax((double)source->study.realizations, self->particles);
    if (!chosen && dmc_is_point_by_kind(&self->features, self->features.all) &&
        self->count < FOR_TAILS)
        self->count = FOR_TAILS;
    self->points = DMC_NEW(arena, double, (self->count * source->score_count));
    self->values = DMC_NEW(arena, double, self->root ? self->count * source->parameter_count : 0);
    self->posterior = DMC_NEW(arena, dmc_case, 1);
    return dmc_arena_check(arena, "the particles", error);
}

dmc_status dmc_study_calibrate(const dmc_job *job, dmc_error *error)
{
    DMC_TRY(check_case(job, error));
    dmc_job recorded = *job;
    calibration self = {&recorded, .root = dmc_rank(job->comm) == 0};
    dmc_status status = dmc_case_as_recorded(job->source, &self.arena, &recorded.source, error);
    self.source = recorded.source;
    job = &recorded;
    dmc_verdict_begin(job);
    dmc_note_passages(self.source->measured, job->report);
    dmc_archive *archive = NULL;
    status =
        dmc_agree(job->comm, status == DMC_OK ? prepare(&self, &recorded, error) : status, error);
    if (status == DMC_OK)
        status = dmc_archive_open(job, "calibrate", &archive, error);
    if (status == DMC_OK)
        status = dmc_archive_finished(archive) ? keep_design(&self, error)
                                               : conduct(&self, archive, error);
    status = dmc_archive_close(archive, status, error);
    dmc_arena_free(&self.arena);
    return status;
}
