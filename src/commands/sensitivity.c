/* The `sensitivity` command. stats/sobol.h has the method; this lays out its runs. */
#include "commands/commands.h"

#include "campaign/campaign.h"
#include "engine/list.h"
#include "engine/verdict.h"
#include "parallel/collective.h"
#include "sample/sampler.h"
#include "stats/sobol.h"

#include <math.h>
#include <stdio.h>

/* The runs of a row. One mixed run follows for each factor. */
enum { BASE, OTHER, NUDGED, MIXED };

/* A factor is a random key, or keys that are not independent: correlated ones, a file's columns,
 * or those of a posterior. A field is one key. */
typedef struct design {
    const dmc_case *source;
    int factors;
    int leader[DMC_MAX_PARAMETERS]; /* [factors] its first key */
} design;

static design design_of(const dmc_case *source)
{
    design plan = {.source = source};
    for (int p = 0; p < source->parameter_count; p++) {
        int first = 0;
        while (!dmc_sampler_linked(source, p, first))
            first++;
        if (first == p)
            plan.leader[plan.factors++] = p;
    }
    return plan;
}

/* Moves a draw toward the key's own value, by too little to matter unless the motion amplifies it:
 * a smooth result gets a chaos share of 5e-7. A nudge at round-off would take seconds longer to
 * grow, and the chaos of those seconds would be credited to the parameters. */
static const double nudge = 1e-3;

/* Each run has its own rough rock, whose share is so counted with the chaos. */
static bool draw(void *context, int64_t item, dmc_draw into)
{
    const design *plan = context;
    const dmc_case *source = plan->source;
    const int run = (int)(item % (MIXED + plan->factors));
    int copies[DMC_MAX_PARAMETERS];
    for (int p = 0; p < source->parameter_count; p++)
        copies[p] = run == OTHER ||
                    (run >= MIXED && dmc_sampler_linked(source, p, plan->leader[run - MIXED]));
    return dmc_sampler_mix(into, item / (MIXED + plan->factors), copies, run < NUDGED ? 0 : nudge,
                           run);
}

/* "bit.friction", or "bit.force_limit+bit.friction" for a group. */
static const char *factor_name(const design *plan, int factor, dmc_arena *arena)
{
    dmc_text name = {.arena = arena};
    for (int p = 0; p < plan->source->parameter_count; p++)
        if (dmc_sampler_linked(plan->source, p, plan->leader[factor]))
            dmc_text_add(&name, "%s%s", name.size ? "+" : "", plan->source->parameters[p].name);
    return dmc_text_string(&name);
}

/* `work` has room for five values a row. */
static dmc_indices indices_of(const design *plan, const double *items, int factor, double *work)
{
    const int64_t rows = plan->source->study.realizations;
    const int runs[] = {BASE, OTHER, NUDGED, MIXED + factor};
    for (int r = 0; r < DMC_COUNT(runs); r++)
        for (int64_t row = 0; row < rows; row++)
            work[r * rows + row] = items[row * (MIXED + plan->factors) + runs[r]];
    const dmc_pick_freeze sample = {work,
                                    work + rows,
                                    work + 2 * rows,
                                    work + 3 * rows,
                                    rows,
                                    dmc_sampler_replicates(plan->source)};
    return dmc_sobol_indices(sample, work + 4 * rows);
}

/* NAME, NAME_lower and NAME_upper. */
static void store_shares(dmc_store *store, const char *name, const char *what, const char *axes,
                         int count, const dmc_interval *shares)
{
    const char *const suffixes[] = {"", "_lower", "_upper"};
    const char *const prefixes[] = {"", "lower 95 % bound of the ", "upper 95 % bound of the "};
    for (int part = 0; part < DMC_COUNT(suffixes); part++) {
        double values[DMC_MAX_PARAMETERS];
        for (int i = 0; i < count; i++)
            values[i] = (double[]){shares[i].value, shares[i].lower, shares[i].upper}[part];
        char full_name[32], long_name[96];
        snprintf(full_name, sizeof full_name, "%s%s", name, suffixes[part]);
        snprintf(long_name, sizeof long_name, "%s%s", prefixes[part], what);
        dmc_store_array(store, DMC_LABEL(full_name, long_name, "1"), axes, values);
    }
}

static dmc_table *start_table(struct dmc_report *report)
{
    dmc_table *table = dmc_report_table(
        report, "sensitivity", "Sobol' indices, as shares of the variance, with 95 %% half-widths");
    const char *const columns[] = {"scalar",           "parameter", "first",
                                   "first_half_width", "total",     "total_half_width"};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    return table;
}

static void share_cells(dmc_table *table, dmc_interval share)
{
    dmc_table_estimate(table, share.value, 0.01);
    dmc_table_estimate(table, share.upper - share.value, 0.01);
}

typedef struct findings {
    dmc_interval first[DMC_MAX_PARAMETERS], total[DMC_MAX_PARAMETERS], chaos;
} findings;

static void tabulate(dmc_table *table, const char *scalar, int factors, const char *const *names,
                     const findings *found)
{
    for (int f = 0; f < factors; f++) {
        dmc_table_text(table, "%s", scalar);
        dmc_table_text(table, "%s", names[f]);
        share_cells(table, found->first[f]);
        share_cells(table, found->total[f]);
    }
    dmc_table_text(table, "%s", scalar);
    dmc_table_text(table, "chaos");
    dmc_table_blank(table);
    dmc_table_blank(table);
    share_cells(table, found->chaos);
}

static void explain(const dmc_job *job, int constant)
{
    dmc_report_note(job->report,
                    "chaos is the share that a negligible change of the parameters draws anew. It "
                    "is left out of "
                    "the indices: no better knowledge of the parameters would remove it.");
    if (constant > 0)
        dmc_report_note(job->report, "Scalars that do not vary have no indices: %d here.",
                        constant);
    if (job->source->study.realizations < 128)
        dmc_report_note(job->report, "With -n under 128 the intervals tend to be too narrow.");
}

static findings findings_of(const design *plan, const double *items, double *work)
{
    findings found = {0};
    for (int f = 0; f < plan->factors; f++) {
        const dmc_indices indices = indices_of(plan, items, f, work);
        found.first[f] = indices.first;
        found.total[f] = indices.total;
        found.chaos = indices.chaos;
    }
    return found;
}

/* Not the hook load under a set weight, say, whose last digits are all that the draws move. */
static bool worth_ranking(const dmc_samples *samples, int scalar)
{
    double least = INFINITY, most = -INFINITY;
    for (int64_t i = 0; i < samples->count; i++) {
        least = fmin(least, samples->scalars[scalar][i]);
        most = fmax(most, samples->scalars[scalar][i]);
    }
    return most - least > 5e-4 * fabs(most);
}

static double per_cent(double share)
{
    return 100 * fmin(fmax(share, 0), 1);
}

/* The factor with the largest total index, or chaos; NULL if the intervals cannot tell. */
static const char *leader(const findings *found, int factors, const char *const *names,
                          dmc_interval *share)
{
    const char *name = "chaos";
    double second = 0;
    *share = found->chaos;
    for (int f = 0; f < factors; f++) {
        second = fmax(second, fmin(share->value, found->total[f].value));
        if (found->total[f].value > share->value) {
            *share = found->total[f];
            name = names[f];
        }
    }
    return share->lower > second ? name : NULL;
}

static void judge(const dmc_job *job, const design *plan, const dmc_samples *samples,
                  const char *const *names, const findings *found)
{
    dmc_subject subjects[DMC_MAX_SUBJECTS];
    const int count = dmc_verdict_subjects(job, samples->outputs, subjects);
    if (count == 0)
        return;
    dmc_text text = {.arena = &job->report->arena};
    const char *lead = NULL;
    for (const dmc_subject *s = subjects; s < subjects + count; s++) {
        if (!worth_ranking(samples, s->scalar))
            continue;
        dmc_interval share;
        const char *name = leader(&found[s->scalar], plan->factors, names, &share),
                   *what = samples->outputs->scalars[s->scalar].long_name;
        if (!name)
            dmc_text_add(&text, " No key clearly leads for the %s.", what);
        else
            dmc_text_add(&text, " For the %s it is %s, with %.0f to %.0f %%.", what, name,
                         per_cent(share.lower), per_cent(share.upper));
        if (name && !lead)
            lead = dmc_text_format(text.arena, "The %s depends most on %s.", what, name);
    }
    if (text.size)
        dmc_answer_add(
            &job->report->answer,
            (dmc_finding){
                "ranking", DMC_NOTE, lead ? lead : "No key clearly matters most.",
                dmc_text_format(
                    text.arena,
                    "The leading key has the largest total share of a result's variance.%s",
                    text.data),
                .asked = true});
    dmc_verdict_on_motions(job, samples->outputs,
                           &(dmc_motions){"realizations", BASE, MIXED + plan->factors,
                                          samples->count, samples->endings, samples->scalars},
                           "");
}

static void write_scalars(const dmc_job *job, const design *plan, const dmc_samples *samples,
                          const char *const *names, const findings *all, dmc_store *store)
{
    const char *axis = "/sensitivity/parameter";
    dmc_store_group(store, "/sensitivity");
    dmc_store_name_axis(store, "parameter", "random parameter", plan->factors, names);
    dmc_table *table = start_table(job->report);
    int constant = 0;
    for (int s = 0; s < samples->outputs->scalar_count; s++) {
        const findings *found = &all[s];
        dmc_store_group(store, "/sensitivity/%s", samples->outputs->scalars[s].name);
        store_shares(store, "first", "first-order Sobol' index", axis, plan->factors, found->first);
        store_shares(store, "total", "total Sobol' index", axis, plan->factors, found->total);
        store_shares(store, "chaos", "share of the variance due to chaos", NULL, 1, &found->chaos);
        if (isnan(found->chaos.value))
            constant++;
        else
            tabulate(table, samples->outputs->scalars[s].name, plan->factors, names, found);
    }
    explain(job, constant);
}

static dmc_status write_indices(const dmc_job *job, const design *plan, const dmc_samples *samples,
                                dmc_store *store, dmc_error *error)
{
    dmc_arena arena = {0};
    double *work = DMC_NEW(&arena, double, 5 * job->source->study.realizations);
    findings *found = DMC_NEW(&arena, findings, samples->outputs->scalar_count);
    const char *names[DMC_MAX_PARAMETERS] = {0};
    for (int f = 0; f < plan->factors; f++)
        names[f] = factor_name(plan, f, &arena);
    const dmc_status status = dmc_arena_check(&arena, "the Sobol' indices", error);
    if (status == DMC_OK) {
        for (int s = 0; s < samples->outputs->scalar_count; s++)
            found[s] = findings_of(plan, samples->scalars[s], work);
        write_scalars(job, plan, samples, names, found, store);
        judge(job, plan, samples, names, found);
    }
    dmc_arena_free(&arena);
    return status;
}

static dmc_status study(const dmc_job *job, dmc_archive *archive, dmc_error *error)
{
    design layout = design_of(job->source);
    dmc_plan plan = {
        .name = "pick_freeze",
        .stage = "sensitivity",
        .capacity = job->source->study.realizations * (MIXED + layout.factors),
        .input = draw,
        .context = &layout,
    };

    dmc_campaign *campaign = NULL;
    DMC_TRY(dmc_study_engine(job, archive, dmc_model_of_study(job->source), &plan.engine, error));
    DMC_TRY(dmc_campaign_create(archive, &plan, &campaign, error));
    DMC_TRY(dmc_campaign_compute(campaign, plan.capacity, error));
    dmc_status status = DMC_OK;
    if (dmc_rank(job->comm) == 0)
        status = write_indices(job, &layout, dmc_campaign_samples(campaign),
                               dmc_archive_store(archive), error);
    return dmc_agree(job->comm, status, error);
}

dmc_status dmc_study_sensitivity(const dmc_job *job, dmc_error *error)
{
    DMC_TRY(dmc_study_check_size(job, false, error));
    if (job->source->parameter_count == 0)
        return dmc_fail(error, DMC_BAD_INPUT,
                        "%s: no key is random, so there is nothing to rank; add a line such as "
                        "`wall.friction = beta 20%%` under [random]",
                        job->source->name);
    dmc_archive *archive = NULL;
    dmc_status status = dmc_archive_open(job, "sensitivity", &archive, error);
    if (status == DMC_OK && !dmc_archive_finished(archive))
        status = study(job, archive, error);
    return dmc_archive_close(archive, status, error);
}
