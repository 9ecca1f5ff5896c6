#include "analysis/posterior.h"

#include "analysis/likelihood.h"
#include "base/amount.h"
#include "engine/verdict.h"
#include "sample/quantile.h"
#include "sample/sampler.h"
#include "stats/describe.h"
#include "store/disk.h"

#include <errno.h>
#include <gsl/gsl_cdf.h>

enum { LOWER, MEDIAN, UPPER, LEVELS };

typedef struct writer {
    const dmc_job *job;
    const dmc_posterior *posterior;
    dmc_store *store;
    double shares[LEVELS];
    double *scratch; /* [2 count] */
    dmc_text learnt; /* the informed keys, for the answer */
    dmc_arena arena;
} writer;

static void add_columns(dmc_table *table, int count, const char *const *names)
{
    for (int c = 0; c < count; c++)
        dmc_table_column(table, names[c], "");
}

/* Whether the record has narrowed or moved the prior. Warns if it has pushed the key to its edge.
 */
static bool judge_key(writer *self, int key, double *narrowing)
{
    const dmc_case *source = self->job->source;
    for (int64_t i = 0; i < self->posterior->count; i++)
        self->scratch[i] =
            dmc_sampler_score(source, key, self->posterior->scores + i * source->parameter_count);
    const dmc_moments score = dmc_moments_of(self->scratch, self->posterior->count);
    *narrowing = score.std;
    if (fabs(score.mean) > 2.3)
        dmc_job_warn(self->job,
                     "the record pushes %s to the %s end of its prior, which then decides the "
                     "result; widen random.%s, or check the rest of the case",
                     source->parameters[key].name, score.mean > 0 ? "upper" : "lower",
                     source->parameters[key].name);
    return score.std < 0.8 || fabs(score.mean) > 0.6;
}

static const double *prior_quantiles(writer *self, const dmc_parameter *key, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        self->scratch[i] = dmc_parameter_quantile(key, ((double)i + 0.5) / (double)count);
    return self->scratch;
}

/* A key before and after the record: once for each draw, and once for each particle. */
static void write_values(writer *self, const dmc_parameter *key, const double *values)
{
    const dmc_posterior *posterior = self->posterior;
    dmc_store_group(self->store, "/particles/posterior");
    dmc_store_array(self->store, &key->label, "/particles/particle", values);
    dmc_store_group(self->store, "/particles/prior");
    dmc_store_array(self->store, &key->label, "/particles/particle",
                    prior_quantiles(self, key, posterior->count));
    dmc_store_group(self->store, "/prior");
    dmc_store_draws(self->store, &key->label, prior_quantiles(self, key, posterior->draws));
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
        const bool informed = judge_key(self, p, &narrowing);
        if (!informed)
            dmc_text_list(&uninformed, key->name);
        write_values(self, key, self->posterior->values + p * count);
        dmc_store_set_integer(self->store, key->name, "informed", informed);
        dmc_store_set_number(self->store, key->name, "narrowing", narrowing);
        memcpy(self->scratch, self->posterior->values + p * count, (size_t)count * sizeof(double));
        for (int k = 0; k < LEVELS; k++) {
            levels[k] = dmc_quantile(self->scratch, count, self->shares[k]);
            levels[LEVELS + k] = dmc_parameter_quantile(key, self->shares[k]);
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

/* The median is the model's own. The band holds its error and the noise too. */
static void band_of(writer *self, int feature, const double *sizes, double levels[LEVELS])
{
    const dmc_posterior *posterior = self->posterior;
    double *centres = self->scratch, *errors = self->scratch + posterior->count;
    int64_t kept = 0;
    for (int64_t i = 0; i < posterior->count; i++) {
        centres[kept] = posterior->predicted[i * posterior->features->count + feature];
        errors[kept] = dmc_feature_error(posterior->features, feature, centres[kept], sizes[i]);
        kept += !isnan(centres[kept]);
    }
    levels[LOWER] = quantile_with_error(centres, errors, kept, self->shares[LOWER]);
    levels[UPPER] = quantile_with_error(centres, errors, kept, self->shares[UPPER]);
    levels[MEDIAN] = dmc_quantile(centres, kept, 0.5);
}

/* Features `first` to `end` as the current group, and as rows of `table`. */
static void write_features(writer *self, int first, int end, const double *sizes, dmc_table *table)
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
        band_of(self, first + i, sizes, row + 1);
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

/* Of the first `count` particles, the one that comes closest to the record. */
static int64_t closest(const dmc_posterior *posterior, int64_t count, double *least)
{
    const dmc_features *set = posterior->features;
    int64_t best = 0;
    *least = INFINITY;
    for (int64_t i = 0; i < count; i++) {
        double misfit = 0;
        for (int k = 0; k < set->matched; k++)
            misfit += pow(dmc_feature_miss(&set->all[k], posterior->predicted[i * set->count + k]) /
                              dmc_feature_error(set, k, 0, 1),
                          2);
        best = misfit < *least ? i : best;
        *least = fmin(*least, misfit);
    }
    return best;
}

/* Whether the best particle comes as close to the record as the stated errors allow. */
static void judge_fit(writer *self, const double *sizes)
{
    const dmc_posterior *posterior = self->posterior;
    const dmc_features *set = posterior->features;
    double least;
    const int64_t best_draw = closest(posterior, posterior->draws, &least);
    const double *predicted =
        posterior->predicted + closest(posterior, posterior->count, &least) * set->count;
    int worst = 0;
    double most = 0;
    for (int k = 0; k < set->matched; k++) {
        const double miss =
            fabs(dmc_feature_miss(&set->all[k], predicted[k])) / dmc_feature_error(set, k, 0, 1);
        worst = miss > most ? k : worst;
        most = fmax(most, miss);
    }
    const bool explained = most < gsl_cdf_ugaussian_Qinv(0.0005 / set->matched) &&
                           least < gsl_cdf_chisq_Qinv(0.001, set->matched);
    memcpy(self->scratch, sizes, (size_t)posterior->count * sizeof *sizes);
    const double error =
        set->measured->model_error * dmc_quantile(self->scratch, posterior->count, 0.5);
    dmc_store_group(self->store, "/calibration");
    dmc_store_set_integer(self->store, ".", "best_sample", best_draw);
    dmc_store_set_integer(self->store, ".", "explained", explained);
    dmc_store_set_number(self->store, ".", "model_error", error);
    answer(self, explained);
    if (error > 0)
        dmc_report_note(self->job->report,
                        "The bands include the model's own error, which the record puts at about "
                        "%.2g %% of a feature.",
                        100 * error);
    const dmc_feature *feature = &set->all[worst];
    if (!explained)
        dmc_job_warn(self->job,
                     "no draw explains the record: the best gives %s for \"%s\", where %s "
                     "was measured. Do not rely on this posterior. Check the case and the record's "
                     "units, widen the priors, or make more keys random",
                     DMC_AMOUNT_OF(&feature->label, predicted[worst]), feature->label.long_name,
                     DMC_AMOUNT_OF(&feature->label, feature->value));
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
    self.scratch = DMC_NEW(&self.arena, double, 3 * posterior->count);
    DMC_TRY(dmc_arena_check(&self.arena, "the posterior", error));
    double *sizes = self.scratch + 2 * posterior->count;
    const dmc_stream stream = {DMC_SAMPLING_LHS, 1,
                               dmc_stream_key(job->source->study.seed, "size", 0), -1};
    for (int64_t i = 0; i < posterior->count; i++)
        sizes[i] = dmc_error_size(set, posterior->predicted + i * set->count,
                                  dmc_stream_uniform(stream, i));

    self.learnt.arena = &self.arena;
    write_keys(&self);
    dmc_store_group(store, "/calibration");
    write_features(&self, 0, set->matched, sizes,
                   dmc_report_table(job->report, "calibration",
                                    "Measured and predicted, with the %g %% band", 100 * envelope));
    if (set->count > set->matched) {
        dmc_store_group(store, "/forecast");
        write_features(&self, set->matched, set->count, sizes,
                       dmc_report_table(job->report, "forecast", "Forecast, with the %g %% band",
                                        100 * envelope));
    }
    judge_fit(&self, sizes);
    write_record(&self);
    dmc_report_lead_with(job->report, "posterior");
    const dmc_status status = dmc_arena_check(&self.arena, "the posterior", error);
    dmc_arena_free(&self.arena);
    return status;
}

dmc_status dmc_posterior_write_design(const dmc_case *source, const dmc_posterior *posterior,
                                      const char *path, dmc_error *error)
{
    dmc_arena arena = {0};
    dmc_text text = {.arena = &arena};
    const int last = source->parameter_count - 1;
    for (int p = 0; p <= last; p++) {
        const dmc_output *label = &source->parameters[p].label;
        dmc_text_add(&text, strcmp(label->units, "1") == 0 ? "%s%.0s%c" : "%s (%s)%c", label->name,
                     label->units, p < last ? ',' : '\n');
    }
    for (int64_t i = 0; i < posterior->draws; i++)
        for (int p = 0; p <= last; p++)
            dmc_text_add(&text, "%.17g%c", posterior->values[p * posterior->count + i],
                         p < last ? ',' : '\n');
    const bool written = !arena.exhausted && dmc_disk_replace(path, "", text.data);
    const dmc_status status = written ? DMC_OK
                                      : dmc_fail(error, DMC_FAILED,
                                                 "cannot write %s: %s. The work is saved: put that "
                                                 "right, then go on with --resume",
                                                 path, strerror(errno));
    dmc_arena_free(&arena);
    return status;
}

dmc_status dmc_posterior_restore_design(const dmc_job *job, const char *path, dmc_error *error)
{
    const dmc_case *source = job->source;
    const int64_t draws = source->study.realizations;
    dmc_arena arena = {0};
    double *values = DMC_NEW(&arena, double, (draws * source->parameter_count));
    dmc_status status = dmc_arena_check(&arena, "the posterior", error);
    for (int p = 0; status == DMC_OK && p < source->parameter_count; p++) {
        const char *dataset =
            dmc_text_format(&arena, "/posterior/%s", source->parameters[p].label.name);
        if (!dmc_store_read_draws(job->output, dataset, draws, values + p * draws))
            status = dmc_fail(error, DMC_FAILED,
                              "%s is missing, and %s has no sound %s to write it from; start again "
                              "with --force",
                              path, job->output, dataset);
    }
    if (status == DMC_OK)
        status = dmc_posterior_write_design(
            source, &(dmc_posterior){.count = draws, .draws = draws, .values = values}, path,
            error);
    if (status == DMC_OK)
        dmc_report_note(job->report, "%s was missing, and is written again.", path);
    dmc_arena_free(&arena);
    return status;
}
