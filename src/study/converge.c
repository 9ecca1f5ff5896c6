/* The `converge` command: `run`, and the norms and envelopes of its first 2, 4, ... realizations.
 */
#include "study/converge.h"

#include "case/case.h"
#include "case/derived.h"
#include "stats/describe.h"
#include "stats/settling.h"
#include "study/converge_scalars.h"
#include "study/run.h"

#include <math.h>

typedef struct convergence {
    const dmc_job *job;
    dmc_levels levels;
} convergence;

/* What each level yields for one channel at one time, all squares. */
enum { VARIANCE, ENVELOPE_WIDTH, ENVELOPE_SHIFT, MEASURES };

static void measure_levels(void *context, int64_t count, double *values, double *result)
{
    (void)count; /* at least the last level's size */
    const convergence *study = context;
    const double tail = (1 - study->job->source->input.study.envelope) / 2;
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

static dmc_status prepare(void *context, const dmc_tally *tally, dmc_reduction *reduction,
                          dmc_error *error)
{
    (void)error;
    convergence *study = context;
    int64_t reached = tally->count; /* a partial study ends where its work does */
    while (reached > 2 && tally->fates[reached - 1] == DMC_NOT_RUN)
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
    const int64_t times = dmc_output_count(&study->job->source->input);
    const int64_t row = (int64_t)(level * MEASURES + measure) * DMC_CHANNELS + channel;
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
    dmc_store_group(store, "/convergence/%s", dmc_channels[channel].name);
    dmc_store_statistic(store, &dmc_channels[channel], "fluctuation",
                        "root mean square about the ensemble mean", "/convergence/n", fluctuation);
    dmc_store_array(store, DMC_LABEL("envelope_change", CHANGE, "1"), "/convergence/n", change);
}

static void store_norms(dmc_store *store, const norms *whole)
{
    dmc_store_group(store, "/convergence");
    dmc_store_array(store, DMC_LABEL("conv_at_n", "conv(n)", "kg0.5 m s0.5"), "n", whole->conv);
    dmc_store_array(
        store,
        DMC_LABEL("fluctuation", "norm of the fluctuation about the ensemble mean", "kg0.5 m s0.5"),
        "n", whole->fluctuation);
    dmc_store_array(store, DMC_LABEL("envelope_change", CHANGE, "1"), "n", whole->envelope_change);
}

static void tabulate_norms(const convergence *study, const norms *whole)
{
    dmc_table *table = dmc_report_table(study->job->report, "convergence",
                                        "The whole motion, from the first n realizations");
    dmc_table_column(table, "n", "");
    dmc_table_column(table, "conv", "");
    dmc_table_column(table, "fluctuation", "");
    dmc_table_column(table, "envelope_change", "%");
    dmc_table_column(table, "least_settled", "");
    for (int k = 0; k < study->levels.count; k++) {
        dmc_table_integer(table, study->levels.size[k]);
        dmc_table_number(table, whole->conv[k]);
        dmc_table_estimate(table, whole->fluctuation[k], whole->fluctuation[k] / 10);
        dmc_table_estimate(table, 100 * whole->envelope_change[k], 1);
        if (whole->least_settled[k] < 0)
            dmc_table_blank(table);
        else
            dmc_table_text(table, "%s", dmc_channels[whole->least_settled[k]].name);
    }
}

static dmc_status write_convergence(void *context, const dmc_tally *tally,
                                    const dmc_reduction *reduction, dmc_store *store,
                                    dmc_error *error)
{
    const convergence *study = context;
    const double duration = study->job->source->input.time.duration;
    double sizes[DMC_MAX_LEVELS];
    norms whole = {0};
    for (int k = 0; k < study->levels.count; k++) {
        const int64_t n = study->levels.size[k];
        sizes[k] = (double)n;
        whole.conv[k] = sqrt(dmc_moments_of(tally->scalars[DMC_SQUARE_NORM], n).mean);
        /* The sketch's random signs leave, on average, the sum of the modes' variances. */
        whole.fluctuation[k] =
            sqrt(duration) * over_time(study, reduction, k, VARIANCE, DMC_MODAL_SKETCH);
        whole.envelope_change[k] = NAN;
        whole.least_settled[k] = -1;
    }
    dmc_store_group(store, "/convergence");
    dmc_store_axis(store, DMC_LABEL("n", "realizations", "1"), study->levels.count, sizes);
    for (int channel = 0; channel < DMC_CHANNELS; channel++)
        if (channel != DMC_MODAL_SKETCH)
            store_channel(study, reduction, channel, store, &whole);
    store_norms(store, &whole);
    tabulate_norms(study, &whole);
    dmc_tally reached = *tally;
    reached.count = study->levels.size[study->levels.count - 1];
    return dmc_converge_scalars(study->job, &reached, store, error);
}

dmc_status dmc_study_check_size(const dmc_job *job, bool can_stop, dmc_error *error)
{
    const dmc_case *source = job->source;
    if (source->input.study.realizations < 2)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: study.realizations: an interval needs at least 2; try -n 128",
                        dmc_case_where(source, "study.realizations"));
    if (source->target >= 0 && !can_stop)
        dmc_job_warn(job, "%s: study.target does not stop this command, which runs all of -n",
                     dmc_case_where(source, "study.target"));
    return DMC_OK;
}

dmc_status dmc_study_converge(const dmc_job *job, dmc_error *error)
{
    DMC_TRY(dmc_study_check_size(job, true, error));
    convergence study = {.job = job};
    const dmc_run_extension extension = {prepare, write_convergence, &study};
    return dmc_study_run_extended(job, &extension, error);
}
