/* The `converge --model` command: the same draws on the case's model and on finer ones. */
#include "commands/commands.h"

#include "analysis/summary.h"
#include "campaign/campaign.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"
#include "stats/interval.h"

#include <math.h>

/* The case's model comes first, and then its refinements. */
typedef struct comparison {
    const dmc_job *job;
    int refinements;
    const char *names[1 + DMC_MAX_REFINEMENTS], *stages[1 + DMC_MAX_REFINEMENTS];
    dmc_campaign *campaigns[1 + DMC_MAX_REFINEMENTS];
} comparison;

static const dmc_samples *samples_of(const comparison *self, int variant)
{
    return dmc_campaign_samples(self->campaigns[variant]);
}

static dmc_status add_variant(comparison *self, dmc_archive *archive, int variant, dmc_setup setup,
                              dmc_error *error)
{
    const dmc_case *source = self->job->source;
    dmc_plan plan = {.name = self->names[variant],
                     .stage = self->stages[variant],
                     .capacity = source->study.realizations,
                     .input = dmc_sampler_apply};
    setup.base = variant > 0 ? samples_of(self, 0)->engine->state : NULL;
    setup.refinement = variant - 1;
    setup.alone = true; /* no refinement changes the steady loads */
    const dmc_status status =
        dmc_archive_engine(archive, dmc_model_of(source->input), setup, &plan.engine, error);
    if (status != DMC_OK && variant > 0) {
        const dmc_error cause = *error;
        dmc_error_set(error, status, "with %s: %s", plan.stage, cause.message);
    }
    DMC_TRY(status);
    return dmc_campaign_create(archive, &plan, &self->campaigns[variant], error);
}

/* Every model is built before any is run, so that a refusal comes before the work. */
static dmc_status compute(comparison *self, dmc_archive *archive, dmc_arena *arena,
                          dmc_error *error)
{
    dmc_setup setup;
    DMC_TRY(dmc_study_setup(self->job, DMC_RARE_DRAW, arena, &setup, error));
    for (int i = 0; i <= self->refinements; i++)
        DMC_TRY(add_variant(self, archive, i, setup, error));
    for (int i = 0; i <= self->refinements; i++)
        DMC_TRY(
            dmc_campaign_compute(self->campaigns[i], self->job->source->study.realizations, error));
    return DMC_OK;
}

/* One scalar's mean, and how each refinement moves it. */
typedef struct budget {
    dmc_mean mean;
    double effect[DMC_MAX_REFINEMENTS], half_width[DMC_MAX_REFINEMENTS];
} budget;

static budget budget_of(const comparison *self, int scalar, double *differences)
{
    const dmc_samples *base = samples_of(self, 0);
    const int replicates = dmc_sampler_replicates(self->job->source);
    budget result = {.mean =
                         dmc_mean_of((dmc_series){base->scalars[scalar], base->count, replicates})};
    for (int r = 0; r < self->refinements; r++) {
        const double *finer = samples_of(self, 1 + r)->scalars[scalar];
        for (int64_t i = 0; i < base->count; i++)
            differences[i] = finer[i] - base->scalars[scalar][i];
        const dmc_mean effect = dmc_mean_of((dmc_series){differences, base->count, replicates});
        result.effect[r] = effect.value;
        result.half_width[r] = effect.half_width;
    }
    return result;
}

/* The largest error. An effect within its own interval is noise, which realizations reduce. */
static const char *spend_on(const comparison *self, const budget *errors)
{
    double largest = errors->mean.half_width;
    const char *name = largest > 0 ? "realizations" : "";
    for (int r = 0; r < self->refinements; r++) {
        if (fabs(errors->effect[r]) > fmax(largest, errors->half_width[r])) {
            largest = fabs(errors->effect[r]);
            name = self->names[1 + r];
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

static void tabulate_models(const comparison *self)
{
    dmc_table *table = dmc_report_table(self->job->report, "models", "The models compared");
    const struct dmc_resolution *columns = samples_of(self, 0)->engine->info.resolution;
    int count = 0;
    dmc_table_column(table, "model", "");
    for (; count < DMC_MAX_EXTRAS && columns[count].name; count++)
        dmc_table_column(table, columns[count].name, columns[count].units);
    for (int i = 0; i <= self->refinements; i++) {
        const struct dmc_resolution *row = samples_of(self, i)->engine->info.resolution;
        dmc_table_text(table, "%s", self->names[i]);
        for (int c = 0; c < count; c++)
            if (*row[c].units)
                dmc_table_number(table, row[c].value);
            else
                dmc_table_integer(table, (int64_t)row[c].value);
    }
}

static dmc_table *start_table(const comparison *self, dmc_arena *arena)
{
    dmc_text stages = {.arena = arena};
    for (int i = 1; i <= self->refinements; i++)
        dmc_text_add(&stages, "%s%s", i == 1 ? "" : (i < self->refinements ? ", " : " and "),
                     self->stages[i]);
    dmc_table *table = dmc_report_table(self->job->report, "budget",
                                        "Change in each mean with %s; errors are 95 %% half-widths",
                                        dmc_text_string(&stages));
    const char *const columns[] = {"scalar", "units", "mean", "sampling_error"};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    for (int i = 1; i <= self->refinements; i++) {
        dmc_table_column(table, self->names[i], "");
        dmc_table_column(table, dmc_text_format(arena, "%s_error", self->names[i]), "");
    }
    dmc_table_column(table, "spend_on", "");
    return table;
}

static void tabulate_budget(const comparison *self, dmc_table *table, const dmc_output *scalar,
                            const budget *errors)
{
    const double scale = scalar->shown_scale, sampling = errors->mean.half_width * scale;
    dmc_table_text(table, "%s", scalar->name);
    dmc_table_text(table, "%s", scalar->shown_units);
    dmc_table_estimate(table, errors->mean.value * scale, sampling);
    dmc_table_estimate(table, sampling, sampling);
    for (int r = 0; r < self->refinements; r++) {
        const double resolution = fmax(sampling, errors->half_width[r] * scale);
        dmc_table_estimate(table, errors->effect[r] * scale, resolution);
        dmc_table_estimate(table, errors->half_width[r] * scale, resolution);
    }
    dmc_table_text(table, "%s", spend_on(self, errors));
}

/* Names the largest change in a leading result. One within its own interval is noise. */
static void judge(const comparison *self, const budget *budgets)
{
    const double tolerance = self->job->source->study.refinement;
    const dmc_samples *base = samples_of(self, 0);
    dmc_subject subjects[DMC_MAX_SUBJECTS];
    const int count = dmc_verdict_subjects(self->job, base->outputs, subjects);
    if (count == 0)
        return;
    dmc_arena *arena = &self->job->report->arena;
    const char *text = NULL;
    double largest = -1;
    bool proven = false;
    for (const dmc_subject *s = subjects; s < subjects + count; s++) {
        const budget errors = budgets[s->scalar];
        const dmc_output *label = &base->outputs->scalars[s->scalar];
        const double mean = errors.mean.value, size = fmax(fabs(mean), s->limit);
        for (int r = 0; r < self->refinements; r++) {
            const double change = fabs(errors.effect[r]);
            const bool real = change > tolerance * size && !(change <= errors.half_width[r]);
            if (!(size > 0) || isnan(change) || real < proven ||
                (real == proven && change / size <= largest))
                continue;
            largest = change / size;
            proven = real;
            text = dmc_text_format(
                arena, "Of the leading results the %s moves most: from %s by %s, with %s.",
                label->long_name, DMC_AMOUNT_OF(label, mean), DMC_AMOUNT_OF(label, change),
                self->stages[1 + r]);
        }
    }
    if (text)
        dmc_answer_add(
            &self->job->report->answer,
            (dmc_finding){"refinement", largest > tolerance ? DMC_WATCH : DMC_FINE,
                          largest > tolerance && !proven
                              ? "The realizations are too few to tell what a finer model changes."
                              : dmc_text_format(arena,
                                                "A finer model changes the results by %s %g %%.",
                                                proven ? "over" : "under", 100 * tolerance),
                          text, .asked = true});
    dmc_samples_judge(self->job, base);
}

static dmc_status write_budget(const comparison *self, dmc_store *store, dmc_arena *arena,
                               dmc_error *error)
{
    const dmc_outputs *outputs = samples_of(self, 0)->outputs;
    double *scratch = DMC_NEW(arena, double, self->job->source->study.realizations);
    DMC_TRY(dmc_arena_check(arena, "the error budget", error));
    dmc_store_group(store, "/budget");
    dmc_store_name_axis(store, "refinement", "what was refined", self->refinements,
                        self->names + 1);
    dmc_text meanings = {.arena = arena};
    for (int i = 1; i <= self->refinements; i++)
        dmc_text_add(&meanings, "%s\n", self->stages[i]);
    dmc_store_set_text(store, "refinement", "meanings", dmc_text_string(&meanings));
    tabulate_models(self);
    dmc_table *table = start_table(self, arena);
    budget budgets[DMC_MAX_SCALARS] = {0};
    for (int s = 0; s < outputs->scalar_count; s++) {
        budgets[s] = budget_of(self, s, scratch);
        store_budget(store, &outputs->scalars[s], &budgets[s]);
        tabulate_budget(self, table, &outputs->scalars[s], &budgets[s]);
    }
    judge(self, budgets);
    return DMC_OK;
}

dmc_status dmc_study_budget(const dmc_job *job, dmc_error *error)
{
    DMC_TRY(dmc_study_check_size(job, false, error));
    comparison self = {job, .names = {"base"}, .stages = {"the case's model"}};
    const dmc_model *model = dmc_model_of(job->source->input);
    const struct dmc_refinement *ways = model->refinements;
    for (int i = 0; i < DMC_MAX_REFINEMENTS && ways[i].name; i++) {
        self.names[++self.refinements] = ways[i].name;
        self.stages[self.refinements] = ways[i].what;
    }
    if (self.refinements == 0)
        return dmc_fail(error, DMC_BAD_INPUT, "the %s model has no finer one to compare with",
                        model->name);
    dmc_arena arena = {0};
    dmc_archive *archive = NULL;
    dmc_status status = dmc_archive_open(job, "budget", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive)) {
        status = compute(&self, archive, &arena, error);
        if (status == DMC_OK && dmc_rank(job->comm) == 0)
            status = write_budget(&self, dmc_archive_store(archive), &arena, error);
        status = dmc_agree(job->comm, status, error);
    }
    dmc_arena_free(&arena);
    return dmc_archive_close(archive, status, error);
}
