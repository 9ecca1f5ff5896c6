#include "analysis/event.h"

#include "sample/sampler.h"
#include "stats/describe.h"
#include "stats/interval.h"

#include <float.h>
#include <string.h>

enum { CAUSES = 256 }; /* draws that stand for those that meet the event */

double dmc_event_excess(const dmc_case *source, const double *values)
{
    const dmc_risk_settings *risk = &source->risk;
    double most = NAN;
    for (int i = 0; i < risk->count; i++) {
        const dmc_constraint *limit = &risk->limits[i];
        double excess = limit->at_least ? limit->limit - values[i] : values[i] - limit->limit;
        if (risk->count > 1)
            excess /= limit->limit != 0 ? fabs(limit->limit)
                                        : 100 / source->outputs.scalars[limit->scalar].shown_scale;
        most = fmax(most, excess == 0 && risk->on_limit[i] ? DBL_MIN : excess);
    }
    return most;
}

static const char *const figures[][2] = {{"probability", "chance of the event"},
                                         {"lower", "lower 95 % bound of that chance"},
                                         {"upper", "upper 95 % bound of that chance"}};

/* Only the user knows what chance of their event can be borne, so it is never called fine. */
static void answer(const dmc_job *job, dmc_interval chance, bool asked)
{
    if (!job->report || !job->report->answer.subject)
        return;
    dmc_arena *arena = &job->report->arena;
    const char *odds = "is too small to have been seen";
    if (chance.value >= 0.01)
        odds = dmc_text_format(arena, "is about %.0f %%", 100 * chance.value);
    else if (chance.value > 0) {
        const double digit = pow(10, floor(-log10(chance.value)) - 1);
        odds =
            dmc_text_format(arena, "is about 1 in %.0f", digit * round(1 / chance.value / digit));
    }
    dmc_answer_add(
        &job->report->answer,
        (dmc_finding){"event",
                      chance.value > job->source->map.risk ? DMC_BAD : DMC_NOTE,
                      dmc_text_format(arena, "The chance of %s %s.", job->source->risk.said, odds),
                      dmc_text_format(arena, "Its 95 %% interval is %.3g to %.3g %%.",
                                      100 * chance.lower, 100 * chance.upper),
                      asked,
                      {chance.value, chance.lower, chance.upper},
                      .has_chance = true});
}

static void write_chance(const dmc_job *job, dmc_interval chance, int64_t realizations,
                         const char *method, dmc_store *store)
{
    const double values[] = {chance.value, chance.lower, chance.upper};
    dmc_table *table =
        dmc_report_table(job->report, "risk", "The chance of the event, with its 95 %% interval");
    answer(job, chance, strcmp(method, "plain") != 0);
    dmc_store_group(store, "/risk");
    dmc_store_set_text(store, ".", "event", job->source->risk.text);
    dmc_store_set_text(store, ".", "method", method);
    dmc_table_column(table, "event", "");
    for (int i = 0; i < DMC_COUNT(figures); i++)
        dmc_table_column(table, figures[i][0], "");
    dmc_table_column(table, "realizations", "");
    dmc_table_text(table, "%s",
                   job->source->in_oilfield ? job->source->risk.said : job->source->risk.text);
    for (int i = 0; i < DMC_COUNT(figures); i++) {
        dmc_store_scalar(store, DMC_LABEL(figures[i][0], figures[i][1], "1"), values[i]);
        dmc_table_estimate(table, values[i], (chance.upper - chance.lower) / 2);
    }
    dmc_store_scalar(store, DMC_LABEL("realizations", "realizations that it took", "1"),
                     (double)realizations);
    dmc_table_integer(table, realizations);
}

void dmc_event_write_plain(const dmc_job *job, const dmc_samples *samples, dmc_store *store)
{
    const dmc_case *source = job->source;
    int64_t hits = 0;
    for (int64_t i = 0; i < samples->count; i++) {
        double values[DMC_MAX_CONSTRAINTS];
        for (int k = 0; k < source->risk.count; k++)
            values[k] = samples->scalars[source->risk.limits[k].scalar][i];
        hits += dmc_event_excess(source, values) > 0;
    }
    const int64_t finished = samples->by_ending[DMC_FINISHED];
    const dmc_interval chance = dmc_binomial_interval(hits, finished);
    write_chance(job, chance, finished, "plain", store);
    if (chance.upper - chance.lower > 2 * source->risk.tolerance * chance.value)
        dmc_report_note(job->report,
                        "%lld of %lld realizations met the event, which is too few for "
                        "risk.tolerance; `drillmc risk` seeks it out.",
                        (long long)hits, (long long)finished);
}

static void write_trace(const dmc_job *job, const dmc_rare *found, dmc_arena *arena,
                        dmc_store *store)
{
    double *column = DMC_NEW(arena, double, found->counted);
    for (int k = 0; column && k < found->counted; k++)
        column[k] = (double)(found->sweeps - found->counted + k + 1) * job->source->risk.particles;
    dmc_store_group(store, "/risk/trace");
    dmc_store_axis(store, DMC_LABEL("n", "realizations so far, the search's included", "1"),
                   found->counted, column);
    for (int i = 0; column && i < DMC_COUNT(figures); i++) {
        for (int k = 0; k < found->counted; k++)
            column[k] = found->trace[k][i];
        dmc_store_array(store, DMC_LABEL(figures[i][0], figures[i][1], "1"), "n", column);
    }
}

/* Evenly by their weights, so that each stands for as much of the event. */
static void pick_causes(const dmc_rare *found, int dimensions, const double *picked[CAUSES])
{
    double total = 0, reached = found->weights[0];
    for (int i = 0; i < found->hits; i++)
        total += found->weights[i];
    for (int k = 0, i = 0; k < CAUSES; k++) {
        while (reached < (k + 0.5) / CAUSES * total && i + 1 < found->hits)
            reached += found->weights[++i];
        picked[k] = found->points + i * dimensions;
    }
}

static void write_cause(const dmc_case *source, int key, const double *const *picked,
                        dmc_table *table, dmc_store *store)
{
    const dmc_parameter *law = &source->parameters[key];
    double values[CAUSES], usual[CAUSES];
    for (int k = 0; k < CAUSES; k++) {
        values[k] = dmc_sampler_value_at(source, key, picked[k]);
        usual[k] = dmc_sampler_usual(source, key, k, CAUSES);
    }
    const dmc_moments before = dmc_moments_of(usual, CAUSES);
    const double shift =
        before.std > 0 ? (dmc_moments_of(values, CAUSES).mean - before.mean) / before.std : 0;
    dmc_store_draws(store, &law->label, values);
    dmc_store_set_number(store, law->name, "shift", shift);
    dmc_store_group(store, "/prior");
    dmc_store_draws(store, &law->label, usual);
    dmc_table_text(table, "%s", law->name);
    dmc_table_text(table, "%s", law->label.shown_units);
    const double levels[] = {dmc_quantile(usual, CAUSES, 0.5), dmc_quantile(values, CAUSES, 0.5),
                             dmc_quantile(values, CAUSES, 0.05),
                             dmc_quantile(values, CAUSES, 0.95)};
    for (int i = 0; i < DMC_COUNT(levels); i++)
        dmc_table_estimate(table, levels[i] * law->label.shown_scale,
                           before.std * law->label.shown_scale);
    dmc_table_estimate(table, shift, 1);
}

static void write_causes(const dmc_job *job, const dmc_rare *found, dmc_store *store)
{
    static const char *const columns[] = {"key", "units", "usual", "median", "lower", "upper"};
    const double *picked[CAUSES];
    pick_causes(found, job->source->score_count, picked);
    dmc_table *table = dmc_report_table(job->report, "causes",
                                        "What leads there: each key's median and 90 %% range in "
                                        "the event, and its shift in deviations");
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    dmc_table_pure_column(table, "shift");
    dmc_store_index_axis(store, "/sample", "index of the draw", 0, CAUSES);
    for (int p = 0; p < job->source->parameter_count; p++) {
        dmc_store_group(store, "/risk/causes");
        write_cause(job->source, p, picked, table, store);
    }
}

static void warn_of_search(const dmc_job *job, const dmc_rare *found)
{
    const dmc_case *source = job->source;
    const dmc_constraint *limit = source->risk.limits;
    const dmc_output *scalar = &source->outputs.scalars[limit->scalar];
    bool tabled = false;
    for (int p = 0; p < source->parameter_count; p++)
        tabled |= source->parameters[p].value_count > 0;
    if (!found->reached && tabled)
        dmc_job_warn(job, "no draw met the event, but a file's rows have no tail beyond "
                          "themselves, so its chance may be "
                          "anything under the upper bound. Give laws under [random]; or for a "
                          "posterior, the results "
                          "of `drillmc calibrate` as study.posterior");
    else if (!found->reached && source->risk.count > 1)
        dmc_job_warn(job, "no draw met the event, though the search went far into the laws' tails. "
                          "The chance is most "
                          "likely under 1e-6, but only the upper bound is proven");
    else if (!found->reached)
        dmc_job_warn(
            job,
            "no draw met the event, though the search went far into the laws' tails; %s came no "
            "nearer than %s. The chance is most likely under 1e-6, but only the upper bound "
            "is proven",
            scalar->name,
            DMC_AMOUNT_OF(scalar, limit->limit + (limit->at_least ? -1 : 1) * found->nearest));
    else if (!found->met)
        dmc_job_warn(
            job,
            "the chance has not met risk.tolerance, or still rests on a few draws, so its interval "
            "may be too narrow; --resume with a larger -n goes on");
    else if (found->chance < 1e-7)
        dmc_job_warn(
            job, "so small a chance is too low, as the laws end where 1 draw in 1e9 would pass; "
                 "take it as under 1e-6");
    if (found->unfinished > 0.05 * found->chance)
        dmc_job_warn(
            job,
            "draws that are impossible or do not finish have a chance of about %.2g, and are not "
            "counted as the event; bound the laws that lead there",
            found->unfinished);
    for (int p = 0; p < source->parameter_count; p++)
        if (found->reached && source->parameters[p].value_count > 0 &&
            found->chance * (double)source->parameters[p].value_count < 10)
            dmc_job_warn(
                job,
                "a file's %lld rows cannot show the tail that an event so rare may come from; "
                "the chance holds for those rows alone. If they are a posterior, give its results "
                "file as study.posterior",
                (long long)source->parameters[p].value_count);
}

void dmc_event_write_rare(const dmc_job *job, const dmc_rare *found, dmc_store *store)
{
    write_chance(job, (dmc_interval){found->chance, found->lower, found->upper},
                 (int64_t)found->sweeps * job->source->risk.particles, "importance", store);
    dmc_store_set_integer(store, ".", "met", found->met);
    warn_of_search(job, found);
    if (found->hits == 0)
        return;
    dmc_arena arena = {0};
    write_trace(job, found, &arena, store);
    dmc_arena_free(&arena);
    write_causes(job, found, store);
    const double error = log(found->upper / found->lower) / 2;
    if (found->met && found->chance < 0.01)
        dmc_report_note(job->report,
                        "That is about 1 in %.0f. Plain sampling would need %.2g realizations for "
                        "this interval.",
                        1 / found->chance, pow(1.96 / error, 2) / found->chance);
}
