/* The commands that look at the case's own values alone: modes, static and solve. Rank 0 does the
 * work, and the others sleep until it is done. */
#include "study/commands.h"

#include "base/collective.h"
#include "case/case.h"
#include "study/fields.h"
#include "study/footprint.h"
#include "study/modes.h"
#include "study/range.h"
#include "study/results.h"
#include "study/setup.h"
#include "study/spectra.h"

#include <math.h>

typedef struct work {
    const dmc_job *job;
    dmc_store *store;
    dmc_engine *engine;
    int fate; /* of solve's motion, known to rank 0 */
} work;

static dmc_status carry_out(work *self, bool moves, dmc_status (*step)(work *, dmc_error *),
                            dmc_error *error)
{
    const dmc_job *job = self->job;
    dmc_status status = dmc_results_open(job, &self->store, error);
    if (status == DMC_OK && moves)
        status = dmc_footprint_check(job, &job->source->input, 1, true, "", error);
    if (status == DMC_OK)
        status = moves
                     ? dmc_setup_engine(job, &job->source->input, NULL, NULL, &self->engine, error)
                     : dmc_setup_model(job, &self->engine, error);
    if (status == DMC_OK)
        status = dmc_agree(job->comm, dmc_rank(job->comm) == 0 ? step(self, error) : DMC_OK, error);
    status = dmc_results_close(job, self->engine, self->store, status, error);
    dmc_engine_free(self->engine);
    return status;
}

static dmc_status find_modes(work *self, dmc_error *error)
{
    DMC_TRY(dmc_modes_write(self->store, self->engine, error));
    dmc_table *basis = dmc_modes_report(self->job->report, self->engine);
    if (self->job->up_to != 0) {
        dmc_table_for_scripts(basis);
        DMC_TRY(dmc_modes_survey(self->job, self->store, error));
    }
    dmc_modes_report_families(self->job->report, self->engine);
    return DMC_OK;
}

dmc_status dmc_study_modes(const dmc_job *job, dmc_error *error)
{
    return carry_out(&(work){.job = job}, false, find_modes, error);
}

static void report_equilibrium(struct dmc_report *report, const dmc_engine *engine)
{
    const dmc_model *model = &engine->model;
    double total_force = 0, largest_force = 0, lowest = 0;
    int touching = 0;
    for (int node = 0; node < model->size.nodes; node++) {
        total_force += engine->wall_force[node];
        largest_force = fmax(largest_force, engine->wall_force[node]);
        touching += engine->wall_force[node] > 0;
        lowest = fmin(lowest, dmc_model_at_node(model, node, engine->start).w);
    }
    const double length = engine->nominal.string.length;
    dmc_table *table = dmc_report_quantities(report, "static", "Equilibrium under gravity");
    dmc_table_quantity(table, "weight", 1e-3 * dmc_string_weight(&engine->nominal), "kN");
    dmc_table_quantity(table, "wall_force", 1e-3 * total_force, "kN");
    dmc_table_quantity(table, "largest_wall_force", 1e-3 * largest_force, "kN");
    dmc_table_quantity(table, "nodes_in_contact", touching, "");
    dmc_table_quantity(table, "mid_deflection",
                       1e3 * dmc_model_at(model, length / 2, engine->start).w, "mm");
    dmc_table_quantity(table, "lowest_deflection", 1e3 * lowest, "mm");
    dmc_table_quantity(table, "bit_displacement",
                       1e3 * dmc_model_at(model, length, engine->start).u, "mm");
    dmc_table_quantity(table, "max_stress", 1e-6 * engine->start_stress, "MPa");
}

static dmc_status find_equilibrium(work *self, dmc_error *error)
{
    DMC_TRY(dmc_modes_write(self->store, self->engine, error));
    report_equilibrium(self->job->report, self->engine);
    return dmc_fields_write_static(self->store, self->engine, error);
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

static void report_motion(const dmc_job *job, const dmc_engine *engine, const dmc_nominal *nominal)
{
    const dmc_input *input = &engine->nominal;
    dmc_table *table = dmc_report_table(job->report, "summary", "The nominal motion over %.6g s",
                                        input->time.duration);
    dmc_table_column(table, "scalar", "");
    dmc_table_column(table, "units", "");
    dmc_table_column(table, "nominal", "");
    for (int i = 0; i < DMC_SCALARS; i++) {
        dmc_table_text(table, "%s", dmc_scalars[i].name);
        dmc_table_text(table, "%s", dmc_scalars[i].shown_units);
        dmc_table_number(table, nominal->outcome.scalars[i] * dmc_scalars[i].shown_scale);
    }
    dmc_spectra_report(job->report, nominal->spectra);

    double shocks = 0;
    for (int node = 0; node < engine->model.size.nodes; node++)
        shocks += nominal->trace.node_shocks[node];
    dmc_report_note(job->report, "Shocks against the wall, counted node by node: %.0f.", shocks);

    dmc_range range = {0};
    dmc_range_add(&range, nominal->outcome.scalars);
    dmc_range_check_motions(job, &range, NULL);
}

static dmc_status find_motion(work *self, dmc_error *error)
{
    dmc_nominal nominal = {0};
    dmc_status status =
        dmc_nominal_run(self->engine, &(dmc_poll){keep_watch, self}, &nominal, error);
    if (status == DMC_STOPPED)
        dmc_error_set(error, status, "stopped; solve saves no work, so it will start afresh");
    if (status == DMC_OK)
        status = dmc_nominal_write(self->store, self->engine, &nominal, error);
    self->fate = (int)nominal.outcome.fate;
    if (status == DMC_OK && self->fate == DMC_FINISHED)
        report_motion(self->job, self->engine, &nominal);
    dmc_nominal_free(&nominal);
    return status;
}

dmc_status dmc_study_solve(const dmc_job *job, dmc_error *error)
{
    work self = {.job = job, .fate = DMC_FINISHED};
    DMC_TRY(carry_out(&self, true, find_motion, error));
    dmc_status status = DMC_OK;
    if (self.fate != DMC_FINISHED)
        status = dmc_fail(error, DMC_FAILED,
                          "the motion did not finish (%s); %s holds it up to the failure. Try a "
                          "smaller time.step, and look at what `drillmc check` says of the case.",
                          dmc_fate_names[self.fate], job->output);
    return dmc_agree(job->comm, status, error);
}
