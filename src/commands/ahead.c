#include "commands/ahead.h"

#include "analysis/learnt.h"
#include "base/checksum.h"
#include "case/scores.h"
#include "commands/commands.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"
#include "stats/describe.h"

#include <gsl/gsl_cdf.h>

/* Forty motions without stick-slip put its chance under 10 %. `run` and `risk` can tell more. */
enum { SWING_DRAWS = 64, MOST_MOTIONS = 40, NEXT_MOTIONS = 16 };

static dmc_status make_numbers(dmc_case *made, dmc_error *error)
{
    for (dmc_parameter *law = made->parameters; law < made->parameters + made->parameter_count;
         law++) {
        if (law->distribution == DMC_CSV)
            return dmc_fail(
                error, DMC_BAD_INPUT,
                "%s: %s comes from a file, but a prior must be a law; give it one under [random]",
                made->name, law->name);
        law->length = 0;
        law->by_score = dmc_tabulate_law(law, &made->arena);
    }
    return dmc_lay_out_scores(made, &made->arena, error);
}

dmc_status dmc_ahead_restate(dmc_ahead *self, const dmc_case *source, int count,
                             const dmc_restatement *changes, const dmc_operation *operation,
                             const dmc_case **restated, dmc_error *error)
{
    dmc_case **made = &self->cases[self->case_count++];
    const dmc_status status = dmc_case_restate(source, count, changes, operation, made, error);
    *restated = *made;
    return dmc_agree(self->job->comm, status == DMC_OK ? make_numbers(*made, error) : status,
                     error);
}

void dmc_ahead_free(dmc_ahead *self)
{
    while (self->case_count > 0)
        dmc_case_free(self->cases[--self->case_count]);
}

/* Saved realizations serve only the log that they followed, so the campaign is named for it. */
static dmc_status realize(dmc_ahead *self, const dmc_case *source, const dmc_model *model,
                          const char *stage, int64_t count, const dmc_samples **samples,
                          dmc_error *error)
{
    const dmc_logged *logged = self->tracker->loads.logged;
    const char *name = dmc_archive_name(self->archive, model->name,
                                        dmc_checksum(logged->stands[logged->count - 1].checksum,
                                                     source->text, strlen(source->text)));
    dmc_job job = *self->job;
    job.source = source;
    dmc_setup setup;
    const dmc_engine *engine;
    DMC_TRY(dmc_study_setup(&job, DMC_RARE_DRAW, self->arena, &setup, error));
    setup.alone = model != dmc_model_of_drag();
    DMC_TRY(dmc_archive_engine(self->archive, model, setup, &engine, error));
    const dmc_plan plan = {name,
                           stage,
                           engine,
                           count,
                           .input = dmc_sampler_apply,
                           .source = source,
                           .auxiliary = true};
    dmc_campaign *campaign;
    DMC_TRY(dmc_campaign_create(self->archive, &plan, &campaign, error));
    *samples = dmc_campaign_samples(campaign);
    return dmc_campaign_compute(campaign, count, error);
}

/* Rank 0. The surface torque shows the swing of the string, above any motor. */
static const double *swings_of(const dmc_samples *samples)
{
    const int string = dmc_scalar_find(samples->outputs, "string_stick_slip_index");
    return samples
        ->scalars[string >= 0 ? string : dmc_scalar_find(samples->outputs, "stick_slip_index")];
}

/* Only the kind of motion can be told from the surface, so indices are compared roughly. */
static dmc_status weigh_by_swing(dmc_ahead *self, const dmc_stand *stand, double *weights,
                                 dmc_error *error)
{
    const dmc_case *there;
    const dmc_samples *samples;
    DMC_TRY(dmc_ahead_restate(self, self->priors, 0, NULL, &stand->points[DMC_AT_DRILL].operation,
                              &there, error));
    self->cases[self->case_count - 1]->points = self->points;
    DMC_TRY(realize(self, there, dmc_model_of(there->input), "stick-slip in the log", SWING_DRAWS,
                    &samples, error));
    const double *indices = swings_of(samples);
    int alike = 0;
    for (int i = 0; indices && i < SWING_DRAWS; i++) {
        const double miss = (fmin(indices[i], 1) - fmin(stand->stick_slip_index, 1)) / 0.25;
        weights[i] *= isnan(indices[i]) ? 1e-6 : pow(1 + miss * miss / 6, -3.5);
        alike += fabs(miss) < 2;
    }
    if (alike < 3)
        dmc_job_warn(self->job,
                     "hardly any draw swings as the log does at %s, where its stick-slip index is "
                     "%.2g, so do not rely on "
                     "stick-slip ahead. Check the top drive's gains, or match a minute of the log "
                     "with `drillmc calibrate`",
                     DMC_AMOUNT(stand->to, DMC_AS_DEPTH), stand->stick_slip_index);
    return DMC_OK;
}

/* The last stand that shows its swing is matched, and the last one that swung otherwise. The keys
 * that only this tells are then drawn again, by how well they matched. */
static dmc_status learn_swing(dmc_ahead *self, double *points, dmc_error *error)
{
    const dmc_logged *logged = self->tracker->loads.logged;
    const int scores = self->priors->score_count;
    double weights[SWING_DRAWS], sum = 0, last = NAN;
    for (int i = 0; i < SWING_DRAWS; i++)
        weights[i] = 1;
    for (int i = logged->count - 1, matched = 0; i >= 0 && matched < 2; i--) {
        const double index = fmin(logged->stands[i].stick_slip_index, 1);
        if (isnan(logged->stands[i].stick_slip_index) || fabs(index - last) < 0.5)
            continue;
        DMC_TRY(weigh_by_swing(self, &logged->stands[i], weights, error));
        last = index;
        matched++;
    }
    dmc_broadcast(self->job->comm, 0, weights, sizeof weights);
    for (int i = 0; i < SWING_DRAWS; i++)
        sum += weights[i];
    for (int p = 0; p < scores; p++) {
        if (!dmc_text_is_among(self->priors->parameters[p].name, logged->swing_keys))
            continue;
        double tried[SWING_DRAWS], passed = weights[0];
        for (int i = 0; i < SWING_DRAWS; i++)
            tried[i] = points[i * scores + p];
        for (int i = 0, from = 0; i < self->tracker->draws; i++) {
            while (passed < sum * (i + 0.5) / (double)self->tracker->draws &&
                   from + 1 < SWING_DRAWS)
                passed += weights[++from];
            points[i * scores + p] = tried[from];
        }
    }
    return DMC_OK;
}

static dmc_status add_swing_keys(dmc_ahead *self, dmc_error *error)
{
    const dmc_tracker *tracker = self->tracker;
    const dmc_case *steady = self->priors;
    const dmc_logged *logged = tracker->loads.logged;
    DMC_TRY(dmc_ahead_restate(self, steady, logged->swing_priors.count, logged->swing_priors.all,
                              NULL, &self->priors, error));
    const int scores = self->priors->score_count;
    double *points = DMC_NEW(self->arena, double, (tracker->draws * scores));
    DMC_TRY(
        dmc_agree(self->job->comm, dmc_arena_check(self->arena, "the posterior", error), error));
    for (int p = 0; p < scores; p++) {
        const char *name = self->priors->parameters[p].name;
        const int known = dmc_parameter_find(steady, name);
        const dmc_stream stream = {DMC_SAMPLING_LHS, 1, dmc_stream_key(steady->study.seed, name, 0),
                                   -1};
        for (int64_t i = 0; i < tracker->draws; i++)
            points[i * scores + p] = known >= 0
                                         ? tracker->points[i * tracker->scores + known]
                                         : gsl_cdf_ugaussian_Pinv(dmc_stream_uniform(stream, i));
    }
    self->points = points;
    return learn_swing(self, points, error);
}

dmc_status dmc_ahead_learn(dmc_ahead *self, dmc_error *error)
{
    const dmc_tracker *tracker = self->tracker;
    const dmc_logged *logged = tracker->loads.logged;

    self->points = tracker->points;
    double deepest = 0;
    bool swings = false;
    for (const dmc_stand *stand = logged->stands; stand < logged->stands + logged->count; stand++) {
        deepest = fmax(deepest, fmax(stand->from, stand->to));
        swings |= !isnan(stand->swing);
    }
    if (swings)
        DMC_TRY(add_swing_keys(self, error));
    /* The filter knows the well as it is at the last stand, and no longer as it was before. */
    const dmc_stand *last = dmc_last_listed(logged);
    const double top = fmin(last->from, last->to);
    const dmc_learnt learnt = {
        self->priors,
        tracker->draws,
        swings ? SWING_DRAWS : (double)tracker->draws / 4,
        self->points,
        .reach = {{top, deepest}, {top, deepest}, fabs(last->to - last->from)},
        .memory = tracker->memory};
    return dmc_agree(self->job->comm, dmc_learnt_law(&learnt, self->arena, &self->law, error),
                     error);
}

/* The case with the posterior, as the rig last ran it, and with the bit at that depth. */
static dmc_status case_at(dmc_ahead *self, double depth, const dmc_case **there, dmc_error *error)
{
    const dmc_stand *planned = self->tracker->loads.logged->planned;
    const int point = dmc_stand_has(planned, DMC_AT_DRILL) ? DMC_AT_DRILL : DMC_AT_ROTATE;
    dmc_operation operation = planned->points[point].operation;
    operation.settings[0].value = depth;
    DMC_TRY(dmc_ahead_restate(self, self->priors, 0, NULL, &operation, there, error));
    dmc_case **slot = &self->cases[self->case_count - 1], *plain = *slot;
    const dmc_status status = dmc_case_with_law(plain, self->law, NULL, slot, error);
    dmc_case_free(plain);
    *there = *slot;
    return dmc_agree(self->job->comm, status, error);
}

/* Rank 0. Keeps those of the findings whose name has `word`. */
static void judge(const dmc_ahead *self, const dmc_case *there, const dmc_samples *samples,
                  const char *word)
{
    dmc_job job = *self->job;
    job.source = there;
    dmc_answer *answer = &job.report->answer;
    const dmc_answer before = *answer;
    const dmc_motions all = {"realizations",  0, 1, samples->count, samples->endings,
                             samples->scalars};
    answer->finding_count = 0;
    dmc_verdict_on_motions(&job, samples->outputs, &all, " at the planned depth");
    const dmc_answer found = *answer;
    *answer = before;
    for (const dmc_finding *f = found.findings; f < found.findings + found.finding_count; f++)
        if (strstr(f->name, word))
            dmc_answer_add(answer, *f);
}

static void add_row(const dmc_ahead *self, dmc_table *table, const dmc_samples *samples,
                    const char *name, double depth)
{
    const int scalar = dmc_scalar_find(samples->outputs, name);
    const dmc_output *label = &samples->outputs->scalars[scalar];
    const double tail = (1 - self->priors->study.envelope) / 2;
    double *kept = DMC_NEW(self->arena, double, samples->count);
    const int64_t count =
        kept ? dmc_drop_missing(samples->scalars[scalar], samples->count, kept) : 0;
    const double band[] = {dmc_quantile(kept, count, tail), dmc_quantile(kept, count, 0.5),
                           dmc_quantile(kept, count, 1 - tail)};
    dmc_table_text(table, "%s", name);
    dmc_table_estimate(table, depth, 10);
    dmc_table_text(table, "%s", label->shown_units);
    for (int side = 0; side < DMC_COUNT(band); side++)
        dmc_table_estimate(table, band[side] * label->shown_scale,
                           fmax(band[2] - band[0], 0.01 * fabs(band[1])) * label->shown_scale / 2);
    dmc_store *store = dmc_archive_store(self->archive);
    dmc_store_array(store, label, label->flags & DMC_STEADY ? "draw" : "motion",
                    samples->scalars[scalar]);
}

dmc_status dmc_ahead_look(dmc_ahead *self, dmc_error *error)
{
    static const char *const margins[] = {"reach", "slide_weight", "overpull", "torque_margin",
                                          "drag_buckling_margin"};
    const dmc_logged *logged = self->tracker->loads.logged;
    const bool root = dmc_rank(self->job->comm) == 0;
    const int64_t count = self->priors->study.realizations,
                  motions = count < MOST_MOTIONS ? count : MOST_MOTIONS;
    const double planned = logged->planned[logged->planned_count - 1].to,
                 next = dmc_last_listed(logged)->to + 30;
    dmc_store *store = dmc_archive_store(self->archive);
    const dmc_case *there;
    const dmc_samples *samples;
    if (count == 0)
        return DMC_OK;
    DMC_TRY(case_at(self, planned, &there, error));
    DMC_TRY(realize(self, there, dmc_model_of_drag(), "loads ahead", count, &samples, error));
    dmc_table *table = dmc_report_table(self->job->report, "margins",
                                        "What lies ahead, by draws of the posterior");
    const char *const columns[][2] = {{"scalar", ""}, {"depth", "m"}, {"units", ""},
                                      {"lower", ""},  {"median", ""}, {"upper", ""}};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c][0], columns[c][1]);
    dmc_store_group(store, "/ahead/planned");
    dmc_store_index_axis(store, "draw", "index of the draw", 0, count);
    dmc_store_set_number(store, ".", "depth", planned);
    for (int i = 0; root && i < DMC_COUNT(margins); i++)
        add_row(self, table, samples, margins[i], planned);
    if (root)
        judge(self, there, samples, "");
    if (!dmc_stand_has(logged->planned, DMC_AT_DRILL))
        return DMC_OK;
    dmc_store_index_axis(store, "motion", "index of the draw", 0, motions);
    DMC_TRY(realize(self, there, dmc_model_of(there->input), "stick-slip at the planned depth",
                    motions, &samples, error));
    if (root) {
        add_row(self, table, samples, "stick_slip_index", planned);
        judge(self, there, samples, "stick_slip");
    }
    if (next >= planned)
        return DMC_OK;
    DMC_TRY(case_at(self, next, &there, error));
    DMC_TRY(realize(self, there, dmc_model_of(there->input), "stick-slip in the next stand",
                    motions < NEXT_MOTIONS ? motions : NEXT_MOTIONS, &samples, error));
    dmc_store_group(store, "/ahead/next");
    dmc_store_index_axis(store, "motion", "index of the draw", 0, samples->count);
    dmc_store_set_number(store, ".", "depth", next);
    if (root)
        add_row(self, table, samples, "stick_slip_index", next);
    return DMC_OK;
}
