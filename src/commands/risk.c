/* The `risk` command: the chance of a rare event. sample/rare.h has the method. */
#include "commands/commands.h"

#include "analysis/event.h"
#include "case/scores.h"
#include "commands/sweeps.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"

enum { LEAST_CAP = 100000 }; /* realizations that the count may take, unless -n is more */

typedef struct assessment {
    const dmc_job *job;
    const dmc_probe *scalars;
    dmc_store *store;
    int places[DMC_MAX_CONSTRAINTS]; /* of the event's scalars among the engine's */
    int most;                        /* sweeps of the count */
    dmc_arena arena;
} assessment;

static double nearest_of(void *context, const double *scalars)
{
    const assessment *self = context;
    double values[DMC_MAX_CONSTRAINTS];
    for (int i = 0; i < self->job->source->risk.count; i++)
        values[i] = scalars[self->places[i]];
    return dmc_event_excess(self->job->source, values);
}

/* The sweeps of a single event hold its scalar. */
static dmc_status sweep_excess(void *context, const double *points, double *values, int left,
                               dmc_error *error)
{
    const assessment *self = context;
    DMC_TRY(self->scalars->sweep(self->scalars->context, points, values, left, error));
    for (int i = 0; i < self->scalars->particles && self->job->source->risk.count == 1; i++)
        values[i] = dmc_event_excess(self->job->source, &values[i]);
    return DMC_OK;
}

static dmc_status search(void *context, const dmc_probe *scalars, dmc_error *error)
{
    assessment *self = context;
    self->scalars = scalars;
    const dmc_probe excess = {scalars->dimensions, scalars->particles, scalars->seed, sweep_excess,
                              self};
    dmc_rare found;
    DMC_TRY(dmc_rare_run(&excess, self->job->source->risk.tolerance, self->most, &self->arena,
                         &found, error));
    dmc_event_write_rare(self->job, &found, self->store);
    return DMC_OK;
}

static dmc_status conduct(assessment *self, dmc_archive *archive, dmc_error *error)
{
    const dmc_job *job = self->job;
    const dmc_case *source = job->source;
    dmc_setup setup;
    DMC_TRY(dmc_study_setup(job, erfc(DMC_FURTHEST_SCORE * M_SQRT1_2) / 2, &self->arena, &setup,
                            error));
    const dmc_risk_settings *risk = &source->risk;
    int steady = 0;
    for (int i = 0; i < risk->count; i++)
        steady += (source->outputs.scalars[risk->limits[i].scalar].flags & DMC_STEADY) != 0;
    setup.alone = steady == 0;
    self->most =
        (int)ceil(fmax((double)source->study.realizations, LEAST_CAP) / source->risk.particles);
    self->store = dmc_archive_store(archive);
    dmc_sweeps sweeps = {"search",
                         "risk",
                         .particles = source->risk.particles,
                         .most = DMC_MOST_SEARCH_SWEEPS + self->most,
                         .search = search,
                         .context = self,
                         .combine = risk->count > 1 ? nearest_of : NULL};
    DMC_TRY(dmc_archive_engine(
        archive, steady < risk->count ? dmc_model_of(source->input) : dmc_model_of_drag(), setup,
        &sweeps.engine, error));
    for (int i = 0; i < risk->count; i++)
        self->places[i] = dmc_scalar_find(&sweeps.engine->outputs,
                                          source->outputs.scalars[risk->limits[i].scalar].name);
    sweeps.scalar = self->places[0];
    dmc_engine_warn(sweeps.engine, NULL, job);
    DMC_TRY(
        dmc_agree(job->comm, dmc_verdict_warn_of_steady_state(job, sweeps.engine, error), error));
    return dmc_sweeps_run(job, archive, &sweeps, &self->arena, error);
}

dmc_status dmc_study_risk(const dmc_job *job, dmc_error *error)
{
    const dmc_case *source = job->source;
    if (!source->risk.text)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: there is no event; give one as in "
                        "--set risk.event='peak_drive_torque > 45 kN.m'",
                        source->name);
    if (source->parameter_count == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: no key is random, so the event is certain or impossible; "
                        "add a line such as `wall.friction = beta 20%%` under [random]",
                        source->name);
    if (job->partial)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "the search has no result before its end; go on with --resume");
    dmc_job steered = *job;
    assessment self = {.job = &steered};
    const double depth = source->schema->depth ? source->schema->depth(source->input) : 0;
    dmc_case *searched;
    dmc_status status = dmc_agree(
        job->comm, dmc_case_with_blocks(source, depth, 1, &depth, &self.arena, &searched, error),
        error);
    steered.source = searched;
    dmc_archive *archive = NULL;
    if (status == DMC_OK)
        status = dmc_archive_open(&steered, "risk", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = conduct(&self, archive, error);
    status = dmc_archive_close(archive, status, error);
    dmc_arena_free(&self.arena);
    return status;
}
