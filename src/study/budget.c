/* The `converge --model` command: the same draws on the case's model and on three finer ones. */
#include "study/converge.h"

#include "base/collective.h"
#include "case/case.h"
#include "sample/sampler.h"
#include "stats/interval.h"
#include "study/campaign.h"

#include <math.h>

enum { STEP, MODES, ELEMENTS, REFINEMENTS, BASE = REFINEMENTS, VARIANTS };

static const char *const names[VARIANTS] = {"step", "modes", "elements", "base"};
static const char *const stages[VARIANTS] = {"half the step", "twice the modes",
                                             "twice the elements", "the case's model"};

typedef struct variant {
    int kind;
    const dmc_case *source;
    const dmc_engine *engine;
    dmc_campaign *campaign;
} variant;

/* The wall's constants are per node. Left alone, twice the nodes would be another, stiffer wall. */
static void keep_wall(dmc_input *input)
{
    input->wall.linear_stiffness /= 2;
    input->wall.cubic_stiffness /= 2;
    input->wall.damping /= 2;
}

static void refine(int kind, const dmc_engine *base, dmc_input *input)
{
    if (kind == STEP) {
        input->time.step = base->stepping.step / 2;
        if (input->time.integrator == DMC_EXPLICIT)
            input->time.smooth_step = input->time.step * base->stepping.smooth_stride;
    } else if (kind == MODES) {
        input->model.axial_modes = 2 * base->model.size.modes[DMC_AXIAL];
        input->model.torsional_modes = 2 * base->model.size.modes[DMC_TORSIONAL];
        input->model.flexural_modes = 2 * base->model.size.modes[DMC_FLEXURAL_V];
        input->model.quadrature_points *= 2;
    } else if (kind == ELEMENTS) {
        input->model.elements *= 2;
        keep_wall(input);
    }
}

static bool draw(void *context, int64_t item, dmc_input *input)
{
    const variant *self = context;
    input->wall = self->source->input.wall; /* so that drawn and fixed constants are scaled alike */
    const bool possible = dmc_sampler_apply(self->source, item, input, NULL);
    if (self->kind == ELEMENTS)
        keep_wall(input);
    return possible;
}

static dmc_status build_engine(dmc_archive *archive, variant *self, const dmc_engine *base,
                               dmc_error *error)
{
    dmc_input nominal = self->source->input, stiffest;
    dmc_sampler_stiffest(self->source, &stiffest);
    refine(self->kind, base, &nominal);
    refine(self->kind, base, &stiffest);
    dmc_status status = dmc_archive_engine(archive, &nominal, &stiffest, &self->engine, error);
    if (status != DMC_BAD_INPUT || self->kind == BASE)
        return status;
    /* The steps that the case sets may be too long for the finer model. */
    nominal.time.step = stiffest.time.step = 0;
    nominal.time.smooth_step = stiffest.time.smooth_step = 0;
    if (self->kind != STEP)
        status = dmc_archive_engine(archive, &nominal, &stiffest, &self->engine, error);
    if (status != DMC_OK) {
        const dmc_error cause = *error;
        dmc_error_set(error, status, "with %s: %s", stages[self->kind], cause.message);
    }
    return status;
}

/* Every model is built before any is run, so that a refusal comes before the work. */
static dmc_status compute(const dmc_job *job, dmc_archive *archive, variant *variants,
                          dmc_error *error)
{
    const int64_t count = job->source->input.study.realizations;
    const int order[VARIANTS] = {BASE, STEP, MODES, ELEMENTS};
    for (int i = 0; i < VARIANTS; i++) {
        const int kind = order[i];
        variant *self = &variants[kind];
        *self = (variant){.kind = kind, .source = job->source};
        DMC_TRY(build_engine(archive, self, variants[BASE].engine, error));
        const dmc_plan plan = {.name = names[kind],
                               .stage = stages[kind],
                               .engine = self->engine,
                               .capacity = count,
                               .input = draw,
                               .context = self};
        DMC_TRY(dmc_campaign_create(archive, &plan, &self->campaign, error));
    }
    for (int i = 0; i < VARIANTS; i++)
        DMC_TRY(dmc_campaign_compute(variants[order[i]].campaign, count, error));
    return DMC_OK;
}

/* One scalar's mean, and how each refinement moves it. */
typedef struct budget {
    dmc_mean mean;
    double effect[REFINEMENTS], half_width[REFINEMENTS];
} budget;

static budget budget_of(const variant *variants, int scalar, double *differences)
{
    const dmc_tally *base = dmc_campaign_tally(variants[BASE].campaign);
    const int replicates = dmc_sampler_replicates(variants[BASE].source);
    budget result = {.mean =
                         dmc_mean_of((dmc_series){base->scalars[scalar], base->count, replicates})};
    for (int r = 0; r < REFINEMENTS; r++) {
        const double *finer = dmc_campaign_tally(variants[r].campaign)->scalars[scalar];
        for (int64_t i = 0; i < base->count; i++)
            differences[i] = finer[i] - base->scalars[scalar][i];
        const dmc_mean effect = dmc_mean_of((dmc_series){differences, base->count, replicates});
        result.effect[r] = effect.value;
        result.half_width[r] = effect.half_width;
    }
    return result;
}

/* The largest error. An effect within its own interval is noise, which realizations reduce. */
static const char *spend_on(const budget *errors)
{
    double largest = errors->mean.half_width;
    const char *name = largest > 0 ? "realizations" : "";
    for (int r = 0; r < REFINEMENTS; r++) {
        if (fabs(errors->effect[r]) > fmax(largest, errors->half_width[r])) {
            largest = fabs(errors->effect[r]);
            name = names[r];
        }
    }
    return name;
}

static void store_budget(dmc_store *store, const dmc_output *scalar, const budget *errors)
{
    dmc_store_group(store, "/budget/%s", scalar->name);
    dmc_store_statistic(store, scalar, "mean", "mean", NULL, &errors->mean.value);
    dmc_store_statistic(store, scalar, "sampling_error",
                        "half-width of the 95 % interval of the mean", NULL,
                        &errors->mean.half_width);
    dmc_store_statistic(store, scalar, "effect", "change in the mean", "/budget/refinement",
                        errors->effect);
    dmc_store_statistic(store, scalar, "half_width",
                        "half-width of the 95 % interval of the change in the mean",
                        "/budget/refinement", errors->half_width);
}

static void tabulate_models(struct dmc_report *report, const variant *variants)
{
    dmc_table *table = dmc_report_table(report, "models", "The models compared");
    dmc_table_column(table, "model", "");
    dmc_table_column(table, "step", "s");
    dmc_table_column(table, "smooth_step", "s");
    dmc_table_column(table, "modes", "");
    dmc_table_column(table, "elements", "");
    for (int i = 0; i < VARIANTS; i++) {
        const int kind = (BASE + i) % VARIANTS;
        const dmc_engine *engine = variants[kind].engine;
        dmc_table_text(table, "%s", names[kind]);
        dmc_table_number(table, engine->stepping.step);
        dmc_table_number(table, engine->stepping.step * engine->stepping.smooth_stride);
        dmc_table_integer(table, engine->model.modes);
        dmc_table_integer(table, engine->model.size.nodes - 1);
    }
}

static dmc_table *start_table(struct dmc_report *report)
{
    dmc_table *table = dmc_report_table(
        report, "budget", "Change in each mean with %s, %s and %s; errors are 95 %% half-widths",
        stages[STEP], stages[MODES], stages[ELEMENTS]);
    const char *const columns[] = {"scalar",   "units",          "mean",    "sampling_error",
                                   "step",     "step_error",     "modes",   "modes_error",
                                   "elements", "elements_error", "spend_on"};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    return table;
}

static void tabulate_budget(dmc_table *table, const dmc_output *scalar, const budget *errors)
{
    const double scale = scalar->shown_scale, sampling = errors->mean.half_width * scale;
    dmc_table_text(table, "%s", scalar->name);
    dmc_table_text(table, "%s", scalar->shown_units);
    dmc_table_estimate(table, errors->mean.value * scale, sampling);
    dmc_table_estimate(table, sampling, sampling);
    for (int r = 0; r < REFINEMENTS; r++) {
        const double resolution = fmax(sampling, errors->half_width[r] * scale);
        dmc_table_estimate(table, errors->effect[r] * scale, resolution);
        dmc_table_estimate(table, errors->half_width[r] * scale, resolution);
    }
    dmc_table_text(table, "%s", spend_on(errors));
}

static dmc_status write_budget(const dmc_job *job, const variant *variants, dmc_store *store,
                               dmc_error *error)
{
    dmc_arena arena = {0};
    double *scratch = DMC_NEW(&arena, double, job->source->input.study.realizations);
    DMC_TRY(dmc_arena_check(&arena, "the error budget", error));
    dmc_store_group(store, "/budget");
    dmc_store_name_axis(store, "refinement", "what was refined", REFINEMENTS, names);
    tabulate_models(job->report, variants);
    dmc_table *table = start_table(job->report);
    for (int s = 0; s < DMC_SCALARS; s++) {
        const budget errors = budget_of(variants, s, scratch);
        store_budget(store, &dmc_scalars[s], &errors);
        tabulate_budget(table, &dmc_scalars[s], &errors);
    }
    dmc_report_note(job->report, "The wall's constants are per node, so they were halved with "
                                 "twice the elements, to keep the same wall.");
    dmc_arena_free(&arena);
    return DMC_OK;
}

dmc_status dmc_study_budget(const dmc_job *job, dmc_error *error)
{
    DMC_TRY(dmc_study_check_size(job, false, error));
    dmc_archive *archive = NULL;
    variant variants[VARIANTS] = {0};
    dmc_status status = dmc_archive_open(job, "budget", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive)) {
        status = compute(job, archive, variants, error);
        if (status == DMC_OK && dmc_rank(job->comm) == 0)
            status = write_budget(job, variants, dmc_archive_store(archive), error);
        status = dmc_agree(job->comm, status, error);
    }
    return dmc_archive_close(archive, status, error);
}
