#include "analysis/difference.h"

#include "engine/verdict.h"
#include "sample/sampler.h"
#include "stats/describe.h"
#include "stats/interval.h"

#include <string.h>

typedef struct pairing {
    const dmc_job *job;
    const dmc_samples *const *samples;
    dmc_store *store;
    dmc_limit limits[DMC_MAX_FINDINGS];
    int limit_count, subject_count;
    dmc_subject subjects[DMC_MAX_SUBJECTS];
    double *scratch; /* [count] */
} pairing;

/* Of one scalar, over the draws that both cases finished. */
typedef struct difference {
    const dmc_output *label;
    double means[2];
    dmc_interval change;
    dmc_interval higher; /* the chance that the other's is, of the draws in which they differ */
    int better;          /* 1 if more of it is, -1 if less, and 0 if that is not known */
} difference;

static int direction(const pairing *self, const dmc_output *label)
{
    const dmc_case *source = self->job->source;
    if (strcmp(source->outputs.scalars[source->map.objective].name, label->name) == 0)
        return source->map.minimize ? -1 : 1;
    for (const dmc_limit *limit = self->limits; limit < self->limits + self->limit_count; limit++)
        if (&self->samples[0]->outputs->scalars[limit->bound.scalar] == label)
            return limit->bound.at_least ? 1 : -1;
    return 0;
}

/* Leaves the differences in the scratch. Without a label if the other case lacks the scalar. */
static difference subtract(const pairing *self, int scalar)
{
    const dmc_samples *first = self->samples[0], *other = self->samples[1];
    const dmc_output *label = &first->outputs->scalars[scalar];
    const int same = dmc_scalar_find(other->outputs, label->name);
    if (same < 0 || label->flags & DMC_CATEGORY)
        return (difference){0};
    difference found = {label, .better = direction(self, label)};
    int64_t pairs = 0, higher = 0, unequal = 0;
    for (int64_t i = 0; i < first->count; i++) {
        const double ours = first->scalars[scalar][i],
                     change = self->scratch[i] = other->scalars[same][i] - ours;
        if (isnan(change))
            continue;
        found.means[0] += (ours - found.means[0]) / (double)++pairs;
        higher += change > 0;
        unequal += change != 0;
    }
    const dmc_case *source = self->job->source;
    found.change = dmc_mean_interval(
        (dmc_series){self->scratch, first->count, dmc_sampler_replicates(source)});
    found.higher = unequal ? dmc_binomial_interval(higher, unequal) : (dmc_interval){NAN, NAN, NAN};
    if (!dmc_case_varies(source) && !dmc_case_varies(source->other))
        found.change.lower = found.change.upper = found.change.value;
    found.means[0] = pairs ? found.means[0] : NAN;
    found.means[1] = found.means[0] + found.change.value;
    return found;
}

static bool is_shown(const difference *found)
{
    return found->change.lower > 0 || found->change.upper < 0;
}

static void store_difference(const pairing *self, const difference *found)
{
    const struct {
        const char *name, *what;
        double value;
    } figures[] = {{"mean", "mean change", found->change.value},
                   {"lower", "lower 95 % bound of the mean change", found->change.lower},
                   {"upper", "upper 95 % bound of the mean change", found->change.upper},
                   {"case", "first case's mean", found->means[0]},
                   {"other", "other case's mean", found->means[1]}};
    dmc_store_group(self->store, "/difference/%s", found->label->name);
    for (int i = 0; i < DMC_COUNT(figures); i++)
        dmc_store_statistic(self->store, found->label, figures[i].name, figures[i].what, NULL,
                            &figures[i].value);
    dmc_store_statistic(self->store, found->label, "samples", "change", "/sample", self->scratch);
    dmc_store_scalar(
        self->store,
        &(dmc_output){"higher", "chance that the other case's is higher", DMC_AS_SHARE},
        found->higher.value);
    dmc_store_set_integer(self->store, ".", "better", found->better);
}

static void tabulate(const pairing *self, dmc_table *table, const difference *found)
{
    const dmc_output *label = found->label;
    const dmc_interval change = found->change;
    const double values[] = {found->means[0], found->means[1], change.value, change.lower,
                             change.upper};
    dmc_table_text(table, "%s", label->name);
    dmc_table_text(table, "%s", label->shown_units);
    for (int i = 0; i < DMC_COUNT(values); i++)
        dmc_table_estimate(table, values[i] * label->shown_scale,
                           fmax((change.upper - change.lower) / 2, 1e-3 * fabs(values[i])) *
                               label->shown_scale);
    dmc_table_estimate(table, 100 * found->higher.value, 10);
    dmc_table_text(table, "%s",
                   !found->better || !is_shown(found) ? ""
                   : found->better * change.value > 0 ? "other"
                                                      : "case");
    bool matters = (label->flags & (DMC_HEADLINE | DMC_MINOR)) == DMC_HEADLINE || found->better;
    for (int i = 0; i < self->subject_count; i++)
        matters |= &self->samples[0]->outputs->scalars[self->subjects[i].scalar] == label;
    if (!matters || fabs(change.value) <= 1e-5 * fabs(found->means[0]))
        dmc_table_row_for_scripts(table);
}

static void tell(const pairing *self, const difference *found, dmc_text *text)
{
    const dmc_output *label = found->label;
    const dmc_interval change = found->change;
    const double sign = change.value > 0 ? 1 : -1;
    if (!is_shown(found) || fabs(change.value) < 1e-4 * fabs(found->means[0]))
        return;
    dmc_text_add(text, " The %s %s by %s", label->long_name, sign > 0 ? "rises" : "falls",
                 DMC_AMOUNT_OF(label, sign * change.value));
    if (self->samples[0]->count > 1)
        dmc_text_add(text, " (%s), and does so in %.0f %% of the draws",
                     DMC_RANGE_OF(label, fmin(sign * change.lower, sign * change.upper),
                                  fmax(sign * change.lower, sign * change.upper)),
                     100 * (sign > 0 ? found->higher.value : 1 - found->higher.value));
    dmc_text_add(text, ".");
}

/* The verdict on one of the two, into a report of its own. */
static void judge(const pairing *self, int which, dmc_report *report)
{
    dmc_job job = *self->job;
    const dmc_samples *samples = self->samples[which];
    job.report = report;
    job.source = which ? job.source->other : job.source;
    dmc_verdict_begin(&job);
    dmc_verdict_on_motions(
        &job, samples->outputs,
        &(dmc_motions){"realizations", 0, 1, samples->count, samples->endings, samples->scalars},
        "");
}

static const dmc_finding *finding_in(const dmc_answer *answer, const char *name)
{
    for (const dmc_finding *f = answer->findings; f < answer->findings + answer->finding_count; f++)
        if (strcmp(f->name, name) == 0)
            return f;
    return NULL;
}

static const char *lead_of(const dmc_finding *finding)
{
    return finding ? finding->lead : "It does not arise.";
}

/* A finding that is told only when it occurs is fine where it is missing. */
static bool add_change(const pairing *self, dmc_finding finding, const dmc_finding *const both[2],
                       dmc_table *table)
{
    dmc_report *report = self->job->report;
    dmc_arena *arena = &report->arena;
    const dmc_level levels[] = {both[0] ? both[0]->level : DMC_FINE,
                                both[1] ? both[1]->level : DMC_FINE};
    const bool changes = levels[0] != levels[1] || strcmp(lead_of(both[0]), lead_of(both[1])) != 0;
    finding.name = dmc_text_copy(arena, finding.name);
    finding.level = levels[1];
    finding.has_chance &= both[1] != NULL;
    finding.shared = changes || !finding.shared ? NULL : dmc_text_copy(arena, finding.shared);
    finding.lead = !both[1]
                       ? dmc_text_format(arena, "No longer: %s", finding.lead)
                       : dmc_text_format(arena, "%s: %s",
                                         changes ? "With the change" : "Either way", both[1]->lead);
    finding.text = dmc_text_format(arena, "%s%s%s%s", changes && both[1] ? "Without it: " : "",
                                   changes && both[1] ? lead_of(both[0]) : "",
                                   changes && both[1] ? " With it: " : "",
                                   both[1] ? both[1]->text : "It does not arise with the change.");
    if (changes || levels[1] != DMC_FINE)
        dmc_answer_add(&report->answer, finding);
    if (!changes)
        return false;
    dmc_table_text(table, "%s", finding.name);
    for (int i = 0; i < 2; i++) {
        dmc_table_text(table, "%s", dmc_level_names[levels[i]]);
        dmc_table_estimate(table, both[i] && both[i]->has_chance ? 100 * both[i]->chance[0] : NAN,
                           10);
    }
    return true;
}

/* Gives how many change their level or their words. */
static int compare_findings(const pairing *self)
{
    dmc_report verdicts[2] = {0}, *report = self->job->report;
    dmc_table *table = dmc_report_table(report, "changes", "The findings that change");
    dmc_table_for_scripts(table);
    static const char *const columns[][2] = {
        {"finding", ""}, {"case", ""}, {"case_chance", "%"}, {"other", ""}, {"other_chance", "%"}};
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c][0], columns[c][1]);
    for (int i = 0; i < 2; i++)
        judge(self, i, &verdicts[i]);
    int count = 0;
    for (int i = 1; i >= 0; i--)
        for (const dmc_finding *f = verdicts[i].answer.findings;
             f < verdicts[i].answer.findings + verdicts[i].answer.finding_count; f++) {
            const dmc_finding *both[] = {finding_in(&verdicts[0].answer, f->name),
                                         finding_in(&verdicts[1].answer, f->name)};
            if (i == 1 || !both[1])
                count += add_change(self, *f, both, table);
        }
    if (verdicts[0].answer.subject)
        report->answer.subject = dmc_text_format(
            &report->arena, "Without the change: %s With it (%s): %s", verdicts[0].answer.subject,
            self->job->source->other_name, verdicts[1].answer.subject);
    for (int i = 0; i < 2; i++) {
        report->arena.exhausted |= verdicts[i].arena.exhausted;
        dmc_arena_free(&verdicts[i].arena);
    }
    return count;
}

static void answer(const pairing *self)
{
    dmc_report *report = self->job->report;
    dmc_text text = {.arena = &report->arena};
    for (int i = 0; i < self->subject_count; i++) {
        const difference found = subtract(self, self->subjects[i].scalar);
        if (found.label)
            tell(self, &found, &text);
    }
    const int changes = compare_findings(self);
    dmc_answer_add(
        &report->answer,
        (dmc_finding){"difference", DMC_NOTE,
                      changes ? dmc_text_format(&report->arena, "The change alters %d finding%s.",
                                                changes, changes > 1 ? "s" : "")
                              : "The change alters no finding.",
                      text.size ? text.data + 1
                                : "These draws show no change in the leading results.",
                      .asked = true});
}

static void note_unpaired(const pairing *self)
{
    const dmc_case *both[] = {self->job->source, self->job->source->other};
    dmc_text keys = {.arena = &self->job->report->arena};
    for (int i = 0; i < 2; i++)
        for (const dmc_parameter *law = both[i]->parameters;
             law < both[i]->parameters + both[i]->parameter_count; law++)
            if (!dmc_is_random(both[!i], law->name))
                dmc_text_list(&keys, law->name);
    if (keys.size)
        dmc_report_note(
            self->job->report,
            "These keys are random in one case only, so their scatter does not cancel: %s.",
            keys.data);
}

dmc_status dmc_difference_write(const dmc_job *job, const dmc_samples *const samples[2],
                                dmc_store *store, dmc_error *error)
{
    static const char *const columns[] = {"scalar",     "units", "case", "other",
                                          "difference", "lower", "upper"};
    dmc_report *report = job->report;
    const dmc_outputs *outputs = samples[0]->outputs;
    pairing self = {job, samples, store,
                    .scratch = DMC_NEW(&report->arena, double, samples[0]->count)};
    DMC_TRY(dmc_arena_check(&report->arena, "the differences", error));
    self.subject_count = dmc_verdict_subjects(job, outputs, self.subjects);
    self.limit_count = dmc_verdict_limits(job, outputs, self.limits);
    dmc_table *table = dmc_report_table(report, "difference",
                                        "Other less case: means, the 95 %% interval, and the share "
                                        "of draws (%%) in which it is higher");
    for (int c = 0; c < DMC_COUNT(columns); c++)
        dmc_table_column(table, columns[c], "");
    dmc_table_pure_column(table, "higher");
    dmc_table_column(table, "better", "");
    dmc_store_index_axis(store, "/sample", "index of the realization", 0, samples[0]->count);
    dmc_text skewed = {.arena = &report->arena};
    for (int s = 0; s < outputs->scalar_count; s++) {
        const difference found = subtract(&self, s);
        if (!found.label)
            continue;
        store_difference(&self, &found);
        tabulate(&self, table, &found);
        if (found.label->flags & DMC_HEADLINE &&
            fabs(found.change.value) > 1e-4 * fabs(found.means[0]) &&
            dmc_mean_skew((dmc_series){self.scratch, samples[0]->count,
                                       dmc_sampler_replicates(job->source)}) > DMC_TOO_SKEWED)
            dmc_text_list(&skewed, found.label->name);
    }
    if (skewed.size)
        dmc_job_warn(job,
                     "a few draws rule the change of %s, so its interval may be too short; "
                     "--resume with a larger -n",
                     skewed.data);
    dmc_store_set_text(store, "/difference", "with", job->source->other_name);
    dmc_store_set_text(store, "/difference", "other_case", job->source->other->text);
    answer(&self);
    note_unpaired(&self);
    return dmc_arena_check(&report->arena, "the differences", error);
}
