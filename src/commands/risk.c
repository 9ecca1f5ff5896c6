/* The `risk` command: the chance of a rare event. sample/rare.h has the method. */
#include "commands/commands.h"

#include "analysis/event.h"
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
    int most; /* sweeps of the count */
    dmc_arena arena;
} assessment;

static dmc_status sweep_excess(void *context, const double *points, double *values, int left,
                               dmc_error *error)
{
    const assessment *self = context;
    DMC_TRY(self->scalars->sweep(self->scalars->context, points, values, left, error));
    for (int i = 0; i < self->scalars->particles; i++)
        values[i] = dmc_event_excess(self->job->source, values[i]);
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
    const dmc_output *scalar = &source->outputs.scalars[source->risk.limit.scalar];
    setup.alone = !(scalar->flags & DMC_STEADY);
    self->most =
        (int)ceil(fmax((double)source->study.realizations, LEAST_CAP) / source->risk.particles);
    self->store = dmc_archive_store(archive);
    dmc_sweeps sweeps = {"search",
                         "risk",

                         .particles = source->risk.particles,
                         .most = DMC_MOST_SEARCH_SWEEPS + self->most,
                         .search = search,
                         .context = self};
    DMC_TRY(dmc_archive_engine(archive,
                               setup.alone ? dmc_model_of(source->input) : dmc_model_of_drag(),
                               setup, &sweeps.engine, error));
    sweeps.scalar = dmc_scalar_find(&sweeps.engine->outputs, scalar->name);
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
    assessment self = {.job = job};
    dmc_archive *archive = NULL;
    dmc_status status = dmc_archive_open(job, "risk", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = conduct(&self, archive, error);
    status = dmc_archive_close(archive, status, error);
    dmc_arena_free(&self.arena);
    return status;
}
