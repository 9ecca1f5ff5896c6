#include "analysis/posterior.h"

#include "analysis/learnt.h"
#include "analysis/likelihood.h"
#include "base/amount.h"
#include "engine/verdict.h"
#include "sample/sampler.h"
#include "stats/describe.h"

#include <gsl/gsl_cdf.h>

enum { LOWER, MEDIAN, UPPER, LEVELS };

typedef struct writer {
    const dmc_job *job;
    const dmc_posterior *posterior;
    dmc_store *store;
    double shares[LEVELS];
    double *scratch; /* [2 count] */
    double *errors;  /* [count][errors] drawn for each particle */
    dmc_text learnt; /* the informed keys, for the answer */
    dmc_arena arena;
} writer;

static void add_columns(dmc_table *table, int count, const char *const *names)
{
    for (int c = 0; c < count; c++)
        dmc_table_column(table, names[c], "");
}

/* Sets the key's normal scores under the law that it had before the record. */
static void score_key(writer *self, int key)
{
    const dmc_case *source = self->job->source;
    const dmc_parameter *law = &source->parameters[key];
    const int64_t count = self->posterior->count;
    const double *values = self->posterior->values + key * count;
    for (int64_t i = 0; i < count && !law->learnt && law->length == 0; i++) {
        double scores[DMC_MAX_SCORES];
        dmc_sampler_scores(source, self->posterior->points + i * source->score_count, scores);
        self->scratch[i] = scores[key];
    }
    if (!law->learnt && law->length == 0)
        return;
    const dmc_moments before = dmc_moments_of(self->scratch + count, count);
    for (int64_t i = 0; i < count; i++)
        self->scratch[i] = (values[i] - before.mean) / before.std;
}

/* Whether the record has narrowed or moved the prior. Warns if it has pushed the key to its edge.
 */
static bool judge_key(writer *self, int key, double *narrowing)
{
    const dmc_parameter *law = &self->job->source->parameters[key];
    score_key(self, key);
    const dmc_moments score = dmc_moments_of(self->scratch, self->posterior->count);
    *narrowing = score.std;
    if (fabs(score.mean) > 2.3 && law->learnt)
        dmc_job_warn(
            self->job,
            "this record puts %s far %s than study.posterior does, so the two records disagree; "
            "calibrate on this one alone, or make the key a field",
            law->name, score.mean > 0 ? "higher" : "lower");
    else if (fabs(score.mean) > 2.3)
        dmc_job_warn(self->job,
                     "the record pushes %s to the %s end of its prior, which then decides the "
                     "result; widen random.%s, or check the rest of the case",
                     law->name, score.mean > 0 ? "upper" : "lower", law->name);
    return score.std < 0.8 || fabs(score.mean) > 0.6;
}

static double *prior_values(const writer *self, int key, int64_t count, double *values)
{
    for (int64_t i = 0; i < count; i++)
        values[i] = dmc_sampler_usual(self->job->source, key, i, count);
    return values;
}

/* A key before and after the record: once for each draw, and once for each particle. */
static void write_values(writer *self, int index, const double *before)
{
    const dmc_posterior *posterior = self->posterior;
    const dmc_parameter *key = &self->job->source->parameters[index];
    const double *values = posterior->values + index * posterior->count;
    dmc_store_group(self->store, "/particles/posterior");
    dmc_store_array(self->store, &key->label, "/particles/particle", values);
    dmc_store_group(self->store, "/particles/prior");
    dmc_store_array(self->store, &key->label, "/particles/particle", before);
    dmc_store_group(self->store, "/prior");
    dmc_store_draws(self->store, &key->label,
                    prior_values(self, index, posterior->draws, self->scratch));
    dmc_store_group(self->store, "/posterior");
    dmc_store_draws(self->store, &key->label, values);
}

static void write_keys(writer *self)
{
    const dmc_case *source = self->job->source;
    const int64_t count = self->posterior->count;
    dmc_table *table = dmc_report_table(
        self->job->report, "posterior",
        "The random keys: median and %g %% interval, after the record and before it",
        100 * source->study.envelope);
    const char *const columns[] = {"key",         "units",        "lower",       "median",  "upper",
                                   "prior_lower", "prior_median", "prior_upper", "informed"};
    add_columns(table, DMC_COUNT(columns), columns);
    dmc_store_group(self->store, "/particles");
    dmc_store_index_axis(self->store, "particle", "index of the particle", 0, count);
    dmc_text uninformed = {.arena = &self->arena};
    for (int p = 0; p < source->parameter_count; p++) {
        const dmc_parameter *key = &source->parameters[p];
        double narrowing, levels[2 * LEVELS];
        double *before = prior_values(self, p, count, self->scratch + count);
        const bool informed = judge_key(self, p, &narrowing);
        if (!informed)
            dmc_text_list(&uninformed, key->name);
        write_values(self, p, before);
        dmc_store_set_integer(self->store, key->name, "informed", informed);
        dmc_store_set_number(self->store, key->name, "narrowing", narrowing);
        memcpy(self->scratch, self->posterior->values + p * count, (size_t)count * sizeof(double));
        for (int k = 0; k < LEVELS; k++) {
            levels[k] = dmc_quantile(self->scratch, count, self->shares[k]);
            levels[LEVELS + k] = key->learnt || key->length > 0
                                     ? dmc_quantile(before, count, self->shares[k])
                                     : dmc_parameter_quantile(key, self->shares[k]);
        }
        if (informed)
            dmc_text_list(&self->learnt,
                          dmc_text_format(&self->arena, "%s at %s", key->name,
                                          DMC_RANGE_OF(&key->label, levels[LOWER], levels[UPPER])));
        dmc_table_text(table, "%s", key->name);
        dmc_table_text(table, "%s", key->label.shown_units);
        for (int k = 0; k < 2 * LEVELS; k++)
            dmc_table_estimate(table, levels[k] * key->label.shown_scale,
                               (levels[UPPER] - levels[LOWER]) * key->label.shown_scale / 2);
        dmc_table_text(table, "%s", informed ? "yes" : "no");
    }
    if (uninformed.size)
        dmc_report_note(self->job->report,
                        "The record did not inform these keys, each taken alone, so their "
                        "intervals are still your priors': %s.",
                        uninformed.data);
}

/* Each draw spreads a feature normally about its prediction. This is that mixture's quantile. */
static double quantile_with_error(const double *centres, const double *errors, int64_t count,
                                  double share)
{
    double low = INFINITY, high = -INFINITY;
    for (int64_t i = 0; i < count; i++) {
        low = fmin(low, centres[i] - 6 * errors[i]);
        high = fmax(high, centres[i] + 6 * errors[i]);
    }
    for (int halving = 0; halving < 24; halving++) {
        const double middle = (low + high) / 2;
        double below = 0;
        for (int64_t i = 0; i < count; i++)
            below += errors[i] > 0 ? erfc((centres[i] - middle) / errors[i] * M_SQRT1_2) / 2
                                   : centres[i] < middle;
        *(below < share * (double)count ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

static double size_of(const writer *self, int64_t particle, int sensor)
{
    const dmc_features *set = self->posterior->features;
    return exp2(self->errors[particle * set->error_count + set->sensors[sensor].error]);
}

/* The median is the model's own. The band holds its error and the noise too. */
static void band_of(writer *self, int index, double levels[LEVELS])
{
    const dmc_posterior *posterior = self->posterior;
    const dmc_feature *feature = &posterior->features->all[index];
    const bool by_ratio = feature->by_ratio && posterior->features->measured->by_kind;
    double *centres = self->scratch, *errors = self->scratch + posterior->count;
    int64_t kept = 0;
    for (int64_t i = 0; i < posterior->count; i++) {
        const double predicted = posterior->predicted[i * posterior->features->count + index];
        centres[kept] = by_ratio ? dmc_feature_miss(feature, predicted) : predicted;
        errors[kept] = dmc_feature_error(posterior->features, index, predicted,
                                         size_of(self, i, feature->sensor));
        kept += !isnan(predicted);
    }
    levels[LOWER] = quantile_with_error(centres, errors, kept, self->shares[LOWER]);
    levels[UPPER] = quantile_with_error(centres, errors, kept, self->shares[UPPER]);
    levels[MEDIAN] = dmc_quantile(centres, kept, 0.5);
    for (int k = 0; by_ratio && k < LEVELS; k++)
        levels[k] = dmc_feature_missed_by(feature, levels[k]);
}

/* Features `first` to `end` as the current group, and as rows of `table`. */
static void write_features(writer *self, int first, int end, dmc_table *table)
{
    static const char *const names[][2] = {{"measured", "measured value"},
                                           {"lower", "lower end of the band"},
                                           {"median", "median of the predictions"},
                                           {"upper", "upper end of the band"},
                                           {"shown_scale", "shown over SI"}};
    const int count = end - first;
    const bool measured = first == 0;
    const char **texts = DMC_NEW(&self->arena, const char *, count);
    double *values = DMC_NEW(&self->arena, double, DMC_COUNT(names) * count);
    if (!texts || !values)
        return;
    dmc_table_column(table, "feature", "");
    dmc_table_column(table, "units", "");
    for (int c = !measured; c <= LEVELS; c++)
        dmc_table_column(table, names[c][0], "");
    dmc_text units = {.arena = &self->arena}, in_field = units;
    for (int i = 0; i < count; i++) {
        const dmc_feature *feature = &self->posterior->features->all[first + i];
        double row[] = {feature->value, 0, 0, 0, feature->label.shown_scale};
        band_of(self, first + i, row + 1);
        texts[i] = dmc_spell(&self->arena, feature->label.long_name, false);
        dmc_text_add(&in_field, "%s%s", i ? "\n" : "",
                     dmc_spell(&self->arena, feature->label.long_name, true));
        dmc_text_add(&units, "%s%s", i ? " " : "", feature->label.shown_units);
        dmc_table_text(table, "%s", feature->label.long_name);
        dmc_table_text(table, "%s", feature->label.shown_units);
        for (int c = 0; c < DMC_COUNT(names); c++) {
            values[c * count + i] = row[c];
            if (c >= !measured && c <= LEVELS)
                dmc_table_estimate(table, row[c] * feature->label.shown_scale,
                                   (row[1 + UPPER] - row[1 + LOWER]) * feature->label.shown_scale /
                                       4);
        }
    }
    dmc_store_name_axis(self->store, "feature", "feature", count, texts);
    dmc_store_set_text(self->store, ".", "feature_units", dmc_text_string(&units));
    dmc_store_set_text(self->store, ".", "feature_field", dmc_text_string(&in_field));
    for (int c = !measured; c < DMC_COUNT(names); c++)
        dmc_store_array(self->store, DMC_LABEL(names[c][0], names[c][1], "1"), "feature",
                        values + c * count);
}

static void answer(const writer *self, bool explained)
{
    dmc_report *report = self->job->report;
    if (!report || !report->answer.subject)
        return;
    dmc_finding finding = {"record", DMC_BAD, "No draw explains the record.",
                           "Do not rely on this posterior, nor on what follows from it.",
                           .asked = true};
    if (explained) {
        finding.level = DMC_FINE;
        finding.lead = "The model explains the record.";
        finding.text = self->learnt.size
                           ? dmc_text_format(&report->arena, "It puts %s.", self->learnt.data)
                           : "It narrows none of the keys, each taken alone.";
    }
    dmc_answer_add(&report->answer, finding);
}

/* In deviations, at the stated size of the errors. */
static double miss_of(const dmc_features *set, const double *predicted, int k)
{
    return fabs(dmc_feature_miss(&set->all[k], predicted[k])) / dmc_feature_error(set, k, 0, 1);
}

/* Of the first `count` particles, the one that comes closest to the record. */
static int64_t closest(const dmc_posterior *posterior, int64_t count)
{
    const dmc_features *set = posterior->features;
    int64_t best = 0;
    double least = INFINITY;
    for (int64_t i = 0; i < count; i++) {
        double misfit = 0;
        for (int k = 0; k < set->matched; k++) {
            const double square = pow(miss_of(set, posterior->predicted + i * set->count, k), 2);
            misfit += set->all[k].may_be_wild && square > 16 ? 16 + log(square / 16) : square;
        }
        best = misfit < least ? i : best;
        least = fmin(least, misfit);
    }
    return best;
}

/* A point that misses by more than `bound` is wild if no more than one in twenty of its sensor do.
 * Warns of those, and gives the worst of the others. */
static int pass_over_wild(writer *self, const double *predicted, double bound, double *squares)
{
    const dmc_features *set = self->posterior->features;
    int far[DMC_MAX_SENSORS] = {0}, worst = -1, wild = 0;
    for (int k = 0; k < set->matched; k++)
        far[set->all[k].sensor] += miss_of(set, predicted, k) >= bound;
    for (int k = 0; k < set->matched; k++) {
        const dmc_feature *feature = &set->all[k];
        const double miss = miss_of(set, predicted, k);

        if (!feature->may_be_wild || !(miss >= bound) ||
            far[feature->sensor] > (set->sensors[feature->sensor].count + 19) / 20) {
            *squares += miss * miss;
            worst = worst < 0 || miss > miss_of(set, predicted, worst) ? k : worst;
        } else if (wild++ < 5) {
            dmc_job_warn(self->job,
                         "\"%s\" is %s, where the other points give %s, so it counts for little. "
                         "Check that row",
                         feature->label.long_name, DMC_AMOUNT_OF(&feature->label, feature->value),
                         DMC_AMOUNT_OF(&feature->label, predicted[k]));
        }
    }
    dmc_store_set_integer(self->store, ".", "wild_points", wild);
    return worst;
}

/* Whether the best particle comes as close to the record as the stated errors allow. */
static void judge_fit(writer *self)
{
    const dmc_posterior *posterior = self->posterior;
    const dmc_features *set = posterior->features;
    const double *predicted =
        posterior->predicted + closest(posterior, posterior->count) * set->count;
    const double bound = gsl_cdf_ugaussian_Qinv(0.0005 / set->matched);
    double squares = 0;
    const int worst = pass_over_wild(self, predicted, bound, &squares);
    const bool explained =
        miss_of(set, predicted, worst) < bound && squares < gsl_cdf_chisq_Qinv(0.001, set->matched);
    dmc_store_set_integer(self->store, ".", "best_sample", closest(posterior, posterior->draws));
    dmc_store_set_integer(self->store, ".", "explained", explained);
    answer(self, explained);
    const dmc_feature *feature = &set->all[worst];
    if (!explained)
        dmc_job_warn(self->job,
                     "no draw explains the record: the best gives %s for \"%s\", where %s "
                     "was measured. Do not rely on this posterior. Check the case and the record's "
                     "units, widen the priors, or make more keys random",
                     DMC_AMOUNT_OF(&feature->label, predicted[worst]), feature->label.long_name,
                     DMC_AMOUNT_OF(&feature->label, feature->value));
}

static void write_errors(writer *self)
{
    const dmc_posterior *posterior = self->posterior;
    const dmc_features *set = posterior->features;
    dmc_text list = {.arena = &self->arena};
    double largest = 0;
    for (int s = 0; s < set->sensor_count; s++) {
        for (int64_t i = 0; i < posterior->count; i++)
            self->scratch[i] = size_of(self, i, s);
        const double error =
            set->measured->model_error * dmc_quantile(self->scratch, posterior->count, 0.5);
        largest = fmax(largest, error);
        dmc_store_set_number(self->store, ".",
                             dmc_text_format(&self->arena, "model_error_%s", set->sensors[s].name),
                             error);
        dmc_text_list(&list,
                      dmc_text_format(&self->arena, "%.2g %% of %s", 100 * error,
                                      set->sensor_count > 1 ? set->sensors[s].name : "a feature"));
    }
    dmc_store_set_number(self->store, ".", "model_error", largest);
    if (largest > 0)
        dmc_report_note(
            self->job->report,
            "The bands include the model's own error, which the record puts at about %s.",
            list.data);
    const dmc_tempering *found = &posterior->found;
    dmc_store_set_number(self->store, ".", "log_evidence", found->evidence);
    dmc_store_set_number(self->store, ".", "log_evidence_error", found->evidence_error);
    dmc_store_set_number(self->store, ".", "effective_size", found->effective);
    dmc_report_note(self->job->report,
                    "The log of the evidence is %.1f, give or take %.1f; of two cases on this "
                    "record, one that is 3 higher is 20 times as likely. "
                    "The effective sample size is %.0f of %lld particles.",
                    found->evidence, fmax(2 * found->evidence_error, 0.1), found->effective,
                    (long long)posterior->count);
}

/* A particle that has no predictions borrows the errors of the one before it. */
static void draw_errors(writer *self)
{
    const dmc_case *source = self->job->source;
    const dmc_posterior *posterior = self->posterior;
    const dmc_features *set = posterior->features;
    const dmc_stream stream = {DMC_SAMPLING_LHS, 1, dmc_stream_key(source->study.seed, "size", 0),
                               -1};
    for (int64_t i = 0; i < posterior->count; i++) {
        double scores[DMC_MAX_SCORES], *errors = self->errors + i * set->error_count;
        dmc_sampler_scores(source, posterior->points + i * source->score_count, scores);
        dmc_errors_draw(set, posterior->predicted + i * set->count, scores, stream, i, errors);
        for (int e = 0; e < set->error_count; e++)
            errors[e] = !isnan(errors[e]) ? errors[e] : i > 0 ? errors[e - set->error_count] : 0;
    }
}

/* Sizes lie on a grid, between whose points they are spread, so that their law is smooth. */
static dmc_status write_law(writer *self, dmc_error *error)
{
    const dmc_posterior *posterior = self->posterior;
    const dmc_features *set = posterior->features;
    const dmc_stream stream = {DMC_SAMPLING_RANDOM, .key = self->job->source->study.seed};
    const int kept = set->measured->model_error == 0     ? set->known_errors
                     : set->error_count < DMC_MAX_ERRORS ? set->error_count
                                                         : DMC_MAX_ERRORS;
    for (int64_t i = 0; i < posterior->count; i++) {
        double *errors = self->errors + i * set->error_count;
        for (int s = 0; s < set->sensor_count; s++)
            if (set->sensors[s].error >= set->known_errors)
                errors[set->sensors[s].error] +=
                    (dmc_stream_uniform(stream, i * DMC_MAX_SENSORS + s) - 0.5) / 4;
        memmove(self->errors + i * kept, errors, (size_t)kept * sizeof *errors);
    }
    const dmc_learnt learnt = {self->job->source, posterior->count, posterior->found.effective,
                               posterior->points, posterior->reach, .error_count = kept,
                               set->errors,       self->errors};
    const char *law;
    DMC_TRY(dmc_learnt_law(&learnt, &self->arena, &law, error));
    dmc_learnt_write(self->store, law);
    return DMC_OK;
}

static void write_record(writer *self)
{
    const dmc_measured *measured = self->posterior->features->measured;
    for (const dmc_signal *signal = measured->signals;
         signal < measured->signals + measured->signal_count; signal++) {
        dmc_output label = self->job->source->outputs.channels[signal->channel];
        dmc_store_group(self->store, "/record/%s", label.name);
        label.name = "measured";
        const dmc_passage *first = measured->passages;
        dmc_segment shown = {signal->count, signal->time, signal->values};
        if (first->start > 0 || signal->time[signal->count - 1] > 10 * first->to)
            shown = dmc_segment_between(shown, first->start, first->to);
        double *times = DMC_NEW(&self->arena, double, shown.count);
        for (int i = 0; times && i < shown.count; i++)
            times[i] = shown.time[i] - first->start;
        dmc_store_axis(self->store, DMC_LABEL("time", "time", "s"), times ? shown.count : 0, times);
        dmc_store_array(self->store, &label, "time", shown.values);
        dmc_store_set_number(self->store, "/record", "start", first->start);
    }
}

dmc_status dmc_posterior_write(const dmc_job *job, const dmc_posterior *posterior, dmc_store *store,
                               dmc_error *error)
{
    const double envelope = job->source->study.envelope;
    const dmc_features *set = posterior->features;
    writer self = {job, posterior, store, .shares = {(1 - envelope) / 2, 0.5, (1 + envelope) / 2}};
    self.scratch = DMC_NEW(&self.arena, double, 2 * posterior->count);
    self.errors = DMC_NEW(&self.arena, double, (set->error_count * posterior->count));
    DMC_TRY(dmc_arena_check(&self.arena, "the posterior", error));
    draw_errors(&self);
    self.learnt.arena = &self.arena;
    write_keys(&self);
    dmc_store_group(store, "/calibration");
    write_features(&self, 0, set->matched,
                   dmc_report_table(job->report, "calibration",
                                    "Measured and predicted, with the %g %% band", 100 * envelope));
    if (set->count > set->matched) {
        dmc_store_group(store, "/forecast");
        write_features(&self, set->matched, set->count,
                       dmc_report_table(job->report, "forecast", "Forecast, with the %g %% band",
                                        100 * envelope));
    }
    dmc_store_group(store, "/calibration");
    judge_fit(&self);
    write_errors(&self);
    write_record(&self);
    dmc_report_lead_with(job->report, "posterior");
    const dmc_status status = write_law(&self, error);
    dmc_arena_free(&self.arena);
    return status;
}
