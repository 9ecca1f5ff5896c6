/* The `calibrate` command: from the priors and a record to the posterior, and then `run` on that.
 *
 * Rank 0 does the tempering, and each of its sweeps is the next stretch of one campaign. A resumed
 * job does the same sweeps, and finds them saved. */
#include "commands/commands.h"

#include "analysis/observer.h"
#include "analysis/posterior.h"
#include "commands/run.h"
#include "model/list.h"
#include "parallel/collective.h"
#include "sample/sampler.h"
#include "sample/tempering.h"
#include "store/disk.h"

typedef struct calibration {
    const dmc_job *job;
    const dmc_case *source;
    bool root;
    const char *design; /* the path of NAME.posterior.csv */
    dmc_features features;
    dmc_observer observer;
    dmc_campaign *campaign;
    int64_t sweeps, outlook;
    double *points; /* [particles][parameters] the scores of the present sweep */
    void *input;
    bool failed;             /* in a sweep, which every rank then knows */
    double *scores, *values; /* as in dmc_posterior */
    dmc_case *posterior;     /* the case with those values as its design */
    dmc_arena arena;
} calibration;

static bool input_of_trial(void *context, int64_t item, void *input)
{
    const calibration *self = context;
    const dmc_case *source = self->source;
    const double *scores =
        self->points + item % source->measured->particles * source->parameter_count;
    for (int p = 0; p < source->parameter_count; p++)
        dmc_sampler_set(source, p, dmc_value_at_score(&source->parameters[p], scores[p]), input);
    dmc_error ignored; /* the item's ending says it */
    return dmc_case_complete(source, input, &ignored) == DMC_OK;
}

/* Collective. Rank 0 says how many sweeps it expects after this one, or with -1 that there is none.
 */
static dmc_status share_sweep(calibration *self, int *left, dmc_error *error)
{
    const int particles = self->source->measured->particles;
    dmc_any(self->job->comm, false); /* the others sleep here, not in the broadcast */
    MPI_Bcast(left, 1, MPI_INT, 0, self->job->comm);
    if (*left < 0)
        return DMC_OK;
    MPI_Bcast(self->points, particles * self->source->parameter_count, MPI_DOUBLE, 0,
              self->job->comm);
    self->outlook = (++self->sweeps + *left) * particles;
    const dmc_status status = dmc_campaign_compute(self->campaign, self->sweeps * particles, error);
    self->failed = status != DMC_OK;
    return status;
}

static dmc_status evaluate(void *context, const double *points, double *likelihoods, int left,
                           dmc_error *error)
{
    calibration *self = context;
    const int particles = self->source->measured->particles;
    const int64_t first = self->sweeps * particles;
    memcpy(self->points, points,
           (size_t)particles * (size_t)self->source->parameter_count * sizeof *points);
    DMC_TRY(share_sweep(self, &left, error));
    const dmc_samples *samples = dmc_campaign_samples(self->campaign);
    for (int i = 0; i < particles; i++) {
        likelihoods[i] = samples->scalars[DMC_LOG_LIKELIHOOD][first + i];
        /* Another maths library, or a damaged record that was computed again, can turn one
         * decision. The saved sweeps after it are then of other draws. */
        input_of_trial(self, i, self->input);
        if (fabs(samples->scalars[DMC_DRAW_SUM][first + i] -
                 dmc_draw_sum(self->source, self->input)) > 1e-6)
            return dmc_fail(error, DMC_FAILED,
                            "the saved sweeps took another path than this machine does; go on "
                            "where they began, or start again with --force");
    }
    return DMC_OK;
}

static dmc_status lead(calibration *self, dmc_error *error)
{
    const dmc_case *source = self->source;
    dmc_tempering tempering = {source->parameter_count, source->measured->particles,
                               source->study.seed, evaluate, .context = self};
    const dmc_status status =
        dmc_tempering_run(&tempering, source->study.realizations, self->scores, error);
    if (!self->failed)
        share_sweep(self, &(int){-1}, error);
    DMC_TRY(status);
    dmc_report_note(self->job->report,
                    "The posterior took %d stages and %d sweeps of %d particles.", tempering.stages,
                    tempering.sweeps, tempering.particles);
    if (tempering.mixing < 0.3)
        dmc_job_warn(
            self->job,
            "the particles moved little in the last stage, so the posterior may be too narrow. "
            "Compare another --seed, raise calibrate.particles, or make fewer keys random");
    return DMC_OK;
}

static dmc_status follow(calibration *self, dmc_error *error)
{
    for (int left = 0; left >= 0;)
        DMC_TRY(share_sweep(self, &left, error));
    return DMC_OK;
}

static dmc_status find_posterior(calibration *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_case *source = self->source;
    const int64_t count = source->study.realizations;
    const int particles = source->measured->particles, keys = source->parameter_count;
    const dmc_plan plan = {"tempering",
                           "calibration",
                           &self->observer.engine,
                           dmc_tempering_capacity(particles, count) * particles,
                           .input = input_of_trial,
                           .context = self,
                           .auxiliary = true,
                           .outlook = &self->outlook};
    DMC_TRY(dmc_campaign_create(archive, &plan, &self->campaign, error));
    DMC_TRY(
        dmc_agree(self->job->comm, self->root ? lead(self, error) : follow(self, error), error));

    *self->posterior = *source;
    self->posterior->study.target = -1;
    self->posterior->study.sampling = DMC_SAMPLING_RANDOM;
    for (int p = 0; p < keys; p++) {
        double *values = self->values + p * count;
        for (int64_t i = 0; self->root && i < count; i++)
            values[i] = dmc_value_at_score(&source->parameters[p], self->scores[i * keys + p]);
        MPI_Bcast(values, (int)count, MPI_DOUBLE, 0, self->job->comm);
        dmc_parameter *column = &self->posterior->parameters[p];
        *column =
            (dmc_parameter){column->name,     column->key,          column->label,      DMC_CSV,
                            .values = values, .value_count = count, .table = DMC_DESIGN};
    }
    return DMC_OK;
}

static void keep_all(void *context, int64_t count, double *values, double *result)
{
    (void)context;
    memcpy(result, values, (size_t)count * sizeof *values);
}

/* Collective. The features of every draw of the posterior, on rank 0. */
static dmc_status predict(calibration *self, dmc_archive *archive, dmc_reduction *features,
                          dmc_error *error)
{
    const int64_t count = self->source->study.realizations;
    const dmc_plan plan = {"features", "features",     &self->observer.engine, count,
                           true,       dmc_study_draw, self->posterior,        .auxiliary = true};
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

static dmc_status conclude(calibration *self, const double *predicted, dmc_store *store,
                           dmc_error *error)
{
    const dmc_posterior posterior = {&self->features, self->source->study.realizations,
                                     self->scores, self->values, predicted};
    DMC_TRY(dmc_posterior_write(self->job, &posterior, store, error));
    dmc_report_note(
        self->job->report,
        "To forecast with the posterior, give `run`, `map` or `drag` --set study.design=%s.",
        self->design);
    return dmc_posterior_write_design(self->source, &posterior, self->design, error);
}

static dmc_status conduct(calibration *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = self->job;
    const dmc_engine *motion, *observed;
    DMC_TRY(dmc_study_engine(job, archive, &motion, error));
    observed = motion;
    if (self->features.all->kind == DMC_STEADY_POINT)
        DMC_TRY(dmc_archive_engine(archive, dmc_model_of_drag(),
                                   (dmc_setup){.nominal = self->source->input}, &observed, error));
    if (self->source->measured->end > motion->info.duration * (1 + 1e-9))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: time.duration: the record is matched up to %g s, and the motion ends "
                        "at %g s; lengthen it, or give earlier calibrate.windows",
                        dmc_case_where(self->source, "time.duration"), self->source->measured->end,
                        motion->info.duration);
    for (const dmc_feature *f = self->features.all; f < self->features.all + self->features.count;
         f++)
        if (f->kind != DMC_STEADY_POINT && f->to - f->from < 4 * motion->info.output_step)
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "%s: time.output_step: it is too long for the window from %g to %g s; shorten it",
                dmc_case_where(self->source, "time.output_step"), f->from, f->to);
    dmc_observer_create(&self->observer, observed, self->source, &self->features);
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
                            "under [random], and remove any study.design",
                            source->name, p->name);
    if (job->partial)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "a calibration has no results before its end; go on with --resume");
    return dmc_study_check_size(job, false, error);
}

static dmc_status prepare(calibration *self, dmc_error *error)
{
    const dmc_job *job = self->job;
    const dmc_case *source = self->source;
    dmc_arena *arena = &self->arena;
    const size_t size = strlen(job->output);
    self->design = dmc_text_format(
        arena, "%.*s.posterior.csv",
        (int)(size > 3 && strcmp(job->output + size - 3, ".h5") == 0 ? size - 3 : size),
        job->output);
    if (self->root)
        DMC_TRY(dmc_study_spare_inputs(job, self->design, error));
    if (self->root && !job->force && dmc_disk_exists(self->design) &&
        !dmc_disk_exists(job->output) &&
        !dmc_disk_exists(dmc_text_format(arena, "%s.saved", job->output)))
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s exists. Replace it with --force, or choose another name with -o",
                        self->design);
    const int64_t draws = source->study.realizations * source->parameter_count;
    self->points = DMC_NEW(arena, double, (source->measured->particles * source->parameter_count));
    self->scores = DMC_NEW(arena, double, self->root ? draws : 0);
    self->values = DMC_NEW(arena, double, draws);
    self->input = dmc_case_copy_input(source, arena);
    self->posterior = DMC_NEW(arena, dmc_case, 1);
    return dmc_features_choose(source, arena, &self->features, error);
}

dmc_status dmc_study_calibrate(const dmc_job *job, dmc_error *error)
{
    DMC_TRY(check_case(job, error));
    calibration self = {job, job->source, .root = dmc_rank(job->comm) == 0};
    dmc_archive *archive = NULL;
    dmc_status status = dmc_agree(job->comm, prepare(&self, error), error);
    if (status == DMC_OK)
        status = dmc_archive_open(job, "calibrate", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = conduct(&self, archive, error);
    status = dmc_archive_close(archive, status, error);
    dmc_arena_free(&self.arena);
    return status;
}
