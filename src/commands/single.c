/* The commands that look at the case's own values alone: modes, static and solve. Rank 0 does the
 * work, and the others sleep until it is done. */
#include "commands/commands.h"

#include "analysis/nominal.h"
#include "campaign/footprint.h"
#include "campaign/results.h"
#include "engine/engine.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"

typedef struct work {
    const dmc_job *job;
    dmc_store *store;
    dmc_engine *engine;
    int ending; /* of solve's motion, known to rank 0 */
} work;

static dmc_status carry_out(work *self, bool moves, dmc_status (*step)(work *, dmc_error *),
                            dmc_error *error)
{
    const dmc_job *job = self->job;
    dmc_status status = dmc_results_open(job, &self->store, error);
    const dmc_setup setup = {.nominal = job->source->input, .at_rest = !moves};
    if (status == DMC_OK)
        status = dmc_engine_create(job, dmc_model_of(setup.nominal), setup, &self->engine, error);
    if (status == DMC_OK && moves)
        status = dmc_footprint_check(job, self->engine, 1, true, "", error);
    if (status == DMC_OK)
        status = dmc_agree(job->comm, dmc_rank(job->comm) == 0 ? step(self, error) : DMC_OK, error);
    status = dmc_results_close(job, self->engine, self->store, status, error);
    dmc_engine_free(self->engine);
    return status;
}

static dmc_status find_modes(work *self, dmc_error *error)
{
    return dmc_engine_describe(self->engine, DMC_ABOUT_MODES, NULL, self->job, self->store, error);
}

dmc_status dmc_study_modes(const dmc_job *job, dmc_error *error)
{
    return carry_out(&(work){.job = job}, false, find_modes, error);
}

static dmc_status find_equilibrium(work *self, dmc_error *error)
{
    if (self->engine->steady) /* a whole well drills there, where a beam alone lies at rest */
        DMC_TRY(dmc_verdict_on_steady_state(self->job, self->engine, error));
    return dmc_engine_describe(self->engine, DMC_ABOUT_STATIC, NULL, self->job, self->store, error);
}

dmc_status dmc_study_static(const dmc_job *job, dmc_error *error)
{
    return carry_out(&(work){.job = job}, false, find_equilibrium, error);
}

static bool keep_watch(void *context, double done)
{
    const dmc_job *job = ((const work *)context)->job;
    if (job->progress)
        job->progress(job->context, "solve", done, 0, 1);
    return job->stop && *job->stop;
}

static dmc_status report_motion(const dmc_job *job, const dmc_engine *engine,
                                const dmc_nominal_run *run, dmc_error *error)
{
    const dmc_outcome *outcome = &run->motion.outcome;
    dmc_table *table = dmc_report_table(job->report, "summary", "The nominal motion over %.6g s",
                                        engine->info.duration);
    dmc_table_column(table, "scalar", "");
    dmc_table_column(table, "units", "");
    dmc_table_column(table, "nominal", "");
    for (int i = 0; i < engine->outputs.scalar_count; i++) {
        const dmc_output *scalar = &engine->outputs.scalars[i];
        dmc_table_text(table, "%s", scalar->name);
        dmc_table_text(table, "%s", scalar->shown_units);
        dmc_table_number(table, outcome->scalars[i] * scalar->shown_scale);
        if (scalar->flags & DMC_STEADY)
            dmc_table_row_for_scripts(table);
    }
    dmc_spectra_report(job->report, run->spectra);
    const dmc_motions one = dmc_motion_of(outcome, (const double *[DMC_MAX_SCALARS]){0});
    dmc_engine_warn(engine, &one, job);
    return dmc_engine_describe(engine, DMC_ABOUT_SOLVE, &run->motion, job, NULL, error);
}

static dmc_status find_motion(work *self, dmc_error *error)
{
    dmc_nominal_run nominal = {0};
    dmc_status status =
        dmc_nominal_compute(self->engine, &(dmc_poll){keep_watch, self}, &nominal, error);
    if (status == DMC_STOPPED)
        dmc_error_set(error, status, "stopped; solve saves no work, so it will start afresh");
    if (status == DMC_OK)
        status = dmc_nominal_write(self->job, self->engine, &nominal, self->store, error);
    self->ending = (int)nominal.motion.outcome.ending;
    if (status == DMC_OK)
        dmc_verdict_on_outcome(self->job, &self->engine->outputs, &nominal.motion.outcome);
    if (status == DMC_OK && self->ending == DMC_FINISHED)
        status = report_motion(self->job, self->engine, &nominal, error);
    dmc_arena_free(&nominal.motion.arena);
    return status;
}

dmc_status dmc_study_solve(const dmc_job *job, dmc_error *error)
{
    work self = {.job = job, .ending = DMC_FINISHED};
    DMC_TRY(carry_out(&self, true, find_motion, error));
    dmc_status status = DMC_OK;
    if (self.ending != DMC_FINISHED)
        status = dmc_fail(error, DMC_FAILED,
                          "the motion did not finish (%s); %s holds it up to the failure. Try a "
                          "smaller time.step, and look at what `drillmc check` says of the case.",
                          dmc_ending_names[self.ending], job->output);
    return dmc_agree(job->comm, status, error);
}
