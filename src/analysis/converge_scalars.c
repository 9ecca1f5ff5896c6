#include "analysis/converge_scalars.h"

#include "analysis/target.h"
#include "sample/sampler.h"
#include "stats/settling.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static const double STD_TOLERANCE = 0.1;

/* The datasets of a scalar, and the columns of its table. */
static const struct {
    const char *name, *what;
} figures[] = {
    {"mean", "mean"},
    {"half_width", "half-width of the 95 % interval of the mean"},
    {"std", "standard deviation"},
    {"std_lower", "lower 95 % bound of the standard deviation"},
    {"std_upper", "upper 95 % bound of the standard deviation"},
    {"lower", "lower quantile"},
    {"lower_lower", "lower 95 % bound of the lower quantile"},
    {"lower_upper", "upper 95 % bound of the lower quantile"},
    {"upper", "upper quantile"},
    {"upper_lower", "lower 95 % bound of the upper quantile"},
    {"upper_upper", "upper 95 % bound of the upper quantile"},
    {"mean_lower", "lower 95 % bound of the mean, allowing for skew"},
    {"mean_upper", "upper 95 % bound of the mean, allowing for skew"},
};

/* The table is wide enough without the bounds of the mean, which the summary gives. */
enum { COLUMNS = DMC_COUNT(figures) - 2 };

static double figure_at(const dmc_settling *settling, int figure, int level)
{
    const dmc_mean mean = settling->mean[level];
    const dmc_interval bounds = settling->mean_bounds[level], std = settling->std[level];
    const dmc_interval lower = settling->lower[level], upper = settling->upper[level];
    const double row[DMC_COUNT(figures)] = {
        mean.value,  mean.half_width, std.value,    std.lower,   std.upper,
        lower.value, lower.lower,     lower.upper,  upper.value, upper.lower,
        upper.upper, bounds.lower,    bounds.upper,
    };
    return row[figure];
}

static dmc_mean final_mean(const dmc_settling *settling)
{
    return settling->mean[settling->levels.count - 1];
}

/* A sample that has not yet seen a jump must not promise that a few realizations will do. */
static double size_for_mean(const dmc_case *source, int scalar, const dmc_settling *settling,
                            double tolerance)
{
    const double size = dmc_size_for_mean(settling, tolerance),
                 unseen = dmc_target_unseen(source, scalar);
    if (unseen == 0 || isnan(size))
        return size;
    return tolerance > 0 ? fmax(size, ceil(unseen / tolerance)) : NAN;
}

static void store_scalar(dmc_store *store, const dmc_case *source, int index,
                         const dmc_settling *settling)
{
    const dmc_output *scalar = &source->outputs.scalars[index];
    const double tolerance = dmc_target_half_width(source, index, final_mean(settling).value);
    dmc_store_group(store, "/convergence/%s", scalar->name);
    for (int f = 0; f < DMC_COUNT(figures); f++) {
        double values[DMC_MAX_LEVELS];
        for (int k = 0; k < settling->levels.count; k++)
            values[k] = figure_at(settling, f, k);
        dmc_store_statistic(store, scalar, figures[f].name, figures[f].what, "/convergence/n",
                            values);
    }
    dmc_store_scalar(store, DMC_LABEL("rate", "fitted rate r: the mean's error goes as n^-r", "1"),
                     settling->rate);
    dmc_store_scalar(store, DMC_LABEL("needed", "realizations that the tolerance needs", "1"),
                     size_for_mean(source, index, settling, tolerance));
    dmc_store_set_number(store, "needed", "tolerance", tolerance);
}

static void tabulate_scalar(struct dmc_report *report, const dmc_output *scalar,
                            const dmc_settling *settling)
{
    char name[96];
    snprintf(name, sizeof name, "convergence_%s", scalar->name);
    dmc_table *table = dmc_report_table(report, name, "%s, with 95 %% intervals", scalar->name);
    const double std = settling->std[settling->levels.count - 1].value;
    if (!(std > 0))
        dmc_table_for_scripts(table);
    dmc_table_column(table, "n", "");
    for (int f = 0; f < COLUMNS; f++)
        dmc_table_column(table, figures[f].name, scalar->shown_units);
    for (int k = 0; k < settling->levels.count; k++) {
        dmc_table_integer(table, settling->levels.size[k]);
        for (int f = 0; f < COLUMNS; f++) {
            const double resolution = f < 2 ? final_mean(settling).half_width : std / 2;
            dmc_table_estimate(table, figure_at(settling, f, k) * scalar->shown_scale,
                               resolution * scalar->shown_scale);
        }
    }
}

static void size_cell(dmc_table *table, double size)
{
    if (size < 1e15)
        dmc_table_integer(table, (int64_t)size);
    else
        dmc_table_blank(table);
}

static void tabulate_needs(const dmc_job *job, const dmc_settling *settlings)
{
    dmc_table *table = dmc_report_table(job->report, "needed",
                                        "Realizations needed to know the mean to the tolerance, to "
                                        "a tenth of it, and the deviation to %g %%",
                                        100 * STD_TOLERANCE);
    const char *const columns[] = {"scalar",    "units",    "mean",      "half_width", "rate",
                                   "tolerance", "for_mean", "for_tenth", "for_std"};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        if (dmc_text_is_among(columns[c], "rate for_mean for_tenth for_std"))
            dmc_table_pure_column(table, columns[c]);
        else
            dmc_table_column(table, columns[c], "");
    for (int s = 0; s < job->source->outputs.scalar_count; s++) {
        const dmc_mean mean = final_mean(&settlings[s]);
        const double scale = job->source->outputs.scalars[s].shown_scale;
        const double tolerance = dmc_target_half_width(job->source, s, mean.value);
        dmc_table_text(table, "%s", job->source->outputs.scalars[s].name);
        dmc_table_text(table, "%s", job->source->outputs.scalars[s].shown_units);
        dmc_table_estimate(table, mean.value * scale, mean.half_width * scale);
        dmc_table_estimate(table, mean.half_width * scale, mean.half_width * scale);
        dmc_table_estimate(table, settlings[s].rate, 0.1);
        dmc_table_estimate(table, tolerance * scale, tolerance * scale);
        size_cell(table, size_for_mean(job->source, s, &settlings[s], tolerance));
        size_cell(table, size_for_mean(job->source, s, &settlings[s], tolerance / 10));
        size_cell(table, dmc_size_for_std(&settlings[s], STD_TOLERANCE));
    }
}

static void explain(const dmc_job *job, const dmc_samples *samples)
{
    const double envelope = job->source->study.envelope;
    const int64_t least = dmc_quantile_least_count((1 - envelope) / 2);
    const int64_t finished = samples->by_ending[DMC_FINISHED];
    dmc_report_note(job->report,
                    "A blank bound means that n is too small for it: the quantiles of a %g %% "
                    "envelope need %" PRId64 " realizations%s.",
                    100 * envelope, least, finished < least ? ", more than this study has" : "");
    if (finished < 32)
        dmc_report_note(job->report, "With under 32 realizations the counts needed are rough.");
    if (!dmc_case_given(job->source, "study.tolerance"))
        dmc_report_note(job->report,
                        "The tolerance is a share of each mean: try --set study.tolerance=1%%.");
}

dmc_status dmc_converge_scalars(const dmc_job *job, const dmc_samples *samples, dmc_store *store,
                                dmc_error *error)
{
    const dmc_case *source = job->source;
    dmc_arena arena = {0};
    double *scratch = DMC_NEW(&arena, double, samples->count);
    dmc_settling *settlings = DMC_NEW(&arena, dmc_settling, job->source->outputs.scalar_count);
    const dmc_status status = dmc_arena_check(&arena, "the convergence study", error);
    if (status == DMC_OK) {
        for (int s = 0; s < job->source->outputs.scalar_count; s++) {
            const dmc_series series = {samples->scalars[s], samples->count,
                                       dmc_sampler_replicates(source)};
            dmc_settling_of(series, source->study.envelope, scratch, &settlings[s]);
            store_scalar(store, source, s, &settlings[s]);
            tabulate_scalar(job->report, &job->source->outputs.scalars[s], &settlings[s]);
        }
        tabulate_needs(job, settlings);
        explain(job, samples);
    }
    dmc_arena_free(&arena);
    return status;
}
