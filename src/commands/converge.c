/* The `converge` command: `run`, and the norms and envelopes of its first 2, 4, ... realizations.
 */
#include "commands/commands.h"

#include "analysis/converge_scalars.h"
#include "commands/run.h"
#include "stats/describe.h"
#include "stats/settling.h"

#include <math.h>

typedef struct convergence {
    const dmc_job *job;
    const dmc_engine *engine;
    int norm, sketch; /* the scalar and the channel with those flags, or -1 */
    dmc_levels levels;
} convergence;

/* What each level yields for one channel at one time, all squares. */
enum { VARIANCE, ENVELOPE_WIDTH, ENVELOPE_SHIFT, MEASURES };

static void measure_levels(void *context, int64_t count, double *values, double *result)
{
    (void)count; /* at least the last level's size */
    const convergence *study = context;
    const double tail = (1 - study->job->source->study.envelope) / 2;
    double lower_before = NAN, upper_before = NAN;
    int64_t seen = 0, kept = 0;
    for (int k = 0; k < study->levels.count; k++, result += MEASURES) {
        kept += dmc_drop_missing(values + seen, study->levels.size[k] - seen, values + kept);
        seen = study->levels.size[k];
        const double lower = dmc_quantile(values, kept, tail);
        const double upper = dmc_quantile(values, kept, 1 - tail);
        result[VARIANCE] = pow(dmc_moments_of(values, kept).std, 2);
        result[ENVELOPE_WIDTH] = pow(upper - lower, 2);
        result[ENVELOPE_SHIFT] = (pow(lower - lower_before, 2) + pow(upper - upper_before, 2)) / 2;
        lower_before = lower;
        upper_before = upper;
    }
}

static dmc_status prepare(void *context, const dmc_samples *samples, dmc_reduction *reduction,
                          dmc_error *error)
{
    (void)error;
    convergence *study = context;
    const dmc_outputs *outputs = samples->outputs;
    study->engine = samples->engine;
    study->norm = dmc_output_flagged(outputs->scalars, outputs->scalar_count, DMC_NORM);
    study->sketch = dmc_output_flagged(outputs->channels, outputs->channel_count, DMC_SKETCH);
    int64_t reached = samples->count; /* a partial study ends where its work does */
    while (reached > 2 && samples->endings[reached - 1] == DMC_NOT_RUN)
        reached--;
    study->levels = dmc_levels_up_to(reached);
    reduction->width = MEASURES * study->levels.count;
    reduction->reduce = measure_levels;
    reduction->context = study;
    return DMC_OK;
}

/* The root of a measure's mean over time. */
static double over_time(const convergence *study, const dmc_reduction *reduction, int level,
                        int measure, int channel)
{
    const int64_t times = study->engine->info.times;
    const int64_t row =
        (int64_t)(level * MEASURES + measure) * study->engine->outputs.channel_count + channel;
    return sqrt(dmc_moments_of(reduction->results + row * times, times).mean);
}

/* The figures of the whole motion at each level. */
typedef struct norms {
    double conv[DMC_MAX_LEVELS], fluctuation[DMC_MAX_LEVELS], envelope_change[DMC_MAX_LEVELS];
    int least_settled[DMC_MAX_LEVELS]; /* the channel with that change, or -1 */
} norms;

static const char CHANGE[] = "shift of the envelope since the previous n, over its width";

static void store_channel(const convergence *study, const dmc_reduction *reduction, int channel,
                          dmc_store *store, norms *whole)
{
    double fluctuation[DMC_MAX_LEVELS], change[DMC_MAX_LEVELS];
    for (int k = 0; k < study->levels.count; k++) {
        fluctuation[k] = over_time(study, reduction, k, VARIANCE, channel);
        change[k] = over_time(study, reduction, k, ENVELOPE_SHIFT, channel) /
                    over_time(study, reduction, k, ENVELOPE_WIDTH, channel);
        if (isfinite(change[k]) && !(change[k] <= whole->envelope_change[k])) {
            whole->envelope_change[k] = change[k];
            whole->least_settled[k] = channel;
        }
    }
    dmc_store_group(store, "/convergence/%s", study->engine->outputs.channels[channel].name);
    dmc_store_statistic(store, &study->engine->outputs.channels[channel], "fluctuation",
                        "root mean square about the ensemble mean", "/convergence/n", fluctuation);
    dmc_store_array(store, DMC_LABEL("envelope_change", CHANGE, "1"), "/convergence/n", change);
}

static void store_norms(const convergence *study, dmc_store *store, const norms *whole)
{
    const char *units = study->engine->outputs.norm_units;
    dmc_store_group(store, "/convergence");
    if (study->norm >= 0)
        dmc_store_array(store, DMC_LABEL("conv_at_n", "conv(n)", units), "n", whole->conv);
    if (study->sketch >= 0)
        dmc_store_array(
            store,
            DMC_LABEL("fluctuation", "norm of the fluctuation about the ensemble mean", units), "n",
            whole->fluctuation);
    dmc_store_array(store, DMC_LABEL("envelope_change", CHANGE, "1"), "n", whole->envelope_change);
}

static void tabulate_norms(const convergence *study, const norms *whole)
{
    dmc_table *table = dmc_report_table(study->job->report, "convergence",
                                        "The whole motion, from the first n realizations");
    dmc_table_column(table, "n", "");
    if (study->norm >= 0)
        dmc_table_column(table, "conv", "");
    if (study->sketch >= 0)
        dmc_table_column(table, "fluctuation", "");
    dmc_table_column(table, "envelope_change", "%");
    dmc_table_column(table, "least_settled", "");
    for (int k = 0; k < study->levels.count; k++) {
        dmc_table_integer(table, study->levels.size[k]);
        if (study->norm >= 0)
            dmc_table_number(table, whole->conv[k]);
        if (study->sketch >= 0)
            dmc_table_estimate(table, whole->fluctuation[k], whole->fluctuation[k] / 10);
        dmc_table_estimate(table, 100 * whole->envelope_change[k], 1);
        if (whole->least_settled[k] < 0)
            dmc_table_blank(table);
        else
            dmc_table_text(table, "%s",
                           study->engine->outputs.channels[whole->least_settled[k]].name);
    }
}

static dmc_status write_convergence(void *context, const dmc_run_results *results, dmc_store *store,
                                    dmc_error *error)
{
    const dmc_samples *samples = results->samples;
    const dmc_reduction *reduction = results->own;
    const convergence *study = context;
    const double duration = study->engine->info.duration;
    double sizes[DMC_MAX_LEVELS];
    norms whole = {0};
    for (int k = 0; k < study->levels.count; k++) {
        const int64_t n = study->levels.size[k];
        sizes[k] = (double)n;
        if (study->norm >= 0)
            whole.conv[k] = sqrt(dmc_moments_of(samples->scalars[study->norm], n).mean);
        /* The sketch's random signs leave, on average, the sum of the modes' variances. */
        if (study->sketch >= 0)
            whole.fluctuation[k] =
                sqrt(duration) * over_time(study, reduction, k, VARIANCE, study->sketch);
        whole.envelope_change[k] = NAN;
        whole.least_settled[k] = -1;
    }
    dmc_store_group(store, "/convergence");
    dmc_store_axis(store, DMC_LABEL("n", "realizations", "1"), study->levels.count, sizes);
    for (int channel = 0; channel < study->engine->outputs.channel_count; channel++)
        if (channel != study->sketch)
            store_channel(study, reduction, channel, store, &whole);
    store_norms(study, store, &whole);
    tabulate_norms(study, &whole);
    dmc_samples reached = *samples;
    reached.count = study->levels.size[study->levels.count - 1];
    return dmc_converge_scalars(study->job, &reached, store, error);
}

dmc_status dmc_study_converge(const dmc_job *job, dmc_error *error)
{
    DMC_TRY(dmc_study_check_size(job, true, error));
    if (!job->source->envelopes)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: output.envelopes: `converge` measures how they settle; set it to yes",
                        dmc_case_where(job->source, "output.envelopes"));
    convergence study = {.job = job};
    const dmc_run_extension extension = {prepare, write_convergence, .context = &study};
    return dmc_study_run_extended(job, &extension, error);
}
