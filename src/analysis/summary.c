#include "analysis/summary.h"

#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"
#include "stats/describe.h"
#include "stats/interval.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

void dmc_spread_of(double envelope, int64_t count, double *values, double spread[DMC_SPREAD])
{
    const int64_t kept = dmc_drop_missing(values, count, values);
    const dmc_moments moments = dmc_moments_of(values, kept);
    spread[DMC_MEAN] = moments.mean;
    spread[DMC_STD] = moments.std;
    spread[DMC_LOWER] = dmc_quantile(values, kept, (1 - envelope) / 2);
    spread[DMC_UPPER] = dmc_quantile(values, kept, (1 + envelope) / 2);
}

void dmc_spread_review(const dmc_job *job, int64_t count)
{
    const double envelope = job->source->study.envelope,
                 needed = ceil(2 / (1 - envelope) - 1 - 1e-6);
    if (!dmc_case_varies(job->source) || count == 0 || (double)count >= needed)
        return;
    char text[256];
    snprintf(text, sizeof text,
             "%" PRId64 " realizations cannot support a %g %% range: from their lowest to their "
             "highest they span only about %.3g %%. It takes -n %.0f or more, or a lower "
             "study.envelope.",
             count, 100 * envelope, 100 * (double)(count - 1) / (double)(count + 1), needed);
    if (envelope > 0.95) /* the user is after the tails */
        dmc_job_warn(job, "%s", text);
    else
        dmc_report_note(job->report, "%s", text);
}

void dmc_spread_write(dmc_store *store, const dmc_output *quantity, const char *axes,
                      const double *spread, int64_t stride)
{
    static const char *const names[DMC_SPREAD][2] = {
        {"mean", "mean"},
        {"std", "standard deviation"},
        {"lower", "lower envelope"},
        {"upper", "upper envelope"},
    };
    for (int k = 0; k < DMC_SPREAD; k++)
        dmc_store_statistic(store, quantity, names[k][0], names[k][1], axes, spread + k * stride);
}

static void write_samples(dmc_store *store, const dmc_samples *samples, const int *statuses)
{
    dmc_store_group(store, "/samples");
    for (int s = 0; s < samples->outputs->scalar_count; s++)
        dmc_store_array(store, &samples->outputs->scalars[s], "/sample", samples->scalars[s]);
    dmc_store_integers(store, DMC_LABEL("status", "how the realization ended", "1"), "/sample",
                       statuses);
    int64_t flags[DMC_ENDINGS];
    char meanings[256] = "";
    for (int ending = 0; ending < DMC_ENDINGS; ending++) {
        flags[ending] = ending;
        snprintf(meanings + strlen(meanings), sizeof meanings - strlen(meanings), "%s%s",
                 ending ? " " : "", dmc_ending_names[ending]);
    }
    dmc_store_set_integers(store, "status", "flag_values", DMC_ENDINGS, flags);
    dmc_store_set_text(store, "status", "flag_meanings", meanings);
}

/* conv(n), the root of the mean norm of those among the first n that finished. */
static void write_conv(dmc_store *store, const dmc_samples *samples, double *conv)
{
    const dmc_outputs *outputs = samples->outputs;
    const int norm = dmc_output_flagged(outputs->scalars, outputs->scalar_count, DMC_NORM);
    if (norm < 0)
        return;
    double sum = 0, finished = 0;
    for (int64_t i = 0; i < samples->count; i++) {
        if (samples->endings[i] == DMC_FINISHED) {
            sum += samples->scalars[norm][i];
            finished++;
        }
        conv[i] = finished > 0 ? sqrt(sum / finished) : NAN;
    }
    dmc_store_group(store, "/convergence");
    dmc_store_array(store, DMC_LABEL("conv", "conv(n), for n = sample + 1", outputs->norm_units),
                    "/sample", conv);
}

static void write_density(dmc_store *store, const dmc_output *scalar, const dmc_summary *found)
{
    dmc_output axis = *scalar;
    axis.name = "x";
    char units[64] = "1";
    if (strcmp(scalar->units, "1") != 0)
        snprintf(units, sizeof units, "(%s)-1", scalar->units);
    dmc_store_group(store, "/densities/%s", scalar->name);
    dmc_store_axis(store, &axis, DMC_DENSITY_POINTS, found->x);
    dmc_store_array(store, DMC_LABEL("pdf", "probability density", units), "x", found->pdf);
}

/* It overwrites `values`. */
static void summarise(const dmc_case *source, const dmc_output *scalar, double *values,
                      int64_t count, dmc_summary *found)
{
    const dmc_series series = {values, count, dmc_sampler_replicates(source)};
    found->half_width = dmc_mean_of(series).half_width;
    const dmc_interval bounds = dmc_mean_interval(series);
    found->mean_lower = bounds.lower;
    found->mean_upper = bounds.upper;
    found->skew = dmc_mean_skew(series);
    const int64_t kept = dmc_drop_missing(values, count, values);
    dmc_spread_of(source->study.envelope, kept, values, found->spread);
    dmc_density(values, kept, scalar->domain == DMC_ANY_VALUE ? -INFINITY : 0,
                scalar->domain == DMC_FRACTION ? 1 : INFINITY, found->x, found->pdf);
}

dmc_status dmc_summarise(const dmc_job *job, const dmc_samples *samples, dmc_arena *arena,
                         dmc_summary **found, dmc_error *error)
{
    const int rank = dmc_rank(job->comm), ranks = dmc_ranks(job->comm);
    const int scalars = samples->outputs->scalar_count, count = (int)samples->count;
    double *values = DMC_NEW(arena, double, rank < scalars ? count : 0);
    dmc_summary *all = *found = DMC_NEW(arena, dmc_summary, scalars);
    DMC_TRY(dmc_agree(job->comm, dmc_arena_check(arena, "the summary", error), error));
    for (int s = rank; s < scalars; s += ranks) {
        const int others = rank > 0 ? 0 : (int)fmin(ranks, scalars - s) - 1;
        for (int other = 1; other <= others; other++)
            MPI_Send(samples->scalars[s + other], count, MPI_DOUBLE, other, 0, job->comm);
        if (rank == 0)
            memcpy(values, samples->scalars[s], (size_t)count * sizeof *values);
        else
            MPI_Recv(values, count, MPI_DOUBLE, 0, 0, job->comm, MPI_STATUS_IGNORE);
        summarise(job->source, &samples->outputs->scalars[s], values, count, &all[s]);
        if (rank > 0)
            MPI_Send(&all[s], sizeof *all, MPI_BYTE, 0, 0, job->comm);
        for (int other = 1; other <= others; other++)
            MPI_Recv(&all[s + other], sizeof *all, MPI_BYTE, other, 0, job->comm,
                     MPI_STATUS_IGNORE);
    }
    return DMC_OK;
}

static void write_summary(dmc_store *store, const dmc_output *quantity, const dmc_summary *found)
{
    dmc_store_group(store, "/summary/%s", quantity->name);
    dmc_spread_write(store, quantity, NULL, found->spread, 1);
    dmc_store_statistic(store, quantity, "half_width",
                        "half-width of the 95 % interval of the mean", NULL, &found->half_width);
    dmc_store_statistic(store, quantity, "mean_lower",
                        "lower 95 % bound of the mean, allowing for skew", NULL,
                        &found->mean_lower);
    dmc_store_statistic(store, quantity, "mean_upper",
                        "upper 95 % bound of the mean, allowing for skew", NULL,
                        &found->mean_upper);
    write_density(store, quantity, found);
}

static void add_columns(dmc_table *table)
{
    static const char *const names[] = {"scalar",     "units", "nominal", "mean",
                                        "half_width", "lower", "upper"};
    for (int i = 0; i < DMC_COUNT(names); i++)
        dmc_table_column(table, names[i], "");
}

static void add_row(dmc_table *table, const dmc_output *scalar, const dmc_summary *found,
                    double nominal)
{
    const double scale = scalar->shown_scale;
    const double error = scale * found->half_width, scatter = scale * found->spread[DMC_STD];
    dmc_table_text(table, "%s", scalar->name);
    dmc_table_text(table, "%s", scalar->shown_units);
    dmc_table_estimate(table, scale * nominal, error);
    dmc_table_estimate(table, scale * found->spread[DMC_MEAN], error);
    dmc_table_estimate(table, error, error);
    dmc_table_estimate(table, scale * found->spread[DMC_LOWER], scatter);
    dmc_table_estimate(table, scale * found->spread[DMC_UPPER], scatter);
    if (scalar->flags & DMC_MINOR)
        dmc_table_row_for_scripts(table);
}

static void tabulate(const dmc_job *job, const dmc_samples *samples, const dmc_summary *found,
                     const double *nominal)
{
    dmc_table *brief =
        dmc_report_table(job->report, "summary",
                         "%s%" PRId64 " realizations: mean +- half_width (95 %%), and %g %% range",
                         samples->by_ending[DMC_NOT_RUN] ? "PARTIAL, " : "",
                         samples->by_ending[DMC_FINISHED], 100 * job->source->study.envelope);
    dmc_table *rest = dmc_report_table(job->report, "other_scalars", "The other scalars");
    dmc_table_for_scripts(rest);
    if (samples->count == 1 && !dmc_case_varies(job->source))
        dmc_table_for_scripts(brief);
    add_columns(brief);
    add_columns(rest);
    for (int s = 0; s < samples->outputs->scalar_count; s++)
        add_row(samples->outputs->scalars[s].flags & DMC_HEADLINE ? brief : rest,
                &samples->outputs->scalars[s], &found[s], nominal[s]);
}

static bool is_shown(const dmc_job *job, const dmc_samples *samples, int scalar)
{
    return scalar == job->source->study.target ||
           (samples->outputs->scalars[scalar].flags & (DMC_HEADLINE | DMC_MINOR)) == DMC_HEADLINE;
}

static void tabulate_skewed(const dmc_job *job, const dmc_samples *samples,
                            const dmc_summary *found)
{
    bool skewed = false, shown = false;
    for (int s = 0; s < samples->outputs->scalar_count; s++) {
        skewed |= found[s].skew > DMC_SKEWED;
        shown |= found[s].skew > DMC_SKEWED && is_shown(job, samples, s);
    }
    if (!skewed)
        return;
    dmc_table *table = dmc_report_table(
        job->report, "skewed", "Skewed, so +- half_width is too short: the mean's 95 %% interval");
    if (!shown)
        dmc_table_for_scripts(table);
    static const char *const names[] = {"scalar", "units", "mean", "mean_lower", "mean_upper"};
    for (int i = 0; i < DMC_COUNT(names); i++)
        dmc_table_column(table, names[i], "");
    for (int s = 0; s < samples->outputs->scalar_count; s++) {
        if (found[s].skew <= DMC_SKEWED)
            continue;
        const dmc_output *scalar = &samples->outputs->scalars[s];
        const double row[] = {found[s].spread[DMC_MEAN], found[s].mean_lower, found[s].mean_upper};
        dmc_table_text(table, "%s", scalar->name);
        dmc_table_text(table, "%s", scalar->shown_units);
        for (int i = 0; i < DMC_COUNT(row); i++)
            dmc_table_estimate(table, scalar->shown_scale * row[i],
                               scalar->shown_scale * found[s].half_width);
        if (!is_shown(job, samples, s))
            dmc_table_row_for_scripts(table);
    }
}

/* The skew of a mean falls as the root of the count. */
static void warn_of_skew(const dmc_job *job, const dmc_samples *samples, const dmc_summary *found,
                         dmc_arena *arena)
{
    const int64_t count = samples->by_ending[DMC_FINISHED];
    dmc_text names = {.arena = arena};
    double worst = 0;
    for (int s = 0; s < samples->outputs->scalar_count; s++) {
        if (found[s].skew > DMC_TOO_SKEWED && is_shown(job, samples, s)) {
            dmc_text_list(&names, samples->outputs->scalars[s].name);
            worst = fmax(worst, found[s].skew);
        }
    }
    if (names.size)
        dmc_job_warn(job,
                     "%" PRId64 " realizations are too few for the skew of %s. A few extreme ones "
                     "rule the mean, so +- half_width holds it less than 95 %% of the time, and "
                     "even mean_lower to mean_upper may. Go on with --resume and -n %.0f or more.",
                     count, names.data,
                     exp2(ceil(log2((double)count * pow(worst / DMC_SKEWED, 2)))));
    else if (job->source->parameter_count > 0 && count > 1 && count < 32)
        dmc_report_note(job->report, "Under 32 realizations can hide a skew, with which the "
                                     "interval of a mean holds less than 95 %% of the time.");
}

void dmc_samples_judge(const dmc_job *job, const dmc_samples *samples)
{
    const dmc_motions all = {"realizations",  0, 1, samples->count, samples->endings,
                             samples->scalars};
    dmc_verdict_on_motions(job, samples->outputs, &all, "");
}

dmc_status dmc_summary_write(const dmc_job *job, const dmc_samples *samples,
                             const dmc_summary *found, const double *nominal, dmc_store *store,
                             dmc_error *error)
{
    dmc_arena arena = {0};
    double *scratch = DMC_NEW(&arena, double, samples->count);
    const int *statuses = dmc_samples_statuses(samples, &arena);
    const dmc_status status = dmc_arena_check(&arena, "the summary", error);
    if (status == DMC_OK) {
        write_samples(store, samples, statuses);
        write_conv(store, samples, scratch);
        for (int s = 0; s < samples->outputs->scalar_count; s++)
            write_summary(store, &samples->outputs->scalars[s], &found[s]);
        tabulate(job, samples, found, nominal);
        tabulate_skewed(job, samples, found);
        dmc_samples_judge(job, samples);
        warn_of_skew(job, samples, found, &arena);
        dmc_spread_review(job, samples->by_ending[DMC_FINISHED]);
        dmc_samples_warn(job, samples, "realizations");
    }
    dmc_arena_free(&arena);
    return status;
}
